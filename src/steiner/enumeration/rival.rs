use super::{Bounding, Enumeration, Notes};
use crate::base::{Effort, Settings};
use crate::steiner::{Judge, Kernel, Remnant, Round};

/// For the time that branch-and-cut has taken, enumeration gets these multiples: at least, and at most.
const SHARES: [f64; 2] = [0.1, 4.0];

/// Enumeration in a race with branch-and-cut, as neither is always the faster. It gets more than a
/// small share of the time only if its end is in sight.
pub struct Rival<'a> {
    kernel: Kernel<'a>,
    bounding: &'a dyn Bounding,
    notes: Notes,
    may_give_up: bool,
    enumeration: Enumeration,
    /// The size of the remnant that the enumeration began with.
    size: usize,
    next_turn: usize,
    /// Set once it has decided the scenario.
    pub verdict: Option<Round>,
}

impl<'a> Rival<'a> {
    /// Takes the first turn.
    pub fn start(
        remnant: &Remnant,
        bounding: &'a dyn Bounding,
        notes: Notes,
        may_give_up: bool,
        kernel: Kernel<'a>,
        judge: &mut dyn Judge,
    ) -> Self {
        let (enumeration, size) = (Enumeration::new(remnant.clone(), notes), remnant.size());
        let Settings { first_turn, first_nodes, .. } = kernel.settings;
        let mut rival =
            Self { kernel, bounding, notes, may_give_up, enumeration, size, next_turn: first_nodes, verdict: None };
        rival.advance(first_turn.map(|branches| branches * bounding.passes() * (size + 1000)), judge);
        rival
    }

    /// Takes a turn if one is due after this `effort` of branch-and-cut on `remnant`. True if that
    /// has ended the work.
    pub fn keep_up(&mut self, remnant: &Remnant, effort: &Effort, judge: &mut dyn Judge) -> bool {
        if effort.nodes < self.next_turn {
            return false;
        }
        self.next_turn = 2 * effort.nodes;
        // The linear programs have fixed so much that a fresh start is ahead.
        if 3 * remnant.size() < 2 * self.size {
            (self.enumeration, self.size) = (Enumeration::new(remnant.clone(), self.notes), remnant.size());
        }
        // A simplex iteration and a node take about as long as this much of enumeration's work.
        let spent = effort.iterations * (100 + remnant.size() / 20) + effort.nodes * 5 * remnant.size();
        self.advance(SHARES.map(|share| (share * spent as f64) as usize), judge)
    }

    fn advance(&mut self, budgets: [usize; 2], judge: &mut dyn Judge) -> bool {
        let round = self.enumeration.advance(budgets, self.bounding, self.may_give_up, &mut self.kernel, judge);
        self.verdict = self.kernel.is_over(&round, self.may_give_up, judge).then_some(round);
        self.verdict.is_some()
    }
}
