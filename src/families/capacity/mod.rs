//! Single-commodity robust network design: whole capacities under which every scenario of supplies can flow.
//!
//! An edge's cost is that of one unit of capacity, which both directions share. A scenario gives each node a balance:
//! a supply if positive, and a demand if negative. Each scenario alone must have a flow, and any supply may meet any
//! demand. The aim is the least cost.
//!
//! ```
//! use hedgerow::{Network, Options, capacity};
//!
//! let mut network = Network::new();
//! let (well, tank, town) = (network.add_node("well", 0.0)?, network.add_node("tank", 0.0)?, network.add_node("town", 0.0)?);
//! for (from, to, cost) in [(well, tank, 2.0), (tank, town, 3.0), (well, town, 4.0)] {
//!     network.add_edge(from, to, cost)?;
//! }
//! let outcome = capacity::solve(&network, &[vec![5, 0, -5], vec![0, 5, -5]], &Options::default())?;
//! // Any two edges must carry 5 together: 3, 3 and 2 units.
//! assert_eq!(outcome.objective, Some(23.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Source: Cacchiani, Junger, Liers, Lodi and Schmidt, *Single-commodity robust network design with finite and Hose
//! demand sets* (2016).

mod annealing;
mod balances;
mod compact;
mod construction;
mod cut_sets;
mod demands;
mod describe;
mod design;
mod family;
mod first_order;
mod growth;
mod level_sets;
mod neighbourhoods;
mod partitions;
mod plan;
mod purchase;
mod relaxation;
mod search;
#[cfg(test)]
mod tests;
mod trimming;
mod zero_half;

pub(crate) use family::Capacity;
pub use plan::Plan;

use crate::base::tolerances::ROUNDING;
use crate::base::{Method, Options, Status};
use crate::model::{Network, SolveError};
use crate::search::compact::check_size;
use crate::search::{Candidate, Outcome, SearchContext, search_alone};
use demands::{Demands, useful_edges};
use design::Design;
use search::Purpose;

/// Finds the cheapest capacities, with a proof.
///
/// `balances` has a list for each scenario, with a balance for each node; each list adds up to 0. Prizes and required
/// nodes play no part. Limits, progress and determinism are as for [`solve`](crate::solve).
pub fn solve(network: &Network, balances: &[Vec<i64>], options: &Options) -> Result<Outcome<Plan>, SolveError> {
    balances::check(network, balances)?;
    let name = match options.method {
        Method::Auto => "cut-sets",
        Method::Heuristic => options.method.name(),
        Method::MipFlow => {
            check_size(compact::column_count(network.edge_count(), balances.len())).map_err(SolveError::Unsuitable)?;
            options.method.name()
        }
        other => return Err(SolveError::Unsuitable(format!("method {other} is not for the capacity model"))),
    };
    if let Some(reason) = balances::obstacle(network, balances) {
        return Ok(Outcome::infeasible(name, reason));
    }
    let without_loops = || network.edges().filter(|&edge| network.ends(edge)[0] != network.ends(edge)[1]).collect();
    let work = |context: &mut SearchContext<Plan>| {
        let goal = context.goal;
        let edges = if options.method == Method::MipFlow { without_loops() } else { useful_edges(network, goal.clock) };
        let demands = Demands::new(network, balances, edges);
        let result = search_alone(0.0, Vec::new(), goal, |context| run(&demands, options.method, context));
        if let Some(best) = result.incumbent {
            context.record(Candidate { solution: Plan::new(network, &demands, &best.solution), value: best.value });
        }
        context.effort = result.effort;
        context.raise(result.bound);
    };
    let fallback = || {
        let demands = Demands::new(network, balances, without_loops());
        Some(Plan::new(network, &demands, &construction::along_a_forest(&demands)))
    };
    let mut outcome = Outcome::of(name, options, work, fallback, |plan| plan.audit(network, balances))?;
    if options.method == Method::Heuristic && outcome.status == Status::GapLimit {
        outcome.reason = Some("the heuristic has ended, and seeks no proof".to_owned());
    }
    Ok(outcome)
}

fn run(demands: &Demands, method: Method, context: &mut SearchContext<Design>) {
    if method == Method::MipFlow && demands.most > 0 {
        return compact::solve(demands, context);
    }
    context.raise(demands.degree_bound() * (1.0 - ROUNDING));
    let Some(design) = construction::construct(demands, context.goal.clock) else { return };
    search::record(demands, design, context);
    if context.bound >= context.goal.target(context.best_value()) {
        return;
    }
    let seeds = relaxation::relax(demands, context);
    match method {
        Method::Heuristic => neighbourhoods::improve(demands, &seeds, context),
        _ => search::search(demands, search::program(demands, context.best_value()), seeds, Purpose::Proof, context),
    }
}
