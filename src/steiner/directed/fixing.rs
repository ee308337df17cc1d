//! Reduced-cost fixing along paths: a solution with an arc also pays for a path from the root to it, and for one from
//! it to a leaf.
//!
//! It needs only a dual solution, so it holds with arcs, for a forest and, with multipliers, under any limit.

use super::{ROOT, Removal, RootedGraph};
use crate::graph::Dijkstra;
use crate::steiner::Dual;

impl Removal {
    /// Adds what `dual` rules out for solutions below `cutoff`. Its root arcs are arcs like any other.
    pub fn fix(&mut self, rooted: &RootedGraph, dual: &Dual, cutoff: f64) {
        let (graph, gap) = (&rooted.graph, cutoff - dual.bound);
        if gap == f64::INFINITY {
            return;
        }
        let length = |(arc, node)| (node, if self.arcs[arc] { f64::INFINITY } else { dual.arc_cost[arc] });
        let start = |is_start: &dyn Fn(_) -> bool| {
            let distances = graph.nodes().map(|node| if is_start(node) { 0.0 } else { f64::INFINITY });
            Dijkstra::from_distances(distances.collect(), gap)
        };
        let above = start(&|node| node == ROOT).run(gap, |node| graph.leaving(node).map(length));
        let below = start(&|node| rooted.possible_leaves[node] && above[node] < gap)
            .run(gap, |node| graph.entering(node).map(length));
        for head in rooted.real_nodes() {
            for (arc, tail) in graph.entering(head) {
                self.arcs[arc] |= above[tail] + dual.arc_cost[arc] + below[head] >= gap;
            }
            self.required[head] |= dual.unspent[head] >= gap;
        }
    }
}
