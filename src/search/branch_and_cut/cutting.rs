//! The cutting-plane loop of one node: solve and separate, until the node closes or the bound tails off.

use std::sync::Arc;

use super::branching::{Branch, fractional};
use super::pool::{Pool, PoolSnapshot};
use super::probing::Probing;
use super::{Cuts, Separator};
use crate::base::{Clock, Effort};
use crate::lp::{Checkpoint, Column, LpStatus, Relaxation, Row};

/// Stalled rounds in a row before a node below the root branches.
const NODE_PATIENCE: usize = 1;

/// A node's program as its children start from it.
pub(super) struct WarmStart {
    checkpoint: Checkpoint,
    pool: Pool,
    /// About how many bytes it adds to what its ancestors hold.
    pub size: usize,
}

/// The last program of a node that is still open.
pub(super) struct OpenNode {
    pub warm_start: Arc<WarmStart>,
    pub columns: Vec<Column>,
    pub point: Vec<f64>,
    pub bound: f64,
    pub reduced_costs: Vec<f64>,
    /// If not, the bound and the reduced costs still hold, but the point says nothing.
    pub is_solved: bool,
    /// The gains of the branches that were probed.
    pub gains: Vec<(Branch, f64)>,
    /// The program itself, if there is room to keep it for a child.
    pub warm: Option<Relaxation>,
}

/// What became of a node.
pub(super) struct Evaluation {
    pub bound: f64,
    /// `None` if the node is closed, or time ran out.
    pub open: Option<OpenNode>,
    pub found: Vec<Arc<Row>>,
    pub effort: Effort,
}

pub(super) struct CuttingLoop {
    pub relaxation: Relaxation,
    pool: Pool,
    /// The best bound of all solves.
    pub bound: f64,
    is_solved: bool,
    patience: usize,
    stall_share: f64,
    stalled: usize,
    previous: (f64, Vec<f64>),
    found: Vec<Arc<Row>>,
    effort: Effort,
}

impl CuttingLoop {
    /// It stops separating a fractional point after `patience` rounds in a row that close less than `stall_share` of the gap.
    pub fn new(relaxation: Relaxation, pool: Pool, patience: usize, stall_share: f64) -> Self {
        let (bound, effort) = (f64::NEG_INFINITY, Effort { nodes: 1, ..Effort::default() });
        Self {
            relaxation,
            pool,
            bound,
            is_solved: false,
            patience,
            stall_share,
            stalled: 0,
            previous: (bound, Vec::new()),
            found: Vec::new(),
            effort,
        }
    }

    pub fn solve(&mut self, cutoff: f64) -> LpStatus {
        let result = self.relaxation.solve(cutoff);
        self.bound = self.bound.max(self.relaxation.bound);
        self.is_solved = result == LpStatus::Solved;
        result
    }

    /// The cuts after a solve that ended with `result`; none if it is time to branch.
    pub fn separate(
        &mut self,
        result: LpStatus,
        cutoff: f64,
        separator: &mut dyn Separator,
        known: &PoolSnapshot,
    ) -> Cuts {
        let Relaxation { bound, point, .. } = &self.relaxation;
        let (last_bound, last_point) = std::mem::replace(&mut self.previous, (*bound, point.clone()));
        let gap = (cutoff - bound).min(bound.abs());
        self.stalled = if bound - last_bound > self.stall_share * gap { 0 } else { self.stalled + 1 };
        let is_whole = fractional(self.relaxation.columns(), point).next().is_none();
        let mut cuts = Cuts::default();
        // A point that its own cuts did not move is within HiGHS's tolerance of them.
        if result == LpStatus::Solved && last_point != *point && (is_whole || self.stalled < self.patience) {
            self.pool.add_violated(point, &mut cuts);
            known.add_violated(point, &mut cuts);
            separator.separate(point, &mut cuts);
            separator.derive(self.relaxation.rows(), point, &mut cuts);
        }
        cuts
    }

    pub fn add(&mut self, cuts: Cuts) {
        // Removing rows only while the bound rises rules out cycling.
        if self.stalled == 0 {
            self.pool.remove_aged(&mut self.relaxation);
        }
        cuts.count_into(&mut self.effort);
        let first = self.relaxation.rows().len();
        self.relaxation.add_rows(cuts.into_rows());
        self.found.extend_from_slice(&self.relaxation.rows()[first..]);
    }

    /// An instance of HiGHS with more than `room` columns and rows is not kept.
    pub fn finish(mut self, is_open: bool, room: usize, probing: Option<Probing>) -> Evaluation {
        self.found.extend(self.pool.take());
        let mut effort = Effort { iterations: std::mem::take(&mut self.relaxation.iterations), ..self.effort };
        let open = is_open.then(|| {
            let (checkpoint, mut relaxation) = (self.relaxation.checkpoint(), self.relaxation);
            let size =
                checkpoint.size() + self.found.iter().map(|row| size_of_val(row.terms.as_slice())).sum::<usize>();
            let mut open = OpenNode {
                warm_start: Arc::new(WarmStart { checkpoint, pool: self.pool, size }),
                columns: relaxation.columns().to_vec(),
                point: relaxation.point.clone(),
                bound: relaxation.bound,
                reduced_costs: relaxation.reduced_costs.clone(),
                is_solved: self.is_solved,
                gains: Vec::new(),
                warm: None,
            };
            open.gains.extend(probing.filter(|_| self.is_solved).into_iter().flat_map(|own| own.run(&mut relaxation)));
            effort.iterations += std::mem::take(&mut relaxation.iterations);
            open.warm = (relaxation.columns().len() + relaxation.rows().len() <= room).then_some(relaxation);
            open
        });
        Evaluation { bound: self.bound, open, found: self.found, effort }
    }
}

/// A node below the root, with all that another thread needs for it.
pub(super) struct Job {
    pub start: Arc<WarmStart>,
    /// The program that `start` was taken from, which saves building it again.
    pub warm: Option<Relaxation>,
    pub bounds: Vec<[f64; 2]>,
    pub known: PoolSnapshot,
    pub cutoff: f64,
    /// See [`CuttingLoop::finish`].
    pub room: usize,
    pub stall_share: f64,
    pub probing: Option<Probing>,
}

impl Job {
    pub fn run(self, separator: &mut dyn Separator, clock: &Clock) -> Evaluation {
        let narrowed = self.warm.and_then(|warm| warm.narrowed(&self.bounds));
        let relaxation = narrowed.unwrap_or_else(|| Relaxation::resume(&self.start.checkpoint, &self.bounds, clock));
        let mut cutting = CuttingLoop::new(relaxation, self.start.pool.clone(), NODE_PATIENCE, self.stall_share);
        loop {
            let result = cutting.solve(self.cutoff);
            if matches!(result, LpStatus::CutOff | LpStatus::Stopped) {
                return cutting.finish(false, 0, None);
            }
            let cuts = cutting.separate(result, self.cutoff, separator, &self.known);
            if cuts.is_empty() || clock.expired() {
                return cutting.finish(!clock.expired(), self.room, self.probing);
            }
            cutting.add(cuts);
        }
    }
}
