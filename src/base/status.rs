//! How a solve ends.

use std::fmt;

/// How a solve ended.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// The tree is proved best, to a relative gap of at most 1e-9.
    Optimal,
    /// No tree meets the requirements.
    Infeasible,
    /// The gap that was asked for is met, or rounding allows no smaller one.
    GapLimit,
    /// The time ran out.
    TimeLimit,
    /// The solve was cancelled.
    Interrupted,
    /// A plan that was evaluated is a solution, but is not proved best. No solve ends so.
    Feasible,
}

/// The names used in JSON, such as `time-limit`.
impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::GapLimit => "gap-limit",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
            Self::Feasible => "feasible",
        })
    }
}

pub fn relative_gap(objective: Option<f64>, bound: Option<f64>) -> Option<f64> {
    let (objective, bound) = objective.zip(bound)?;
    Some(if objective == bound { 0.0 } else { (objective - bound).abs() / objective.abs() })
}
