//! Bottleneck (minimax) distances in a minimum spanning forest.

use crate::model::NodeId;

/// Answers "what is the longest link on the forest path between two nodes?" in logarithmic time.
///
/// It is Kruskal's union by size without path compression: lengths ascend towards each root.
pub struct BottleneckForest {
    parent: Vec<NodeId>,
    length: Vec<f64>,
    size: Vec<u32>,
}

impl BottleneckForest {
    pub fn new(node_count: usize) -> Self {
        Self {
            parent: vec![NodeId::NONE; node_count],
            length: vec![f64::INFINITY; node_count],
            size: vec![1; node_count],
        }
    }

    /// Adds a link unless it closes a cycle. Links must come shortest first.
    pub fn join(&mut self, first: NodeId, second: NodeId, length: f64) -> bool {
        let (mut small, mut large) = (self.top(first), self.top(second));
        if small == large {
            return false;
        }
        if self.size[small] > self.size[large] {
            (small, large) = (large, small);
        }
        self.parent[small] = large;
        self.length[small] = length;
        self.size[large] += self.size[small];
        true
    }

    /// Infinite between different trees.
    #[inline]
    pub fn bottleneck(&self, mut first: NodeId, mut second: NodeId) -> f64 {
        let mut longest = 0.0_f64;
        while first != second {
            // An ancestor is larger than its descendants, so the smaller node can always climb.
            if self.size[first] > self.size[second] {
                (first, second) = (second, first);
            }
            if self.parent[first] == NodeId::NONE {
                return f64::INFINITY;
            }
            longest = longest.max(self.length[first]);
            first = self.parent[first];
        }
        longest
    }

    fn top(&self, mut node: NodeId) -> NodeId {
        while self.parent[node] != NodeId::NONE {
            node = self.parent[node];
        }
        node
    }
}
