//! The priority queue of shortest-path searches.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::base::costly_assert;
use crate::model::NodeId;

/// Nodes by least non-negative key. Callers skip stale entries.
#[derive(Clone, Debug, Default)]
pub struct Heap(BinaryHeap<Entry>);

/// Non-negative floats sort as their bits do, and integers compare faster.
#[derive(Clone, Copy, Debug)]
struct Entry {
    bits: u64,
    node: NodeId,
}

impl Ord for Entry {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.bits.cmp(&self.bits)
    }
}

impl PartialOrd for Entry {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits
    }
}

impl Eq for Entry {}

impl Heap {
    #[inline]
    pub fn push(&mut self, key: f64, node: NodeId) {
        costly_assert!(key >= 0.0);
        self.0.push(Entry { bits: key.abs().to_bits(), node });
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, NodeId)> {
        self.0.pop().map(|entry| (f64::from_bits(entry.bits), entry.node))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
