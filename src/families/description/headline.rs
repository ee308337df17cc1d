//! The figures that every family reports, and that studies compare.

use std::time::Duration;

use crate::base::{Effort, Status, relative_gap};
use crate::search::Outcome;

/// How a solve ended, what it proved, and what it took.
#[derive(Clone, Debug)]
pub struct Headline {
    /// One of the family's [`variants`](crate::families::interface::Metadata::variants).
    pub variant: &'static str,
    pub is_maximised: bool,
    /// 0 in a family without Gamma.
    pub gamma_edges: f64,
    pub gamma_nodes: f64,
    pub status: Status,
    pub reason: Option<String>,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub method: &'static str,
    /// What a subproblem is called, if the summary should count them.
    pub subproblem_noun: Option<&'static str>,
    pub total_subproblems: u64,
    pub solved_subproblems: usize,
    pub effort: Effort,
    pub elapsed: Duration,
}

impl Headline {
    /// A minimisation with no solution, no bound and no work.
    pub fn new(variant: &'static str, method: &'static str, status: Status) -> Self {
        Self {
            variant,
            is_maximised: false,
            gamma_edges: 0.0,
            gamma_nodes: 0.0,
            status,
            reason: None,
            objective: None,
            bound: None,
            method,
            subproblem_noun: None,
            total_subproblems: 0,
            solved_subproblems: 0,
            effort: Effort::default(),
            elapsed: Duration::ZERO,
        }
    }

    /// For a family whose solve gives an [`Outcome`].
    pub fn of<Plan>(variant: &'static str, outcome: &Outcome<Plan>) -> Self {
        Self {
            reason: outcome.reason.clone(),
            objective: outcome.objective,
            bound: outcome.bound,
            solved_subproblems: outcome.subproblems,
            effort: outcome.effort.clone(),
            elapsed: outcome.elapsed,
            ..Self::new(variant, outcome.method, outcome.status)
        }
    }

    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective, self.bound)
    }
}
