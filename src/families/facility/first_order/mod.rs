//! Best-first search with a first-order method for its bounds.
//!
//! A step costs one pass over the links that matter, and a child goes on from its parent's iterate, where the simplex
//! method would take thousands of pivots. The bounds are coarser, so the last small gains are left to branch-and-cut.

mod bound;
mod branching;
mod iterate;
mod processor;
mod snapshot;
mod steps;
mod table;
#[cfg(test)]
mod tests;

use super::benders::is_out_of_scale;
use super::costs::Costs;
use super::decision::Decision;
use crate::search::{self, SearchContext, Task};
use processor::Processor;

/// Works until the gap is met or the time is up. There must be an incumbent.
///
/// It starts again whenever the incumbent falls out of the scale of the last start.
pub fn search(costs: &Costs, context: &mut SearchContext<Decision>) {
    let mut scale = f64::INFINITY;
    while is_out_of_scale(context.best_value(), scale)
        && context.bound < context.goal.target(context.best_value())
        && !context.goal.clock.expired()
    {
        scale = context.best_value();
        let ((processor, root), known) = (Processor::new(costs, scale), context.incumbent.iter().cloned().collect());
        let result = search::search(&processor, Task { bound: context.bound, ..root }, known, context.goal);
        context.incumbent = result.incumbent;
        context.solved += result.solved;
        context.effort.add(&result.effort);
        context.raise(result.bound.min(context.best_value()));
    }
}
