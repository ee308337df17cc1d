//! Benders optimality cuts as rows of a master problem.
//!
//! A subproblem's dual solution bounds its cost by a linear function of the master's columns. The master has a column
//! that estimates that cost in a unit of its own, which keeps the row's coefficients near 1.
//! Source: Benders (1962).

use crate::base::tolerances::{SMALL_COEFFICIENT, VIOLATION, WHOLE_VIOLATION};
use crate::lp::Row;

/// The row for `unit * estimate >= constant - sum of slope * column`, where all those columns lie between 0 and 1.
pub fn optimality_row(estimate: usize, unit: f64, constant: f64, slopes: impl Iterator<Item = (usize, f64)>) -> Row {
    // HiGHS would drop tiny coefficients unseen.
    let (mut terms, tiny): (Vec<_>, Vec<_>) =
        slopes.map(|(column, slope)| (column, slope / unit)).partition(|term| term.1.abs() > SMALL_COEFFICIENT);
    terms.push((estimate, 1.0));
    Row::at_least(terms, constant / unit - tiny.iter().map(|term| term.1.max(0.0)).sum::<f64>())
}

/// By how much such a row must be violated to be added. A whole point has to be priced exactly.
pub fn least_violation(is_whole: bool) -> f64 {
    if is_whole { WHOLE_VIOLATION } else { VIOLATION }
}
