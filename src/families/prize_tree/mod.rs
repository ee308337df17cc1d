//! The robust prize-collecting Steiner tree and its variants: checks a problem, runs a method, and audits the answer.

mod audit;
mod cancellation;
pub mod decision;
mod describe;
mod dispatch;
mod family;
pub(crate) mod feasibility;
mod leaves;
pub mod lemma;
mod limits;
pub mod mip;
pub mod price_of_robustness;
mod report;
pub mod shapes;
mod shares;
mod solution;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use describe::describe;
pub use family::PrizeTree;
#[cfg(feature = "cli")]
pub use family::{problem_of, problem_on};
#[cfg(test)]
pub use report::Question;
pub use solution::Solution;
pub use sweep::sweep;

use crate::base::{Clock, Method, Options, Status};
use crate::model::{Network, Problem, SolveError, Tree, Variant, price};
use crate::search::Goal;
use crate::steiner::{ReducedGraph, is_beyond_rounding};
use dispatch::{Algorithm, Best};
use lemma::Prior;
use limits::Prepared;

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
    let clock = Clock::start(options.time_limit, options.cancel.clone());
    Ok(solve_within(network, problem, options, &clock)?.with_fixed_cost(network))
}

/// The problem with any share turned into an absolute limit, which may take a solve of its own.
#[cfg(feature = "cli")]
pub(crate) fn with_absolute_limit(network: &Network, problem: &Problem) -> Result<Problem, SolveError> {
    problem.check(network)?;
    if !problem.is_plain(network) {
        let resolved = shapes::resolve_share(network, problem, &Options::default(), &Clock::default())?;
        return resolved.map_err(|unsolved| SolveError::Unsuitable(unsolved.reason.unwrap_or_default()));
    }
    if let Some(reason) = feasibility::obstacle(network) {
        return Err(SolveError::Unsuitable(reason));
    }
    Ok(shares::resolve(network, problem, &Options::default(), &Clock::default())?.0.unwrap_or(*problem))
}

/// What the limit comes to, for a problem that has a solution. `None` without a limit, or if the clock stops a share's solve.
fn absolute_limit(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Option<f64>, SolveError> {
    let resolved = match problem.is_plain(network) {
        true => shares::resolve(network, problem, options, clock)?.0,
        false => shapes::resolve_share(network, problem, options, clock)?.ok(),
    };
    Ok(resolved.and_then(|problem| problem.variant.absolute_limit()))
}

/// What a solve starts from, beside its input.
#[derive(Default)]
struct Knowledge<'a> {
    /// Holds a best tree, unless one of `trees` is best.
    reduced: Option<&'a ReducedGraph>,
    trees: Vec<Tree>,
    proofs: &'a [Prior],
    /// No tree is below this.
    bound: f64,
}

fn solve_within(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Solution, SolveError> {
    let start = Instant::now();
    problem.check(network)?;
    if !problem.is_plain(network) {
        let solution = shapes::solve(network, problem, &[], options, clock)?;
        return Ok(Solution { elapsed: start.elapsed(), ..solution });
    }
    let (solution, _) = solve_with(
        network,
        problem,
        &Algorithm::new(network, problem, options.method)?,
        Knowledge::default(),
        options,
        clock,
    )?;
    Ok(Solution { elapsed: start.elapsed(), ..solution })
}

/// One search, with no second try.
fn solve_once(network: &Network, problem: &Problem, options: &Options, clock: &Clock) -> Result<Solution, SolveError> {
    let algorithm = Algorithm::new(network, problem, options.method)?;
    Ok(search_with(network, problem, &algorithm, Knowledge::default(), options, clock)?.0)
}

/// Returns what was proved too, for other settings.
fn solve_with(
    network: &Network,
    problem: &Problem,
    algorithm: &Algorithm,
    knowledge: Knowledge,
    options: &Options,
    clock: &Clock,
) -> Result<(Solution, Option<Prior>), SolveError> {
    let start = Instant::now();
    let (mut solution, proof) = search_with(network, problem, algorithm, knowledge, options, clock)?;
    if problem.variant == Variant::NetWorth && solution.status == Status::GapLimit && solution.gap() > Some(options.gap)
    {
        solution = cancellation::resolve(network, problem, solution, options, clock)?;
    }
    Ok((Solution { elapsed: start.elapsed(), ..solution }, proof))
}

fn search_with(
    network: &Network,
    problem: &Problem,
    algorithm: &Algorithm,
    mut knowledge: Knowledge,
    options: &Options,
    clock: &Clock,
) -> Result<(Solution, Option<Prior>), SolveError> {
    let goal = Goal::new(options, clock)?;
    let (mut solution, mut proof) = (Solution::empty(network, problem, algorithm.name()), None);
    match limits::prepare(network, problem, options, clock)? {
        Prepared::Ready(problem, known, bound) => {
            knowledge.trees.extend(known);
            knowledge.bound = bound;
            let (best, goal) = algorithm.run(network, &problem, knowledge, options.settings, goal)?;
            proof = Some(best.proof);
            solution = conclude(network, &problem, best, &goal, solution)?;
        }
        Prepared::Infeasible(limit, reason) => (solution.limit, solution.reason) = (limit, Some(reason)),
        Prepared::Stopped(draft) => {
            (solution.status, solution.bound) = (goal.status(f64::INFINITY, 0.0), Some(0.0));
            solution = draft.into_iter().fold(solution, |blank, draft| draft.answer(network, problem, blank));
        }
    }
    Ok((solution, proof))
}

/// Checks a method's tree, prices it afresh, and decides what may be claimed.
fn conclude(
    network: &Network,
    problem: &Problem,
    best: Best,
    goal: &Goal,
    blank: Solution,
) -> Result<Solution, SolveError> {
    let (tree, bound) = (best.tree.sorted(), best.proof.bound);
    let valuation = price(network, problem, &tree);
    audit::check(network, problem, &tree, &valuation, goal.shown(best.value), goal.origin.unwrap_or(0.0))?;
    let smaller = leaves::without_useless_leaves(network, problem, &tree);
    let (valuation, tree) = smaller.map_or((valuation, tree), |tree| (price(network, problem, &tree), tree));
    let status = match goal.status(best.value, bound) {
        Status::GapLimit
            if bound >= goal.cutoff(best.value) && is_beyond_rounding(network, problem, best.value - bound, true) =>
        {
            Status::Optimal
        }
        status => status,
    };
    Ok(Solution {
        status,
        bound: Some(if status == Status::Optimal { valuation.objective } else { goal.shown(bound) }),
        reason: (status == Status::GapLimit && goal.gap == 0.0)
            .then(|| "the numbers are too far apart for this method to close the gap in floating point, or the LP solver failed".to_owned()),
        limit: problem.variant.absolute_limit(),
        tree: Some(tree),
        valuation: Some(valuation),
        subproblems: best.solved,
        effort: best.effort,
        parallelism: best.parallelism,
        ..blank
    })
}
