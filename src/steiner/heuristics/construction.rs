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
    let mut search = Dijkstra::new(graph.node_count());
    let mut inside = vec![false; graph.node_count()];
    let mut entry = vec![(NodeId::NONE, EdgeId::NONE); graph.node_count()];
    for branch in &rooted.branches {
        search.add_source(branch.node);
        inside[branch.node] = true;
    }
    let mut missing = graph.nodes().filter(|&node| targets[node] && !inside[node]).count();
    let mut steps = 0;
    while missing > 0
        && let Some((key, node)) = search.pop()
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
                missing -= usize::from(targets[node]);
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
