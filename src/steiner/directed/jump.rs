//! Where to branch if a whole district comes or goes at one multiplier.
//!
//! The bound then mixes a solution far within the limit with one far beyond it, and no linear program does better.
//! Deciding a node in the middle of the district ends that: the way there is paid for in full, or the district is cut.

use super::heuristics::top_down;
use super::{Arborescence, Limit, RootedGraph};
use crate::model::NodeId;

/// A district is worth that if it has this share of the larger solution's load.
const LEAST_SHARE: f64 = 0.05;

/// The network's node to branch on. `seen` has solutions of the Lagrangian, each with the bound of its multipliers.
pub fn pivot(rooted: &RootedGraph, limit: &Limit, seen: &[(f64, Arborescence)]) -> Option<NodeId> {
    let best = |is_beyond: bool| {
        let side = seen.iter().filter(|entry| (limit.load.value(&entry.1) > limit.capacity) == is_beyond);
        side.max_by(|first, second| first.0.total_cmp(&second.0)).map(|entry| &entry.1)
    };
    let mut sides = [best(false)?, best(true)?];
    sides.sort_by_key(|solution| solution.members().count());
    let ([smaller, larger], mut whole) = (sides, 0.0);
    let (order, mut below) = (top_down(rooted, larger), vec![0.0; rooted.graph.node_count()]);
    for &(node, arc) in order.iter().rev() {
        let load = limit.load.change(arc, node).abs();
        whole += load;
        if !smaller.holds(node) {
            below[node] += load;
            below[rooted.graph.tail(arc)] += below[node];
        }
    }
    let district =
        || order.iter().map(|member| member.0).filter(|&node| !smaller.holds(node) && !rooted.required[node]);
    let largest = district().map(|node| below[node]).fold(0.0, f64::max);
    let middle = district()
        .filter(|&node| below[node] > 0.5 * largest)
        .min_by(|&first, &second| below[first].total_cmp(&below[second]));
    middle.filter(|_| largest >= LEAST_SHARE * whole).map(|node| rooted.nodes[node])
}
