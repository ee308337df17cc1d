//! Recoverable robust facility location: sites and assignments now, repaired in the worst scenario.
//!
//! Some sites are opened now, and some customers assigned to them. Then a scenario says which customers are present,
//! which sites are available and which links are usable, and every present customer must be served at late prices. The
//! aim is the least cost now plus the largest late cost.
//!
//! ```
//! use hedgerow::Options;
//! use hedgerow::facility::{self, Instance, LinkPrices, SiteState};
//!
//! let (working, flooded) = (SiteState::Available { open: 9.0 }, SiteState::Unavailable { penalty: 1.0 });
//! let mut instance = Instance::new(2);
//! let quay = instance.add_site("quay", 2.0, &[working, flooded])?;
//! let hill = instance.add_site("hill", 4.0, &[working, working])?;
//! let school = instance.add_customer("school", &[true, true])?;
//! for site in [quay, hill] {
//!     instance.add_link(school, site, 1.0, &[Some(LinkPrices { assign: 2.0, reassign: 3.0 }); 2])?;
//! }
//! let outcome = facility::solve(&instance, &Options::default())?;
//! assert_eq!((outcome.objective, outcome.plan.unwrap().sites), (Some(5.0), vec![hill]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Source: Alvarez-Miranda, Fernandez and Ljubic, *The recoverable robust facility location problem* (2015).

mod assignment;
mod benders;
mod compact;
mod costs;
mod cuts;
mod decision;
mod describe;
mod duals;
mod exact_recovery;
mod family;
mod first_order;
mod fixings;
mod instance;
mod local_search;
mod master;
mod plan;
mod reading;
mod recovery;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use family::Facility;
pub use instance::{Instance, LinkPrices, SiteState};
pub use plan::{Plan, Recovery};

use crate::base::{Method, Options};
use crate::model::SolveError;
use crate::search::compact::check_size;
use crate::search::{Candidate, Outcome, SearchContext, search_alone};
use costs::Costs;
use decision::Decision;

/// Finds the early decisions with the least cost now plus the largest late cost, with a proof.
///
/// Unless the solve is stopped or has a gap, each recovery is the cheapest for its scenario. Limits, progress and determinism are
/// as for [`solve`](crate::solve).
pub fn solve(instance: &Instance, options: &Options) -> Result<Outcome<Plan>, SolveError> {
    let method = match options.method {
        Method::Auto => "benders",
        Method::MipFlow => options.method.name(),
        other => return Err(SolveError::Unsuitable(format!("method {other} is not for the facility model"))),
    };
    let costs = match Costs::new(instance) {
        Ok(costs) => costs,
        Err(reason) => return Ok(Outcome::infeasible(method, reason)),
    };
    let is_compact = options.method == Method::MipFlow;
    if is_compact {
        check_size(compact::column_count(&costs)).map_err(SolveError::Unsuitable)?;
    }
    let run = if is_compact { compact::solve } else { search::search };
    let work = |context: &mut SearchContext<Plan>| {
        let result = search_alone(0.0, Vec::new(), context.goal, |context| run(&costs, context));
        if let Some(best) = result.incumbent {
            let mut decision = best.solution.clone();
            exact_recovery::recover_exactly(&costs, &mut decision, context.goal);
            context.record(Candidate { solution: Plan::new(instance, &costs, &decision), value: best.value });
        }
        (context.solved, context.effort) = (result.solved, result.effort);
        context.raise(result.bound);
    };
    let fallback = || Some(Plan::new(instance, &costs, &Decision::all_late(&costs)));
    Outcome::of(method, options, work, fallback, |plan| plan.audit(instance))
}
