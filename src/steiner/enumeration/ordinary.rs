//! Bounding and branching for a scenario without a limit.

use super::{Bounding, Notes};
use crate::model::{NodeId, Tree};
use crate::steiner::{Dual, Judge, Kernel, Remnant, Round, Search, Slot, Weigh, reduce};

pub struct Ordinary<'a>(pub Weigh<'a>);

impl Bounding for Ordinary<'_> {
    fn passes(&self) -> usize {
        1
    }

    fn shrink(&self, remnant: &mut Remnant, notes: &mut Notes, kernel: &mut Kernel, judge: &mut dyn Judge) -> Round {
        let mut bound = 0.0_f64;
        loop {
            reduce::quickly(remnant, kernel.clock);
            let (before, weights) = (remnant.size(), self.0(remnant));
            notes.count_passes(1, before);
            let round = kernel
                .finish_by_dp(remnant, &weights, judge)
                .unwrap_or_else(|| kernel.bound(remnant, &weights, Search::Quick, judge));
            bound = bound.max(round.bound);
            if bound == f64::INFINITY {
                return round;
            }
            if round.is_refuted || 5 * remnant.size() > 4 * before {
                notes.pivot = first_optional(remnant, &kernel.pivots);
                return Round { bound, ..round };
            }
        }
    }
}

/// The first of these nodes of the network that is still optional, or else any that is.
fn first_optional(remnant: &Remnant, pivots: &[NodeId]) -> Option<NodeId> {
    let slots = pivots.iter().filter_map(|&node| remnant.members.slot_of(node));
    let holders = slots.filter_map(|slot| if let Slot::Node(node) = slot { Some(node) } else { None });
    holders
        .chain(remnant.graph.nodes())
        .find(|&node| !remnant.is_required(node))
        .filter(|_| remnant.graph.node_count() > 1)
}

/// The optional nodes of a good tree that hold the most of it together; without a root, the richest.
pub fn pivots(remnant: &Remnant, tree: &Tree, dual: &Dual) -> Vec<NodeId> {
    let graph = &remnant.graph;
    let mut degree = vec![0; graph.node_count()];
    tree.edges.iter().flat_map(|&edge| graph.ends(edge)).for_each(|end| degree[end] += 1);
    let saturated =
        |node: NodeId| graph.arcs_into(node).filter(|&arc| dual.arc_cost[graph.reverse(arc)] == 0.0).count();
    let rank = |node: NodeId| {
        if dual.root.is_none() {
            (remnant.prize[node].low.max(0.0).to_bits(), 0)
        } else {
            (degree[node], saturated(node))
        }
    };
    let optional = remnant.members.nodes.iter().filter_map(|&(member, slot)| match slot {
        Slot::Node(node) if degree[node] > 0 && !remnant.is_required(node) => Some((rank(node), member)),
        _ => None,
    });
    let mut ranked: Vec<_> = optional.collect();
    ranked.sort_unstable();
    ranked.into_iter().rev().map(|(_, member)| member).collect()
}
