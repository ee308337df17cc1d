//! Random small networks and brute force, for the property tests.

mod brute_force;
mod networks;

pub use brute_force::{all_trees, optimum};
pub use networks::{Shape, random_gamma, random_network, random_weights};

use crate::model::Tree;
use crate::nominal::Judge;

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

/// Judges trees by a function, as the ordinary problem does.
pub struct PlainJudge<Value> {
    pub value: Value,
    pub best: f64,
}

impl<Value: Fn(&Tree) -> f64> Judge for PlainJudge<Value> {
    fn cutoff(&self) -> f64 {
        self.best * (1.0 - 1e-10)
    }

    fn submit(&mut self, tree: Tree) {
        self.best = self.best.min((self.value)(&tree));
    }

    fn is_content(&mut self, bound: f64) -> bool {
        bound >= self.cutoff()
    }
}
