//! Whether the required nodes can be joined at all.

use crate::graph::{DisjointSets, Graph};
use crate::model::{Network, Tree};
use crate::nominal::Weights;
use crate::nominal::heuristics::Skeleton;

/// A sentence on why no tree holds all required nodes, if none does.
pub fn obstacle(network: &Network) -> Option<String> {
    let mut required = network.required_nodes().peekable();
    let first = required.next()?;
    required.peek()?;
    let mut components = DisjointSets::new(network.node_count());
    for [source, target] in network.all_ends() {
        components.merge(source.index(), target.index());
    }
    let stranded = required.find(|node| components.find(node.index()) != components.find(first.index()))?;
    Some(format!("the required nodes {} and {} are not connected", network.label(first), network.label(stranded)))
}

/// A tree with all required nodes, for a search that was stopped before it found one.
pub fn any_tree(network: &Network) -> Tree {
    let prize: Vec<_> = network
        .nodes()
        .map(|node| if network.is_required(node) { f64::INFINITY } else { network.prize(node).low })
        .collect();
    let richest = network
        .nodes()
        .max_by(|&first, &second| prize[first].total_cmp(&prize[second]))
        .expect("the network has a node");
    if network.required_nodes().nth(1).is_none() {
        return Tree::single(richest);
    }
    let weights = Weights { cost: network.edges().map(|edge| network.cost(edge).low).collect(), prize, offset: 0.0 };
    let nodes: Vec<_> = [richest].into_iter().chain(network.nodes()).collect();
    Skeleton::spanning(&Graph::new(network.node_count(), network.all_ends().to_vec()), &nodes, |edge| {
        weights.cost[edge]
    })
    .prune(&weights)
}
