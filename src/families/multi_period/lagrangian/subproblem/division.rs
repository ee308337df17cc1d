//! What is left of a subproblem: the halves of its box, the two sides of a question, or nothing.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::super::choices::schedule_of;
use super::super::{State, branching};
use super::{Step, Subproblem};
use crate::base::tolerances::ROUNDING;
use crate::families::multi_period::Plan;
use crate::families::multi_period::schedule::Schedule;

/// A box is split if it underprices the relaxation's schedules by this share of the gap.
const UNDERPRICING: f64 = 0.2;

impl Subproblem<'_, '_, '_> {
    /// The end of a subproblem whose nominal problem has no better plan than this.
    pub(super) fn conclude(&mut self, schedule: Schedule) -> Step {
        Plan::offer(self.method.problem, &schedule, self.context);
        let line = self.nominal.line(schedule);
        let is_within =
            line.excess.iter().zip(&self.nominal.limits).all(|(excess, limit)| *excess <= ROUNDING * limit.capacity);
        self.raise(if is_within { line.objective } else { f64::INFINITY })?;
        let shortfalls =
            self.method.thresholds.underpricing(&self.state.spans, &self.nominal.surcharges, &line.schedule);
        self.state.reference = Some(Arc::new(line.schedule));
        self.split(&shortfalls)?;
        Break(Vec::new())
    }

    pub(super) fn split_if_underpriced(&mut self) -> Step {
        let Some(optimum) = self.optimum.as_ref().filter(|_| self.method.problem.is_robust()) else {
            return Continue(());
        };
        let mut shortfalls = vec![0.0; self.method.problem.periods];
        for (weight, schedule) in &optimum.mix {
            let own = self.method.thresholds.underpricing(&self.state.spans, &self.nominal.surcharges, schedule);
            for (period, (sum, shortfall)) in shortfalls.iter_mut().zip(own).enumerate() {
                *sum += weight * shortfall * self.nominal.price_of_money(period, &optimum.multipliers);
            }
        }
        if shortfalls.iter().sum::<f64>() > UNDERPRICING * self.gap() { self.split(&shortfalls) } else { Continue(()) }
    }

    /// Halves the box along the period with the largest shortfall, if there is one.
    fn split(&self, shortfalls: &[f64]) -> Step {
        let halves = |(period, &shortfall): (usize, &f64)| {
            Some((shortfall, self.method.thresholds.split(&self.state.spans, period)?))
        };
        let worst = shortfalls
            .iter()
            .enumerate()
            .filter(|entry| *entry.1 > 0.0)
            .filter_map(halves)
            .max_by(|first, second| first.0.total_cmp(&second.0));
        let Some((_, halves)) = worst else { return Continue(()) };
        let child = self.child();
        Break(halves.map(|spans| State { spans, ..child.clone() }).into())
    }

    pub(super) fn branch(&mut self) -> Vec<State> {
        if let Some(question) = branching::question(&self.nominal, &self.choices, self.optimum.as_ref()) {
            let child = self.child();
            return [true, false].map(|is_so| State { decision: Some((question, is_so)), ..child.clone() }).into();
        }
        let only = schedule_of(self.method.problem, &self.choices.connections);
        let step = match only {
            Some(schedule) => self.conclude(schedule),
            None => self.raise(f64::INFINITY),
        };
        step.break_value().unwrap_or_default()
    }

    fn child(&self) -> State {
        State { choices: Arc::new(self.choices.clone()), depth: self.state.depth + 1, ..self.state.clone() }
    }
}
