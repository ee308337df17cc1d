//! The end of a subproblem with few choices: tables give the exact multipliers, and fronts the best plan.

use std::ops::ControlFlow::Continue;

use super::super::master::maximise;
use super::super::tables::{Failure, Fronts, Tables};
use super::relaxation::PRECISION;
use super::{Step, Subproblem};
use crate::base::Phase;

/// The pairs of states that the tables may try: at least, and for each connection.
const TABLE_WORK: [usize; 2] = [100_000, 100];
/// The same for the pairs of labels in the fronts.
const FRONT_WORK: [usize; 2] = [5_000_000, 10_000];
/// The fronts' first target lies this share of the gap above the bound, or at most this share of the objective.
const FIRST_MARGINS: [f64; 2] = [0.1, 0.002];
const MARGIN_FACTOR: f64 = 1.6;

impl Subproblem<'_, '_, '_> {
    pub(super) fn try_tables(&mut self) -> Step {
        let problem = self.method.problem;
        let (expansion, ascent) = self.ascend(&self.state.multipliers.clone());
        self.raise(ascent.dual.bound)?;
        let (phase, work) = (Phase::start("tables over periods"), self.allowance(TABLE_WORK));
        let tables =
            match Tables::build(problem, &self.choices, &expansion, &ascent.dual, self.cutoff(), work, self.clock) {
                Ok(tables) => tables.below(&self.nominal, &self.state.multipliers, self.cutoff()),
                Err(Failure::NoPlan) => None,
                Err(Failure::TooLarge) => {
                    phase.end(format_args!("too large"));
                    return Continue(());
                }
            };
        let Some(tables) = tables else { return self.raise(f64::INFINITY) };
        let best = |multipliers: &[f64]| tables.best(&self.nominal, multipliers).map(|own| self.nominal.line(own));
        self.adopt(maximise(&self.nominal, &self.state.multipliers, PRECISION * self.gap(), self.clock, best));
        self.raise(tables.bound(&self.nominal, &self.state.multipliers))?;
        phase.end(format_args!("bound {}, {} derivations", self.context.bound, tables.size()));
        let Some(tables) = tables.below(&self.nominal, &self.state.multipliers, self.cutoff()) else {
            return self.raise(f64::INFINITY);
        };
        self.choices = tables.choices(problem.graph.node_count(), problem.periods);
        self.settle()?;
        self.split_if_underpriced()?;
        self.search_fronts(&tables)
    }

    fn allowance(&self, [least, each]: [usize; 2]) -> usize {
        least.max(each * self.choices.connections.len())
    }

    /// Raises a target until a plan meets it, or the fronts grow too long.
    fn search_fronts(&mut self, tables: &Tables) -> Step {
        let (floor, mut work_left) = (self.context.bound, self.allowance(FRONT_WORK));
        let mut margin = (FIRST_MARGINS[0] * self.gap()).min(FIRST_MARGINS[1] * self.cutoff()).max(f64::MIN_POSITIVE);
        loop {
            let (phase, target) = (Phase::start("fronts over periods"), self.cutoff().min(floor + margin));
            let fronts = tables.search(&self.nominal, &self.state.multipliers, target, &mut work_left, self.clock);
            phase.end(format_args!("target {target}"));
            match fronts {
                Fronts::Best(schedule) => return self.conclude(schedule),
                Fronts::Empty => self.raise(target)?,
                Fronts::TooLong => return Continue(()),
            }
            margin *= MARGIN_FACTOR;
        }
    }
}
