//! A first feasible tree: a minimum spanning tree, pruned to the terminals.

use super::RootedTree;
use crate::graph::Graph;
use crate::model::{Network, NodeId, Tree};
use crate::steiner::Weights;

/// A tree that holds the `terminals`, which must be connected; without any, the richest node.
pub fn joining(network: &Network, terminals: &[NodeId]) -> Tree {
    let richest =
        || network.nodes().max_by(|&first, &second| network.prize(first).low.total_cmp(&network.prize(second).low));
    let first = terminals.first().copied().or_else(richest).expect("the network has a node");
    if terminals.len() <= 1 {
        return Tree::single(first);
    }
    let mut weights = Weights {
        cost: network.edges().map(|edge| network.cost(edge).low).collect(),
        prize: vec![0.0; network.node_count()],
        offset: 0.0,
    };
    terminals.iter().for_each(|&node| weights.prize[node] = f64::INFINITY);
    let nodes: Vec<_> = [first].into_iter().chain(network.nodes()).collect();
    RootedTree::spanning(&Graph::new(network.node_count(), network.all_ends().to_vec()), &nodes, |edge| {
        weights.cost[edge]
    })
    .prune(&weights)
}
