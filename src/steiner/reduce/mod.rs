//! Reduction tests.
//!
//! Those that compare alternatives take the thing removed at its best and its replacement at its
//! worst, so they hold in every cell of a box. Under a budget or quota a customer's prize is given
//! the range `[0, inf]`: no cost can be traded against it, and the same tests stay valid.
//!
//! Sources: Uchoa, *Reduction tests for the prize-collecting Steiner problem* (2006); Rehfeldt and
//! Koch, *On the exact solution of prize-collecting Steiner tree problems* (2022).

mod contraction;
mod degree;
mod distance;
mod reduced_cost;
#[cfg(test)]
mod tests;
mod walk;

pub use reduced_cost::Fixing;

use super::{Edits, Remnant};
use crate::base::{Clock, Settings};

type Test = fn(&Remnant, &mut Edits, &Clock);

/// Runs the near-linear tests until they stall.
pub fn quickly(remnant: &mut Remnant, clock: &Clock) {
    run(remnant, degree::test, clock);
    loop {
        let before = remnant.size();
        for test in [distance::test, contraction::test] {
            if run(remnant, test, clock) {
                run(remnant, degree::test, clock);
            }
        }
        if !has_shrunk(before, remnant) {
            return;
        }
    }
}

/// Runs the test that searches around every node, and follows up on what it finds.
pub fn thoroughly(remnant: &mut Remnant, clock: &Clock) {
    if run(remnant, walk::test, clock) {
        quickly(remnant, clock);
    }
}

pub fn has_shrunk(size_before: usize, remnant: &Remnant) -> bool {
    (remnant.size() as f64) < (1.0 - Settings::PROGRESS) * size_before as f64
}

fn run(remnant: &mut Remnant, test: Test, clock: &Clock) -> bool {
    if remnant.size() <= 1 || clock.expired() {
        return false;
    }
    let mut edits = Edits::new(remnant);
    test(remnant, &mut edits, clock);
    edits.apply(remnant)
}
