//! The STP sections `NodeWeights`, of SteinLib, and `Shape`, which is ours.

use super::fields::{Fields, number, quote};
use crate::model::{EdgeId, Network};

/// `NW cost` for each node in order, or `NW node cost` for some.
#[derive(Default)]
pub struct NodeWeights {
    in_order: usize,
    /// Empty until a line names its node.
    is_named: Vec<bool>,
}

impl NodeWeights {
    pub fn read_line(&mut self, fields: &mut Fields, network: &mut Network) -> Result<(), String> {
        let (count, names_node) = (network.node_count(), fields.clone().count() > 1);
        if if names_node { self.in_order > 0 } else { !self.is_named.is_empty() } {
            return Err("some NW lines name their node and some do not".to_owned());
        }
        let node = if names_node {
            let node = fields.node(count)?;
            self.is_named.resize(count, false);
            if std::mem::replace(&mut self.is_named[node], true) {
                return Err(format!("node {} has a weight already", node.index() + 1));
            }
            node
        } else {
            self.in_order += 1;
            network.node(self.in_order - 1).map_err(|_| format!("there are more weights than the {count} nodes"))?
        };
        let cost = number(fields.next().ok_or("the weight is missing")?, "the weight")?;
        fields.finish()?;
        network.set_node_cost(node, cost).map_err(|error| error.to_string())
    }

    pub fn finish(&self, network: &Network) -> Result<(), String> {
        match (self.in_order, network.node_count()) {
            (found, count) if found > 0 && found < count => Err(format!("there are {found} weights for {count} nodes")),
            _ => Ok(()),
        }
    }
}

/// A line of the section `Shape`. Edges and arcs are numbered together, from 1.
pub fn read_line(key: &str, fields: &mut Fields, network: &mut Network) -> Result<(), String> {
    let (nodes, edges) = (network.node_count(), network.edge_count());
    let edge = |fields: &mut Fields| match fields.whole_number("an edge")? {
        number if (1..=edges as u64).contains(&number) => Ok(EdgeId::new(number as usize - 1)),
        number => Err(format!("unknown edge {number}; the edges are 1 to {edges}")),
    };
    let changed = match key.to_ascii_lowercase().as_str() {
        "source" => network.add_source(fields.node(nodes)?),
        "forbiddennode" => network.forbid(fields.node(nodes)?),
        "requirededge" => network.require_edge(edge(fields)?),
        "forbiddenedge" => network.forbid_edge(edge(fields)?),
        _ => return Err(format!("{} is not supported in this section", quote(key))),
    };
    changed.map_err(|error| error.to_string()).and_then(|()| fields.finish())
}

/// The lines of the section `Shape`.
#[cfg(feature = "cli")]
pub fn lines(network: &Network) -> impl Iterator<Item = String> {
    let forbidden_nodes = network.nodes().filter(|&node| network.is_forbidden(node));
    let forbidden_edges = network.edges().filter(|&edge| network.is_edge_forbidden(edge));
    (network.sources().map(|node| ("Source", node.index())))
        .chain(forbidden_nodes.map(|node| ("ForbiddenNode", node.index())))
        .chain(network.required_edges().map(|edge| ("RequiredEdge", edge.index())))
        .chain(forbidden_edges.map(|edge| ("ForbiddenEdge", edge.index())))
        .map(|(key, index)| format!("{key} {}", index + 1))
}
