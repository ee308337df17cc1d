//! What connectivity alone says about a network.

use std::collections::BTreeMap;

use crate::base::tolerances::STEP_ROUNDING;
use crate::graph::DisjointSets;
use crate::model::{Network, NodeId, Tree};
use crate::steiner::heuristics::joining;

/// A sentence on why no tree holds all required nodes, if none does.
pub fn obstacle(network: &Network) -> Option<String> {
    let mut required = network.required_nodes().peekable();
    let first = required.next()?;
    required.peek()?;
    let mut components = DisjointSets::components(network);
    let stranded = required.find(|node| components.find(node.index()) != components.find(first.index()))?;
    Some(format!("the required nodes {} and {} are not connected", network.label(first), network.label(stranded)))
}

/// A tree with all required nodes, for a search that was stopped before it found one.
pub fn any_tree(network: &Network) -> Tree {
    joining(network, &network.required_nodes().collect::<Vec<_>>())
}

/// The customers and required nodes of each component that, taken whole, leaves the least
/// worst-case prize outside. There is always one, and the required nodes must be connected.
pub fn richest_components(network: &Network, gamma: f64) -> Vec<Vec<NodeId>> {
    let mut sets = DisjointSets::components(network);
    let component: Vec<_> = network.nodes().map(|node| sets.find(node.index())).collect();
    let mut customers: Vec<_> =
        network.nodes().filter(|&node| network.prize(node).high > 0.0 || network.is_required(node)).collect();
    let mut members = BTreeMap::<_, Vec<_>>::new();
    customers.iter().for_each(|&node| members.entry(component[node]).or_default().push(node));
    if let Some(root) = network.required_nodes().next() {
        return members.remove(&component[root]).into_iter().collect();
    }
    customers.sort_by(|&first, &second| network.prize(second).deviation().total_cmp(&network.prize(first).deviation()));
    // Sums from both ends, since a total less a huge part would lose the small ones.
    let worth: Vec<f64> =
        members.values().map(|nodes| nodes.iter().map(|&node| network.prize(node).low).sum()).collect();
    let mut later = vec![0.0; worth.len() + 1];
    (0..worth.len()).rev().for_each(|index| later[index] = later[index + 1] + worth[index]);
    let mut earlier = 0.0;
    let losses: Vec<_> = members
        .keys()
        .enumerate()
        .map(|(index, &chosen)| {
            let outside = customers.iter().filter(|&&node| component[node] != chosen).take(gamma.ceil() as usize);
            let protection: f64 = outside
                .enumerate()
                .map(|(rank, &node)| network.prize(node).deviation() * (gamma - rank as f64).min(1.0))
                .sum();
            let loss = earlier + later[index + 1] + protection;
            earlier += worth[index];
            loss
        })
        .collect();
    let least = losses.iter().copied().fold(f64::INFINITY, f64::min);
    let richest: Vec<_> = members
        .into_values()
        .zip(losses)
        .filter(|&(_, loss)| loss <= least * (1.0 + STEP_ROUNDING))
        .map(|(nodes, _)| nodes)
        .collect();
    if richest.is_empty() { vec![Vec::new()] } else { richest }
}
