use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use serde::Serialize;

use super::destination::Destination;
use super::limits::{LimitArguments, cancel_on_interrupt};
use super::question::{PeriodArguments, Question};
use super::reading::InstanceArguments;
use super::settings::{ListArguments, ProblemArguments, warn_if_idle};
use super::{Failure, print, progress, warn};
use crate::batch::{Journal, Plan, Tag, digest, instance_files, instance_name};
use crate::io::answer::{Answer, FORMAT_VERSION};
use crate::report::figures::{counted, limit_text};
use crate::{Cancel, Instance, Method, Status};

const EXAMPLES: &str = "Examples:
  hedgerow batch data/town.stp --gamma-edges 0,2,5 --gamma-nodes 0..4:2 --output results.jsonl
  hedgerow batch instances/ --alpha 0.05 --gamma-edges 0,5 --time-limit 60 --shard 2/8 --output results-2.jsonl";

/// Solve many instances in many settings; the same command resumes after any interruption
///
/// Each result is appended as one line when it is done. The time limit is for each run. Exit 2 means
/// that some instance was bad, and 1 that the batch did not finish.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Instances, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The results, one JSON object a line
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// Do only the K-th of N equal parts of the runs, K from 1
    #[arg(long, value_name = "K/N", value_parser = shard, default_value = "1/1")]
    shard: (usize, usize),
    /// How to solve; every method gives the same optimum
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    #[command(flatten)]
    lists: ListArguments,
    #[command(flatten)]
    periods: PeriodArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

struct Run {
    file: usize,
    setting: ProblemArguments,
    tag: Tag,
}

/// An instance, read by the first run that needs it and dropped by the last.
#[derive(Default)]
struct Shelf {
    instance: Option<Result<Arc<Instance>, Failure>>,
    runs_left: usize,
}

struct Ledger {
    journal: Journal,
    /// The last error on record for each key, which is not written twice.
    errors: HashMap<String, String>,
    solved: usize,
    failures: Vec<Failure>,
    write_error: Option<std::io::Error>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments.lists.settings()?;
    let own: Vec<_> = arguments
        .instance
        .file
        .options()
        .prizes
        .iter()
        .chain([&arguments.output])
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    let mut files = instance_files(&arguments.files).map_err(Failure::Input)?;
    files
        .retain(|file| arguments.files.contains(file) || file.canonicalize().map_or(true, |file| !own.contains(&file)));
    let inputs: Vec<_> = files.iter().flat_map(|file| arguments.instance.file.inputs(file)).collect();
    Destination::open(&arguments.output, &inputs)?;
    let (journal, records) = Journal::open(&arguments.output).map_err(Failure::Input)?;

    let runs: Vec<_> = (0..files.len()).flat_map(|file| runs_of(arguments, file, &files[file], &settings)).collect();
    let plan = Plan { format_version: FORMAT_VERSION, runs: runs.iter().map(|run| run.tag.clone()).collect() };
    Destination::open(&Plan::path_beside(&arguments.output), &inputs)?
        .write(|file| Ok(serde_json::to_writer(file, &plan)?))?;
    let (part, parts) = arguments.shard;
    let mut runs: Vec<_> = runs.into_iter().skip(part - 1).step_by(parts).collect();
    let (total, finished) = (
        runs.len(),
        records.iter().filter(|record| record.error.is_none()).map(|record| &record.batch.key).collect::<HashSet<_>>(),
    );
    runs.retain(|run| !finished.contains(&run.tag.key));

    let errors = records.iter().filter_map(|record| Some((record.batch.key.clone(), record.error.clone()?))).collect();
    let ledger = Mutex::new(Ledger { journal, errors, solved: 0, failures: Vec::new(), write_error: None });
    work(arguments, &files, &runs, &ledger)?;
    let Ledger { journal, solved, failures, write_error, .. } =
        ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
    let write_error = write_error.or(journal.close().err());
    let left = runs.len() - solved - failures.len();
    print(|output| {
        writeln!(
            output,
            "{}: {solved} solved, {} done before, {} failed, {left} left",
            counted(total, "run"),
            total - runs.len(),
            failures.len()
        )
    })?;
    let failed = format!("{} failed; the errors are in {}", counted(failures.len(), "run"), arguments.output.display());
    match write_error {
        Some(error) => Err(Failure::Other(format!(
            "cannot write {}: {error}; run the same command again to resume",
            arguments.output.display()
        ))),
        None if left > 0 => Err(Failure::Other("interrupted; run the same command again to resume".to_owned())),
        None if failures.iter().any(|failure| matches!(failure, Failure::Other(_))) => Err(Failure::Other(failed)),
        None if !failures.is_empty() => Err(Failure::Input(failed)),
        None => Ok(()),
    }
}

