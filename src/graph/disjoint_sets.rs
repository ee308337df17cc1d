//! Union-find with path halving.

use crate::model::{Network, NodeId, Tree};

/// Union-find in which the caller decides which representative survives.
#[derive(Clone, Debug)]
pub struct DisjointSets(Vec<u32>);

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The connected components of a network, by node index.
    pub fn components(network: &Network) -> Self {
        let mut sets = Self::new(network.node_count());
        for [source, target] in network.all_ends() {
            sets.merge(target.index(), source.index());
        }
        sets
    }

    /// Whether `tree` lists the nodes and edges of one tree, each once. `ends` is by edge.
    pub fn is_tree(node_count: usize, ends: &[[NodeId; 2]], tree: &Tree) -> bool {
        let (inside, mut components) = (tree.membership(node_count), Self::new(node_count));
        let joins = |[source, target]: [NodeId; 2]| {
            inside[source] && inside[target] && components.merge(source.index(), target.index())
        };
        tree.edges.len() + 1 == tree.nodes.len() && tree.edges.iter().map(|&edge| ends[edge]).all(joins)
    }

    #[inline]
    pub fn find(&mut self, mut element: usize) -> usize {
        while self.0[element] as usize != element {
            self.0[element] = self.0[self.0[element] as usize];
            element = self.0[element] as usize;
        }
        element
    }

    /// Puts the set of `absorbed` under the representative of `survivor`; false if they were one.
    #[inline]
    pub fn merge(&mut self, absorbed: usize, survivor: usize) -> bool {
        let (absorbed, survivor) = (self.find(absorbed), self.find(survivor));
        self.0[absorbed] = survivor as u32;
        absorbed != survivor
    }
}
