//! Timed steps of a solve, for the `log` crate. Unless the caller listens, not even the clock is read.

use std::fmt::Arguments;
use std::time::Instant;

pub struct Phase {
    name: &'static str,
    start: Option<Instant>,
}

impl Phase {
    pub fn start(name: &'static str) -> Self {
        Self { name, start: log::log_enabled!(target: "hedgerow", log::Level::Debug).then(Instant::now) }
    }

    /// Logs the result, with the keys `phase` and `seconds`.
    pub fn end(self, result: Arguments) {
        if let Some(start) = self.start {
            let (phase, seconds) = (self.name, start.elapsed().as_secs_f64());
            log::debug!(target: "hedgerow", phase, seconds; "{phase}: {result}");
        }
    }
}
