//! Keeps a reader within its time and memory.
//!
//! A collection that cannot grow aborts the process. So a reader says now and then how much it may
//! ask for next, and is refused while there is still room for the message.

use std::cell::Cell;

use crate::base::Clock;

/// The bytes of input between two checks.
const STRIDE: usize = 1 << 18;
/// Covers what a reader allocates for one stride, or for one line of the greatest length.
const SLACK: usize = 48 << 20;

#[derive(Default)]
pub struct Watch {
    clock: Clock,
    unchecked: Cell<usize>,
}

impl Watch {
    pub fn new(clock: Clock) -> Self {
        Self { clock, unchecked: Cell::new(0) }
    }

    /// Counts `bytes` of input, and checks at intervals. `growth` is the most that the reader's
    /// collections take when they double next.
    #[inline]
    pub fn advance(&self, bytes: usize, growth: impl FnOnce() -> usize) -> Result<(), String> {
        self.unchecked.set(self.unchecked.get() + bytes + 1);
        if self.unchecked.get() < STRIDE {
            return Ok(());
        }
        self.unchecked.set(0);
        self.check(growth().max(STRIDE))
    }

    /// Fails if the time is up, or if `bytes` more cannot be allocated.
    pub fn check(&self, bytes: usize) -> Result<(), String> {
        if self.clock.expired() {
            return Err("the reading was stopped".to_owned());
        }
        if bytes < STRIDE {
            return Ok(());
        }
        // Memory that is never touched costs no time.
        let mut trial = Vec::<u8>::new();
        let outcome = trial.try_reserve_exact(bytes.saturating_add(SLACK));
        std::hint::black_box(&mut trial);
        outcome.map_err(|_| {
            format!(
                "there is not enough memory to read this, which needs {} MiB more",
                bytes.saturating_add(SLACK) >> 20
            )
        })
    }
}
