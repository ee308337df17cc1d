//! `hedgerow batch`: lists the runs, leaves out those that the results file has, and does the rest.

mod work;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::destination::Destination;
use super::limits::{LimitArguments, MethodArgument};
use super::model::ModelArguments;
use super::reading::InstanceArguments;
use super::settings::ListArguments;
use super::{Failure, print};
use crate::families::interface::Setting;
use crate::render::FORMAT_VERSION;
use crate::render::wording::{counted, limit_text};
use crate::study::batch::{Journal, RunManifest, Tag, check_existence, digest, instance_files, instance_name};
use work::{BatchLog, work};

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
    #[command(flatten)]
    method: MethodArgument,
    #[command(flatten)]
    lists: ListArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    model: ModelArguments,
}

struct Run {
    file: usize,
    setting: Setting,
    tag: Tag,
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
    let mut files = instance_files(&arguments.files, arguments.instance.file.has_prizes(), arguments.model.tables())
        .map_err(Failure::Input)?;
    files
        .retain(|file| arguments.files.contains(file) || file.canonicalize().map_or(true, |file| !own.contains(&file)));
    let inputs: Vec<_> = files.iter().flat_map(|file| arguments.instance.file.inputs(file)).collect();
    check_existence(&inputs).map_err(Failure::Input)?;
    Destination::open(&arguments.output, &inputs)?;
    let (journal, records) = Journal::open(&arguments.output).map_err(Failure::Input)?;

    let runs: Vec<_> = (0..files.len()).flat_map(|file| runs_of(arguments, file, &files[file], &settings)).collect();
    let manifest =
        RunManifest { format_version: FORMAT_VERSION, runs: runs.iter().map(|run| run.tag.clone()).collect() };
    Destination::open(&RunManifest::path_beside(&arguments.output), &inputs)?
        .write(|file| Ok(serde_json::to_writer(file, &manifest)?))?;
    let (part, parts) = arguments.shard;
    let mut runs: Vec<_> = runs.into_iter().skip(part - 1).step_by(parts).collect();
    let (total, finished) = (
        runs.len(),
        records.iter().filter(|record| record.error.is_none()).map(|record| &record.batch.key).collect::<HashSet<_>>(),
    );
    runs.retain(|run| !finished.contains(&run.tag.key));

    let errors = records.iter().filter_map(|record| Some((record.batch.key.clone(), record.error.clone()?))).collect();
    let log = Mutex::new(BatchLog { journal, errors, solved: 0, failures: Vec::new(), write_error: None });
    work(arguments, &files, &runs, &log)?;
    let BatchLog { journal, solved, failures, write_error, .. } =
        log.into_inner().unwrap_or_else(PoisonError::into_inner);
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

fn runs_of(arguments: &Arguments, file: usize, path: &Path, settings: &[Setting]) -> Vec<Run> {
    let (reading, tables) = (&arguments.instance, arguments.instance.file.options());
    let (name, content) = (instance_name(path), digest("", &reading.file.files(path, arguments.model.tables())));
    let run = |&setting: &Setting| {
        let numbers = [("alpha", reading.alpha), ("beta", reading.beta), ("prize-scale", reading.scale.prize_scale)]
            .map(|(flag, value)| (flag, value.map(|value| value.to_string())));
        let problem = [
            ("objective", setting.objective.map(|objective| objective.name().to_owned())),
            ("budget", setting.budget.map(limit_text)),
            ("quota", setting.quota.map(limit_text)),
        ];
        let flags =
            numbers.into_iter().chain(reading.roots.iter().map(|root| ("root", Some(root.clone())))).chain(problem);
        let flags = flags.filter_map(|(flag, value)| Some(format!("--{flag} {}", value?)));
        let shape = setting.shape.flags().chain(reading.shape.flags().flags().collect::<Vec<_>>());
        let flags = flags.chain(shape.map(|(flag, value)| format!("--{flag} {value}").trim_end().to_owned()));
        // The contents of the layers are in the key already, and their folders depend on where the batch is run from.
        let map = tables.map.iter().flat_map(crate::MapOptions::flags);
        let map = map.map(|(flag, value)| format!("--{flag} {}", value.rsplit(['/', '\\']).next().unwrap_or_default()));
        let text = flags.chain(map).chain(arguments.model.typed()).collect::<Vec<_>>().join(" ");
        let (method, limits) = (arguments.method.chosen.to_string(), &arguments.limits);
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

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    parts
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or_else(|| "expected K/N with K from 1 to N".to_owned())
}
