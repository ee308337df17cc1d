//! An open node of the search tree, stored as the bound changes that lead to it.

use std::cmp::Ordering;
use std::sync::Arc;

use super::branching::Branch;
use super::cutting::WarmStart;

/// A tighter bound on an integer column. It is kept small, as one node may have thousands.
#[derive(Clone, Copy)]
pub(super) struct BoundChange {
    pub column: u32,
    pub is_lower: bool,
    value: i32,
}

impl BoundChange {
    pub fn at_least(column: usize, value: f64) -> Self {
        Self { column: column as u32, is_lower: true, value: value as i32 }
    }

    pub fn at_most(column: usize, value: f64) -> Self {
        Self { column: column as u32, is_lower: false, value: value as i32 }
    }

    /// Tightens the column's `[lower, upper]`. If that would leave no value, it changes nothing and returns false.
    pub fn apply(self, bounds: &mut [[f64; 2]]) -> bool {
        let ([lower, upper], value) = (bounds[self.column as usize], f64::from(self.value));
        let [lower, upper] = if self.is_lower { [lower.max(value), upper] } else { [lower, upper.min(value)] };
        if lower <= upper {
            bounds[self.column as usize] = [lower, upper];
        }
        lower <= upper
    }
}

/// The bound changes on the way down from the root. Siblings share their ancestors' part.
pub(super) struct PathChanges {
    pub changes: Vec<BoundChange>,
    pub parent: Option<Arc<PathChanges>>,
}

impl Drop for PathChanges {
    // The default drop would recurse as deep as the search tree.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut parent) = next.and_then(Arc::into_inner) {
            next = parent.parent.take();
        }
    }
}

/// An open subproblem. The greatest node is the one to take next.
pub(super) struct Node {
    pub bound: f64,
    pub depth: usize,
    /// How many of its nearest ancestors in a row had a linear program that failed.
    pub failures: u8,
    pub inherited: Arc<PathChanges>,
    pub branch: Branch,
    /// Its parent's program, unless memory was short.
    pub start: Option<Arc<WarmStart>>,
}

impl Node {
    /// Narrows `bounds` to this node; false if its bounds contradict them.
    pub fn restrict(&self, bounds: &mut [[f64; 2]]) -> bool {
        let ancestors = std::iter::successors(Some(&*self.inherited), |path| path.parent.as_deref());
        ancestors.flat_map(|path| &path.changes).chain([&self.branch.change]).all(|change| change.apply(bounds))
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
