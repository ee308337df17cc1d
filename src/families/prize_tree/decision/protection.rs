//! Which Gamma is enough: the least protection whose promise is broken no more often than a given risk.

use super::simulation::{Samples, Simulation};
use crate::base::Options;
use crate::families::prize_tree::{Solution, sweep};
use crate::model::{ModelError, Network, Problem, Sampling, SolveError};

/// The answer of [`least_protection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Protection {
    /// The one that was chosen.
    pub problem: Problem,
    /// Its answer.
    pub solution: Solution,
    /// How its tree fares.
    pub simulation: Simulation,
}

/// Solves problems that differ in their Gammas, and gives the one with the least protection among those whose
/// [`exceeds`](Simulation::exceeds) is at most `risk`, if there is one.
///
/// The least protection is the one with the best objective, and then with the least sum of its Gammas. Where a share makes
/// the budgets differ, that sum alone decides.
pub fn least_protection(
    network: &Network,
    problems: &[Problem],
    risk: f64,
    sampling: &Sampling,
    options: &Options,
) -> Result<Option<Protection>, SolveError> {
    ModelError::check_parameter("the risk", risk)?;
    sampling.check()?;
    if problems.iter().any(|problem| problem.nominal() != problems[0].nominal()) {
        return Err(SolveError::Unsuitable("the problems may differ in their Gammas alone".to_owned()));
    }
    let mut solutions = sweep(network, problems, options)?;
    let mut simulations = simulate_all(network, problems, &solutions, sampling, options);
    let tried: Vec<_> =
        (0..problems.len()).map(|at| (&problems[at], &solutions[at], simulations[at].as_ref())).collect();
    Ok(least_among(&tried, risk).and_then(|at| {
        Some(Protection {
            problem: problems[at],
            solution: solutions.swap_remove(at),
            simulation: simulations[at].take()?,
        })
    }))
}

/// The position of the least protection that keeps the risk.
pub fn least_among(tried: &[(&Problem, &Solution, Option<&Simulation>)], risk: f64) -> Option<usize> {
    let is_safe = |&at: &usize| tried[at].2.is_some_and(|simulation| simulation.exceeds <= risk);
    let safe: Vec<_> = (0..tried.len()).filter(is_safe).collect();
    let has_one_limit = safe.iter().all(|&at| tried[at].1.limit == tried[safe[0]].1.limit);
    let key = |at: usize| {
        let (problem, solution, _) = tried[at];
        let objective = solution.objective().filter(|_| has_one_limit).unwrap_or(0.0);
        (if problem.variant.is_maximised() { -objective } else { objective }, problem.gamma_edges + problem.gamma_nodes)
    };
    safe.iter().copied().reduce(|least, at| if key(at) < key(least) { at } else { least })
}

/// For problems of one objective. A tree that several have is sampled once.
pub fn simulate_all(
    network: &Network,
    problems: &[Problem],
    solutions: &[Solution],
    sampling: &Sampling,
    options: &Options,
) -> Vec<Option<Simulation>> {
    let mut simulations = vec![None; solutions.len()];
    for first in 0..solutions.len() {
        let (Some(tree), None) = (&solutions[first].tree, &simulations[first]) else { continue };
        let samples = Samples::new(network, &problems[first], tree, sampling, options);
        for at in (first..solutions.len()).filter(|&at| solutions[at].tree.as_ref() == Some(tree)) {
            simulations[at] = samples.against(&problems[at], &solutions[at]);
        }
    }
    simulations
}
