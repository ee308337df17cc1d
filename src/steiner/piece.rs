//! A part of a reduced graph as an ordinary problem of its own.

use super::{NodePrice, ReducedGraph, Weights};
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId, Tree};

pub struct Piece {
    /// What its nodes and edges are in the whole graph.
    nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    ends: Vec<[NodeId; 2]>,
    weights: Weights,
}

impl Piece {
    /// The subgraph of these edges. `prize` is by node of `graph`.
    pub fn new(graph: &Graph, edges: Vec<EdgeId>, cost: &[f64], prize: impl Fn(NodeId) -> f64) -> Self {
        let mut nodes: Vec<_> = edges.iter().flat_map(|&edge| graph.ends(edge)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let own = |end: NodeId| NodeId::new(nodes.partition_point(|&node| node < end));
        let weights = Weights {
            cost: edges.iter().map(|&edge| cost[edge]).collect(),
            prize: nodes.iter().map(|&node| prize(node)).collect(),
            offset: 0.0,
        };
        Self { ends: edges.iter().map(|&edge| graph.ends(edge).map(own)).collect(), nodes, edges, weights }
    }

    /// A whole graph, with its numbers.
    pub fn all_of(graph: &Graph, weights: Weights) -> Self {
        Self {
            nodes: graph.nodes().collect(),
            edges: graph.edges().collect(),
            ends: graph.all_ends().to_vec(),
            weights,
        }
    }

    /// The piece before any reduction.
    pub fn whole(&self) -> ReducedGraph {
        ReducedGraph::from_ends(self.nodes.len(), &self.ends, |node| self.weights.is_required(node))
    }

    pub fn weigh(&self, reduced: &ReducedGraph) -> Weights {
        let price = |node| NodePrice::of(if self.weights.is_required(node) { 0.0 } else { self.weights.prize[node] });
        let weights = reduced.weigh(|edge| self.weights.cost[edge], price);
        Weights { offset: weights.offset + self.weights.offset, ..weights }
    }

    pub fn value(&self, tree: &Tree) -> f64 {
        self.weights.value(tree)
    }

    /// The inverse of [`lift`](Self::lift). The piece's edges must be ascending.
    pub fn lower(&self, tree: &Tree) -> Tree {
        Tree {
            nodes: tree
                .nodes
                .iter()
                .map(|node| NodeId::new(self.nodes.partition_point(|other| other < node)))
                .collect(),
            edges: tree
                .edges
                .iter()
                .map(|edge| EdgeId::new(self.edges.partition_point(|other| other < edge)))
                .collect(),
        }
    }

    pub fn is_tree(&self) -> bool {
        self.edges.len() < self.nodes.len()
    }

    /// The same tree in the whole graph.
    pub fn lift(&self, tree: &Tree) -> Tree {
        Tree {
            nodes: tree.nodes.iter().map(|&node| self.nodes[node]).collect(),
            edges: tree.edges.iter().map(|&edge| self.edges[edge]).collect(),
        }
    }
}
