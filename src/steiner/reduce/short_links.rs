//! Edges that some best tree holds, because every other way across a cut is dearer than a whole path
//! through them between required nodes on its two sides.
//!
//! The cuts are the Voronoi regions of the required nodes (the short links test) and those that an edge of
//! a minimum spanning tree leaves (the nearest special vertices test). Exchanging the other way for the
//! path loses no node, so the tests hold whatever the prizes are.
//!
//! Sources: Polzin and Vahdati Daneshmand (2001); Duin and Volgenant, *Reduction tests for the Steiner
//! problem in graphs* (1989).

use super::super::heuristics::RootedTree;
use crate::base::Clock;
use crate::graph::{DisjointSets, Voronoi};
use crate::model::{EdgeId, NodeId};
use crate::steiner::{Edits, ReducedGraph};

struct Paths<'a> {
    reduced: &'a ReducedGraph,
    regions: Voronoi,
}

impl<'a> Paths<'a> {
    fn new(reduced: &'a ReducedGraph) -> Option<Self> {
        reduced.required_nodes().nth(1)?;
        let (length, toll) = (|edge: EdgeId| reduced.cost[edge].high, |node| reduced.toll(node));
        Some(Self {
            reduced,
            regions: Voronoi::new(&reduced.graph, reduced.required_nodes(), length, toll, |_| f64::INFINITY),
        })
    }

    /// The most that the path through `edge` between the bases of its ends can cost.
    fn through(&self, edge: EdgeId) -> f64 {
        let [first, second] =
            self.reduced.graph.ends(edge).map(|end| self.regions.distance[end] + self.reduced.toll(end));
        first + self.reduced.cost[edge].high + second
    }

    fn bases(&self, edge: EdgeId) -> [NodeId; 2] {
        self.reduced.graph.ends(edge).map(|end| self.regions.base[end])
    }
}

pub fn voronoi_test(reduced: &ReducedGraph, edits: &mut Edits, _: &Clock) {
    let Some(paths) = Paths::new(reduced) else { return };
    // For each region: its cheapest edge out, the cost of that, and the least cost of another.
    let mut exits = vec![(EdgeId::NONE, f64::INFINITY, f64::INFINITY); reduced.graph.node_count()];
    for edge in reduced.graph.edges() {
        let (bases, cost) = (paths.bases(edge), reduced.cost[edge].low);
        for base in bases.into_iter().filter(|_| bases[0] != bases[1]) {
            let (best, least, next) = exits[base];
            exits[base] = if cost < least { (edge, cost, least) } else { (best, least, next.min(cost)) };
        }
    }
    for base in reduced.required_nodes() {
        let (edge, _, next) = exits[base];
        if edge != EdgeId::NONE && paths.through(edge) <= next {
            edits.fix_edge(edge);
            // The fixed edge crosses the other region's cut too, and must not be exchanged there.
            paths.bases(edge).into_iter().for_each(|base| exits[base].0 = EdgeId::NONE);
        }
    }
}

/// No edge of the spanning tree crosses the cut of another, so all results hold together.
pub fn spanning_tree_test(reduced: &ReducedGraph, edits: &mut Edits, _: &Clock) {
    let (graph, Some(paths)) = (&reduced.graph, Paths::new(reduced)) else { return };
    let nodes: Vec<_> = reduced.required_nodes().take(1).chain(graph.nodes()).collect();
    let branches = RootedTree::spanning(graph, &nodes, |edge| reduced.cost[edge].low).branches;
    // Numbered in depth-first order, the nodes below each one form a range.
    let (mut size, mut number, mut entry) = (vec![1; nodes.len()], vec![0; nodes.len()], vec![None; nodes.len()]);
    branches[1..].iter().rev().for_each(|branch| size[branch.parent] += size[branch.node]);
    let mut next = vec![1; nodes.len()];
    for branch in &branches[1..] {
        (number[branch.node], entry[branch.node]) = (next[branch.parent], Some(*branch));
        next[branch.parent] += size[branch.node];
        next[branch.node] = number[branch.node] + 1;
    }
    let is_below = |node: NodeId, top: NodeId| (number[top]..number[top] + size[top]).contains(&number[node]);
    let is_in_tree =
        |edge: EdgeId| graph.ends(edge).iter().any(|&end| entry[end].is_some_and(|branch| branch.edge == edge));
    let is_reached = |edge: EdgeId| graph.ends(edge).iter().any(|&end| entry[end].is_some());
    let mut others: Vec<_> = graph.edges().filter(|&edge| is_reached(edge) && !is_in_tree(edge)).collect();
    others.sort_unstable_by_key(|&edge| reduced.cost[edge].low.to_bits());

    // By node: the cheapest other edge across the cut above it. Nodes that have theirs are merged upwards.
    let (mut alternative, mut covered) = (vec![f64::INFINITY; nodes.len()], DisjointSets::new(nodes.len()));
    for edge in others {
        let [source, target] = graph.ends(edge);
        for [start, end] in [[source, target], [target, source]] {
            while let Some(branch) = entry[covered.find(start.index())].filter(|branch| !is_below(end, branch.node)) {
                alternative[branch.node] = reduced.cost[edge].low;
                covered.merge(branch.node.index(), branch.parent.index());
            }
        }
    }
    for branch in &branches[1..] {
        let [first, second] = paths.bases(branch.edge).map(|base| is_below(base, branch.node));
        if first != second && paths.through(branch.edge) <= alternative[branch.node] {
            edits.fix_edge(branch.edge);
        }
    }
}
