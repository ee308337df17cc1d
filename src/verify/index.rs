//! The nodes and edges that a saved answer names by their labels.

use std::collections::HashMap;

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
                .copied()
                .filter(|&edge| !self.network.is_arc(edge) || self.network.ends(edge)[0].index() == source);
            if parallel.clone().next().is_none() {
                return Err(format!("the instance has no arc from {first} to {second}, only the other way"));
            }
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
