//! The unit of work in which enumeration is shared out over threads.

use super::branch::{Bounding, Branch};
use crate::model::Tree;
use crate::steiner::{IncumbentCallback, Kernel};

/// A short depth-first search that any thread can run. It has no callback, so it stops at the first
/// tree below the cutoff that it started with.
pub(super) struct SubtreeJob<'a> {
    kernel: Kernel<'a>,
    witness: TreeCollector,
    pub open: Vec<Branch>,
    /// The branch that held such a tree.
    pub suspect: Option<Branch>,
    pub work: usize,
}

impl<'a> SubtreeJob<'a> {
    pub fn new(branch: Branch, kernel: Kernel<'a>, cutoff: f64) -> Self {
        Self {
            kernel,
            witness: TreeCollector { cutoff, trees: Vec::new() },
            open: vec![branch],
            suspect: None,
            work: 0,
        }
    }

    pub fn run(mut self, bounding: &dyn Bounding) -> Self {
        while self.work < self.kernel.settings.sequential_work / 3
            && self.suspect.is_none()
            && let Some(mut branch) = self.open.pop()
        {
            let round = branch.shrink(bounding, &mut self.kernel, &mut self.witness, &mut self.work);
            if round.is_refuted {
                self.suspect = Some(branch);
            } else if round.bound < self.witness.cutoff {
                branch.divide(&mut self.open);
            }
        }
        self
    }

    pub fn report_to(&mut self, callback: &mut dyn IncumbentCallback) {
        self.witness.trees.drain(..).for_each(|tree| callback.submit(tree));
    }
}

struct TreeCollector {
    cutoff: f64,
    trees: Vec<Tree>,
}

impl IncumbentCallback for TreeCollector {
    fn cutoff(&self) -> f64 {
        self.cutoff
    }

    fn submit(&mut self, tree: Tree) {
        self.trees.push(tree);
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        bound >= self.cutoff
    }
}
