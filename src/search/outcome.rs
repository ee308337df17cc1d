//! The public answer of the families whose solution is a plan.

use std::time::{Duration, Instant};

use super::{Goal, SearchContext, search_alone};
use crate::base::{Clock, Effort, Options, Status};
use crate::model::SolveError;

/// The answer to a [`stochastic`](crate::stochastic) or [`multi_period`](crate::multi_period) problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<Plan> {
    /// How the solve ended.
    pub status: Status,
    /// The best plan found, checked against the input.
    pub plan: Option<Plan>,
    /// The plan's value, priced afresh from the input.
    pub objective: Option<f64>,
    /// A lower bound on the optimum. It equals the objective when the status is optimal.
    pub bound: Option<f64>,
    /// Why the problem is infeasible, or why a gap is left that was not asked for.
    pub reason: Option<String>,
    /// The name of the method that ran.
    pub method: &'static str,
    /// The number of ordinary problems that were solved on the way.
    pub subproblems: usize,
    /// The work of branch-and-cut.
    pub effort: Effort,
    /// Wall time.
    pub elapsed: Duration,
}

impl<Plan: Clone + Send + Sync> Outcome<Plan> {
    /// Gives the reason for a gap that was not asked for, if there is such a gap.
    pub(crate) fn explain_gap(&mut self, reason: Option<String>) {
        if self.status == Status::GapLimit && reason.is_some() {
            self.reason = reason;
        }
    }

    pub(crate) fn infeasible(method: &'static str, reason: String) -> Self {
        Self {
            status: Status::Infeasible,
            plan: None,
            objective: None,
            bound: None,
            reason: Some(reason),
            method,
            subproblems: 0,
            effort: Effort::default(),
            elapsed: Duration::ZERO,
        }
    }

    /// Runs `work` and checks its plan. `fallback` is for a search that was stopped before it found a plan. `audit`
    /// prices a
    /// plan afresh, or says what is wrong with it.
    pub(crate) fn of(
        method: &'static str,
        options: &Options,
        work: impl FnOnce(&mut SearchContext<Plan>),
        fallback: impl FnOnce() -> Option<Plan>,
        audit: impl Fn(&Plan) -> Result<f64, String>,
    ) -> Result<Self, SolveError> {
        let (start, clock) = (Instant::now(), Clock::start(options.time_limit, options.cancel.clone()));
        let goal = Goal::new(options, &clock)?;
        let result = search_alone(0.0, Vec::new(), &goal, work);
        let plan = result.incumbent.map(|incumbent| incumbent.solution.clone()).or_else(fallback);
        let objective = plan.as_ref().map(audit).transpose().map_err(SolveError::Internal)?;
        let best = objective.unwrap_or(f64::INFINITY);
        let bound = result.bound.min(goal.cutoff(best));
        let status = goal.status(best, bound);
        let bound = if status == Status::Optimal { objective } else { Some(bound).filter(|bound| bound.is_finite()) };
        Ok(Self {
            status,
            plan,
            objective,
            bound,
            reason: (status == Status::GapLimit && bound.is_none_or(|bound| bound < goal.target(best)))
                .then(|| "floating point or a failure of the LP solver allows no smaller gap".to_owned()),
            method,
            subproblems: result.solved,
            effort: result.effort,
            elapsed: start.elapsed(),
        })
    }
}
