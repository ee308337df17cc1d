//! The way in: checks a problem, runs a method, and checks the answer.

mod audit;
mod error;
mod feasibility;
mod options;
mod solution;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

pub use error::SolveError;
pub use options::{Method, Options, Progress};
pub use solution::{Solution, Status};

use crate::model::{Clock, ModelError, Network, Problem, Tree, Variant, price};
use crate::nominal::Settings;
use crate::robust::steiner::{Formulation, Unlimited};
use crate::robust::{Finding, Goal, search};

/// Finds the tree that is best in the worst case, with a proof.
///
/// A time limit, a gap or a cancellation is no error: the [`Solution`] then holds the best tree
/// found and a true bound. Without a time limit or cancellation, the same input gives the same tree
/// on every run and for every number of threads.
///
/// ```
/// use hedgerow::{Network, Options, Problem, Status, solve};
///
/// let mut network = Network::new();
/// let exchange = network.add_node("exchange", 0.0)?;
/// let school = network.add_node("school", 40.0)?;
/// let _river = network.add_edge(exchange, school, (10.0, 35.0))?;
/// let road = network.add_edge(exchange, school, (18.0, 20.0))?;
/// network.require(exchange)?;
///
/// let solution = solve(&network, &Problem::default().with_gamma(1.0, 0.0), &Options::default())?;
/// assert_eq!((solution.status, solution.objective()), (Status::Optimal, Some(20.0)));
/// assert_eq!(solution.tree.unwrap().edges, [road]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(network: &Network, problem: &Problem, options: &Options) -> Result<Solution, SolveError> {
    let start = Instant::now();
    problem.check(network)?;
    ModelError::check_parameter("the gap", options.gap)?;
    let clock = Clock::start(options.time_limit, options.cancel.clone());
    let mut solution = Solution::empty(network, problem);
    match feasibility::obstacle(network) {
        Some(reason) => solution.reason = Some(reason),
        None => optimise(network, problem, options, &clock, &mut solution)?,
    }
    solution.elapsed = start.elapsed();
    Ok(solution)
}

fn optimise(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
    solution: &mut Solution,
) -> Result<(), SolveError> {
    let formulation = Formulation::new(network, problem);
    let origin = formulation.origin();
    let shown = |value: f64| if problem.variant == Variant::NetWorth { origin - value } else { value };
    let observer = |best: f64, bound: f64, solved: usize| {
        if let Some(report) = &options.progress {
            report(Progress {
                objective: best.is_finite().then(|| shown(best)),
                bound: shown(bound),
                subproblems: solved,
            });
        }
    };
    let goal = Goal {
        gap: options.gap,
        origin,
        threads: options.threads.map(usize::from),
        clock,
        observer: options.progress.as_ref().map(|_| &observer as _),
    };
    let explorer = Unlimited { formulation: &formulation, settings: options.settings };
    let Finding { incumbent, bound, solved, effort } = search(&explorer, explorer.root(), 0.0, Vec::new(), &goal);
    (solution.subproblems, solution.effort) = (solved, effort);

    let incumbent = incumbent.unwrap_or_else(|| Arc::new(formulation.candidate(feasibility::any_tree(network))));
    let tree: Tree = incumbent.solution.clone().sorted();
    let valuation = price(network, problem, &tree);
    audit::check(network, problem, &tree, &valuation, shown(incumbent.value), origin)?;

    let is_proved = bound >= goal.cutoff(incumbent.value);
    let bound = bound.min(goal.cutoff(incumbent.value)).max(0.0);
    let is_optimal = incumbent.value - bound <= Settings::OPTIMALITY_GAP * valuation.objective.abs()
        || (is_proved && audit::is_beyond_rounding(network, problem, incumbent.value - bound));
    solution.status = match () {
        () if is_optimal => Status::Optimal,
        () if bound >= goal.target(incumbent.value) || !clock.expired() => Status::GapLimit,
        () if clock.is_cancelled() => Status::Interrupted,
        () => Status::TimeLimit,
    };
    solution.bound = Some(if is_optimal { valuation.objective } else { shown(bound) });
    (solution.tree, solution.valuation) = (Some(tree), Some(valuation));
    Ok(())
}
