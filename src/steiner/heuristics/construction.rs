//! The shortest-path heuristic: join the nearest target to the tree, again and again.

use super::rooted_tree::{Branch, RootedTree};
use crate::base::Clock;
use crate::graph::{Dijkstra, Graph};
use crate::model::{EdgeId, NodeId};

/// `length` gets the arc *against* the direction of travel, its edge, and the node entered.
pub fn connect(
    graph: &Graph,
    start: NodeId,
    targets: &[bool],
    length: impl Fn(usize, EdgeId, NodeId) -> f64,
    clock: &Clock,
) -> RootedTree {
    let mut rooted = RootedTree::single(start);
    extend(graph, &mut rooted, targets, length, clock);
    rooted
}

/// Adds a path to every target that can be reached.
pub fn extend(
    graph: &Graph,
    rooted: &mut RootedTree,
    targets: &[bool],
    length: impl Fn(usize, EdgeId, NodeId) -> f64,
    clock: &Clock,
) {
    extend_while_paying(graph, rooted, targets, |_| f64::INFINITY, length, clock);
}

/// Stops once pruning would undo the rest: the targets left have too little prize together to pay for a path, and less
/// than some node of the tree. In a graph with short paths, the search for those would read nearly every edge.
pub fn extend_while_paying(
    graph: &Graph,
    rooted: &mut RootedTree,
    targets: &[bool],
    prize: impl Fn(NodeId) -> f64,
    length: impl Fn(usize, EdgeId, NodeId) -> f64,
    clock: &Clock,
) {
    clock.spend(2 * graph.arc_count() + 10 * graph.node_count());
    let mut search = Dijkstra::new(graph.node_count());
    let mut inside = vec![false; graph.node_count()];
    let mut entry = vec![(NodeId::NONE, EdgeId::NONE); graph.node_count()];
    for branch in &rooted.branches {
        search.add_source(branch.node);
        inside[branch.node] = true;
    }
    let mut missing = Missing::default();
    graph.nodes().filter(|&node| targets[node] && !inside[node]).for_each(|node| missing.add(prize(node), 1));
    let richest = rooted.branches.iter().map(|branch| prize(branch.node)).fold(0.0, f64::max);
    let mut steps = 0;
    while missing.count > 0
        && let Some((key, node)) = search.pop()
        && (missing.required > 0 || missing.prize >= key.min(richest))
    {
        steps += 1;
        if steps % 4096 == 0 && clock.expired() {
            return;
        }
        if targets[node] && !inside[node] {
            let path_start = rooted.branches.len();
            let mut node = node;
            while !inside[node] {
                let (parent, edge) = entry[node];
                inside[node] = true;
                if targets[node] {
                    missing.add(prize(node), -1);
                }
                rooted.branches.push(Branch { node, parent, edge });
                search.add_source(node);
                node = parent;
            }
            rooted.branches[path_start..].reverse();
            continue;
        }
        for (arc, link) in graph.arcs(node) {
            if key < search.distance[link.neighbour]
                && search.relax(link.neighbour, key + length(arc, link.edge, link.neighbour))
            {
                entry[link.neighbour] = (node, link.edge);
            }
        }
    }
}

/// The targets outside the tree.
#[derive(Default)]
struct Missing {
    count: i32,
    required: i32,
    /// That of the others.
    prize: f64,
}

impl Missing {
    fn add(&mut self, prize: f64, times: i32) {
        self.count += times;
        match prize.is_finite() {
            true => self.prize += f64::from(times) * prize,
            false => self.required += times,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::steiner::ReducedGraph;
    use crate::testing::{Shape, assert_close, random_network, random_weights, seeds};

    #[test]
    fn stopping_early_loses_nothing() {
        for (seed, mut random) in seeds(2000) {
            let network = random_network(&mut random, Shape::MEDIUM);
            let reduced = ReducedGraph::new(&network);
            let (graph, weights) = (&reduced.graph, random_weights(&mut random, &network)(&reduced));
            let targets: Vec<_> = weights.prize.iter().map(|&prize| prize > 0.0).collect();
            let (length, clock) = (|_, edge: EdgeId, _| weights.cost[edge], Clock::default());
            let mut short = RootedTree::single(NodeId(0));
            extend_while_paying(graph, &mut short, &targets, |node| weights.prize[node], length, &clock);
            let whole = connect(graph, NodeId(0), &targets, length, &clock);
            assert_close(weights.value(&short.prune(&weights)), weights.value(&whole.prune(&weights)), seed);
        }
    }
}
