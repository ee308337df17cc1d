//! The robust prize-collecting Steiner tree as a [`Family`]. It takes every input that no other family recognises.

use super::price_of_robustness::{has_growing_budget, price_at_nominal_budget};
use super::report::{Question, Report};
use super::{audit, solve};
use crate::base::{Options, Status};
use crate::families::description::Description;
use crate::families::interface::{Facts, Family, Metadata, Price, Request, Setting, SharedFlag};
use crate::io::input::Input;
use crate::io::{Instance, ReadError};
use crate::model::{Network, Problem, SolveError, Tree, Variant};

pub struct PrizeTree;

impl Family for PrizeTree {
    const METADATA: Metadata = Metadata {
        name: "prize-tree",
        about: "The tree that is best when up to Gamma costs and prizes go wrong",
        scope: "--model prize-tree, which builds one tree at once",
        variants: &["gw", "net-worth", "budget", "quota", "prize"],
        shared_flags: &[
            SharedFlag::GammaEdges,
            SharedFlag::GammaNodes,
            SharedFlag::Objective,
            SharedFlag::Budget,
            SharedFlag::Quota,
            SharedFlag::Alpha,
            SharedFlag::Beta,
            SharedFlag::PrizeScale,
            SharedFlag::Root,
            SharedFlag::Shapes,
            SharedFlag::Samples,
            SharedFlag::Margins,
        ],
        parameters: &[],
        formats: &["json", "sol", "csv", "xlsx", "geojson", "gpkg", "graphml", "dot", "gv"],
    };

    type Data = Instance;
    type Problem = Question;
    type Solution = Report;

    fn read(input: &mut Input) -> Result<Instance, ReadError> {
        input.take_instance_without_scenarios(Self::METADATA.name)
    }

    fn network(instance: &Instance) -> &Network {
        &instance.network
    }

    fn pose(instance: &Instance, request: &Request) -> Result<Question, String> {
        let Setting { sampling, inquiry, .. } = request.setting;
        Ok(Question { problem: problem_on(&request.setting, instance)?, sampling, inquiry })
    }

    fn solve(instance: &Instance, question: &Question, options: &Options) -> Result<Report, SolveError> {
        question.answer(&instance.network, options)
    }

    fn evaluate(
        instance: &Instance,
        question: &Question,
        plan: &Tree,
        options: &Options,
    ) -> Result<Report, SolveError> {
        question.evaluate(&instance.network, plan, options)
    }

    /// `solve` has tested the connections before it cut off useless leaves. Doing so again would slow large trees.
    fn audit(
        instance: &Instance,
        Question { problem, .. }: &Question,
        Report { solution, .. }: &Report,
    ) -> Result<(), String> {
        let Some((tree, valuation)) = solution.tree.as_ref().zip(solution.valuation.as_ref()) else { return Ok(()) };
        audit::check_requirements(&instance.network, problem, tree, valuation.load(problem.variant), solution.limit)
    }

    fn describe<'a>(instance: &'a Instance, question: &'a Question, report: &'a Report) -> Description<'a> {
        question.describe(&instance.network, report)
    }

    fn facts(instance: &Instance, Question { problem, .. }: &Question) -> Facts {
        let title = match instance.variant {
            Variant::NetWorth => "maximum-weight connected subgraph",
            _ if instance.network.customer_count() == 0 => "Steiner tree",
            _ => "prize-collecting Steiner tree",
        };
        let network = &instance.network;
        let counts = [
            ("arcs", network.edges().filter(|&edge| network.is_arc(edge)).count()),
            ("sources", network.sources().count()),
            ("nodes_with_costs", network.nodes().filter(|&node| network.node_cost(node) > 0.0).count()),
            ("required_edges", network.required_edges().count()),
            ("forbidden_edges", network.edges().filter(|&edge| network.is_edge_forbidden(edge)).count()),
            ("forbidden_nodes", network.nodes().filter(|&node| network.is_forbidden(node)).count()),
        ];
        let counts = counts.into_iter().filter(|entry| entry.1 > 0).map(|(name, count)| (name, count.into()));
        Facts { title, sizes: counts.chain([("cells", problem.cell_count(network).into())]).collect() }
    }

    fn price(
        instance: &Instance,
        Question { problem, .. }: &Question,
        Report { solution, .. }: &Report,
        options: &dyn Fn() -> Options,
    ) -> Result<Price, SolveError> {
        match (has_growing_budget(problem), solution.status) {
            (false, _) => Ok(Price::FromOtherRuns),
            (true, Status::Optimal) => {
                price_at_nominal_budget(problem, |problem| solve(&instance.network, problem, &options()))
                    .map(Price::Solved)
            }
            (true, _) => Ok(Price::Solved(None)),
        }
    }
}

/// The problem that a setting states on an instance.
pub fn problem_on(setting: &Setting, instance: &Instance) -> Result<Problem, String> {
    // Where nodes or trees have costs, every objective makes sense though the edges have none.
    let has_costs = instance.network.has_node_costs() || setting.shape.tree_cost.is_some();
    let is_stated = setting.objective.is_some() || setting.budget.or(setting.quota).is_some();
    problem_of(setting, if has_costs && is_stated { Variant::default() } else { instance.variant })
}

/// The problem that a setting states, on a file that stands for the variant `of_file`.
pub fn problem_of(setting: &Setting, of_file: Variant) -> Result<Problem, String> {
    let refuse = |reason: &str| Err(reason.to_owned());
    let variant = match (setting.objective, setting.budget, setting.quota) {
        (_, Some(_), Some(_)) => {
            return refuse("--budget and --quota cannot be combined: each minimises what the other limits");
        }
        (Some(Variant::Prize(_)), budget, None) => Variant::Prize(budget),
        (Some(_), Some(_), _) => {
            return refuse(
                "only --objective prize can be combined with --budget, whose objective is the lost prize otherwise",
            );
        }
        (Some(_), _, Some(_)) => {
            return refuse("--objective cannot be combined with --quota, whose objective is the cost");
        }
        (_, Some(budget), _) => Variant::Budget(budget),
        (_, _, Some(quota)) => Variant::Quota(quota),
        (objective, None, None) => objective.unwrap_or(of_file),
    };
    if of_file == Variant::NetWorth && !variant.is_maximised() {
        return refuse(
            "this file has node weights and no edge costs, so its only objective is the greatest weight (net-worth or prize)",
        );
    }
    Ok(Problem { variant, gamma_edges: setting.gamma_edges, gamma_nodes: setting.gamma_nodes, shape: setting.shape })
}
