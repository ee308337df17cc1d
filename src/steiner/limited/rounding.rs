//! Stronger relaxations where weights are whole units but for small remainders, as equal prizes or costs are in a box.
//!
//! A Lagrangian bound buys a fraction of a unit, and with so many ties branching never closes that gap. A rounded limit
//! leaves no such fraction to spend. For the objective, a bound on the whole units alone rounds up to a count that every
//! tree pays. The weights can then give up most of their units for that constant, and the remainders decide.

use super::{LimitedProblem, Relaxation};
use crate::base::Phase;
use crate::base::tolerances::{LATTICE_MARGIN, ROUNDING};
use crate::steiner::{Kernel, Knapsack, ReducedGraph, ScenarioIncumbent, Weights};

/// The shares of their whole units that the weights keep, in turn.
const KEPT_SHARES: [f64; 3] = [0.25, 0.05, 0.01];
/// Rounding is tried if it can close this share of the gap.
const LEAST_GAIN: f64 = 0.3;

/// Sums that are nowhere above those of the problem, with their relaxation.
pub struct Rounding {
    objective: Weights,
    knapsack: Knapsack,
    pub relaxation: Relaxation,
}

impl Rounding {
    pub fn problem<'a>(&'a self, reduced: &'a ReducedGraph) -> LimitedProblem<'a> {
        LimitedProblem { reduced, objective: &self.objective, knapsack: &self.knapsack }
    }
}

impl Kernel<'_> {
    /// The problem as it is, unless a rounding has a better bound.
    pub fn round(
        &mut self,
        problem: LimitedProblem,
        relaxation: Relaxation,
        incumbent: &mut ScenarioIncumbent,
    ) -> Rounding {
        let (phase, least_gain) = (Phase::start("rounding"), LEAST_GAIN * (incumbent.cutoff() - relaxation.bound));
        let mut best =
            Rounding { objective: problem.objective.clone(), knapsack: problem.knapsack.clone(), relaxation };
        let (multiplier, capacity) = (best.relaxation.multiplier, best.knapsack.capacity);
        let rounded = best.knapsack.load.unit().and_then(|unit| best.knapsack.in_whole_units(unit));
        if let Some(knapsack) = rounded.filter(|rounded| multiplier * (capacity - rounded.capacity) >= least_gain) {
            let relaxation =
                self.relax(LimitedProblem { knapsack: &knapsack, ..problem }, multiplier, false, incumbent);
            if relaxation.bound > best.relaxation.bound {
                (best.knapsack, best.relaxation) = (knapsack, relaxation);
            }
        }
        let is_open = best.relaxation.bound < incumbent.cutoff();
        if let Some(unit) = best.objective.unit().filter(|&unit| is_open && unit >= least_gain) {
            self.round_objective(problem, &mut best, unit, least_gain, incumbent);
        }
        phase.end(format_args!("bound {}, cutoff {}", best.relaxation.bound, incumbent.cutoff()));
        best
    }

    fn round_objective(
        &mut self,
        problem: LimitedProblem,
        best: &mut Rounding,
        unit: f64,
        least_gain: f64,
        incumbent: &mut ScenarioIncumbent,
    ) {
        let (whole, knapsack) = (problem.objective.rounded_down(unit), &best.knapsack);
        let relaxation = self.relax(
            LimitedProblem { objective: &whole, knapsack, ..problem },
            best.relaxation.multiplier,
            false,
            incumbent,
        );
        let units = relaxation.bound - whole.offset;
        let paid = unit * (units / unit - LATTICE_MARGIN).ceil().max(0.0) * (1.0 - ROUNDING);
        let mut multiplier = relaxation.multiplier;
        for share in KEPT_SHARES {
            if best.relaxation.bound >= incumbent.cutoff() || paid - units < least_gain || self.clock.expired() {
                break;
            }
            let offset = whole.offset + (1.0 - share) * paid;
            let objective = Weights { offset, ..problem.objective.plus(share - 1.0, &whole) };
            let next = self.relax(
                LimitedProblem { objective: &objective, knapsack, ..problem },
                multiplier * share,
                false,
                incumbent,
            );
            if next.bound <= best.relaxation.bound {
                break;
            }
            multiplier = next.multiplier / share;
            (best.objective, best.relaxation) = (objective, next);
        }
    }
}
