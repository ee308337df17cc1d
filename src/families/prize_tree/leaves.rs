//! Cuts off the leaves that earn nothing.
//!
//! A free edge to a node without a prize ties with leaving it out, and under a budget so does any
//! edge that the budget covers. A method may return either tree, but a user wants the smaller.

use crate::graph::Graph;
use crate::model::{Network, NodeId, Tree};

/// The rest of a sorted tree, which is no worse in any scenario. `None` if there is no such leaf.
pub fn without_useless_leaves(network: &Network, tree: &Tree) -> Option<Tree> {
    let is_useless = |node: NodeId| !network.is_required(node) && network.prize(node).high <= 0.0;
    let mut degrees = vec![0_u32; tree.nodes.last()?.index() + 1];
    tree.edges.iter().flat_map(|&edge| network.ends(edge)).for_each(|end| degrees[end] += 1);
    let mut leaves: Vec<_> =
        tree.nodes.iter().copied().filter(|&node| degrees[node] == 1 && is_useless(node)).collect();
    if leaves.is_empty() {
        return None;
    }
    let graph = Graph::new(degrees.len(), tree.edges.iter().map(|&edge| network.ends(edge)).collect());
    let mut is_cut_off = vec![false; degrees.len()];
    while let Some(leaf) = leaves.pop() {
        // The last node has no neighbour left, and stays.
        let Some(link) = graph.links(leaf).iter().find(|link| !is_cut_off[link.neighbour]) else { continue };
        is_cut_off[leaf] = true;
        degrees[link.neighbour] -= 1;
        leaves.extend(Some(link.neighbour).filter(|&node| degrees[node] == 1 && is_useless(node)));
    }
    let mut rest = tree.clone();
    rest.nodes.retain(|&node| !is_cut_off[node]);
    rest.edges.retain(|&edge| network.ends(edge).iter().all(|&end| !is_cut_off[end]));
    Some(rest)
}
