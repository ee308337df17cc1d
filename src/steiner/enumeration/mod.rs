//! Branch-and-bound on nodes, with reductions and dual ascent in place of linear programs.
//!
//! Its bounds are weaker, but a step is about a hundred times cheaper. It wins on small reduced graphs
//! and where the linear programs are weak too.

mod branch;
mod ordinary;
mod racing;
mod subtree_job;

use std::collections::VecDeque;
use std::ops::ControlFlow;

pub use branch::{Bounding, BranchInfo};
pub use ordinary::{Ordinary, branching_nodes};
pub use racing::RacingEnumeration;

use super::{IncumbentCallback, Kernel, ReducedGraph, Round};
use crate::base::{Scheduler, pipeline_width};
use branch::Branch;
use subtree_job::SubtreeJob;

/// Each job under way leaves a path of reduced graphs behind. Their first ones may be this large in all.
const MOST_UNDER_WAY: usize = 60_000;

/// A depth-first search that can pause.
struct Enumeration {
    open: Vec<Branch>,
    /// The sizes of the reduced graphs that it has bounded, added up.
    work: usize,
    jobs: usize,
    widest: usize,
}

impl Enumeration {
    fn new(reduced: ReducedGraph, info: BranchInfo) -> Self {
        let widest = (MOST_UNDER_WAY / reduced.size().max(1)).max(pipeline_width(0));
        Self { open: vec![Branch::root(reduced, info)], work: 0, jobs: 0, widest }
    }

    /// Goes on until it has done `budgets[0]` work in all, and then while it expects to end within
    /// `budgets[1]`.
    fn advance(
        &mut self,
        budgets: [usize; 2],
        bounding: &dyn Bounding,
        may_give_up: bool,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let workers = kernel.workers.clone();
        let mut turn = Turn {
            search: self,
            under_way: VecDeque::new(),
            budgets,
            bounding,
            may_give_up,
            is_refuted: false,
            kernel,
            callback,
        };
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue()
            && let Some(branch) = turn.next_branch()
        {
            if turn.search.work >= turn.kernel.settings.sequential_work {
                turn.search.open.push(branch);
                workers.schedule(&mut turn, |job| job.run(bounding));
                break;
            }
            flow = turn.step(branch);
        }
        turn.round()
    }
}

/// One call of [`Enumeration::advance`].
struct Turn<'a, 'k> {
    search: &'a mut Enumeration,
    /// The bound and the share of each job, oldest first.
    under_way: VecDeque<(f64, f64)>,
    budgets: [usize; 2],
    bounding: &'a dyn Bounding,
    may_give_up: bool,
    is_refuted: bool,
    kernel: &'a mut Kernel<'k>,
    callback: &'a mut dyn IncumbentCallback,
}

impl Turn<'_, '_> {
    fn left(&self) -> impl Iterator<Item = (f64, f64)> {
        self.search.open.iter().map(|branch| (branch.bound, branch.share)).chain(self.under_way.iter().copied())
    }

    fn round(&self) -> Round {
        Round { bound: self.left().map(|(bound, _)| bound).fold(f64::INFINITY, f64::min), is_refuted: self.is_refuted }
    }

    fn next_branch(&mut self) -> Option<Branch> {
        let (work, [least, most]) = (self.search.work, self.budgets);
        let may_go_on =
            work < least || (work as f64) < (1.0 - self.left().map(|(_, share)| share).sum::<f64>()) * most as f64;
        self.search.open.pop_if(|_| may_go_on)
    }

    /// Works on a branch here, where the callback is.
    fn step(&mut self, mut branch: Branch) -> ControlFlow<()> {
        let round = branch.shrink(self.bounding, self.kernel, self.callback, &mut self.search.work);
        self.is_refuted = round.is_refuted;
        if round.bound < self.callback.cutoff() {
            branch.divide(&mut self.search.open);
        }
        self.flow()
    }

    fn flow(&mut self) -> ControlFlow<()> {
        match self.kernel.is_over(&self.round(), self.may_give_up, self.callback) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

impl<'k> Scheduler for Turn<'_, 'k> {
    type Job = SubtreeJob<'k>;
    type Output = SubtreeJob<'k>;

    fn next(&mut self) -> Option<SubtreeJob<'k>> {
        if self.under_way.len() >= pipeline_width(self.search.jobs).min(self.search.widest) {
            return None;
        }
        let branch = self.next_branch()?;
        self.under_way.push_back((branch.bound, branch.share));
        self.kernel.rounds += 1;
        let kernel = Kernel { rounds: self.kernel.rounds, ..Kernel::new(self.kernel.settings, self.kernel.clock) };
        Some(SubtreeJob::new(branch, kernel, self.callback.cutoff()))
    }

    fn merge(&mut self, mut job: SubtreeJob<'k>) -> ControlFlow<()> {
        job.report_to(self.callback);
        self.under_way.pop_front();
        self.search.open.append(&mut job.open);
        (self.search.work, self.search.jobs) = (self.search.work + job.work, self.search.jobs + 1);
        // Only the callback can tell a better tree from one that refutes the scenario.
        match job.suspect {
            Some(branch) => self.step(branch),
            None => self.flow(),
        }
    }
}
