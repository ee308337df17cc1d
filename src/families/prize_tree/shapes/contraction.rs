//! Turns required edges into required nodes, and leaves forbidden items out.
//!
//! Each tree of required edges becomes a star. Its first node takes over all other edges, and each other member hangs
//! on it as a required leaf, by one of the required edges. Every node and edge keeps its own cost and deviation, so the
//! worst case is the same.

use super::orientation::{Orientation, edge_name, is_fixed_top};
use crate::model::{EdgeId, Network, NodeId, Problem};

pub struct Contraction {
    orientation: Orientation,
    /// By node.
    pub required: Vec<bool>,
    /// By centre of a star: whether its tree must grow from it.
    pub is_fixed_top: Vec<bool>,
}

impl Contraction {
    /// Fails with the reason if the fixed items contradict each other or the size.
    pub fn new(network: &Network, problem: &Problem) -> Result<Self, String> {
        let edges: Vec<_> = network.required_edges().collect();
        if let Some(&edge) = edges.iter().find(|&&edge| network.is_edge_forbidden(edge)) {
            return Err(format!("the edge {} is both required and forbidden", edge_name(network, edge)));
        }
        let orientation = Orientation::new(network, &edges)
            .map_err(|edge| format!("the required edges form a cycle, with {}", edge_name(network, edge)))?;
        let mut required: Vec<_> = network.nodes().map(|node| network.is_required(node)).collect();
        edges.iter().flat_map(|&edge| network.ends(edge)).for_each(|end| required[end] = true);
        if let Some(node) = network.nodes().find(|&node| required[node] && network.is_forbidden(node)) {
            return Err(format!("node {} is forbidden, but it or one of its edges is required", network.label(node)));
        }
        let (mut is_fixed, mut can_grow) = (vec![false; required.len()], vec![false; required.len()]);
        for node in network.nodes() {
            let (centre, label) = (orientation.first[node], || network.label(node));
            can_grow[centre] |= orientation.may_be_top[node];
            if is_fixed_top(network, node) && !orientation.may_be_top[node] {
                return Err(format!("a required arc leads towards {}, from which its tree must grow", label()));
            }
            if is_fixed_top(network, node) && std::mem::replace(&mut is_fixed[centre], true) {
                return Err(format!("required edges join the source {} to another source", label()));
            }
        }
        if let Some(node) = network.nodes().find(|&node| !can_grow[orientation.first[node]]) {
            return Err(format!("the required arcs around {} point towards each other", network.label(node)));
        }
        let needed = required.iter().filter(|&&is_required| is_required).count();
        let allowed = network.nodes().filter(|&node| !network.is_forbidden(node)).count();
        match (problem.shape.most_nodes(), problem.shape.size) {
            (Some(most), _) if needed > most => Err(format!("{needed} nodes are required, but the size allows {most}")),
            (_, Some(size)) if size > allowed => {
                Err(format!("the size is {size}, but only {allowed} nodes may be used"))
            }
            _ => Ok(Self { orientation, required, is_fixed_top: is_fixed }),
        }
    }

    #[inline]
    pub fn centre(&self, node: NodeId) -> NodeId {
        self.orientation.first[node]
    }

    /// Whether a tree may grow from this node.
    pub fn may_be_top(&self, network: &Network, node: NodeId) -> bool {
        self.centre(node) == node && !network.is_forbidden(node) && (self.is_fixed_top[node] || !network.has_sources())
    }

    /// Whether an edge from outside may enter its star at this node.
    #[inline]
    pub fn may_enter(&self, node: NodeId) -> bool {
        self.orientation.may_be_top[node] && !self.is_fixed_top[self.centre(node)]
    }

    /// The required edges, each from a centre to its leaf.
    pub fn spokes(&self) -> impl Iterator<Item = (EdgeId, [NodeId; 2])> {
        let leaves = (0..self.required.len()).map(NodeId::new).filter(|&node| self.centre(node) != node);
        leaves.map(|leaf| (self.orientation.way_in[leaf], [self.centre(leaf), leaf]))
    }

    /// The edges that a solution may choose, each with its own ends.
    pub fn free_edges(&self, network: &Network) -> impl Iterator<Item = (EdgeId, [NodeId; 2])> + Clone {
        network.edges().map(|edge| (edge, network.ends(edge))).filter(|&(edge, [source, target])| {
            self.centre(source) != self.centre(target)
                && !(network.is_edge_forbidden(edge) || network.is_forbidden(source) || network.is_forbidden(target))
        })
    }
}
