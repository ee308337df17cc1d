//! `--verbose`: the library's log on standard error, and the total time of each phase.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use log::LevelFilter;

/// A search runs millions of short phases. After this many lines, only those of `NOTABLE_SECONDS` are shown.
const FULL_LINES: usize = 500;
const NOTABLE_SECONDS: f64 = 0.01;

/// The runs and seconds of each phase.
static TOTALS: Mutex<BTreeMap<String, (usize, f64)>> = Mutex::new(BTreeMap::new());

pub fn listen() {
    let (start, lines) = (Instant::now(), AtomicUsize::new(0));
    let format = move |output: &mut env_logger::fmt::Formatter, record: &log::Record| {
        let value = |key: &str| record.key_values().get(key.into());
        let elapsed = start.elapsed().as_secs_f64();
        let Some((phase, seconds)) = value("phase").zip(value("seconds").and_then(|seconds| seconds.to_f64())) else {
            return writeln!(output, "{elapsed:9.3}  {}", record.args());
        };
        let mut totals = TOTALS.lock().unwrap_or_else(PoisonError::into_inner);
        let total = totals.entry(phase.to_string()).or_default();
        *total = (total.0 + 1, total.1 + seconds);
        if lines.fetch_add(1, Ordering::Relaxed) < FULL_LINES || seconds >= NOTABLE_SECONDS {
            writeln!(output, "{elapsed:9.3}  {} ({seconds:.3} s)", record.args())?;
        }
        Ok(())
    };
    env_logger::Builder::new().filter_module("hedgerow", LevelFilter::Debug).format(format).init();
}

/// Phases may nest or run side by side, so the totals can exceed the wall time.
pub fn log_totals() {
    let mut totals = Vec::from_iter(std::mem::take(&mut *TOTALS.lock().unwrap_or_else(PoisonError::into_inner)));
    totals.sort_by(|(_, first), (_, second)| second.1.total_cmp(&first.1));
    for (phase, (runs, seconds)) in totals {
        log::info!("total {seconds:9.3} s  {runs:7} x {phase}");
    }
}
