//! Time limits, work limits and cancellation.
//!
//! Work is counted in steps of about one look at an arc. Long loops report theirs, and every look at the clock counts
//! a little too, so a loop that reports nothing still ends. On one thread the count is the same in every run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::time::{Duration, Instant};

/// The work that a look at the clock stands for.
const WORK_PER_LOOK: usize = 500;

/// Stops a running solve from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    work_left: Option<Arc<AtomicI64>>,
}

impl Cancel {
    /// A handle that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every solve that holds this handle return its best tree and bound.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self.work_left.as_ref().is_some_and(|left| left.load(Ordering::Relaxed) < 0)
    }

    /// A handle that follows this one, and also stops its own solve after so much work.
    #[cfg(any(test, feature = "cli"))]
    pub(crate) fn with_work_limit(&self, work: u64) -> Self {
        Self { flag: self.flag.clone(), work_left: Some(Arc::new(i64::try_from(work).unwrap_or(i64::MAX).into())) }
    }
}

/// Tells every long loop when to give up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    deadline: Option<Instant>,
    cancel: Cancel,
    /// Each stops one job alone, with the jobs within it.
    withdrawals: Vec<Cancel>,
    /// What a look stands for, beyond the usual.
    extra_work: usize,
}

impl Clock {
    pub fn start(limit: Option<Duration>, cancel: Cancel) -> Self {
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)), cancel, ..Self::default() }
    }

    /// The same clock, for code that looks at it after every so much work and cannot report that itself.
    pub fn with_work_per_look(&self, work: usize) -> Self {
        Self { extra_work: work, ..self.clone() }
    }

    /// The same clock for a job whose result may turn out not to be needed, and the handle that then ends it.
    pub fn withdrawable(&self) -> (Self, Cancel) {
        let (mut own, withdrawal) = (self.clone(), Cancel::new());
        own.withdrawals.push(withdrawal.clone());
        (own, withdrawal)
    }

    /// Counts work towards its limit, if there is one.
    #[inline]
    pub fn spend(&self, work: usize) {
        if let Some(left) = &self.cancel.work_left {
            left.fetch_sub(work as i64, Ordering::Relaxed);
        }
    }

    pub fn expired(&self) -> bool {
        self.spend(WORK_PER_LOOK + self.extra_work);
        self.is_cancelled()
            || self.withdrawals.iter().any(Cancel::is_cancelled)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// [`expired`](Self::expired), read on every 256th step of a tight loop.
    #[inline]
    pub fn expired_at(&self, step: usize) -> bool {
        step % 256 == 255 && self.expired()
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }
}
