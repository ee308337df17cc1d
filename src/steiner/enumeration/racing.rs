//! The turns that enumeration gets beside branch-and-cut.

use super::{Bounding, BranchInfo, Enumeration};
use crate::base::{Phase, Settings};
use crate::steiner::{IncumbentCallback, Kernel, ReducedGraph, Round};

/// For the time that branch-and-cut has taken, enumeration gets these multiples: at least, and at most.
const SHARES: [f64; 2] = [0.1, 4.0];

/// Enumeration in a race with branch-and-cut, as neither is always the faster. It gets more than a
/// small share of the time only if its end is in sight.
pub struct RacingEnumeration<'a> {
    kernel: Kernel<'a>,
    bounding: &'a dyn Bounding,
    info: BranchInfo,
    may_give_up: bool,
    enumeration: Enumeration,
    /// The size of the reduced graph that the enumeration began with.
    size: usize,
    next_turn: usize,
    /// Set once it has decided the scenario.
    pub verdict: Option<Round>,
}

impl<'a> RacingEnumeration<'a> {
    /// Takes the first turn.
    pub fn start(
        reduced: &ReducedGraph,
        bounding: &'a dyn Bounding,
        info: BranchInfo,
        may_give_up: bool,
        kernel: Kernel<'a>,
        callback: &mut dyn IncumbentCallback,
    ) -> Self {
        let (enumeration, size) = (Enumeration::new(reduced.clone(), info), reduced.size());
        let Settings { first_turn, first_nodes, .. } = kernel.settings;
        let mut enumeration =
            Self { kernel, bounding, info, may_give_up, enumeration, size, next_turn: first_nodes, verdict: None };
        enumeration.advance(first_turn.map(|branches| branches * bounding.passes() * (size + 1000)), callback);
        enumeration
    }

    /// Takes a turn if one is due after branch-and-cut has `spent` this much on so many `nodes` of `reduced`.
    pub fn keep_up(
        &mut self,
        reduced: &ReducedGraph,
        nodes: usize,
        spent: usize,
        callback: &mut dyn IncumbentCallback,
    ) {
        if nodes < self.next_turn {
            return;
        }
        self.next_turn = 2 * nodes;
        // The linear programs have fixed so much that a fresh start is ahead.
        if 3 * reduced.size() < 2 * self.size {
            (self.enumeration, self.size) = (Enumeration::new(reduced.clone(), self.info), reduced.size());
        }
        self.advance(SHARES.map(|share| (share * spent as f64) as usize), callback);
    }

    fn advance(&mut self, budgets: [usize; 2], callback: &mut dyn IncumbentCallback) {
        let phase = Phase::start("enumeration");
        let round = self.enumeration.advance(budgets, self.bounding, self.may_give_up, &mut self.kernel, callback);
        phase.end(format_args!("bound {}", round.bound));
        self.verdict = self.kernel.is_over(&round, self.may_give_up, callback).then_some(round);
    }
}
