//! `hedgerow compare`: several methods on the same instances, one run at a time.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::destination::{Destination, write_each};
use super::limits::{LimitArguments, cancel_on_interrupt};
use super::model::ModelArguments;
use super::reading::InstanceArguments;
use super::settings::{ProblemArguments, warn_if_idle};
use super::{Failure, print, progress, timed_reading, warn};
use crate::study::compare::{Comparison, MethodRun};
use crate::{Cancel, Method, SolveError};

const EXAMPLES: &str = "Example:
  hedgerow compare data/town.stp --gamma-edges 3 --gamma-nodes 2 \\
      --methods lemma,mip-compact,mip-flow --threads 1 --time-limit 60 --plot profile.svg";

/// Run several methods on the same instances, and compare them; exit 1 if proved optima differ
///
/// Runs take turns, so they never compete for a core. mip-flow uses one thread; give --threads 1
/// to hold the others to the same. Times exclude reading, which has the time limit to itself.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Instances, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The methods; ratios are against the first
    #[arg(long, value_enum, value_delimiter = ',', default_value = "lemma,mip-compact")]
    methods: Vec<Method>,
    /// Print one JSON object instead of the tables
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print the runs as CSV instead of the tables
    #[arg(long)]
    csv: bool,
    /// Save the runs, as .csv or .json; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw the performance profile as .svg or .png
    #[arg(long, value_name = "FILE", visible_alias = "profile")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    model: ModelArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = crate::study::batch::instance_files(
        &arguments.files,
        arguments.instance.file.has_prizes(),
        arguments.model.tables(),
    )
    .map_err(Failure::Input)?;
    let inputs: Vec<_> = files.iter().flat_map(|file| arguments.instance.file.inputs(file)).collect();
    crate::study::batch::check_existence(&inputs).map_err(Failure::Input)?;
    let outputs = Destination::open_each(&arguments.output, &["csv", "json"], &inputs)?;
    let plot = Destination::open_each(arguments.plot.as_slice(), &["svg", "png"], &inputs)?;
    let (cancel, bar) = (cancel_on_interrupt(), progress::counter(files.len() * arguments.methods.len()));
    let mut comparison = Comparison::new(arguments.methods.iter().map(Method::to_string).collect());
    let mut failure = None;
    for file in files.iter().take_while(|_| !cancel.is_cancelled()) {
        match compare(arguments, file, &cancel, &bar) {
            Ok(runs) => comparison.instances.push(runs),
            Err(error) if files.len() == 1 => return Err(error),
            Err(error) => {
                bar.suspend(|| warn(&error));
                failure = Some(error);
            }
        }
    }
    bar.finish_and_clear();

    let render = |format: &str, output: &mut dyn std::io::Write| match format {
        "json" => comparison.write_json(output),
        "csv" => comparison.runs().write_csv(output),
        "svg" | "png" => crate::render::write_picture(format, &comparison.profile()?, output),
        _ => comparison.write_text(output),
    };
    print(|output| render(super::printed_format(arguments.json, arguments.csv), output))?;
    write_each(outputs.into_iter().chain(plot), render)?;
    match comparison.contradictions() {
        contradictions if contradictions.is_empty() => failure.map_or(Ok(()), Err),
        contradictions => Err(Failure::Other(format!(
            "THE METHODS DISAGREE, so one of them is wrong:\n{}",
            contradictions.join("\n")
        ))),
    }
}

fn compare(
    arguments: &Arguments,
    file: &Path,
    cancel: &Cancel,
    bar: &indicatif::ProgressBar,
) -> Result<Vec<MethodRun>, Failure> {
    let source = arguments.instance.source(file);
    let (input, setting) = (arguments.instance.input(file), arguments.problem.setting());
    let instance = match timed_reading::load(input, &arguments.model, &arguments.limits, Instant::now(), cancel)? {
        Ok(instance) => instance,
        Err(stopped) => {
            return stopped.with_answer(&source, &setting, &arguments.model, |answer| {
                let run = |&method: &Method| MethodRun::new(&source.instance, method, &answer.description.headline);
                Ok(arguments.methods.iter().map(run).collect())
            });
        }
    };
    let problem = instance.pose(&arguments.model.request(&source, setting)).map_err(Failure::Input)?;
    warn_if_idle(&[setting], instance.network());
    let run = |&method: &Method| {
        bar.set_message(format!("{method} on {}", source.instance));
        let outcome = problem.solve(&arguments.limits.options(Instant::now(), cancel).with_method(method));
        bar.inc(1);
        match outcome {
            Ok(solution) => Ok(MethodRun::new(&source.instance, method, &solution.describe().headline)),
            Err(SolveError::Unsuitable(reason)) => {
                bar.suspend(|| warn(format!("{}: {reason}", source.instance)));
                Ok(MethodRun::refused(&source.instance, method))
            }
            Err(error) => Err(error.into()),
        }
    };
    arguments.methods.iter().map(run).collect()
}
