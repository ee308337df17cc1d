//! Dual ascent on a directed graph whose node 0 is an artificial root.
//!
//! If a solution is one tree, the root's arcs get a Lagrangian multiplier, which is the refund of the unrooted ascent.

use super::{Ascent, Dual, Entering};
use crate::base::Clock;
use crate::base::tolerances::STEP_ROUNDING;
use crate::graph::Digraph;
use crate::model::NodeId;

const ROOT: NodeId = NodeId(0);

impl Entering for Digraph {
    #[inline]
    fn entering(&self, node: NodeId) -> impl Iterator<Item = (usize, NodeId)> {
        Digraph::entering(self, node)
    }
}

/// How many of the root's arcs a solution uses.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Trees {
    Any,
    AtMostOne,
    One,
}

/// A required node has an infinite prize. The root's arcs have their reduced costs in `arc_cost`, like any other.
pub fn dual_ascent_with_arcs(
    graph: &Digraph,
    costs: &[f64],
    prizes: &[f64],
    trees: Trees,
    cut_budget: usize,
    clock: &Clock,
) -> Dual {
    if trees == Trees::Any {
        let costs = |node: NodeId| costs[graph.arcs_into(node)].iter().copied();
        let mut ascent = Ascent::start(graph, costs, prizes, &[], Some(ROOT), cut_budget);
        ascent.run(clock, |_, _, _| ());
        return Dual { bound: ascent.total * (1.0 - STEP_ROUNDING), ..ascent.dual };
    }
    let mut is_top = vec![false; graph.node_count()];
    graph.leaving(ROOT).for_each(|(_, top)| is_top[top] = true);
    let inner_costs =
        |node| graph.entering(node).map(|(arc, tail)| if tail == ROOT { f64::INFINITY } else { costs[arc] });
    let mut ascent = Ascent::start(graph, inner_costs, prizes, &is_top, None, cut_budget);
    graph.leaving(ROOT).for_each(|(arc, top)| ascent.charge[top] -= costs[arc]);
    // Only an equation can have a negative multiplier.
    ascent.least_refund = if trees == Trees::One { f64::NEG_INFINITY } else { 0.0 };
    ascent.run(clock, |_, _, _| ());
    let refund = ascent.greatest_charge();
    for (arc, top) in graph.leaving(ROOT) {
        let slack = refund - ascent.charge[top];
        ascent.dual.arc_cost[arc] = if slack <= STEP_ROUNDING * refund.abs() { 0.0 } else { slack };
    }
    Dual { bound: ascent.total * (1.0 - STEP_ROUNDING) - refund - STEP_ROUNDING * refund.abs(), ..ascent.dual }
}
