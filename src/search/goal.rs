//! Cutoffs, gaps and statuses: when a search may stop, and what it may then claim.

use crate::base::tolerances::{OPTIMALITY_GAP, ROUNDING, TIE};
use crate::base::{Clock, Options, Progress, Status, Workers};
use crate::model::ModelError;

/// When a search is done. Values are minimised.
#[derive(Clone)]
pub struct Goal<'a> {
    pub gap: f64,
    /// If set, the user maximises, and is shown this less the value.
    pub origin: Option<f64>,
    pub workers: Workers,
    pub clock: &'a Clock,
    pub observer: Option<&'a (dyn Fn(Progress) + Send + Sync)>,
}

impl<'a> Goal<'a> {
    pub fn new(options: &'a Options, clock: &'a Clock) -> Result<Self, ModelError> {
        ModelError::check_parameter("the gap", options.gap)?;
        Ok(Self {
            gap: options.gap,
            origin: None,
            workers: Workers::new(options.threads.map(usize::from)),
            clock,
            observer: options.progress.as_deref(),
        })
    }

    /// A value in the user's terms.
    pub fn shown(&self, value: f64) -> f64 {
        self.origin.map_or(value, |origin| origin - value)
    }

    /// Solutions at or above this do not beat `best`.
    pub fn cutoff(&self, best: f64) -> f64 {
        self.below(best, TIE)
    }

    /// A bound of at least this meets the gap.
    pub fn target(&self, best: f64) -> f64 {
        self.below(best, self.gap.max(TIE))
    }

    /// What a search that ended with these figures may claim.
    pub fn status(&self, best: f64, bound: f64) -> Status {
        match () {
            () if bound == f64::INFINITY && best == f64::INFINITY => Status::Infeasible,
            () if best.is_finite() && best - bound <= OPTIMALITY_GAP * self.shown(best).abs() => Status::Optimal,
            () if bound >= self.target(best) || !self.clock.expired() => Status::GapLimit,
            () if self.clock.is_cancelled() => Status::Interrupted,
            () => Status::TimeLimit,
        }
    }

    fn below(&self, best: f64, gap: f64) -> f64 {
        if best.is_finite() { best - (gap * self.shown(best).abs()).max(ROUNDING * best.abs()) } else { best }
    }
}
