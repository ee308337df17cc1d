//! One scenario under a budget or quota, as a knapsack problem with a small core.
//!
//! For a multiplier, a tree's *combined* value is `objective + multiplier * load`, an ordinary problem. A tree that is
//! within the limit and below a target has a combined value within `target - Lagrangian bound` of the best: its *slack*.
//!
//! 1. `relaxation.rs` finds the best multiplier, with the ordinary kernel.
//! 2. `core.rs` reduces the graph to what the trees with a small slack differ in, and lists their derivations.
//! 3. `targets.rs` and `fronts.rs` combine Pareto fronts along those, for rising targets, until a tree meets one.
//!
//! `rounding.rs` strengthens the first step where weights are nearly whole units. If the core takes too much work, or
//! `district.rs` expects it to, the caller branches.
//!
//! Source: Pisinger, *A minimal algorithm for the 0-1 knapsack problem* (1997), for the expanding core.

mod core;
mod district;
mod front;
mod fronts;
mod guess;
mod relaxation;
mod rounding;
mod targets;
#[cfg(test)]
mod tests;

pub use core::CoreProof;
pub use relaxation::Relaxation;

use super::reduce::Fixing;
use super::{Edits, Kernel, Knapsack, NodePrice, ReducedGraph, Weights};
use crate::base::tolerances::STEP_ROUNDING;
use crate::model::{EdgeId, NodeId, Tree};
use crate::search::Line;

/// The two sums on a graph whose reductions hold under a limit. That graph is the network for all that follows,
/// which keeps the postsolve maps short.
#[derive(Clone, Copy)]
pub struct LimitedProblem<'a> {
    pub reduced: &'a ReducedGraph,
    pub objective: &'a Weights,
    pub knapsack: &'a Knapsack,
}

impl LimitedProblem<'_> {
    fn whole(&self) -> ReducedGraph {
        let graph = &self.reduced.graph;
        ReducedGraph::from_ends(graph.node_count(), graph.all_ends(), |node| self.reduced.is_required(node))
    }

    /// The objective and the load, times their `factors`, on what is left of [`whole`](Self::whole).
    fn weigh_part(&self, rest: &ReducedGraph, factors: [f64; 2]) -> Weights {
        let (objective, load) = (self.objective, &self.knapsack.load);
        let sum = |objective: f64, load: f64| factors[0] * objective + factors[1] * load;
        let edge_cost = |edge: EdgeId| sum(objective.cost[edge], load.cost[edge]);
        let node_price = |node: NodeId| {
            NodePrice::of(if objective.is_required(node) { 0.0 } else { sum(objective.prize[node], load.prize[node]) })
        };
        let mut weights = rest.weigh_part(edge_cost, node_price);
        weights.offset += sum(objective.offset, load.offset);
        weights
    }

    fn combined(&self, rest: &ReducedGraph, multiplier: f64) -> Weights {
        self.weigh_part(rest, [1.0, multiplier]).floored()
    }

    fn line(&self, tree: &Tree) -> Line {
        Line { objective: self.objective.value(tree), load: self.knapsack.load.value(tree) }
    }

    /// What dual ascent at a multiplier rules out; `None` if no tree is below the `cutoff`.
    pub fn fixing(&self, multiplier: f64, cutoff: f64, kernel: &mut Kernel) -> Option<Edits> {
        let (reduced, leaves) = (self.reduced, self.reduced.possible_leaves());
        let dual = kernel.ascend(reduced, &self.objective.plus(multiplier, &self.knapsack.load), &leaves);
        Fixing::new(&reduced.graph, &dual, &leaves, self.ceiling(cutoff, multiplier)).edits(reduced)
    }

    /// A tree within the limit and below `target` has a combined value below this.
    fn ceiling(&self, target: f64, multiplier: f64) -> f64 {
        (target + self.knapsack.shift(multiplier)) * (1.0 + STEP_ROUNDING)
    }
}
