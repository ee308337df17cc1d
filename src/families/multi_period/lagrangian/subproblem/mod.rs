//! The work on one subproblem: relax, find plans, try the tables, and divide what is left.

mod division;
mod exact;
mod relaxation;

use std::ops::ControlFlow::{self, Break, Continue};

use super::choices::Choices;
use super::expansion::Expansion;
use super::master::Optimum;
use super::nominal::{Line, Nominal};
use super::{Lagrangian, State};
use crate::base::Clock;
use crate::families::multi_period::Plan;
use crate::search::SearchContext;

/// The work has ended, and these subproblems are left.
type Step = ControlFlow<Vec<State>>;

pub struct Subproblem<'a, 'c, 's> {
    method: &'a Lagrangian<'a>,
    context: &'c mut SearchContext<'s, Plan>,
    clock: &'s Clock,
    /// As it will be handed on.
    state: State,
    choices: Choices,
    nominal: Nominal<'a>,
    optimum: Option<Optimum>,
    /// The schedules that the multipliers have rested on.
    lines: Vec<Line>,
}

impl<'a, 'c, 's> Subproblem<'a, 'c, 's> {
    pub fn new(method: &'a Lagrangian<'a>, mut state: State, context: &'c mut SearchContext<'s, Plan>) -> Self {
        let mut choices = Choices::clone(&state.choices);
        if let Some((question, is_so)) = state.decision.take() {
            choices.decide(question, is_so);
        }
        let nominal =
            Nominal::new(method.problem, method.thresholds.surcharges(&state.spans, state.reference.as_deref()));
        state.multipliers.resize(nominal.limits.len(), 0.0);
        Self { method, clock: context.goal.clock, context, state, choices, nominal, optimum: None, lines: Vec::new() }
    }

    pub fn work(&mut self) -> Vec<State> {
        self.context.effort.nodes += 1;
        self.take_steps().break_value().unwrap_or_else(|| self.branch())
    }

    /// The share of the gap that lies between the bound and the best schedule of the relaxation.
    pub fn weakness(&self) -> f64 {
        self.optimum.as_ref().map_or(1.0, |optimum| (optimum.value - self.context.bound) / self.gap())
    }

    fn take_steps(&mut self) -> Step {
        self.settle()?;
        if self.nominal.limits.iter().any(|limit| limit.capacity < 0.0) {
            return self.raise(f64::INFINITY);
        }
        Expansion::new(self.method.problem, &self.choices).keep_within_reach(&self.nominal, &mut self.choices);
        self.settle()?;
        self.relax()?;
        self.split_if_underpriced()?;
        if self.method.settings.dp_finish && self.choices.is_rooted() {
            self.try_tables()?;
        }
        Continue(())
    }

    fn cutoff(&self) -> f64 {
        self.method.problem.cutoff(self.context.cutoff())
    }

    fn gap(&self) -> f64 {
        self.cutoff() - self.context.bound
    }

    fn raise(&mut self, bound: f64) -> Step {
        let bound = bound.max(self.context.bound);
        let is_over = self.context.raise(if bound >= self.cutoff() { f64::INFINITY } else { bound });
        if is_over || self.clock.expired() { Break(Vec::new()) } else { Continue(()) }
    }

    fn settle(&mut self) -> Step {
        if self.choices.settle(self.method.problem.periods) { Continue(()) } else { self.raise(f64::INFINITY) }
    }
}
