//! Minimum spanning trees and their best subtrees: strong pruning (Johnson, Minkoff and Phillips, 2000).

use crate::graph::{Graph, Heap};
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::Weights;

#[derive(Clone, Copy)]
pub struct Branch {
    pub node: NodeId,
    pub parent: NodeId,
    pub edge: EdgeId,
}

/// A tree listed from the top down, from which the best subtree is then taken.
pub struct RootedTree {
    /// Parents come before their children. The first has no parent.
    pub branches: Vec<Branch>,
}

impl RootedTree {
    pub fn single(node: NodeId) -> Self {
        Self { branches: vec![Branch { node, parent: NodeId::NONE, edge: EdgeId::NONE }] }
    }

    /// Prim's minimum spanning tree of as many of `nodes` as the first one reaches among them.
    pub fn spanning(graph: &Graph, nodes: &[NodeId], cost: impl Fn(EdgeId) -> f64) -> Self {
        // Nodes outside the set, and those already taken, have a key that no edge beats.
        let mut key = vec![-1.0; graph.node_count()];
        for &node in nodes {
            key[node] = f64::INFINITY;
        }
        let mut entry = vec![(NodeId::NONE, EdgeId::NONE); graph.node_count()];
        let mut branches = Vec::with_capacity(nodes.len());
        let mut heap = Heap::default();
        heap.push(0.0, nodes[0]);
        while let Some((_, node)) = heap.pop() {
            if std::mem::replace(&mut key[node], -1.0) < 0.0 {
                continue;
            }
            branches.push(Branch { node, parent: entry[node].0, edge: entry[node].1 });
            for link in graph.links(node) {
                if key[link.neighbour] > 0.0 && cost(link.edge) < key[link.neighbour] {
                    key[link.neighbour] = cost(link.edge);
                    entry[link.neighbour] = (node, link.edge);
                    heap.push(key[link.neighbour], link.neighbour);
                }
            }
        }
        Self { branches }
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        self.branches.iter().map(|branch| branch.node).collect()
    }

    /// The best subtree. One topped by a node is worth its prize, plus what each child is worth
    /// beyond its edge, if anything.
    pub fn prune(&self, weights: &Weights) -> Tree {
        let mut worth = weights.prize.clone();
        let mut top = self.branches.len() - 1;
        for (index, branch) in self.branches.iter().enumerate().rev() {
            // With required nodes the worth is infinite from them up, and the very top must win.
            if worth[branch.node] >= worth[self.branches[top].node] {
                top = index;
            }
            if index > 0 {
                worth[branch.parent] += (worth[branch.node] - weights.cost[branch.edge]).max(0.0);
            }
        }
        if worth[self.branches[top].node] == f64::INFINITY && !weights.is_required(self.branches[0].node) {
            return self.hung_from_required(weights).prune(weights);
        }
        let mut tree = Tree::single(self.branches[top].node);
        let mut inside = tree.membership(worth.len());
        for branch in &self.branches[top + 1..] {
            if inside[branch.parent] && worth[branch.node] > weights.cost[branch.edge] {
                inside[branch.node] = true;
                tree.nodes.push(branch.node);
                tree.edges.push(branch.edge);
            }
        }
        tree
    }

    /// The same tree with a required node at the top, made by reversing the path up from it.
    fn hung_from_required(&self, weights: &Weights) -> Self {
        let mut climber = self
            .branches
            .iter()
            .map(|branch| branch.node)
            .find(|&node| weights.is_required(node))
            .expect("the worth is infinite");
        let mut rehung = Self::single(climber);
        let mut others = Vec::new();
        for &branch in self.branches[1..].iter().rev() {
            if branch.node == climber {
                rehung.branches.push(Branch { node: branch.parent, parent: branch.node, edge: branch.edge });
                climber = branch.parent;
            } else {
                others.push(branch);
            }
        }
        rehung.branches.extend(others.into_iter().rev());
        rehung
    }
}
