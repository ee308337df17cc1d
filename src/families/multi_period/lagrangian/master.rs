//! The best multipliers, by column generation: a master program mixes the known schedules so that they keep the limits
//! on average, and its duals are the next multipliers to try.
//!
//! The master has a row for each limit and is solved thousands of times, so it is a dense simplex method. No proof rests
//! on it, as any multipliers give a bound.
//!
//! Sources: Kelley (1960); Wentges (1997) for the smoothing.

use super::super::schedule::Schedule;
use super::nominal::{Line, Nominal};
use crate::base::Clock;

/// Multipliers are tried this far from the master's towards the best so far.
const SMOOTHING: f64 = 0.5;
const ROUNDS_PER_LIMIT: usize = 25;
/// One call raises the multipliers by about this factor at most.
const MOST_GROWTH: f64 = 8.0;
const ZERO: f64 = 1e-11;

pub struct Optimum {
    pub multipliers: Vec<f64>,
    /// The least value at them of the schedules that the oracle knows.
    pub value: f64,
    /// The schedules that the master mixes, with their weights.
    pub mix: Vec<(f64, Schedule)>,
}

/// `oracle` gives its best schedule at some multipliers. The search ends within `tolerance` of the best value.
pub fn maximise(
    nominal: &Nominal,
    start: &[f64],
    tolerance: f64,
    clock: &Clock,
    mut oracle: impl FnMut(&[f64]) -> Option<Line>,
) -> Option<Optimum> {
    let first = oracle(start)?;
    let (scale, count) = (first.objective.max(f64::MIN_POSITIVE), start.len());
    let units: Vec<_> =
        nominal.limits.iter().map(|limit| if limit.capacity > 0.0 { limit.capacity } else { 1.0 }).collect();
    let column = |line: &Line| {
        (
            line.objective / scale,
            line.excess.iter().zip(&units).map(|(excess, unit)| excess / unit).chain([1.0]).collect(),
        )
    };
    let largest = start.iter().zip(&units).map(|(multiplier, unit)| multiplier * unit / scale).fold(0.0, f64::max);
    let mut master = Master::new(column(&first), MOST_GROWTH * (1.0 + largest));
    let (mut best, mut lines, mut smoothing) = ((first.at(start), start.to_vec()), vec![first], SMOOTHING);
    for _ in 0..ROUNDS_PER_LIMIT * count {
        let duals = master.solve(clock);
        if duals[count] * scale - best.0 <= tolerance.max(ZERO * scale) || clock.expired() {
            break;
        }
        let own: Vec<_> = duals.iter().zip(&units).map(|(dual, unit)| (-dual).max(0.0) * scale / unit).collect();
        let tried: Vec<_> =
            own.iter().zip(&best.1).map(|(own, best)| smoothing * best + (1.0 - smoothing) * own).collect();
        let Some(line) = tried.iter().all(|multiplier| multiplier.is_finite()).then(|| oracle(&tried)).flatten() else {
            break;
        };
        smoothing = if line.at(&own) < (duals[count] - ZERO) * scale { SMOOTHING } else { 0.0 };
        if line.at(&tried) > best.0 {
            best = (line.at(&tried), tried);
        }
        master.columns.push(column(&line));
        lines.push(line);
    }
    let mix = master.weights().map(|(index, weight)| (weight, lines[index].schedule.clone())).collect();
    Some(Optimum { multipliers: best.1, value: best.0, mix })
}

/// A cost, and the entries for the limits and for the sum of the weights.
type Column = (f64, Vec<f64>);

struct Master {
    /// For each limit its slack and its overrun, then the schedules.
    columns: Vec<Column>,
    basis: Vec<usize>,
    /// Its last column holds the values of the basis.
    inverse: Vec<Vec<f64>>,
}

impl Master {
    fn new(first: Column, overrun_cost: f64) -> Self {
        let count = first.1.len() - 1;
        let unit = |row: usize, entry: f64| {
            (0..=count).map(|other| if other == row { entry } else { 0.0 }).collect::<Vec<_>>()
        };
        let mut columns: Vec<_> =
            (0..count).flat_map(|row| [(0.0, unit(row, 1.0)), (overrun_cost, unit(row, -1.0))]).collect();
        let (mut basis, mut inverse) = (Vec::new(), Vec::new());
        for (row, &excess) in first.1[..count].iter().enumerate() {
            basis.push(2 * row + usize::from(excess > 0.0));
            inverse.push(unit(row, if excess > 0.0 { -1.0 } else { 1.0 }));
            inverse[row][count] = excess.abs();
        }
        basis.push(2 * count);
        inverse.push(unit(count, 1.0));
        columns.push(first);
        Self { columns, basis, inverse }
    }

    /// Returns the duals, of which the last is the value.
    fn solve(&mut self, clock: &Clock) -> Vec<f64> {
        let dot = |first: &[f64], second: &[f64]| first.iter().zip(second).map(|(one, other)| one * other).sum::<f64>();
        let (last, mut pivots) = (self.basis.len() - 1, 0..10 * self.basis.len());
        loop {
            let mut duals = vec![0.0; last + 1];
            for (&column, row) in self.basis.iter().zip(&self.inverse) {
                duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += self.columns[column].0 * entry);
            }
            let reduced = self.columns.iter().map(|column| column.0 - dot(&duals, &column.1)).enumerate();
            let Some((entering, _)) = least(reduced.filter(|entry| entry.1 < -ZERO)) else { return duals };
            let direction: Vec<_> = self.inverse.iter().map(|row| dot(row, &self.columns[entering].1)).collect();
            let ratios = (0..=last)
                .filter(|&row| direction[row] > ZERO)
                .map(|row| (row, self.inverse[row][last] / direction[row]));
            let Some((leaving, _)) = least(ratios).filter(|_| pivots.next().is_some() && !clock.expired()) else {
                return duals;
            };
            let pivot: Vec<_> = self.inverse[leaving].iter().map(|entry| entry / direction[leaving]).collect();
            for (row, factor) in self.inverse.iter_mut().zip(&direction) {
                row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= factor * pivot);
            }
            (self.inverse[leaving], self.basis[leaving]) = (pivot, entering);
        }
    }

    /// The schedules in use, by the order in which they came.
    fn weights(&self) -> impl Iterator<Item = (usize, f64)> {
        let count = self.basis.len() - 1;
        let basic = self.basis.iter().zip(&self.inverse).filter(move |(_, row)| row[count] > ZERO);
        basic.filter_map(move |(column, row)| Some((column.checked_sub(2 * count)?, row[count])))
    }
}

fn least(entries: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    entries.min_by(|first, second| first.1.total_cmp(&second.1))
}
