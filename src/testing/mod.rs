//! Random small networks and brute force, for the property tests.

mod brute_force;
mod networks;

pub use brute_force::{all_trees, optimum};
pub use networks::{Shape, random_gamma, random_network, random_weights};

/// The seeds of a property test. `HEDGEROW_TEST_FACTOR=100` runs a hundred times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, fastrand::Rng)> {
    let factor = std::env::var("HEDGEROW_TEST_FACTOR").map_or(1, |factor| factor.parse().expect("a whole number"));
    (0..count * factor).map(|seed| (seed, fastrand::Rng::with_seed(seed)))
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, context: impl std::fmt::Display) {
    assert!(
        actual == expected || (actual - expected).abs() <= 1e-9 * expected.abs().max(1.0),
        "{context}: {actual}, expected {expected}"
    );
}
