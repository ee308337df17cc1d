//! The flags that give a network arcs, sources, node costs, and required or forbidden items.

use std::error::Error;

use serde::{Deserialize, Serialize};

use crate::model::{EdgeId, Network, NodeId};

/// Nodes are named by their labels, and edges by those of their ends. An answer stores the flags that were given.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct ShapeFlags {
    /// Each edge is an arc from its source to its target. The readers see to this one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub directed: bool,
    /// Sources beside those in the file.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<String>,
    /// Each node's cost grows by this times its degree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hub_penalty: Option<f64>,
    /// No solution holds these nodes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forbidden_nodes: Vec<String>,
    /// No solution holds an edge between these ends.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forbidden_edges: Vec<[String; 2]>,
    /// Every solution holds the one edge between these ends.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub required_edges: Vec<[String; 2]>,
}

impl ShapeFlags {
    /// Changes the network, or says which label it lacks.
    pub fn apply(&self, network: &mut Network) -> Result<(), Box<dyn Error>> {
        for label in &self.sources {
            network.add_source(node(network, "source", label)?)?;
        }
        for label in &self.forbidden_nodes {
            network.forbid(node(network, "forbidden node", label)?)?;
        }
        for ends in &self.forbidden_edges {
            edges(network, "forbidden", ends)?.into_iter().try_for_each(|edge| network.forbid_edge(edge))?;
        }
        for ends in &self.required_edges {
            let [edge] = edges(network, "required", ends)?[..] else {
                let [source, target] = ends;
                return Err(format!(
                    "several edges join {source:?} and {target:?}; mark the required one in a column `required`"
                )
                .into());
            };
            network.require_edge(edge)?;
        }
        Ok(self.hub_penalty.map_or(Ok(()), |penalty| network.penalise_hubs(penalty))?)
    }

    /// Each flag that was given, with its values as they could be typed.
    pub fn flags(&self) -> impl Iterator<Item = (&'static str, String)> {
        let nodes = |flag, labels: &[String]| labels.iter().map(|label| (flag, label.clone())).collect::<Vec<_>>();
        let edges = |flag, pairs: &[[String; 2]]| pairs.iter().map(|ends| (flag, ends.join(" "))).collect::<Vec<_>>();
        (self.directed.then(|| ("directed", String::new())).into_iter())
            .chain(nodes("source", &self.sources))
            .chain(self.hub_penalty.map(|penalty| ("hub-penalty", penalty.to_string())))
            .chain(nodes("forbid-node", &self.forbidden_nodes))
            .chain(edges("forbid-edge", &self.forbidden_edges))
            .chain(edges("require-edge", &self.required_edges))
    }

    /// These flags and the `others`.
    #[must_use]
    pub fn and(self, others: Self) -> Self {
        Self {
            directed: self.directed || others.directed,
            sources: [self.sources, others.sources].concat(),
            hub_penalty: self.hub_penalty.or(others.hub_penalty),
            forbidden_nodes: [self.forbidden_nodes, others.forbidden_nodes].concat(),
            forbidden_edges: [self.forbidden_edges, others.forbidden_edges].concat(),
            required_edges: [self.required_edges, others.required_edges].concat(),
        }
    }
}

fn node(network: &Network, role: &str, label: &str) -> Result<NodeId, String> {
    network.find(label).ok_or_else(|| format!("the {role} {label:?} is not a node"))
}

/// The edges between two nodes, and the arcs from the first to the second. There must be one.
fn edges(network: &Network, role: &str, [source, target]: &[String; 2]) -> Result<Vec<EdgeId>, String> {
    let role = format!("end of a {role} edge");
    let (tail, head) = (node(network, &role, source)?, node(network, &role, target)?);
    let joins = |&edge: &EdgeId| {
        network.ends(edge) == [tail, head] || (network.ends(edge) == [head, tail] && !network.is_arc(edge))
    };
    Some(network.edges().filter(joins).collect::<Vec<_>>())
        .filter(|edges| !edges.is_empty())
        .ok_or_else(|| format!("no edge leads from {source:?} to {target:?}"))
}
