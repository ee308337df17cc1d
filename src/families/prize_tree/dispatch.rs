//! Chooses a method and runs it.

use std::sync::Arc;

use super::{Knowledge, Method, SolveError, feasibility};
use crate::base::{Clock, Effort, Load, Settings};
use crate::families::prize_tree::lemma::{Formulation, Limited, Prior, Shared, Thin, Unlimited};
use crate::families::prize_tree::mip::{self, Style};
use crate::graph::{Elimination, Graph};
use crate::model::{Network, Problem, Tree};
use crate::search::{Goal, SearchResult, search};
use crate::steiner::treewidth::MOST_WIDTH;
use crate::steiner::{ReducedGraph, dp};

pub(super) enum Algorithm {
    Lemma,
    Dp(dp::TwoTreeProgram),
    /// The lemma, with tables for any small treewidth in place of the kernel's search; and its name.
    Tables(&'static str),
    /// The protection of the objective, and that of the limit's row.
    Mip(Method, [Style; 2]),
    Flow,
}

/// A method's best tree, with figures in the search's own terms.
pub struct Best {
    pub tree: Tree,
    pub value: f64,
    pub proof: Prior,
    pub solved: usize,
    pub effort: Effort,
    pub parallelism: f64,
}

impl Algorithm {
    pub fn new(network: &Network, problem: &Problem, method: Method) -> Result<Self, SolveError> {
        let is_limited = problem.variant.limit().is_some();
        let program = || dp::TwoTreeProgram::compile(network.node_count(), network.all_ends());
        let unsuitable = |reason: &str| Err(SolveError::Unsuitable(format!("method {method} {reason}")));
        Ok(match method {
            // More edges than this are possible only with parallel ones, which reductions remove.
            Method::Auto if !is_limited && network.edge_count() <= 3 * network.node_count() => {
                program().map_or(Self::Lemma, Self::Dp)
            }
            Method::Auto | Method::Lemma => Self::Lemma,
            Method::Dp => match program() {
                Some(program) if is_limited => Self::Tables(Self::Dp(program).name()),
                Some(program) => Self::Dp(program),
                None if has_small_width(network, problem) => Self::Tables("treewidth-dp"),
                None => {
                    return unsuitable(&format!(
                        "needs a graph of treewidth at most {MOST_WIDTH}, but no such decomposition of this one was found"
                    ));
                }
            },
            Method::MipCompact => Self::Mip(method, [Style::Compact; 2]),
            Method::MipCompactCuts => Self::Mip(method, [Style::CompactCuts; 2]),
            Method::MipRobustCuts => Self::Mip(method, [Style::RobustCuts; 2]),
            Method::MipMixed if !is_limited => {
                return unsuitable("needs a budget or a quota, as it treats the limit and the objective differently");
            }
            Method::MipMixed => Self::Mip(method, [Style::Compact, Style::RobustCuts]),
            Method::MipFlow => Self::Flow,
            Method::TwoStage | Method::Extensive => return unsuitable("needs an instance with scenarios"),
            Method::Heuristic => return unsuitable("is for --model capacity"),
        })
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Lemma => Method::Lemma.name(),
            Self::Dp(program) if program.is_forest() => "tree-dp",
            Self::Dp(_) => "two-tree-dp",
            Self::Tables(name) => name,
            Self::Mip(method, _) => method.name(),
            Self::Flow => Method::MipFlow.name(),
        }
    }

    /// A problem with a limit must have a feasible tree in `knowledge`. Returns the goal too, with its
    /// origin set.
    pub fn run<'a>(
        &self,
        network: &Network,
        problem: &Problem,
        knowledge: Knowledge,
        settings: Settings,
        goal: Goal<'a>,
    ) -> Result<(Best, Goal<'a>), SolveError> {
        let program = if let Self::Dp(program) = self { Some(program) } else { None };
        let mut formulation = match program {
            Some(program) => {
                Formulation::in_order(network, problem, program.edges.iter().copied(), program.nodes.iter().copied())
            }
            None => Formulation::new(network, problem),
        };
        formulation.priors = knowledge.proofs.to_vec();
        formulation.priors.extend((knowledge.bound > 0.0).then_some(formulation.prior(knowledge.bound)));
        let (formulation, goal) = (
            &formulation,
            Goal { origin: goal.origin.or_else(|| formulation.exposes_inside().then(|| formulation.origin())), ..goal },
        );
        let candidate = |tree: Tree| {
            Arc::new(formulation.candidate(program.map(|program| program.in_program_order(&tree)).unwrap_or(tree)))
        };
        let known = knowledge.trees.into_iter().map(candidate).collect();
        let reduced = || knowledge.reduced.cloned().unwrap_or_else(|| ReducedGraph::new(network));
        let settings = match self {
            Self::Tables(_) => Settings { insists_on_tables: true, few_terminals: false, ..settings },
            _ => settings,
        };
        let (result, load) = Load::of(|| {
            Ok::<_, SolveError>(match self {
                Self::Dp(program) => {
                    search(&Thin::new(network, formulation, program), formulation.root(None), known, &goal)
                }
                Self::Mip(_, styles) => mip::solve(formulation, reduced(), *styles, settings, known, &goal),
                Self::Flow => {
                    mip::flow::solve(network, problem, formulation, known, &goal).map_err(SolveError::Unsuitable)?
                }
                Self::Lemma | Self::Tables(_) if problem.variant.limit().is_some() => {
                    let processor = Limited { formulation, settings, undivided: None };
                    search(&processor, processor.root(reduced()), known, &goal)
                }
                Self::Lemma | Self::Tables(_) => {
                    let processor = Unlimited { formulation, settings };
                    search(&processor, processor.root(reduced()), known, &goal)
                }
            })
        });
        let SearchResult { incumbent, bound, solved, effort } = result?;
        if incumbent.is_none() && bound == f64::INFINITY {
            return Err(SolveError::Internal("the search found no tree although one exists".to_owned()));
        }
        let incumbent = incumbent.unwrap_or_else(|| candidate(feasibility::any_tree(network)));
        let tree = program.map_or_else(
            || incumbent.solution.choice.clone(),
            |program| program.in_graph_order(&incumbent.solution.choice),
        );
        let proof = formulation.prior(bound.min(goal.cutoff(incumbent.value)).max(0.0));
        Ok((Best { tree, value: incumbent.value, proof, solved, effort, parallelism: load.parallelism() }, goal))
    }
}

/// The heuristic that finds widths often does better after the fast reductions, and sometimes worse.
fn has_small_width(network: &Network, problem: &Problem) -> bool {
    let is_thin = |graph: &Graph| Elimination::width_of(graph, MOST_WIDTH).is_some();
    is_thin(&Graph::new(network.node_count(), network.all_ends().to_vec()))
        || is_thin(&Shared::new(network, problem, &Clock::default()).reduced.graph)
}
