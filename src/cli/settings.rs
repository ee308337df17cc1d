//! The options that say what is asked of a network: one setting, or lists of them.

use clap::{Args, ValueEnum};

use super::shape::{ShapeArguments, ShapeLists};
use super::values::{List, limit, list, non_negative};
use super::{Failure, warn};
use crate::families::interface::Setting;
use crate::families::prize_tree::{problem_of, problem_on};
use crate::{Instance, Limit, Network, Problem, Variant};

/// More combinations than this would never finish.
const MOST_SETTINGS: usize = 100_000;

#[derive(Clone, Copy, Debug, Eq, PartialEq, ValueEnum)]
enum Objective {
    /// Least cost plus lost prize (Goemans-Williamson)
    Gw,
    /// Greatest collected prize minus cost
    NetWorth,
    /// Greatest collected prize; costs count only towards a --budget
    Prize,
}

impl Objective {
    fn variant(self) -> Variant {
        match self {
            Self::Gw => Variant::GoemansWilliamson,
            Self::NetWorth => Variant::NetWorth,
            Self::Prize => Variant::Prize(None),
        }
    }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArguments {
    /// How many edge costs may go wrong; may be fractional
    #[arg(long, value_name = "GAMMA", default_value_t = 0.0, value_parser = non_negative, allow_negative_numbers = true)]
    gamma_edges: f64,
    /// How many prizes may go wrong; may be fractional
    #[arg(long, value_name = "GAMMA", default_value_t = 0.0, value_parser = non_negative, allow_negative_numbers = true)]
    gamma_nodes: f64,
    /// What to optimise [default: gw; net-worth for a file of node weights]
    #[arg(long, value_enum)]
    objective: Option<Objective>,
    /// Least lost prize with the cost within B; 25% is that share of the cost of connecting all
    #[arg(long, value_name = "B", value_parser = limit, allow_hyphen_values = true)]
    budget: Option<Limit>,
    /// Least cost with the lost prize within Q; 10% is that share of the total prize
    #[arg(long, value_name = "Q", value_parser = limit, allow_hyphen_values = true)]
    quota: Option<Limit>,
    #[command(flatten)]
    shape: ShapeArguments,
}

impl ProblemArguments {
    pub fn setting(&self) -> Setting {
        let Self { gamma_edges, gamma_nodes, objective, budget, quota, shape } = *self;
        Setting {
            gamma_edges,
            gamma_nodes,
            objective: objective.map(Objective::variant),
            budget,
            quota,
            shape: shape.shape(),
            ..Setting::default()
        }
    }
}

/// The robust problem, for the subcommands that know no other.
pub fn robust_problem(setting: &Setting, instance: &Instance) -> Result<Problem, Failure> {
    if !instance.scenarios.is_empty() {
        return Err(Failure::Input("this subcommand is for intervals, but the file has scenarios".to_owned()));
    }
    problem_on(setting, instance).map_err(Failure::Input)
}

/// A warning for each Gamma, and for a simulation, that nothing in the network is subject to.
pub fn idle_gammas(settings: &[Setting], network: &Network) -> impl Iterator<Item = &'static str> + use<> {
    let edges = (settings.iter().any(|setting| setting.gamma_edges > 0.0) && !network.has_uncertain_costs())
        .then_some("--gamma-edges has no effect, as no cost is an interval; give intervals in the file or use --alpha");
    let nodes = (settings.iter().any(|setting| setting.gamma_nodes > 0.0) && !network.has_uncertain_prizes())
        .then_some("--gamma-nodes has no effect, as no prize is an interval; give intervals in the file or use --beta");
    let is_certain = !network.has_uncertain_costs() && !network.has_uncertain_prizes();
    let samples = (settings.iter().any(|setting| setting.sampling.is_some()) && is_certain).then_some(
        "all samples are alike, as nothing is an interval; give intervals in the file or use --alpha and --beta",
    );
    edges.into_iter().chain(nodes).chain(samples)
}

pub fn warn_if_idle(settings: &[Setting], network: &Network) {
    idle_gammas(settings, network).for_each(warn);
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Settings (lists such as 0,5,20 and ranges such as 0..50:5)")]
pub struct ListArguments {
    /// How many edge costs may go wrong [default: 0]
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, non_negative), allow_hyphen_values = true)]
    gamma_edges: Option<List<f64>>,
    /// How many prizes may go wrong [default: 0]
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, non_negative), allow_hyphen_values = true)]
    gamma_nodes: Option<List<f64>>,
    /// What to optimise [default: gw; net-worth for a file of node weights]
    #[arg(long, value_enum)]
    objective: Option<Objective>,
    /// Budgets, as values or shares: 10%..90%:20
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, limit), allow_hyphen_values = true)]
    budget: Option<List<Limit>>,
    /// Quotas, as values or shares
    #[arg(long, value_name = "LIST", value_parser = |text: &str| list(text, limit), allow_hyphen_values = true)]
    quota: Option<List<Limit>>,
    #[command(flatten)]
    shape: ShapeLists,
}

impl ListArguments {
    pub fn has_gammas(&self) -> bool {
        self.gamma_edges.is_some() || self.gamma_nodes.is_some()
    }

    /// Every combination: by shape, then by limit, then by Gamma for edges, then for nodes.
    pub fn settings(&self) -> Result<Vec<Setting>, Failure> {
        let [budgets, quotas] = [&self.budget, &self.quota].map(List::or_none);
        let [edges, nodes] = [&self.gamma_edges, &self.gamma_nodes].map(List::or_none);
        let base = Setting {
            objective: self.objective.map(Objective::variant),
            budget: budgets[0],
            quota: quotas[0],
            ..Setting::default()
        };
        problem_of(&base, Variant::default()).map_err(Failure::Input)?;
        let limits = if base.budget.is_some() { budgets } else { quotas };
        check_count(
            [limits.len(), edges.len(), nodes.len()]
                .into_iter()
                .fold(self.shape.shapes().count(), usize::saturating_mul),
        )?;
        let mut settings = Vec::new();
        for (shape, &limit) in self.shape.shapes().flat_map(|shape| limits.iter().map(move |limit| (shape, limit))) {
            let (budget, quota) = (base.budget.and(limit), base.quota.and(limit));
            for gamma_edges in edges.iter().map(|gamma| gamma.unwrap_or(0.0)) {
                let gammas = nodes.iter().map(|gamma| gamma.unwrap_or(0.0));
                settings.extend(gammas.map(|gamma_nodes| Setting {
                    gamma_edges,
                    gamma_nodes,
                    budget,
                    quota,
                    shape,
                    ..base
                }));
            }
        }
        Ok(settings)
    }
}

pub fn check_count(settings: usize) -> Result<(), Failure> {
    match settings {
        ..=MOST_SETTINGS => Ok(()),
        _ => Err(Failure::Input(format!("the lists make {settings} settings; the most is {MOST_SETTINGS}"))),
    }
}
