use crate::model::Network;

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
