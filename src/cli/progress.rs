//! Progress bars on standard error: the bounds of one solve, or the runs of many.

use std::io::IsTerminal;
use std::time::Duration;

use crossbeam::channel::{RecvTimeoutError, bounded};
use indicatif::{ProgressBar, ProgressStyle};

use crate::render::wording::{number, percent};
use crate::{Options, Progress};

const REDRAW: Duration = Duration::from_millis(100);
/// The bar is full when the gap has shrunk by this many powers of ten.
const DECADES: f64 = 6.0;
/// After this long, the line says how to stop short of a proof.
const LONG_PROOF: Duration = Duration::from_secs(5);

/// Runs `work`, showing its bounds on standard error if that is a terminal and no log goes there.
pub fn with_bar<Output>(options: Options, work: impl FnOnce(&Options) -> Output) -> Output {
    if !std::io::stderr().is_terminal() || log::log_enabled!(log::Level::Debug) {
        return work(&options);
    }
    let (sender, receiver) = bounded(1024);
    // A worker never waits for the display: an event that finds the queue full is dropped.
    let options = options.with_progress(move |progress| _ = sender.try_send(progress));
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style =
                ProgressStyle::with_template("{elapsed:>4} [{bar:16}] {wide_msg}").expect("the template is valid");
            let bar = ProgressBar::new(100).with_style(style.progress_chars("=> ")).with_message("reducing");
            loop {
                match receiver.recv_timeout(REDRAW) {
                    Ok(progress) => show(&bar, receiver.try_iter().last().unwrap_or(progress)),
                    Err(RecvTimeoutError::Timeout) => bar.tick(),
                    Err(RecvTimeoutError::Disconnected) => return bar.finish_and_clear(),
                }
            }
        });
        let output = work(&options);
        drop(options);
        output
    })
}

fn show(bar: &ProgressBar, Progress { objective, bound, subproblems }: Progress) {
    let Some(objective) = objective else { return bar.set_message(format!("no tree yet  bound {}", number(bound))) };
    let gap = if objective == bound { 0.0 } else { ((objective - bound) / objective).abs() };
    bar.set_position((-100.0 * gap.log10() / DECADES).clamp(0.0, 100.0) as u64);
    let note = match stopping_gap(gap).filter(|_| bar.elapsed() >= LONG_PROOF) {
        Some(stop) => format!("(--gap {stop}% would stop here)"),
        None => format!("solved {subproblems}"),
    };
    bar.set_message(format!("best {}  bound {}  gap {}  {note}", number(objective), number(bound), percent(gap)));
}

/// The least round percentage that is above a `gap`, unless the tree is still poor.
fn stopping_gap(gap: f64) -> Option<f64> {
    [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0].into_iter().find(|&stop| stop > 100.0 * gap)
}

/// A bar over `total` runs with an estimate, drawn only on a terminal.
pub fn counter(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {pos}/{len} runs, about {eta} left  {wide_msg}")
        .expect("the template is valid");
    let bar = ProgressBar::new(total as u64).with_style(style.progress_chars("=> "));
    if !bar.is_hidden() {
        bar.enable_steady_tick(REDRAW);
    }
    bar
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_proof_names_the_gap_that_would_stop_it() {
        let message = |elapsed: Duration, bound: f64| {
            let bar = ProgressBar::hidden().with_elapsed(elapsed);
            show(&bar, Progress { objective: Some(1000.0), bound, subproblems: 7 });
            bar.message()
        };
        assert!(message(LONG_PROOF, 999.4).ends_with("(--gap 0.1% would stop here)"));
        assert!(message(LONG_PROOF, 500.0).ends_with("solved 7"));
        assert!(message(Duration::ZERO, 999.4).ends_with("solved 7"));
    }
}
