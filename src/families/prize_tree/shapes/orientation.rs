//! The trees that a set of edges and arcs forms, and the nodes that each can grow from.
//!
//! A tree can grow from a node if all its arcs point away from that. Moving the node along an edge changes the
//! number of arcs that point the wrong way by at most one, so one search from any node counts them for all.

use crate::graph::Graph;
use crate::model::{EdgeId, Network, NodeId};

/// Each list is by node. A node without any of the edges is a tree alone.
pub struct Orientation {
    /// The first node of its tree.
    pub first: Vec<NodeId>,
    /// The edge by which a search from there has reached it.
    pub way_in: Vec<EdgeId>,
    pub may_be_top: Vec<bool>,
}

impl Orientation {
    /// Fails with an edge that closes a cycle.
    pub fn new(network: &Network, edges: &[EdgeId]) -> Result<Self, EdgeId> {
        let count = network.node_count();
        let mut own =
            Self { first: network.nodes().collect(), way_in: vec![EdgeId::NONE; count], may_be_top: vec![true; count] };
        if edges.is_empty() {
            return Ok(own);
        }
        let graph = Graph::new(count, edges.iter().map(|&edge| network.ends(edge)).collect());
        let (mut members, mut surplus) = (Vec::new(), vec![0_i64; count]);
        for first in network.nodes() {
            if own.first[first] != first {
                continue;
            }
            members.splice(.., [first]);
            let (mut next, mut wrong) = (0, 0);
            while let Some(&node) = members.get(next) {
                next += 1;
                for link in graph.links(node) {
                    let (edge, other) = (edges[link.edge], link.neighbour);
                    if edge == own.way_in[node] {
                        continue;
                    }
                    if own.first[other] == first {
                        return Err(edge);
                    }
                    let sense = i64::from(network.is_arc(edge)) * if network.ends(edge)[0] == node { 1 } else { -1 };
                    (own.first[other], own.way_in[other], surplus[other]) = (first, edge, surplus[node] + sense);
                    wrong += i64::from(sense < 0);
                    members.push(other);
                }
            }
            members.iter().for_each(|&node| own.may_be_top[node] = wrong + surplus[node] == 0);
        }
        Ok(own)
    }
}

/// The ends of an edge, for a sentence.
pub fn edge_name(network: &Network, edge: EdgeId) -> String {
    let [source, target] = network.ends(edge).map(|end| network.label(end));
    format!("{source} {} {target}", if network.is_arc(edge) { "->" } else { "-" })
}

/// The node that its tree must grow from: a source or else, with arcs, the first root.
pub fn is_fixed_top(network: &Network, node: NodeId) -> bool {
    if network.has_sources() {
        network.is_source(node)
    } else {
        network.has_arcs() && network.first_root() == Some(node)
    }
}
