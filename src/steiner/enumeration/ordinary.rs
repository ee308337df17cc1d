//! Bounding and branching for a scenario without a limit.

use super::{Bounding, BranchInfo};
use crate::model::{NodeId, Tree};
use crate::steiner::{Dual, IncumbentCallback, Kernel, ReducedGraph, Round, Search, Slot, Weigh, reduce};

pub struct Ordinary<'a>(pub Weigh<'a>);

impl Bounding for Ordinary<'_> {
    fn passes(&self) -> usize {
        1
    }

    fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        info: &mut BranchInfo,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let mut bound = 0.0_f64;
        loop {
            reduce::fast_tests(reduced, kernel.clock);
            let (before, weights) = (reduced.size(), self.0(reduced));
            info.count_passes(1, before);
            let round = kernel
                .finish_by_dp(reduced, &weights, callback)
                .unwrap_or_else(|| kernel.bound(reduced, &weights, Search::Quick, callback));
            bound = bound.max(round.bound);
            if bound == f64::INFINITY {
                return round;
            }
            if round.is_refuted || 5 * reduced.size() > 4 * before {
                info.branching_node = first_optional(reduced, &kernel.branching_nodes);
                return Round { bound, ..round };
            }
        }
    }
}

/// The first of these nodes of the network that is still optional, or else any that is.
fn first_optional(reduced: &ReducedGraph, branching_nodes: &[NodeId]) -> Option<NodeId> {
    let slots = branching_nodes.iter().filter_map(|&node| reduced.postsolve.slot_of(node));
    let holders = slots.filter_map(|slot| if let Slot::Node(node) = slot { Some(node) } else { None });
    holders
        .chain(reduced.graph.nodes())
        .find(|&node| !reduced.is_required(node))
        .filter(|_| reduced.graph.node_count() > 1)
}

/// The optional nodes of a good tree that hold the most of it together; without a root, the richest.
pub fn branching_nodes(reduced: &ReducedGraph, tree: &Tree, dual: &Dual) -> Vec<NodeId> {
    let graph = &reduced.graph;
    let mut degree = vec![0; graph.node_count()];
    tree.edges.iter().flat_map(|&edge| graph.ends(edge)).for_each(|end| degree[end] += 1);
    let saturated =
        |node: NodeId| graph.arcs_into(node).filter(|&arc| dual.arc_cost[graph.reverse(arc)] == 0.0).count();
    let rank = |node: NodeId| {
        if dual.root.is_none() {
            (reduced.prize[node].low.max(0.0).to_bits(), 0)
        } else {
            (degree[node], saturated(node))
        }
    };
    let optional = reduced.postsolve.nodes.iter().filter_map(|&(member, slot)| match slot {
        Slot::Node(node) if degree[node] > 0 && !reduced.is_required(node) => Some((rank(node), member)),
        _ => None,
    });
    let mut ranked: Vec<_> = optional.collect();
    ranked.sort_unstable();
    ranked.into_iter().rev().map(|(_, member)| member).collect()
}
