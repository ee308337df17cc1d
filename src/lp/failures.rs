//! Makes calls of HiGHS fail at random, so that tests can show that no failure leads to a wrong answer.

use std::cell::RefCell;

use super::handle::ModelStatus;

thread_local! {
    /// The random source, and the probability that a call fails.
    static FAILURES: RefCell<Option<(fastrand::Rng, f64)>> = const { RefCell::new(None) };
}

/// Runs `work` while calls on this thread fail. The seed chooses how often, from seldom to always.
pub fn with_random_failures<Output>(seed: u64, work: impl FnOnce() -> Output) -> Output {
    FAILURES.set(Some((fastrand::Rng::with_seed(seed), [0.03, 0.1, 0.2, 1.0][seed as usize % 4])));
    let output = work();
    FAILURES.set(None);
    output
}

pub(super) fn is_due() -> bool {
    FAILURES.with_borrow_mut(|failures| failures.as_mut().is_some_and(|(random, rate)| random.f64() < *rate))
}

/// A claim to give in place of a run.
pub(super) fn false_status() -> Option<ModelStatus> {
    let statuses =
        [ModelStatus::Infeasible, ModelStatus::AboveObjectiveBound, ModelStatus::IterationLimit, ModelStatus::Failed];
    is_due().then(|| FAILURES.with_borrow_mut(|failures| failures.as_mut()?.0.choice(statuses)))?
}
