use super::{EdgeId, NodeId};

/// A connected set of nodes with the edges that join them. One node alone is a tree.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Tree {
    /// The nodes; ascending in a [`Solution`](crate::Solution).
    pub nodes: Vec<NodeId>,
    /// The edges; ascending in a [`Solution`](crate::Solution).
    pub edges: Vec<EdgeId>,
}

impl Tree {
    pub(crate) fn single(node: NodeId) -> Self {
        Self { nodes: vec![node], edges: Vec::new() }
    }

    /// For each of `node_count` nodes, whether the tree holds it.
    pub(crate) fn membership(&self, node_count: usize) -> Vec<bool> {
        let mut inside = vec![false; node_count];
        for &node in &self.nodes {
            inside[node] = true;
        }
        inside
    }

    pub(crate) fn sorted(mut self) -> Self {
        self.nodes.sort_unstable();
        self.edges.sort_unstable();
        self
    }
}
