//! The primal-dual method with strong pruning: a tree within twice the optimum, in near-linear time.
//!
//! Sources: Goemans and Williamson (1995); Hegde, Indyk and Schmidt, *A nearly-linear time framework for
//! graph-structured sparsity* (2015), for the splitting of edges.

mod moats;
#[cfg(test)]
mod tests;

use super::RootedTree;
use super::rooted_tree::Branch;
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::Weights;

/// At most `count` disjoint trees, best first. No prize may be negative. With a required node, which must be the only
/// one, there is one tree.
pub fn primal_dual(graph: &Graph, weights: &Weights, count: usize) -> Vec<Tree> {
    let is_rooted = graph.nodes().any(|node| weights.is_required(node));
    let mut is_paid = vec![false; graph.edge_count()];
    for edge in moats::paid_edges(graph, weights, if is_rooted { 0 } else { count }) {
        is_paid[edge] = true;
    }
    let mut is_seen = vec![false; graph.node_count()];
    let mut starts: Vec<_> = graph.nodes().collect();
    starts.sort_by_key(|&node| !weights.is_required(node));
    let clusters = starts.into_iter().filter_map(|start| cluster(graph, &is_paid, &mut is_seen, start));
    let mut worth = weights.prize.clone();
    let mut valued: Vec<_> = clusters.map(|cluster| (best_worth(&cluster, weights, &mut worth), cluster)).collect();
    valued.sort_by(|first, second| second.0.total_cmp(&first.0));
    valued.iter().take(if is_rooted { 1 } else { count }).map(|(_, cluster)| cluster.prune(weights)).collect()
}

/// The tree of paid edges around `start`, unless it has been listed.
fn cluster(graph: &Graph, is_paid: &[bool], is_seen: &mut [bool], start: NodeId) -> Option<RootedTree> {
    let mut tree = (!std::mem::replace(&mut is_seen[start], true)).then(|| RootedTree::single(start))?;
    let mut next = 0;
    while let Some(&Branch { node: parent, .. }) = tree.branches.get(next) {
        next += 1;
        for link in graph.links(parent) {
            if is_paid[link.edge] && !std::mem::replace(&mut is_seen[link.neighbour], true) {
                tree.branches.push(Branch { node: link.neighbour, parent, edge: link.edge });
            }
        }
    }
    Some(tree)
}

/// The net worth of the best subtree. Unlike pruning, this takes no pass over the whole graph.
fn best_worth(tree: &RootedTree, weights: &Weights, worth: &mut [f64]) -> f64 {
    for branch in tree.branches.iter().rev().filter(|branch| branch.edge != EdgeId::NONE) {
        worth[branch.parent] += (worth[branch.node] - weights.cost[branch.edge]).max(0.0);
    }
    tree.branches.iter().map(|branch| worth[branch.node]).fold(0.0, f64::max)
}
