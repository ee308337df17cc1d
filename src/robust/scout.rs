use std::sync::Arc;

use crossbeam::atomic::AtomicCell;

use super::Candidate;
use crate::branch_and_cut::Effort;
use crate::model::Clock;
use crate::nominal::Settings;

/// How many recent solutions a box hands to its halves.
const KNOWN_SOLUTIONS: usize = 8;

/// Takes the best value, the bound, and the count of ordinary problems started.
pub type Observer<'a> = &'a (dyn Fn(f64, f64, usize) + Sync);

/// When a search is done. Values are minimised; a user may be shown `origin - value` instead.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub gap: f64,
    pub origin: f64,
    /// `None` for the current rayon pool.
    pub threads: Option<usize>,
    pub clock: &'a Clock,
    pub observer: Option<Observer<'a>>,
}

impl Goal<'_> {
    /// Solutions at or above this do not beat `best`.
    pub fn cutoff(&self, best: f64) -> f64 {
        self.below(best, Settings::TIE)
    }

    /// A bound of at least this meets the gap.
    pub fn target(&self, best: f64) -> f64 {
        self.below(best, self.gap.max(Settings::TIE))
    }

    fn below(&self, best: f64, gap: f64) -> f64 {
        if best.is_finite() {
            best - (gap * (best - self.origin).abs()).max(Settings::ROUNDING * best.abs())
        } else {
            best
        }
    }
}

/// The live bounds of a round, shared by its workers. They feed progress reports alone: a decision
/// that read them would depend on timing.
pub(super) struct Board {
    pub best: AtomicCell<f64>,
    /// One for each running task, and a last one for all the others.
    pub bounds: Vec<AtomicCell<f64>>,
    pub solved: usize,
}

/// One task's private view of the search: the incumbent of the round's start, and its own finds.
pub struct Scout<'a, Solution> {
    pub goal: &'a Goal<'a>,
    pub incumbent: Option<Arc<Candidate<Solution>>>,
    /// Solutions that were good in this box or its ancestors, oldest first.
    pub known: Vec<Arc<Candidate<Solution>>>,
    /// The bound on the box so far.
    pub bound: f64,
    /// Ordinary problems started.
    pub solved: usize,
    pub effort: Effort,
    pub(super) board: &'a Board,
    pub(super) seat: usize,
}

impl<Solution> Scout<'_, Solution> {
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

    /// The solutions that the next scenario should be bad for.
    pub fn guides(&self) -> Vec<Arc<Candidate<Solution>>> {
        let is_new = |incumbent: &&Arc<_>| !self.known.iter().any(|known| Arc::ptr_eq(known, incumbent));
        self.incumbent.iter().filter(is_new).chain(&self.known).cloned().collect()
    }

    /// Raises the bound on the box, and says whether the box is now done with.
    pub fn raise(&mut self, bound: f64) -> bool {
        self.bound = self.bound.max(bound);
        if let Some(observer) = self.goal.observer {
            let best = self.best_value().min(self.board.best.load());
            self.board.best.store(best);
            self.board.bounds[self.seat].store(self.bound);
            observer(
                best,
                self.board.bounds.iter().map(AtomicCell::load).fold(best, f64::min),
                self.board.solved + self.solved,
            );
        }
        self.bound >= self.goal.target(self.best_value())
    }
}
