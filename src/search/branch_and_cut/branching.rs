//! Pseudo-cost branching within the model's priorities.

use super::INTEGRALITY;
use crate::lp::Column;

/// The decision that made a node.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub column: usize,
    pub up: bool,
    /// How far the decision moved the column.
    pub distance: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

/// The bound gained for each unit of movement, down and up.
pub(super) struct PseudoCosts {
    columns: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl PseudoCosts {
    pub fn new(column_count: usize) -> Self {
        Self { columns: vec![Default::default(); column_count], overall: Default::default() }
    }

    pub fn record(&mut self, branch: Branch, gain: f64) {
        if gain.is_finite() && branch.distance > INTEGRALITY {
            let side = usize::from(branch.up);
            for mean in [&mut self.columns[branch.column][side], &mut self.overall[side]] {
                mean.sum += gain.max(0.0) / branch.distance;
                mean.count += 1.0;
            }
        }
    }

    /// The fractional column of the highest priority with the best product of expected gains.
    pub fn choose(&self, columns: &[Column], point: &[f64]) -> Option<usize> {
        let rank = |index: usize| {
            (columns[index].priority, self.gain(index, 0) * point[index] * self.gain(index, 1) * (1.0 - point[index]))
        };
        fractional(columns, point)
            .map(|index| (index, rank(index)))
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|best| best.0)
    }

    /// Relative to the mean of all columns, which an untried column is assumed to match.
    fn gain(&self, column: usize, side: usize) -> f64 {
        let (own, overall) = (self.columns[column][side], self.overall[side]);
        if own.count == 0.0 || overall.sum == 0.0 {
            1.0
        } else {
            (own.sum / own.count / (overall.sum / overall.count)).max(1e-3)
        }
    }
}

pub(super) fn fractional(columns: &[Column], point: &[f64]) -> impl Iterator<Item = usize> {
    free(columns).filter(|&index| (INTEGRALITY..=1.0 - INTEGRALITY).contains(&point[index]))
}

/// A column to branch on although none is fractional: the point was refused, or the proof is short.
/// Columns at 1 come first, as there are few of them and they decide the rest.
pub(super) fn last_resort(columns: &[Column], point: &[f64]) -> Option<usize> {
    free(columns).max_by_key(|&index| (point[index] > 0.5, columns[index].priority))
}

fn free(columns: &[Column]) -> impl Iterator<Item = usize> {
    (0..columns.len()).filter(|&index| columns[index].priority.is_some() && columns[index].lower < columns[index].upper)
}
