//! The options that say how a solve works, what it may use, and when it stops.

use std::time::{Duration, Instant};

use clap::Args;

use super::values::{non_negative, share};
use super::warn;
use crate::base::memory;
use crate::{Cancel, Method, Options};

/// More threads than this are a typing error, and would take minutes to start.
const MOST_THREADS: i64 = 4096;

#[derive(Args, Clone, Copy)]
pub struct MethodArgument {
    /// How to solve; every method gives the same optimum
    #[arg(long = "method", value_name = "METHOD", value_enum, default_value_t, hide_short_help = true)]
    pub chosen: Method,
}

/// What a solve may use, and when it stops.
#[derive(Args, Clone)]
#[command(next_help_heading = "Limits")]
pub struct LimitArguments {
    /// Stop after this many seconds, with the best tree and a true bound
    #[arg(long, value_name = "SECONDS", value_parser = non_negative, allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Stop at this relative gap, as 0.01 or 1%
    #[arg(long, value_parser = share, allow_negative_numbers = true)]
    pub gap: Option<f64>,
    /// Worker threads; the answer does not depend on them [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    pub threads: Option<u16>,
}

impl LimitArguments {
    /// How many threads a solve may use.
    pub fn thread_count(&self) -> usize {
        match self.threads_or_zero() {
            0 => rayon::current_num_threads(),
            threads => threads,
        }
    }

    /// The threads that were asked for and that the address space has room for; 0 for all cores.
    pub fn threads_or_zero(&self) -> usize {
        let asked = self.threads.map(usize::from);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        memory::most_threads().map(|most| asked.unwrap_or_else(cores).min(most)).or(asked).unwrap_or(0)
    }

    /// The time limit counts from `start`, so that it includes reading.
    pub fn options(&self, start: Instant, cancel: &Cancel) -> Options {
        let options = Options::default()
            .with_gap(self.gap.unwrap_or(0.0))
            .with_threads(self.threads_or_zero())
            .with_cancel(cancel.clone());
        match self.remaining(start) {
            Some(limit) => options.with_time_limit(limit),
            None => options,
        }
    }

    pub fn remaining(&self, start: Instant) -> Option<Duration> {
        Some(Duration::try_from_secs_f64(self.time_limit?).ok()?.saturating_sub(start.elapsed()))
    }
}

/// The first Ctrl-C or termination signal stops the search; the second ends the process.
pub fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::new();
    let handle = cancel.clone();
    let stop = move || {
        if handle.is_cancelled() {
            crate::lp::exit_now(130);
        }
        handle.cancel();
    };
    if let Err(error) = crate::lp::keeping_hang_up_ignored(|| ctrlc::set_handler(stop)) {
        warn(format!("Ctrl-C will end the run without an answer: {error}"));
    }
    cancel
}
