use std::cmp::Ordering;
use std::sync::Arc;

use super::branching::Branch;
use super::cutting::WarmStart;

/// Columns fixed to 0 or 1 on the way down from the root. Siblings share their ancestors' part.
pub(super) struct Fixings {
    pub columns: Vec<(u32, bool)>,
    pub parent: Option<Arc<Fixings>>,
}

impl Drop for Fixings {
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
    pub inherited: Arc<Fixings>,
    pub branch: Branch,
    /// Its parent's program, unless memory was short.
    pub start: Option<Arc<WarmStart>>,
}

impl Node {
    /// Narrows `bounds` to this node; false if a fixing contradicts them.
    pub fn restrict(&self, bounds: &mut [[f64; 2]]) -> bool {
        let ancestors = std::iter::successors(Some(&*self.inherited), |fixings| fixings.parent.as_deref());
        let own = [(self.branch.column as u32, self.branch.up)];
        ancestors.flat_map(|fixings| fixings.columns.iter().copied()).chain(own).all(|(column, up)| {
            let value = f64::from(up);
            let [lower, upper] = std::mem::replace(&mut bounds[column as usize], [value; 2]);
            (lower..=upper).contains(&value)
        })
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
