//! Branch-and-bound on nodes, with reductions and dual ascent in place of linear programs.
//!
//! Its bounds are weaker, but a step is about a hundred times cheaper. It wins on small remnants
//! and where the linear programs are weak too.

mod branch;
mod errand;
mod ordinary;
mod rival;

use std::collections::VecDeque;
use std::ops::ControlFlow;

pub use branch::{Bounding, Notes};
pub use ordinary::{Ordinary, pivots};
pub use rival::Rival;

use super::{Judge, Kernel, Remnant, Round};
use crate::base::{Director, pipeline_width};
use branch::Branch;
use errand::Errand;

/// Each errand under way leaves a path of remnants behind. Their first ones may be this large in all.
const MOST_UNDER_WAY: usize = 60_000;

/// A depth-first search that can pause.
struct Enumeration {
    open: Vec<Branch>,
    /// The sizes of the remnants that it has bounded, added up.
    work: usize,
    errands: usize,
    widest: usize,
}

impl Enumeration {
    fn new(remnant: Remnant, notes: Notes) -> Self {
        let widest = (MOST_UNDER_WAY / remnant.size().max(1)).max(pipeline_width(0));
        Self { open: vec![Branch::root(remnant, notes)], work: 0, errands: 0, widest }
    }

    /// Goes on until it has done `budgets[0]` work in all, and then while it expects to end within
    /// `budgets[1]`.
    fn advance(
        &mut self,
        budgets: [usize; 2],
        bounding: &dyn Bounding,
        may_give_up: bool,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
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
            judge,
        };
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue()
            && let Some(branch) = turn.next_branch()
        {
            if turn.search.work >= turn.kernel.settings.solitary_work {
                turn.search.open.push(branch);
                workers.direct(&mut turn, |errand| errand.run(bounding));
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
    /// The bound and the share of each errand, oldest first.
    under_way: VecDeque<(f64, f64)>,
    budgets: [usize; 2],
    bounding: &'a dyn Bounding,
    may_give_up: bool,
    is_refuted: bool,
    kernel: &'a mut Kernel<'k>,
    judge: &'a mut dyn Judge,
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

    /// Works on a branch here, where the judge is.
    fn step(&mut self, mut branch: Branch) -> ControlFlow<()> {
        let round = branch.shrink(self.bounding, self.kernel, self.judge, &mut self.search.work);
        self.is_refuted = round.is_refuted;
        if round.bound < self.judge.cutoff() {
            branch.divide(&mut self.search.open);
        }
        self.flow()
    }

    fn flow(&mut self) -> ControlFlow<()> {
        match self.kernel.is_over(&self.round(), self.may_give_up, self.judge) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

impl<'k> Director for Turn<'_, 'k> {
    type Job = Errand<'k>;
    type Output = Errand<'k>;

    fn next(&mut self) -> Option<Errand<'k>> {
        if self.under_way.len() >= pipeline_width(self.search.errands).min(self.search.widest) {
            return None;
        }
        let branch = self.next_branch()?;
        self.under_way.push_back((branch.bound, branch.share));
        self.kernel.rounds += 1;
        let kernel = Kernel { rounds: self.kernel.rounds, ..Kernel::new(self.kernel.settings, self.kernel.clock) };
        Some(Errand::new(branch, kernel, self.judge.cutoff()))
    }

    fn merge(&mut self, mut errand: Errand<'k>) -> ControlFlow<()> {
        errand.report_to(self.judge);
        self.under_way.pop_front();
        self.search.open.append(&mut errand.open);
        (self.search.work, self.search.errands) = (self.search.work + errand.work, self.search.errands + 1);
        // Only the judge can tell a better tree from one that refutes the scenario.
        match errand.suspect {
            Some(branch) => self.step(branch),
            None => self.flow(),
        }
    }
}
