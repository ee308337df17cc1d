//! Which method runs when: branch-and-cut, which soon ends where few scenarios matter, and then the first-order method.

use super::costs::Costs;
use super::decision::Decision;
use super::fixings::Fixings;
use super::recovery::recover_all;
use super::{benders, first_order};
use crate::search::{Candidate, SearchContext};

/// The simplex iterations after which the first-order method takes over.
const SIMPLEX_ITERATIONS: usize = 4000;

/// Works until the gap is met or the time is up.
pub fn search(costs: &Costs, context: &mut SearchContext<Decision>) {
    let first = record_first_decision(costs, context);
    if !benders::search(costs, &Fixings::new(costs), first, Vec::new(), SIMPLEX_ITERATIONS, context) {
        first_order::search(costs, context);
    }
}

/// Does nothing early, and recovers each scenario.
pub fn record_first_decision(costs: &Costs, context: &mut SearchContext<Decision>) -> Decision {
    let (mut first, all) = (Decision::empty(costs), Vec::from_iter(0..costs.scenarios.len()));
    recover_all(costs, &mut first, &all, context.goal);
    context.record(Candidate { value: first.value(costs, &all), solution: first.clone() });
    first
}
