//! Protection in each period, by the thresholds of Bertsimas and Sim: a box has a span of them for each period.
//!
//! On a span `[low, high]` a period's protection is `Gamma low + sum of (d - high)+ + top(Gamma, rest)` over its
//! edges, with `rest = clamp(d, low, high) - low`. Any one move of that last adversary gives a nominal problem that
//! bounds the box from below.

use std::ops::RangeInclusive;

use super::super::flat_problem::FlatProblem;
use super::super::schedule::Schedule;
use crate::model::{EdgeId, worst_case};

/// What a period pays beyond the low costs.
#[derive(Clone, Default)]
pub struct Surcharge {
    pub fixed: f64,
    /// Empty if there are none.
    by_edge: Vec<f64>,
}

impl Surcharge {
    #[inline]
    pub fn on(&self, edge: EdgeId) -> f64 {
        self.by_edge.get(edge.index()).copied().unwrap_or(0.0)
    }
}

/// For each period, positions in the list of thresholds.
pub type Spans = Vec<RangeInclusive<usize>>;

pub struct Thresholds<'a> {
    problem: &'a FlatProblem<'a>,
    /// Ascending: 0, and each deviation that can be the last one that the adversary takes.
    values: Vec<f64>,
}

impl<'a> Thresholds<'a> {
    pub fn new(problem: &'a FlatProblem<'a>) -> Self {
        let mut values = problem.deviations.clone();
        values.sort_unstable_by(f64::total_cmp);
        values.truncate((values.len() + 1).saturating_sub(problem.horizon.gamma.ceil() as usize));
        values.insert(0, 0.0);
        values.dedup();
        Self { problem, values }
    }

    pub fn whole(&self) -> Spans {
        vec![0..=self.values.len() - 1; self.problem.periods]
    }

    /// The cell in which the schedule pays just its protection. No schedule pays less there than its own.
    pub fn cell_of(&self, schedule: &Schedule) -> Spans {
        let span = |period: usize| {
            let deviations = self.exposed(schedule, period).map(|edge| (edge, self.problem.deviations[edge]));
            let (gamma, taken) = (self.problem.horizon.gamma, worst_case(deviations, self.problem.horizon.gamma));
            let last = taken.last().filter(|_| taken.len() as f64 >= gamma).map(|&(edge, _)| edge);
            let position = self.position(last.map_or(0.0, |edge| self.problem.deviations[edge]));
            position..=position
        };
        (0..self.problem.periods).map(span).collect()
    }

    /// The move that is worst for the `reference`, in each period.
    pub fn surcharges(&self, spans: &Spans, reference: Option<&Schedule>) -> Vec<Surcharge> {
        let surcharge = |(period, span): (usize, &RangeInclusive<usize>)| {
            let (low, high) = (self.values[*span.start()], self.values[*span.end()]);
            let mut by_edge: Vec<_> =
                self.problem.deviations.iter().map(|deviation| (deviation - high).max(0.0)).collect();
            for (edge, rest) in reference.map(|schedule| self.worst_rests(span, schedule, period)).unwrap_or_default() {
                by_edge[edge] += rest;
            }
            Surcharge { fixed: self.problem.horizon.gamma * low, by_edge }
        };
        spans.iter().enumerate().map(surcharge).collect()
    }

    /// For each period, how much less the schedule pays in `surcharges` than in any cell of the box.
    pub fn underpricing(&self, spans: &Spans, surcharges: &[Surcharge], schedule: &Schedule) -> Vec<f64> {
        let shortfall = |(period, span): (usize, &RangeInclusive<usize>)| {
            let above = |edge: EdgeId| (self.problem.deviations[edge] - self.values[*span.end()]).max(0.0);
            let paid: f64 = self.exposed(schedule, period).map(|edge| surcharges[period].on(edge) - above(edge)).sum();
            (self.worst_rests(span, schedule, period).iter().map(|rest| rest.1).sum::<f64>() - paid).max(0.0)
        };
        spans.iter().enumerate().map(shortfall).collect()
    }

    /// The halves of the box along a period, unless its span is one threshold.
    pub fn split(&self, spans: &Spans, period: usize) -> Option<[Spans; 2]> {
        let (first, last) = Some(spans[period].clone().into_inner()).filter(|(first, last)| first < last)?;
        let middle = self.position(self.values[first].midpoint(self.values[last])).clamp(first + 1, last);
        Some([first..=middle - 1, middle..=last].map(|half| {
            let mut spans = spans.clone();
            spans[period] = half;
            spans
        }))
    }

    fn position(&self, threshold: f64) -> usize {
        self.values.partition_point(|&value| value < threshold).min(self.values.len() - 1)
    }

    /// The period's edges that can deviate.
    fn exposed(&self, schedule: &Schedule, period: usize) -> impl Iterator<Item = EdgeId> {
        let steps = if self.problem.is_robust() { &schedule.steps[..] } else { &[] };
        steps.iter().filter(move |step| step.period == period).map(|step| step.edge)
    }

    fn worst_rests(&self, span: &RangeInclusive<usize>, schedule: &Schedule, period: usize) -> Vec<(EdgeId, f64)> {
        let (low, high) = (self.values[*span.start()], self.values[*span.end()]);
        let rest = |edge: EdgeId| (edge, self.problem.deviations[edge].clamp(low, high) - low);
        worst_case(self.exposed(schedule, period).map(rest), self.problem.horizon.gamma)
    }
}
