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
    bar.set_message(format!(
        "best {}  bound {}  gap {}  solved {subproblems}",
        number(objective),
        number(bound),
        percent(gap)
    ));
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
