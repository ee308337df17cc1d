//! Branch-and-bound with the limits relaxed by Lagrangian multipliers.
//!
//! A subproblem is a set of choices and a box of thresholds. Dual ascent on the time-expanded graph bounds it and removes
//! choices, and its trees are fitted to the limits. Once little is left, tables and Pareto fronts solve it exactly.

mod branching;
mod choices;
mod expansion;
mod fitting;
mod master;
mod nominal;
mod spanning;
mod subproblem;
mod tables;
#[cfg(test)]
mod tests;
mod thresholds;

use std::sync::Arc;

use super::Plan;
use super::flat_problem::FlatProblem;
use super::schedule::Schedule;
use crate::base::Settings;
use crate::search::{self, Candidate, NodeProcessor, SearchContext, Task};
use choices::{Choices, Question};
use spanning::SpanningTree;
use subproblem::Subproblem;
use thresholds::{Spans, Thresholds};

pub struct Lagrangian<'a> {
    problem: &'a FlatProblem<'a>,
    thresholds: Thresholds<'a>,
    settings: Settings,
}

/// A subproblem that waits, with what its parent has learnt.
#[derive(Clone)]
pub struct State {
    choices: Arc<Choices>,
    decision: Option<(Question, bool)>,
    spans: Spans,
    /// Empty at first.
    multipliers: Vec<f64>,
    tree: Option<Arc<SpanningTree>>,
    /// The schedule that the adversary aims at.
    reference: Option<Arc<Schedule>>,
    depth: usize,
}

impl<'a> Lagrangian<'a> {
    pub fn new(problem: &'a FlatProblem<'a>, settings: Settings) -> Self {
        Self { problem, thresholds: Thresholds::new(problem), settings }
    }

    /// Bounds the whole problem. Returns the tasks that are left, and the share of the gap that is dual ascent's own.
    pub fn open(&self, context: &mut SearchContext<Plan>) -> (Vec<State>, f64) {
        let (choices, spans) = (Arc::new(Choices::all(self.problem)), self.thresholds.whole());
        let state =
            State { choices, decision: None, spans, multipliers: Vec::new(), tree: None, reference: None, depth: 0 };
        let mut subproblem = Subproblem::new(self, state, context);
        (subproblem.work(), subproblem.weakness())
    }

    /// Searches what [`open`](Self::open) has left.
    pub fn search(&self, tasks: Vec<State>, context: &mut SearchContext<Plan>) {
        let root = Task { bound: context.bound, ..Task::new(Pending::Several(tasks)) };
        let result = search::search(self, root, context.incumbent.iter().cloned().collect(), context.goal);
        if let Some(best) = result.incumbent {
            context.record(Candidate { solution: best.solution.clone(), value: best.value });
        }
        context.solved += result.solved;
        context.effort.add(&result.effort);
        context.raise(result.bound);
    }
}

pub enum Pending {
    One(State),
    Several(Vec<State>),
}

impl NodeProcessor for Lagrangian<'_> {
    type Solution = Plan;
    type State = Pending;
    const FOCUS: f64 = 0.3;

    fn process(&self, task: Task<Pending>, context: &mut SearchContext<Plan>) -> Vec<Task<Pending>> {
        let tasks = match task.state {
            Pending::One(state) => Subproblem::new(self, state, context).work(),
            Pending::Several(tasks) => tasks,
        };
        tasks.into_iter().map(|state| Task::new(Pending::One(state))).collect()
    }
}
