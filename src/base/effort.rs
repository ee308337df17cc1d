//! Counts of the work of branch-and-cut.

use std::collections::BTreeMap;

/// The work that branch-and-cut did, summed over a solve.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Effort {
    /// Search nodes whose linear program was started.
    pub nodes: usize,
    /// Simplex iterations.
    pub iterations: usize,
    /// Separated rows, by kind.
    pub cuts: BTreeMap<&'static str, usize>,
}

impl Effort {
    pub(crate) fn add(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.iterations += other.iterations;
        for (&kind, count) in &other.cuts {
            *self.cuts.entry(kind).or_default() += count;
        }
    }
}
