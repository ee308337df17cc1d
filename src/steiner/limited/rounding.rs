//! Stronger relaxations where weights are whole units but for small remainders, as equal prizes or costs are in a box.
//!
//! A Lagrangian bound buys a fraction of a unit, and with so many ties branching never closes that gap. A rounded limit
//! leaves no such fraction to spend, and lighter units keep it from paying for the remainders. For the objective, a bound on the whole units alone rounds up to a count that every
//! tree pays. The weights can then give up most of their units for that constant, and the remainders decide.

use super::{LimitedProblem, Relaxation};
use crate::base::Phase;
use crate::base::tolerances::{LATTICE_MARGIN, ROUNDING};
use crate::steiner::{Kernel, Knapsack, ReducedGraph, ScenarioIncumbent, Weights};

/// The share of their whole units that the weights keep at first, unless the remainders are far smaller still, and
/// the factor from one share to the next.
const FIRST_SHARE: f64 = 0.05;
const SHARE_FACTOR: f64 = 5.0;
const MOST_SHARES: usize = 7;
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
    /// A rounding with a better bound than the `relaxation`. `may_give_up` is as for [`relax`](Self::relax).
    pub fn round(
        &mut self,
        problem: LimitedProblem,
        relaxation: &Relaxation,
        may_give_up: bool,
        incumbent: &mut ScenarioIncumbent,
    ) -> Option<Rounding> {
        let phase = Phase::start("rounding");
        let limit = self.round_limit(problem, relaxation, may_give_up, incumbent);
        let (problem, relaxation) =
            limit.as_ref().map_or((problem, relaxation), |limit| (limit.problem(problem.reduced), &limit.relaxation));
        let best = self.round_objective(problem, relaxation, may_give_up, incumbent).or(limit)?;
        phase.end(format_args!("bound {}, cutoff {}", best.relaxation.bound, incumbent.cutoff()));
        Some(best)
    }

    fn round_limit(
        &mut self,
        problem: LimitedProblem,
        start: &Relaxation,
        may_give_up: bool,
        incumbent: &mut ScenarioIncumbent,
    ) -> Option<Rounding> {
        let (own, least_gain) = (problem.knapsack, LEAST_GAIN * (incumbent.cutoff() - start.bound));
        let unit = own.load.unit()?;
        let whole =
            own.in_whole_units(unit).filter(|whole| start.multiplier * (own.capacity - whole.capacity) >= least_gain);
        let (knapsack, share) = whole.map(|whole| (whole, 1.0)).or_else(|| own.with_light_units(unit))?;
        let relaxation = self.relax(
            LimitedProblem { knapsack: &knapsack, ..problem },
            start.multiplier / share,
            may_give_up,
            incumbent,
        );
        (relaxation.bound > start.bound).then(|| Rounding {
            objective: problem.objective.clone(),
            knapsack,
            relaxation,
        })
    }

    fn round_objective(
        &mut self,
        problem: LimitedProblem,
        start: &Relaxation,
        may_give_up: bool,
        incumbent: &mut ScenarioIncumbent,
    ) -> Option<Rounding> {
        let least_gain = LEAST_GAIN * (incumbent.cutoff() - start.bound);
        let unit = problem
            .objective
            .unit()
            .filter(|&unit| unit >= least_gain && least_gain > 0.0 && !incumbent.is_refuted())?;
        let (whole, multiplier) = (problem.objective.rounded_down(unit), start.multiplier);
        let (floor, _) = self.solve_combined(
            LimitedProblem { objective: &whole, ..problem },
            multiplier,
            &start.trees,
            incumbent.cutoff(),
        );
        let units = floor * (1.0 - ROUNDING) - problem.knapsack.shift(multiplier) - whole.offset;
        let paid = unit * (units / unit - LATTICE_MARGIN).ceil().max(0.0) * (1.0 - ROUNDING);
        let largest_remainder = problem.objective.plus(-1.0, &whole).terms().fold(0.0, f64::max);
        let (mut share, mut bound, mut best) =
            (FIRST_SHARE.min(SHARE_FACTOR * largest_remainder / unit), start.bound, None);
        for step in 0..MOST_SHARES {
            if paid - units < least_gain
                || bound >= incumbent.cutoff()
                || incumbent.is_refuted()
                || self.clock.expired()
            {
                break;
            }
            let offset = whole.offset + (1.0 - share) * paid;
            let objective = Weights { offset, ..problem.objective.plus(share - 1.0, &whole) };
            let relaxation = self.relax(
                LimitedProblem { objective: &objective, ..problem },
                multiplier * share,
                may_give_up,
                incumbent,
            );
            let is_better = relaxation.bound > bound;
            // The bound gains in proportion to what is given up, until trees pay more units to save remainders.
            let is_in_proportion = relaxation.bound - start.bound >= 0.9 * (1.0 - share) * (paid - units);
            if is_better {
                bound = relaxation.bound;
                best = Some(Rounding { objective, knapsack: problem.knapsack.clone(), relaxation });
            }
            let can_gain = share * (paid - units) >= LEAST_GAIN * (incumbent.cutoff() - bound);
            share *= match step {
                _ if is_in_proportion && is_better && can_gain => 1.0 / SHARE_FACTOR,
                0 if !is_in_proportion => SHARE_FACTOR,
                _ => break,
            };
        }
        best
    }
}
