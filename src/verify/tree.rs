use std::collections::HashMap;

use petgraph::unionfind::UnionFind;

use super::Claim;
use crate::model::{EdgeId, Interval, Network, NodeId};

/// Finds nodes and edges by their labels.
pub struct Index<'a> {
    network: &'a Network,
    /// Of the nodes whose label is not their number. A file may declare millions of the others.
    positions: HashMap<&'a str, usize>,
    between: HashMap<(usize, usize), Vec<EdgeId>>,
}

impl<'a> Index<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut between: HashMap<_, Vec<_>> = HashMap::new();
        for edge in network.edges() {
            let [source, target] = network.ends(edge).map(|end| end.index());
            between.entry((source.min(target), source.max(target))).or_default().push(edge);
        }
        let positions = network.nodes().filter_map(|node| Some((network.own_label(node)?, node.index()))).collect();
        Self { network, positions, between }
    }

    pub fn node(&self, label: &str) -> Result<usize, String> {
        let by_number = || {
            let position = label.parse::<usize>().ok()?.checked_sub(1)?;
            (position < self.network.node_count() && self.network.label(NodeId::new(position)) == label)
                .then_some(position)
        };
        self.positions
            .get(label)
            .copied()
            .or_else(by_number)
            .ok_or_else(|| format!("the instance has no node {label:?}"))
    }

    /// Without `numbers`, a pair means the one of its parallel edges that is never dearer.
    pub fn edges(&self, pairs: &[[String; 2]], numbers: Option<&[usize]>) -> Result<Vec<EdgeId>, String> {
        if numbers.is_some_and(|numbers| numbers.len() != pairs.len()) {
            return Err("edges and edge_numbers differ in length".to_owned());
        }
        let edge = |(position, [first, second]): (usize, &[String; 2])| {
            let (source, target) = (self.node(first)?, self.node(second)?);
            let parallel = self
                .between
                .get(&(source.min(target), source.max(target)))
                .ok_or_else(|| format!("the instance has no edge {first} - {second}"))?
                .iter()
                .copied();
            let is_no_dearer = |own: Interval, other: Interval| own.low <= other.low && own.high <= other.high;
            match numbers.map(|numbers| numbers[position]) {
                Some(number) => parallel
                    .clone()
                    .find(|edge| edge.index() + 1 == number)
                    .ok_or_else(|| format!("edge number {number} does not join {first} and {second}")),
                None => parallel
                    .clone()
                    .find(|&own| {
                        parallel.clone().all(|other| is_no_dearer(self.network.cost(own), self.network.cost(other)))
                    })
                    .ok_or_else(|| format!("{first} - {second} has parallel edges, so edge_numbers is needed")),
            }
        };
        pairs.iter().enumerate().map(edge).collect()
    }
}

/// Which nodes the claimed tree holds and what its edges cost, if it is a tree of the network.
pub fn resolve(network: &Network, claim: &Claim) -> Result<(Vec<bool>, Vec<Interval>), String> {
    let (index, mut inside) = (Index::new(network), vec![false; network.node_count()]);
    for label in &claim.nodes {
        if std::mem::replace(&mut inside[index.node(label)?], true) {
            return Err(format!("node {label} is listed twice"));
        }
    }
    if let Some(node) = network.nodes().find(|&node| network.is_required(node) && !inside[node.index()]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    let (edges, mut components) =
        (index.edges(&claim.edges, claim.edge_numbers.as_deref())?, UnionFind::new(network.node_count()));
    for (&edge, [first, second]) in edges.iter().zip(&claim.edges) {
        let [source, target] = network.ends(edge).map(|end| end.index());
        if !inside[source] || !inside[target] {
            return Err(format!("edge {first} - {second} has an end that is not among the nodes"));
        }
        if !components.union(source, target) {
            return Err(format!("edge {first} - {second} closes a cycle"));
        }
    }
    if edges.len() + 1 != claim.nodes.len() {
        return Err(format!("{} edges do not connect {} nodes", edges.len(), claim.nodes.len()));
    }
    Ok((inside, edges.into_iter().map(|edge| network.cost(edge)).collect()))
}