fn runs_of(arguments: &Arguments, file: usize, path: &std::path::Path, settings: &[ProblemArguments]) -> Vec<Run> {
    let (reading, tables) = (&arguments.instance, arguments.instance.file.options());
    let (name, content) = (instance_name(path), digest("", &reading.file.inputs(path)));
    let run = |&setting: &ProblemArguments| {
        let numbers = [("alpha", reading.alpha), ("beta", reading.beta), ("prize-scale", reading.prize_scale)]
            .map(|(flag, value)| (flag, value.map(|value| value.to_string())));
        let problem = [
            ("objective", setting.objective.map(|objective| objective.name().to_owned())),
            ("budget", setting.budget.map(limit_text)),
            ("quota", setting.quota.map(limit_text)),
        ];
        let flags = numbers
            .into_iter()
            .chain(reading.roots.iter().map(|root| ("root", Some(root.clone()))))
            .chain(problem)
            .chain(arguments.periods.flags());
        let text = flags.filter_map(|(flag, value)| Some(format!("--{flag} {}", value?))).collect::<Vec<_>>().join(" ");
        let (method, limits) = (arguments.method.to_string(), &arguments.limits);
        let decimal = tables.decimal.map(|decimal| decimal == crate::Decimal::Point);
        let identity = serde_json::json!([
            name,
            content,
            text,
            method,
            setting.gamma_edges,
            setting.gamma_nodes,
            limits.time_limit,
            limits.gap,
            tables.edge_columns,
            tables.node_columns,
            decimal
        ]);
        let key = digest(&identity.to_string(), &[]);
        Run {
            file,
            setting,
            tag: Tag {
                key,
                name: name.clone(),
                content: content.clone(),
                setting: text,
                method,
                gamma_edges: setting.gamma_edges,
                gamma_nodes: setting.gamma_nodes,
            },
        }
    };
    settings.iter().map(run).collect()
}

/// Each thread of the one pool takes runs until none are left, and then helps with the boxes of
/// those still going. A thread never starts a second run while its first is waiting.
fn work(arguments: &Arguments, files: &[PathBuf], runs: &[Run], ledger: &Mutex<Ledger>) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.limits.threads.map_or(0, usize::from))
        .build()
        .map_err(|error| Failure::Other(error.to_string()))?;
    let mut shelves: Vec<Shelf> = files.iter().map(|_| Shelf::default()).collect();
    runs.iter().for_each(|run| shelves[run.file].runs_left += 1);
    let shelves: Vec<_> = shelves.into_iter().map(Mutex::new).collect();
    let (cancel, bar, next) = (cancel_on_interrupt(), progress::counter(runs.len()), AtomicUsize::new(0));
    let borrow = |run: &Run| {
        let mut shelf = shelves[run.file].lock().unwrap_or_else(PoisonError::into_inner);
        let load = || {
            let (instance, _) = arguments.instance.load(&files[run.file]).inspect_err(|failure| warn(failure))?;
            warn_if_idle(&[runs[runs.partition_point(|other| other.file <= run.file) - 1].setting], &instance);
            Ok(Arc::new(instance))
        };
        let instance =
            shelf.instance.take().unwrap_or_else(|| if bar.is_hidden() { load() } else { bar.suspend(load) });
        shelf.runs_left -= 1;
        shelf.instance = (shelf.runs_left > 0).then(|| instance.clone());
        instance
    };
    pool.broadcast(|_| {
        while let Some(run) = runs.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !cancel.is_cancelled()) {
            bar.set_message(run.tag.name.clone());
            let outcome =
                borrow(run).and_then(|instance| line_of(arguments, run, &files[run.file], &instance, &cancel));
            let mut ledger = ledger.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = ledger.enter(run, &files[run.file], outcome) {
                ledger.write_error = Some(error);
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
    path: &std::path::Path,
    instance: &Instance,
    cancel: &Cancel,
) -> Result<Option<Vec<u8>>, Failure> {
    #[derive(Serialize)]
    struct Line<'a> {
        #[serde(flatten)]
        answer: Answer<'a>,
        batch: &'a Tag,
    }
    let source = arguments.instance.source(path);
    let question = Question::new(instance, &source, &run.setting, &arguments.periods)?;
    let reply = question.ask(
        instance,
        &arguments.limits.options(Instant::now(), cancel).with_threads(0).with_method(arguments.method),
    )?;
    let line = Line { answer: reply.answer(&source, instance), batch: &run.tag };
    let is_finished = line.answer.figures.status != Status::Interrupted.to_string();
    is_finished.then(|| serde_json::to_vec(&line)).transpose().map_err(|error| Failure::Other(error.to_string()))
}

impl Ledger {
    fn enter(
        &mut self,
        run: &Run,
        path: &std::path::Path,
        outcome: Result<Option<Vec<u8>>, Failure>,
    ) -> std::io::Result<()> {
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

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    parts
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or_else(|| "expected K/N with K from 1 to N".to_owned())
}
