//! Random small networks and brute force, for the property tests.

mod brute_force;
mod networks;
mod reductions;

pub use brute_force::{all_trees, optimum};
pub use networks::{Shape, random_gamma, random_network, random_weights};
pub use reductions::{best_value, keeps_every_optimum, random_scenario, with_ranges};

/// The seeds of a property test. `HEDGEROW_TEST_FACTOR=100` runs a hundred times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, fastrand::Rng)> {
    let factor = std::env::var("HEDGEROW_TEST_FACTOR").map_or(1, |factor| factor.parse().expect("a whole number"));
    (0..count * factor).map(|seed| (seed, fastrand::Rng::with_seed(seed)))
}

/// Checks what a solve claims, proved or not, against the optimum of a minimisation, which is infinite if there is
/// none.
#[track_caller]
pub fn assert_truthful(status: crate::Status, [bound, objective]: [Option<f64>; 2], optimum: f64, seed: u64) {
    let (objective, slack) = (objective.unwrap_or(f64::INFINITY), 1e-9 * optimum.abs().clamp(1.0, f64::MAX));
    if matches!(status, crate::Status::Optimal | crate::Status::Infeasible) {
        assert_close(objective, optimum, format!("seed {seed}, {status}"));
    }
    assert!(
        bound.is_none_or(|bound| bound <= optimum + slack) && objective >= optimum - slack,
        "seed {seed}: the optimum {optimum} is not between {bound:?} and {objective}"
    );
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, context: impl std::fmt::Display) {
    assert!(
        actual == expected || (actual - expected).abs() <= 1e-9 * expected.abs().clamp(1.0, f64::MAX),
        "{context}: {actual}, expected {expected}"
    );
}
