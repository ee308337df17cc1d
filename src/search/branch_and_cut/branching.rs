//! Pseudo-cost branching within the model's priorities: split the column whose past splits raised the bound most.
//!
//! Source: Benichou et al. (1971), with the product score of Achterberg, *Constraint integer programming* (2007).

use super::INTEGRALITY;
use super::node::BoundChange;
use crate::lp::Column;

/// A column is no longer probed once each of its branches has been measured this often.
const RELIABLE: f64 = 2.0;

/// The decision that made a node.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub change: BoundChange,
    /// How far the decision moved the column.
    pub distance: f64,
}

impl Branch {
    /// The two halves of a free integer column's range, down and up. If `value` is whole, one of them holds it.
    pub fn split(index: usize, column: &Column, value: f64) -> [Self; 2] {
        let below = (value + INTEGRALITY).floor().clamp(column.lower, column.upper - 1.0);
        [
            Self { change: BoundChange::at_most(index, below), distance: (value - below).abs() },
            Self { change: BoundChange::at_least(index, below + 1.0), distance: (below + 1.0 - value).abs() },
        ]
    }
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

/// The bound gained for each unit of movement, down and up.
#[derive(Clone)]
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
            let side = usize::from(branch.change.is_lower);
            for mean in [&mut self.columns[branch.change.column as usize][side], &mut self.overall[side]] {
                mean.sum += gain.max(0.0) / branch.distance;
                mean.count += 1.0;
            }
        }
    }

    /// The fractional column of the highest priority with the best product of expected gains.
    pub fn choose(&self, columns: &[Column], point: &[f64]) -> Option<usize> {
        fractional(columns, point)
            .map(|index| (index, self.rank(columns, point, index)))
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .map(|best| best.0)
    }

    /// Those of the `count` best fractional columns of the highest priority that have little history.
    pub fn unreliable(&self, columns: &[Column], point: &[f64], count: usize) -> Vec<usize> {
        let mut ranked: Vec<_> =
            fractional(columns, point).map(|index| (self.rank(columns, point, index), index)).collect();
        ranked.sort_by(|(first, _), (second, _)| second.0.cmp(&first.0).then(second.1.total_cmp(&first.1)));
        let best = ranked.iter().take(count).filter(|(rank, _)| rank.0 == ranked[0].0.0).map(|entry| entry.1);
        best.filter(|&index| self.columns[index].iter().any(|mean| mean.count < RELIABLE)).collect()
    }

    fn rank(&self, columns: &[Column], point: &[f64], index: usize) -> (Option<u8>, f64) {
        let part = fractional_part(point[index]);
        (columns[index].priority, self.gain(index, 0) * part * self.gain(index, 1) * (1.0 - part))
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
    free(columns).filter(|&index| (INTEGRALITY..=1.0 - INTEGRALITY).contains(&fractional_part(point[index])))
}

fn fractional_part(value: f64) -> f64 {
    value - value.floor()
}

/// A column to branch on although none is fractional: the plugin refused the point, or the bound is below its value.
/// Columns above their lower bound come first, as there are few of them and they decide the rest.
pub(super) fn unfixed_column(columns: &[Column], point: &[f64]) -> Option<usize> {
    free(columns).max_by_key(|&index| (point[index] > columns[index].lower + 0.5, columns[index].priority))
}

fn free(columns: &[Column]) -> impl Iterator<Item = usize> {
    (0..columns.len()).filter(|&index| columns[index].priority.is_some() && columns[index].lower < columns[index].upper)
}
