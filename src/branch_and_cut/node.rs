use std::cmp::Ordering;
use std::rc::Rc;

use super::branching::Branch;

/// Columns fixed to 0 or 1 on the way down from the root. Siblings share their ancestors' part.
pub(super) struct Fixings {
    pub columns: Vec<(u32, bool)>,
    pub parent: Option<Rc<Fixings>>,
}

impl Drop for Fixings {
    // The default drop would recurse as deep as the search tree.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut parent) = next.and_then(Rc::into_inner) {
            next = parent.parent.take();
        }
    }
}

/// An open subproblem. The greatest node is the one to take next.
pub(super) struct Node {
    pub bound: f64,
    pub depth: usize,
    pub inherited: Option<Rc<Fixings>>,
    pub branch: Option<Branch>,
}

impl Node {
    pub fn root(bound: f64) -> Self {
        Self { bound, depth: 0, inherited: None, branch: None }
    }

    /// Narrows `bounds` to this node; false if a fixing contradicts them.
    pub fn restrict(&self, bounds: &mut [[f64; 2]]) -> bool {
        let ancestors = std::iter::successors(self.inherited.as_deref(), |fixings| fixings.parent.as_deref());
        let own = self.branch.map(|branch| (branch.column as u32, branch.up));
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
