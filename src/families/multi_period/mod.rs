//! A network built over several periods, under limits on money and on length.
//!
//! The network is connected after every period. It grows from its roots, which exist already, or
//! else from any one node. A customer's prize is earned in every period from its connection on. The
//! objective is the cost of building plus the prizes that are missed, and is minimised.
//!
//! ```
//! use hedgerow::multi_period::{self, Horizon};
//! use hedgerow::{Network, Options};
//!
//! let network = Network::from_arrays([5.0, 4.0, 3.0], [(0, 1, 1.0), (1, 2, 1.0)])?;
//! let horizon = Horizon::new(2).with_budget(1..=1, 1.0);
//! let outcome = multi_period::solve(&network, &horizon, &Options::default())?;
//! // Two edges, and the third customer misses one period.
//! assert_eq!(outcome.objective, Some(5.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Source: Faria, Cordeau, Jena, Lopes and Sotelo (2020).

mod annealing;
mod beam;
mod bounds;
mod describe;
mod family;
mod flat_problem;
mod footprint;
mod horizon;
mod lagrangian;
mod layers;
mod parameters;
mod plan;
mod reduce;
mod schedule;
#[cfg(test)]
mod tests;

pub(crate) use family::MultiPeriod;
pub use horizon::Horizon;
pub use plan::{Period, Plan};

use crate::base::{Method, Options, Settings};
pub use crate::model::PeriodData;
use crate::model::{Network, SolveError, Subnetwork};
use crate::search::{Outcome, SearchContext};
use annealing::Annealing;
use flat_problem::FlatProblem;
use lagrangian::Lagrangian;

const METHOD: &str = "multi-period";
/// Dual ascent is weak if this share of the gap is its own.
const WEAK_ASCENT: f64 = 0.4;

/// Finds the best build plan, with a proof.
///
/// Prizes count with their low values, and so do costs unless the horizon has a Gamma. Required nodes that are not roots must be connected by
/// the last period. Limits, progress and determinism are as for [`solve`](crate::solve).
pub fn solve(network: &Network, horizon: &Horizon, options: &Options) -> Result<Outcome<Plan>, SolveError> {
    crate::Problem::default().check(network)?;
    horizon.check(network)?;
    if options.method != Method::Auto {
        return Err(SolveError::Unsuitable(format!(
            "method {} cannot plan over periods; leave the method at auto",
            options.method
        )));
    }
    if let Some(part) = Subnetwork::new(network, horizon.nodes_with_prizes())? {
        let mut outcome = solve(&part.network, &horizon.within(&part), options)?;
        let periods = outcome.plan.iter_mut().flat_map(|plan| &mut plan.periods);
        periods.flat_map(|period| &mut period.nodes).for_each(|node| *node = part.original[*node]);
        return Ok(outcome);
    }
    footprint::check_tables(network, horizon).map_err(SolveError::Unsuitable)?;
    let problem = FlatProblem::new(network, horizon);
    let (anchor, mut required) = (problem.start(), problem.graph.nodes().filter(|&node| problem.required[node]));
    let reachable = problem.graph.reach(anchor, |_, _| true).membership(network.node_count());
    if let Some(node) = required.find(|&node| !reachable[node]) {
        let reason = format!(
            "no edges that fit the limits join the required nodes {} and {}",
            network.label(anchor),
            network.label(node)
        );
        return Ok(Outcome::infeasible(METHOD, reason));
    }
    let mut shortage = None;
    let first = problem.empty_schedule().map(|schedule| Plan::new(&problem, &schedule));
    let work = |context: &mut SearchContext<Plan>| shortage = search(problem, options.settings, context).err();
    let mut outcome = Outcome::of(METHOD, options, work, || first, |plan| plan.audit(network, horizon))?;
    outcome.explain_gap(shortage);
    if outcome.status == crate::Status::Infeasible {
        outcome.reason = Some("the required nodes cannot all be connected within the limits".to_owned());
    }
    Ok(outcome)
}

/// Returns a sentence if it had to stop for lack of memory.
fn search(mut problem: FlatProblem, settings: Settings, context: &mut SearchContext<Plan>) -> Result<(), String> {
    let clock = context.goal.clock;
    problem.empty_schedule().inspect(|schedule| Plan::offer(&problem, schedule, context));
    if !settings.reductions && !problem.is_robust() {
        return layers::search(&problem, None, context);
    }
    problem = problem.reduced(clock);
    if !problem.has_limits()
        && let Some((bound, schedule)) = bounds::single_period_relaxation(&problem, clock)
    {
        Plan::offer(&problem, &schedule, context);
        if context.raise(bound) {
            return Ok(());
        }
    }
    problem.find_step(context.best_value().min(problem.ceiling));
    footprint::check_expansion(&problem)?;
    let method = Lagrangian::new(&problem, settings);
    let (open, weakness) = method.open(context);
    if open.is_empty() {
        return Ok(());
    }
    if weakness > WEAK_ASCENT
        && problem.is_dense()
        && !problem.is_robust()
        && footprint::check_program(&problem).is_ok()
    {
        return search_dense(&problem, context);
    }
    method.search(open, context);
    Ok(())
}

/// For graphs on which dual ascent is far from the linear program.
fn search_dense(problem: &FlatProblem, context: &mut SearchContext<Plan>) -> Result<(), String> {
    let (mut annealing, nested) =
        (Annealing::new(problem, context.goal), bounds::nested_subsets_bound(problem, context.goal.clock));
    if nested.is_some_and(|bound| context.raise(bound))
        || beam::search(problem, context)
        || annealing.run_first(context)
    {
        return Ok(());
    }
    layers::search(problem, Some(annealing), context)
}
