//! The tree that annealing changes.

use crate::model::NodeId;

/// Rooted trees that can be cut, joined and turned in time linear in their depth.
pub struct Forest {
    pub parent: Vec<NodeId>,
    /// The cost of the edge to the parent.
    pub cost: Vec<f64>,
    pub children: Vec<Vec<NodeId>>,
    /// Children looked at.
    pub work: usize,
}

impl Forest {
    pub fn new(node_count: usize) -> Self {
        Self {
            parent: vec![NodeId::NONE; node_count],
            cost: vec![0.0; node_count],
            children: vec![Vec::new(); node_count],
            work: 0,
        }
    }

    /// Hangs the tree that holds `node` below `parent`.
    pub fn join(&mut self, node: NodeId, parent: NodeId, cost: f64) {
        let (mut node, mut parent, mut cost) = (node, parent, cost);
        while node != NodeId::NONE {
            let (above, cost_above) = (self.parent[node], self.cost[node]);
            self.cut(node);
            (self.parent[node], self.cost[node]) = (parent, cost);
            if parent != NodeId::NONE {
                self.children[parent].push(node);
            }
            (node, parent, cost) = (above, node, cost_above);
        }
    }

    pub fn make_top(&mut self, node: NodeId) {
        self.join(node, NodeId::NONE, 0.0);
    }

    /// Removes the edge to the parent, if there is one.
    pub fn cut(&mut self, node: NodeId) {
        let parent = std::mem::replace(&mut self.parent[node], NodeId::NONE);
        if parent != NodeId::NONE {
            self.work += self.children[parent].len();
            self.children[parent].retain(|&child| child != node);
        }
        self.cost[node] = 0.0;
    }
}
