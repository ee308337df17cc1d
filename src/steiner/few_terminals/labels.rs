//! The labels that have been kept, with an index that finds those of a node whose sets are disjoint from another.

use super::{Terminals, members};
use crate::model::{EdgeId, NodeId};

#[derive(Clone, Copy)]
pub enum Origin {
    Terminal,
    /// Another label of the set, and the edge from its node.
    Edge(u32, EdgeId),
    /// Two labels of the node.
    Merge([u32; 2]),
}

#[derive(Clone, Copy)]
pub struct Label {
    pub node: NodeId,
    pub cost: f64,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub set: Terminals,
    pub excess: f64,
    pub label: u32,
}

/// The labels of one node.
#[derive(Clone, Default)]
pub struct NodeLabels {
    entries: Vec<Entry>,
    /// For each 64 entries and each terminal: which of them hold it.
    holders: Vec<u64>,
}

impl NodeLabels {
    pub fn push(&mut self, entry: Entry, terminal_count: usize) {
        let (block, bit) = (self.entries.len() / 64, self.entries.len() % 64);
        self.holders.resize((block + 1) * terminal_count, 0);
        members(entry.set).for_each(|terminal| self.holders[block * terminal_count + terminal] |= 1 << bit);
        self.entries.push(entry);
    }

    /// Visits the entries with none of these `terminals`, and returns how many words and entries that read.
    #[inline]
    pub fn disjoint_from(&self, terminals: &[usize], terminal_count: usize, mut visit: impl FnMut(&Entry)) -> usize {
        let mut work = 0;
        for (entries, holders) in self.entries.chunks(64).zip(self.holders.chunks(terminal_count)) {
            let mut free = !terminals.iter().fold(0, |taken, &terminal| taken | holders[terminal])
                & u64::MAX >> (64 - entries.len());
            work += terminals.len() + free.count_ones() as usize;
            while free != 0 {
                visit(&entries[free.trailing_zeros() as usize]);
                free &= free - 1;
            }
        }
        work
    }
}
