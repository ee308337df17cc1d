//! Cuts off the leaves that earn nothing, and the trees of a forest that are one such node.
//!
//! A free edge to a node without a prize ties with leaving it out, and under a budget so does any
//! edge that the budget covers. A method may return either tree, but a user wants the smaller.

use crate::graph::Graph;
use crate::model::{Network, NodeId, Problem, Tree};

/// The rest of a sorted tree, which is no worse in any scenario. `None` if that is the tree itself.
pub fn without_useless_leaves(network: &Network, problem: &Problem, tree: &Tree) -> Option<Tree> {
    let mut degrees = vec![0_u32; tree.nodes.last().filter(|_| problem.shape.size.is_none())?.index() + 1];
    let mut is_held = vec![false; degrees.len()];
    network.required_edges().flat_map(|edge| network.ends(edge)).for_each(|end| is_held[end] = true);
    let is_idle = |node: NodeId| !network.is_required(node) && !is_held[node] && network.prize(node).high <= 0.0;
    let is_useless = |node: NodeId| is_idle(node) && !network.is_source(node);
    tree.edges.iter().flat_map(|&edge| network.ends(edge)).for_each(|end| degrees[end] += 1);
    let mut leaves: Vec<_> =
        tree.nodes.iter().copied().filter(|&node| degrees[node] == 1 && is_useless(node)).collect();
    if leaves.is_empty() && !problem.shape.is_forest(network) {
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
    let mut spare_trees = tree.tree_count() - usize::from(!problem.shape.allows_empty());
    for &node in tree.nodes.iter().rev().filter(|&&node| degrees[node] == 0 && is_idle(node)) {
        if spare_trees > 0 {
            (is_cut_off[node], spare_trees) = (true, spare_trees - 1);
        }
    }
    let mut rest = tree.clone();
    rest.nodes.retain(|&node| !is_cut_off[node]);
    rest.edges.retain(|&edge| network.ends(edge).iter().all(|&end| !is_cut_off[end]));
    Some(rest)
}
