//! Node insertion: a node next to the tree pays if its edges replace dearer ones.

use crate::graph::{BottleneckForest, Graph};
use crate::model::{NodeId, Tree};
use crate::steiner::Weights;

/// Only this many of a node's cheapest edges to the tree are tried.
const MOST_EDGES: usize = 6;

/// The tree's nodes and those that each pay on their own, if there are any.
pub fn with_paying_nodes(graph: &Graph, weights: &Weights, tree: &Tree) -> Option<Vec<NodeId>> {
    let mut edges = tree.edges.clone();
    edges.sort_unstable_by_key(|&edge| weights.cost[edge].to_bits());
    let mut forest = BottleneckForest::new(graph.node_count());
    for &edge in &edges {
        let [source, target] = graph.ends(edge);
        forest.join(source, target, weights.cost[edge]);
    }
    let inside = tree.membership(graph.node_count());
    let mut paying = Vec::new();
    let mut contacts = Vec::new();
    for node in graph.nodes().filter(|&node| !inside[node]) {
        contacts.clear();
        contacts.extend(
            graph
                .links(node)
                .iter()
                .filter(|link| inside[link.neighbour])
                .map(|link| (weights.cost[link.edge], link.neighbour)),
        );
        if contacts.len() < 2 {
            continue;
        }
        contacts.sort_unstable_by_key(|contact| contact.0.to_bits());
        contacts.truncate(MOST_EDGES);
        // Each further edge closes a cycle with the earlier ones, and saves the longest edge on it.
        let saving = |index: usize| {
            let (cost, neighbour) = contacts[index];
            let replaced = contacts[..index]
                .iter()
                .map(|earlier| forest.bottleneck(earlier.1, neighbour))
                .fold(f64::INFINITY, f64::min);
            (replaced - cost).max(0.0)
        };
        let gain = weights.prize[node] - contacts[0].0 + (1..contacts.len()).map(saving).sum::<f64>();
        if gain > 0.0 {
            paying.push((gain, node));
        }
    }
    paying.sort_by(|first, second| second.0.total_cmp(&first.0));
    // Two nodes at the same place would count on replacing the same edges.
    let mut claimed = vec![false; graph.node_count()];
    let mut nodes = tree.nodes.clone();
    for (_, node) in paying {
        let neighbours = graph.links(node).iter().map(|link| link.neighbour).filter(|&neighbour| inside[neighbour]);
        if neighbours.clone().all(|neighbour| !claimed[neighbour]) {
            neighbours.for_each(|neighbour| claimed[neighbour] = true);
            nodes.push(node);
        }
    }
    (nodes.len() > tree.nodes.len()).then_some(nodes)
}
