//! Work and critical path, whose ratio says how many cores a solve could use.

use std::cell::Cell;
use std::time::Instant;

/// The seconds that some work takes on one thread, and on as many as it can use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    pub work: f64,
    pub critical_path: f64,
}

thread_local! {
    /// What the parallel parts of the job that this thread is measuring add to its wall time.
    static CORRECTION: Cell<Load> = Cell::default();
}

impl Load {
    pub fn of<Output>(job: impl FnOnce() -> Output) -> (Output, Self) {
        let (outer, start) = (CORRECTION.take(), Instant::now());
        let output = job();
        (output, CORRECTION.replace(outer).then(Self::serial(start.elapsed().as_secs_f64())))
    }

    /// How many cores the work could have kept busy.
    pub fn parallelism(self) -> f64 {
        (self.work / self.critical_path).max(1.0)
    }

    pub(super) fn beside(self, other: Self) -> Self {
        Self { work: self.work + other.work, critical_path: self.critical_path.max(other.critical_path) }
    }

    pub(super) fn then(self, other: Self) -> Self {
        Self { work: self.work + other.work, critical_path: self.critical_path + other.critical_path }
    }

    /// Counts this load in place of the time since `start`.
    pub(super) fn book(self, start: Instant) {
        CORRECTION.set(CORRECTION.get().then(self).then(Self::serial(-start.elapsed().as_secs_f64())));
    }

    fn serial(seconds: f64) -> Self {
        Self { work: seconds, critical_path: seconds }
    }
}
