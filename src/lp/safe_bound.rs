//! The Neumaier-Shcherbina bound: weak duality holds for any multipliers if all columns are bounded.
//!
//! Inexact duals therefore make the bound weaker, but never wrong.

use std::sync::Arc;

use super::{Column, Row};
use crate::base::tolerances;

/// The least value of the Lagrangian over the columns' bounds: a lower bound for *any* multipliers.
/// `costs` become reduced costs.
pub(super) fn lagrangian(
    columns: &[Column],
    rows: &[Arc<Row>],
    multipliers: &[f64],
    offset: f64,
    costs: &mut [f64],
) -> f64 {
    let (mut bound, mut size) = (offset, offset.abs());
    let mut add = |term: f64| {
        bound += term;
        size += term.abs();
    };
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        let side = if multiplier > 0.0 { row.lower } else { row.upper };
        if multiplier != 0.0 && multiplier.is_finite() && side.is_finite() {
            add(multiplier * side);
            for &(column, coefficient) in &row.terms {
                costs[column] -= multiplier * coefficient;
            }
        }
    }
    for (column, &cost) in columns.iter().zip(costs.iter()) {
        add(cost * if cost > 0.0 { column.lower } else { column.upper });
    }
    bound - tolerances::SAFE_BOUND_ROUNDING * size
}

/// Whether no point within the columns' bounds meets the row, by more than HiGHS would tolerate.
pub(super) fn is_unsatisfiable(row: &Row, columns: &[Column]) -> bool {
    let (mut least, mut most, mut size) = (0.0, 0.0, 0.0);
    for &(column, coefficient) in &row.terms {
        let [first, second] = [columns[column].lower, columns[column].upper].map(|end| coefficient * end);
        least += first.min(second);
        most += first.max(second);
        size += first.abs().max(second.abs());
    }
    (row.lower - most).max(least - row.upper) > tolerances::PRIMAL_FEASIBILITY + tolerances::SAFE_BOUND_ROUNDING * size
}
