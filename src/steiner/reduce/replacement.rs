//! Node replacement (Duin and Volgenant, 1989): a node that no best tree branches at gives way to one edge
//! for each way through it.
//!
//! The new edges share items of the network, so a tree with two of them is overpriced and its items are
//! counted twice. That is sound for one scenario, but not for the protection of a box.

use crate::model::{EdgeId, NodeId};
use crate::steiner::{Edits, ReducedGraph, Slot};

/// Replacing stops once the shared items outnumber the others by this factor.
const MOST_SHARING: usize = 8;

pub struct Replacement {
    /// Its prize is not positive.
    pub node: NodeId,
    pub passages: Vec<[EdgeId; 2]>,
}

/// Deletes `edges`, requires the `required` nodes, and makes those replacements that are not adjacent and do not add to the edges.
pub fn apply(
    reduced: &mut ReducedGraph,
    edges: &[EdgeId],
    required: &[NodeId],
    replacements: Vec<Replacement>,
) -> bool {
    let graph = &reduced.graph;
    let (mut is_deleted, mut is_blocked) = (vec![false; graph.edge_count()], vec![false; graph.node_count()]);
    edges.iter().for_each(|&edge| is_deleted[edge] = true);
    // It may be the best tree by itself.
    reduced.best_node().inspect(|&node| is_blocked[node] = true);
    let has_room = reduced.postsolve.shared.len() <= MOST_SHARING * reduced.postsolve.item_count();
    let (mut replaced, mut added) = (Vec::new(), Vec::new());
    for Replacement { node, mut passages } in replacements.into_iter().filter(|_| has_room) {
        passages.retain(|pair| pair.iter().all(|&edge| !is_deleted[edge]));
        let links = graph.links(node).iter().filter(|link| !is_deleted[link.edge]);
        if is_blocked[node] || passages.len() > links.clone().count() {
            continue;
        }
        links.for_each(|link| is_blocked[link.neighbour] = true);
        replaced.push(node);
        for [first, second] in passages {
            let cost = reduced.cost[first].plus(reduced.cost[second]).minus(reduced.prize[node]);
            let ends = [first, second].map(|edge| graph.opposite(edge, node));
            added.push((ends, cost, [Slot::Edge(first), Slot::Node(node), Slot::Edge(second)]));
        }
    }
    reduced.add_paths(&added);
    let mut edits = Edits::new(reduced);
    edges.iter().for_each(|&edge| edits.delete_edge(edge));
    required.iter().for_each(|&node| edits.require(node));
    replaced.into_iter().for_each(|node| edits.delete_node(node));
    edits.apply(reduced)
}
