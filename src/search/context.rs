//! The incumbent and the bound, as one task of a search sees them.

use std::sync::Arc;

use crossbeam::atomic::AtomicCell;

use super::Goal;
use crate::base::{Effort, Progress};

/// How many recent solutions a task hands to its children.
const KNOWN_SOLUTIONS: usize = 8;

/// A solution with its exact value, which is infinite if it is not feasible.
#[derive(Debug)]
pub struct Candidate<Solution> {
    pub solution: Solution,
    pub value: f64,
}

/// The live bounds of a round, shared by its workers. They feed progress reports alone: a decision
/// that read them would depend on timing.
pub(super) struct LiveBounds {
    pub best: AtomicCell<f64>,
    /// One for each running task, and a last one for all the others.
    pub bounds: Vec<AtomicCell<f64>>,
    pub solved: usize,
}

/// One task's private view of the search: the incumbent of the round's start, and its own finds.
pub struct SearchContext<'a, Solution> {
    pub goal: &'a Goal<'a>,
    pub incumbent: Option<Arc<Candidate<Solution>>>,
    /// Solutions that were good in this subproblem or its ancestors, oldest first.
    pub known: Vec<Arc<Candidate<Solution>>>,
    /// The bound on the subproblem so far.
    pub bound: f64,
    /// Ordinary problems started.
    pub solved: usize,
    pub effort: Effort,
    /// The tasks that wait for a later round.
    pub waiting: usize,
    pub(super) live: &'a LiveBounds,
    pub(super) position: usize,
}

impl<Solution> SearchContext<'_, Solution> {
    pub fn best_value(&self) -> f64 {
        self.incumbent.as_ref().map_or(f64::INFINITY, |incumbent| incumbent.value)
    }

    pub fn cutoff(&self) -> f64 {
        self.goal.cutoff(self.best_value())
    }

    pub fn record(&mut self, candidate: Candidate<Solution>) {
        let candidate = Arc::new(candidate);
        if candidate.value < self.best_value() {
            self.incumbent = Some(candidate.clone());
        }
        if self.known.len() >= KNOWN_SOLUTIONS {
            self.known.remove(0);
        }
        self.known.push(candidate);
    }

    /// The solution that was recorded last.
    pub fn latest(&self) -> Option<&Solution> {
        self.known.last().map(|candidate| &candidate.solution)
    }

    /// The incumbent and the recent solutions.
    pub fn known_solutions(&self) -> Vec<Arc<Candidate<Solution>>> {
        let is_new = |incumbent: &&Arc<_>| !self.known.iter().any(|known| Arc::ptr_eq(known, incumbent));
        self.incumbent.iter().filter(is_new).chain(&self.known).cloned().collect()
    }

    /// Raises the bound on the subproblem, and says whether that prunes it.
    pub fn raise(&mut self, bound: f64) -> bool {
        self.bound = self.bound.max(bound);
        if let Some(observer) = self.goal.observer {
            let best = self.best_value().min(self.live.best.load());
            self.live.best.store(best);
            self.live.bounds[self.position].store(self.bound);
            let bound = self.goal.shown(self.live.bounds.iter().map(AtomicCell::load).fold(best, f64::min));
            observer(Progress {
                objective: best.is_finite().then(|| self.goal.shown(best)),
                bound,
                subproblems: self.live.solved + self.solved,
            });
        }
        self.bound >= self.goal.target(self.best_value())
    }
}
