//! A tree under random costs and prizes: how often it does worse than its worst case at Gamma promises.
//!
//! Only a sample in which more than Gamma edges, or more than Gamma prizes, go wrong can do so. Where each goes wrong by a
//! given chance, two binomial tails therefore bound the risk. The bound of Bertsimas and Sim is for deviations that are
//! symmetric about the nominal value, which ours are not.

mod describe;
mod draws;
mod statistics;
#[cfg(test)]
mod tests;

pub use statistics::Spread;
use statistics::{binomial_tail, confidence_interval};

use super::price_plan;
use crate::base::tolerances::TIE;
use crate::base::{Options, Phase};
use crate::families::prize_tree::Solution;
use crate::model::{Draw, Network, Problem, Sampling, SolveError, Tree, Valuation, Variant, within_limit};

/// The answer of [`simulate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// What was drawn. It has fewer samples than were asked for if the run was cancelled meanwhile.
    pub sampling: Sampling,
    /// The objective in the samples.
    pub objective: Spread,
    /// The cost under a budget, or the lost prize under a quota.
    pub load: Option<Spread>,
    /// The share of the samples whose objective is worse than the promised one, or that break the limit.
    pub exceeds: f64,
    /// The 95% confidence interval of that share.
    pub exceeds_interval: [f64; 2],
    /// The share of the samples that break the limit, if there is one.
    pub exceeds_limit: Option<f64>,
    /// For [`Draw::Chance`] and a tree that keeps its limit: the true probability is at most this.
    pub exceeds_bound: Option<f64>,
}

/// Tries a tree on random costs and prizes, against what its worst case at the problem's Gammas promises.
///
/// All trees of a network meet the same draws, at any number of threads. The time limit does not cover them.
pub fn simulate(
    network: &Network,
    problem: &Problem,
    tree: &Tree,
    sampling: &Sampling,
    options: &Options,
) -> Result<Simulation, SolveError> {
    sampling.check()?;
    simulate_solution(network, problem, &price_plan(network, problem, tree, options)?, sampling, options)
        .ok_or_else(|| SolveError::Internal("a plan was not priced".to_owned()))
}

/// `None` if the solution has no tree.
pub fn simulate_solution(
    network: &Network,
    problem: &Problem,
    solution: &Solution,
    sampling: &Sampling,
    options: &Options,
) -> Option<Simulation> {
    Samples::new(network, problem, solution.tree.as_ref()?, sampling, options).against(problem, solution)
}

/// How many edges, and how many prizes, can make a tree worse.
#[cfg(feature = "cli")]
pub fn exposed_counts(network: &Network, problem: &Problem, tree: &Tree) -> [usize; 2] {
    draws::exposed(network, problem, tree).map(|items| items.len())
}

/// What goes wrong with one tree, whatever the Gammas and the limit.
pub struct Samples {
    sampling: Sampling,
    exposed_counts: [usize; 2],
    /// With the edges, and with the nodes.
    totals: Vec<[f64; 2]>,
}

impl Samples {
    pub fn new(network: &Network, problem: &Problem, tree: &Tree, sampling: &Sampling, options: &Options) -> Self {
        let (phase, exposed) = (Phase::start("samples"), draws::exposed(network, problem, tree));
        let (totals, exposed_counts) = (draws::draw(&exposed, sampling, options), exposed.map(|items| items.len()));
        phase.end(format_args!("{} of {exposed_counts:?} edges and prizes", totals.len()));
        Self { sampling: sampling.with_samples(totals.len()), exposed_counts, totals }
    }

    /// The solution must have the tree that was sampled.
    pub fn against(&self, problem: &Problem, solution: &Solution) -> Option<Simulation> {
        let (variant, valuation) = (problem.variant, solution.valuation.as_ref()?);
        let promised = harm(variant, [valuation.edge_protection, valuation.node_protection]);
        let (side, nominal_load) =
            if variant.budget().is_some() { (0, valuation.nominal_cost) } else { (1, valuation.lost_prize) };
        // A sample adds its deviations in another order than the worst case does, and must not lose by that.
        let breaks_limit = |totals: &[f64; 2]| {
            solution.limit.is_some_and(|limit| nominal_load + totals[side] * (1.0 - TIE) > within_limit(limit))
        };
        let exceeds = |totals: &&[f64; 2]| harm(variant, **totals) * (1.0 - TIE) > promised || breaks_limit(totals);
        let (count, hits) = (self.totals.len(), self.totals.iter().filter(exceeds).count());
        let spread = |value: &dyn Fn([f64; 2]) -> f64| Spread::of(self.totals.iter().copied().map(value).collect());
        let keeps_limit = solution.limit.is_none_or(|limit| valuation.load(variant) <= within_limit(limit));
        let share_beyond_limit =
            || self.totals.iter().filter(|totals| breaks_limit(totals)).count() as f64 / count as f64;
        Some(Simulation {
            sampling: self.sampling,
            objective: spread(&|totals| objective(variant, valuation, totals)),
            load: variant.limit().map(|_| spread(&|totals| nominal_load + totals[side])),
            exceeds: hits as f64 / count as f64,
            exceeds_interval: confidence_interval(hits, count),
            exceeds_limit: solution.limit.map(|_| share_beyond_limit()),
            exceeds_bound: self.bound(problem).filter(|_| keeps_limit),
        })
    }

    fn bound(&self, problem: &Problem) -> Option<f64> {
        let Draw::Chance(chance) = self.sampling.draw else { return None };
        let edges = binomial_tail(self.exposed_counts[0], chance, problem.gamma_edges as usize);
        let nodes = binomial_tail(self.exposed_counts[1], chance, problem.gamma_nodes as usize);
        Some((edges + nodes * (1.0 - edges)).min(1.0))
    }
}

/// How much worse the objective gets when so much goes wrong with the edges and with the nodes.
fn harm(variant: Variant, [edges, nodes]: [f64; 2]) -> f64 {
    match variant {
        Variant::GoemansWilliamson | Variant::NetWorth => edges + nodes,
        Variant::Budget(_) | Variant::Prize(_) => nodes,
        Variant::Quota(_) => edges,
    }
}

fn objective(variant: Variant, valuation: &Valuation, totals: [f64; 2]) -> f64 {
    let (Valuation { nominal_cost, lost_prize, collected_prize, .. }, harm) = (valuation, harm(variant, totals));
    match variant {
        Variant::GoemansWilliamson => nominal_cost + lost_prize + harm,
        Variant::NetWorth => collected_prize - nominal_cost - harm,
        Variant::Budget(_) => lost_prize + harm,
        Variant::Quota(_) => nominal_cost + harm,
        Variant::Prize(_) => collected_prize - harm,
    }
}
