//! Does the runs, and appends each result to the journal.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use serde::Serialize;

use super::{Arguments, Run};
use crate::cli::limits::cancel_on_interrupt;
use crate::cli::settings::warn_if_idle;
use crate::cli::timed_reading::{self, Timed};
use crate::cli::{Failure, progress, warn};
use crate::families::interface::{AnyInstance, Price};
use crate::render::{Answer, FORMAT_VERSION};
use crate::study::batch::{Journal, Tag};
use crate::{Cancel, Status};

type LoadedInstance = Timed<Box<dyn AnyInstance>>;

/// An instance, read by the first run that needs it and dropped by the last.
#[derive(Default)]
struct CachedInstance {
    instance: Option<Result<Arc<LoadedInstance>, Failure>>,
    runs_left: usize,
}

/// The journal, and a count of what this process has added to it.
pub struct BatchLog {
    pub journal: Journal,
    /// The last error on record for each key, which is not written twice.
    pub errors: HashMap<String, String>,
    pub solved: usize,
    pub failures: Vec<Failure>,
    pub write_error: Option<std::io::Error>,
}

/// Each thread takes runs until none are left, and then helps inside those that are still going. Runs are not
/// jobs of the pool, or a thread that waits inside one run could start another and delay the first.
pub(super) fn work(
    arguments: &Arguments,
    files: &[PathBuf],
    runs: &[Run],
    log: &Mutex<BatchLog>,
) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.limits.threads_or_zero())
        .build()
        .map_err(|error| Failure::Other(error.to_string()))?;
    let mut cache: Vec<CachedInstance> = files.iter().map(|_| CachedInstance::default()).collect();
    runs.iter().for_each(|run| cache[run.file].runs_left += 1);
    let cache: Vec<_> = cache.into_iter().map(Mutex::new).collect();
    let (cancel, bar, next) = (cancel_on_interrupt(), progress::counter(runs.len()), AtomicUsize::new(0));
    let instance_of = |run: &Run| {
        let mut cached = cache[run.file].lock().unwrap_or_else(PoisonError::into_inner);
        let load = || {
            let input = arguments.instance.input(&files[run.file]);
            let instance = timed_reading::load(input, &arguments.model, &arguments.limits, Instant::now(), &cancel)
                .inspect_err(|failure| warn(failure))?;
            let last = &runs[runs.partition_point(|other| other.file <= run.file) - 1];
            instance.iter().for_each(|instance| warn_if_idle(&[last.setting], instance.network()));
            Ok(Arc::new(instance))
        };
        let instance =
            cached.instance.take().unwrap_or_else(|| if bar.is_hidden() { load() } else { bar.suspend(load) });
        cached.runs_left -= 1;
        cached.instance = (cached.runs_left > 0).then(|| instance.clone());
        instance
    };
    pool.broadcast(|_| {
        while let Some(run) = runs.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !cancel.is_cancelled()) {
            bar.set_message(run.tag.name.clone());
            let outcome =
                instance_of(run).and_then(|instance| line_of(arguments, run, &files[run.file], &instance, &cancel));
            let mut log = log.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = log.record(run, &files[run.file], outcome) {
                log.write_error = Some(error);
                cancel.cancel();
            }
            bar.inc(1);
        }
    });
    bar.finish_and_clear();
    Ok(())
}

/// The line for a run, or `None` if it was interrupted and must be done again.
fn line_of(
    arguments: &Arguments,
    run: &Run,
    path: &Path,
    instance: &LoadedInstance,
    cancel: &Cancel,
) -> Result<Option<Vec<u8>>, Failure> {
    #[derive(Serialize)]
    struct Line<'a, 'b> {
        #[serde(flatten)]
        answer: Answer<'b>,
        #[serde(skip_serializing_if = "Option::is_none")]
        price_percent: Option<f64>,
        batch: &'a Tag,
    }
    let source = arguments.instance.source(path);
    let line = |answer: Answer, price_percent| {
        let line = serde_json::to_vec(&Line { answer, price_percent, batch: &run.tag });
        line.map(Some).map_err(|error| Failure::Other(error.to_string()))
    };
    let instance = match instance {
        Ok(instance) => instance,
        Err(stopped) if stopped.status == Status::Interrupted => return Ok(None),
        Err(stopped) => {
            return stopped.with_answer(&source, &run.setting, &arguments.model, |answer| line(answer, None));
        }
    };
    let problem = instance.pose(&arguments.model.request(&source, run.setting)).map_err(Failure::Input)?;
    let start = Instant::now();
    let options = || arguments.limits.options(start, cancel).with_threads(0).with_method(arguments.method.chosen);
    let solution = problem.solve(&options())?;
    let answer = Answer { source: &source, description: solution.describe() };
    match solution.price(&options)? {
        _ if answer.description.headline.status == Status::Interrupted => Ok(None),
        Price::Solved(_) if cancel.is_cancelled() => Ok(None),
        Price::Solved(percent) => line(answer, percent),
        Price::FromOtherRuns => line(answer, None),
    }
}

impl BatchLog {
    fn record(&mut self, run: &Run, path: &Path, outcome: Result<Option<Vec<u8>>, Failure>) -> std::io::Result<()> {
        match outcome {
            Ok(None) => {}
            Ok(Some(line)) => {
                self.journal.append(&[&line, &b"\n"[..]].concat())?;
                self.solved += 1;
            }
            Err(failure) => {
                let (error, tag) = (failure.to_string(), &run.tag);
                if self.errors.get(&tag.key) != Some(&error) {
                    let line = serde_json::json!({
                        "format_version": FORMAT_VERSION, "instance": path.display().to_string(), "gamma_edges": tag.gamma_edges,
                        "gamma_nodes": tag.gamma_nodes, "status": "error", "error": error, "batch": tag,
                    });
                    self.journal.append(format!("{line}\n").as_bytes())?;
                }
                self.failures.push(failure);
            }
        }
        Ok(())
    }
}
