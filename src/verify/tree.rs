use std::collections::HashMap;

use petgraph::unionfind::UnionFind;

use super::Claim;
use crate::model::{Interval, Network};

/// Which nodes the claimed tree holds and what its edges cost, if it is a tree of the network.
pub fn resolve(network: &Network, claim: &Claim) -> Result<(Vec<bool>, Vec<Interval>), String> {
    let positions: HashMap<_, _> = network.nodes().map(|node| (network.label(node), node.index())).collect();
    let position = |label: &String| {
        positions.get(label.as_str()).copied().ok_or_else(|| format!("the instance has no node {label:?}"))
    };
    let mut inside = vec![false; network.node_count()];
    for label in &claim.nodes {
        if std::mem::replace(&mut inside[position(label)?], true) {
            return Err(format!("node {label} is listed twice"));
        }
    }
    if let Some(node) = network.nodes().find(|&node| network.is_required(node) && !inside[node.index()]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    if claim.edge_numbers.as_ref().is_some_and(|numbers| numbers.len() != claim.edges.len()) {
        return Err("edges and edge_numbers differ in length".to_owned());
    }

    let mut between: HashMap<_, Vec<_>> = HashMap::new();
    for edge in network.edges() {
        let [source, target] = network.ends(edge).map(|end| end.index());
        between
            .entry((source.min(target), source.max(target)))
            .or_default()
            .push((edge.index() + 1, network.cost(edge)));
    }
    let mut components = UnionFind::new(network.node_count());
    let mut costs = Vec::new();
    for (index, [first, second]) in claim.edges.iter().enumerate() {
        let (source, target) = (position(first)?, position(second)?);
        let parallel = between
            .get(&(source.min(target), source.max(target)))
            .ok_or_else(|| format!("the instance has no edge {first} - {second}"))?;
        if !inside[source] || !inside[target] {
            return Err(format!("edge {first} - {second} has an end that is not among the nodes"));
        }
        if !components.union(source, target) {
            return Err(format!("edge {first} - {second} closes a cycle"));
        }
        let is_cheapest =
            |cost: &Interval| parallel.iter().all(|(_, other)| cost.low <= other.low && cost.high <= other.high);
        costs.push(match claim.edge_numbers.as_ref().map(|numbers| numbers[index]) {
            Some(number) => {
                parallel
                    .iter()
                    .find(|edge| edge.0 == number)
                    .ok_or_else(|| format!("edge number {number} does not join {first} and {second}"))?
                    .1
            }
            None => parallel
                .iter()
                .map(|edge| edge.1)
                .find(is_cheapest)
                .ok_or_else(|| format!("{first} - {second} has parallel edges, so edge_numbers is needed"))?,
        });
    }
    if costs.len() + 1 != claim.nodes.len() {
        return Err(format!("{} edges do not connect {} nodes", costs.len(), claim.nodes.len()));
    }
    Ok((inside, costs))
}
