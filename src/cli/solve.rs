//! `hedgerow solve`: reads one instance, solves it as its family does, and writes the answer.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::decision::SamplingArguments;
use super::destination::{Destination, check_positions, write_each};
use super::evaluate::read_plan;
use super::limits::{LimitArguments, MethodArgument, cancel_on_interrupt};
use super::model::ModelArguments;
use super::reading::InstanceArguments;
use super::settings::{ProblemArguments, warn_if_idle};
use super::timed_reading;
use super::{Failure, print, printed_format, progress, warn};
use crate::families::interface::{AnyInstance, Setting};
use crate::model::Inquiry;
use crate::render::picture::missing_positions;
use crate::render::{Answer, FORMATS, NODE_TABLE, PICTURE_FORMATS};

const SHORT_EXAMPLES: &str =
    "Example (--help has more, and the flags for maps, arcs, forests, sizes, methods, columns and models):
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot tree.svg";

const EXAMPLES: &str = "Examples:
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot tree.svg
  hedgerow solve data/town-edges.csv --prizes data/town-nodes.csv --gamma-edges 3 --budget 50%
  hedgerow solve data/grid.stp --alpha 0.05 --beta 0.05 --gamma-edges 5 --output tree.json
  hedgerow solve data/village/streets.geojson --customers data/village/buildings.geojson \\
      --cost-per-metre 40..65 --customer-prize revenue --gamma-edges 5 --output plan.gpkg --plot plan.html
  hedgerow solve data/estate.stp
  hedgerow solve data/town.stp --periods 3 --period-budget 40000 --gap 1%";

/// Find the tree that is best in the worst case, and prove it
#[derive(clap::Args)]
#[command(after_help = SHORT_EXAMPLES, after_long_help = EXAMPLES)]
pub struct Arguments {
    /// An instance file, an edge table, a folder of tables or a map's streets; - for standard input
    file: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

// Also those of `evaluate` and `explain`.
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    method: MethodArgument,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    /// Save as .json, .csv, .xlsx, .geojson, .gpkg, .graphml, .dot or .sol; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Save a table of the tree's nodes and of all customers as .csv
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    nodes_output: Option<PathBuf>,
    /// Draw as .svg, .png, or an .html page to explore; may be repeated
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    sampling: SamplingArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    model: ModelArguments,
}

/// What the answer is to be.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Solve,
    /// The plan in this file.
    Evaluate(&'a Path),
    Explain(Inquiry),
}

pub fn run(Arguments { file, flags }: &Arguments) -> Result<(), Failure> {
    answer(file, flags, Task::Solve)
}

pub fn answer(file: &Path, arguments: &Flags, task: Task) -> Result<(), Failure> {
    let (start, mut inputs) = (Instant::now(), arguments.instance.file.inputs(file));
    let mut setting = Setting { sampling: arguments.sampling.sampling(), ..arguments.problem.setting() };
    match task {
        Task::Solve => {}
        Task::Evaluate(plan) => inputs.push(plan.to_owned()),
        Task::Explain(inquiry) => setting.inquiry = Some(inquiry),
    }
    let outputs = Destination::open_each(&arguments.output, &FORMATS, &inputs)?;
    let plot = Destination::open_each(&arguments.plot, &PICTURE_FORMATS, &inputs)?;
    let nodes = Destination::open_each(
        arguments.nodes_output.as_slice(),
        &["csv"],
        &[&inputs[..], &arguments.output].concat(),
    )?;
    let others = plot.into_iter().chain(nodes.into_iter().map(|(_, destination)| (NODE_TABLE, destination)));
    let (source, cancel) = (arguments.instance.source(file), cancel_on_interrupt());
    let input = arguments.instance.input(file);
    let instance: Arc<dyn AnyInstance> =
        match timed_reading::load(input, &arguments.model, &arguments.limits, start, &cancel)? {
            Ok(instance) => instance.into(),
            Err(stopped) => {
                let report = |answer: Answer| report_stop(arguments, &answer, outputs.into_iter().chain(others));
                return stopped.with_answer(&source, &setting, &arguments.model, report);
            }
        };
    let request = arguments.model.request(&source, setting);
    instance.pose(&request).map_err(Failure::Input)?;
    let family = instance.family();
    if outputs.iter().any(|output| !family.formats.contains(&output.0)) {
        let (name, formats) = (family.name, family.formats.join(", ."));
        return Err(Failure::Input(format!("an answer of the model {name} can be saved as .{formats} only")));
    }
    outputs.iter().try_for_each(|output| check_positions(output.0, instance.network()))?;
    arguments.plot.first().and_then(|_| missing_positions(instance.network())).into_iter().for_each(warn);
    warn_if_idle(&[setting], instance.network());
    let plan =
        if let Task::Evaluate(path) = task { Some(read_plan(path, instance.network(), &setting)?) } else { None };
    let options = arguments.limits.options(start, &cancel).with_method(arguments.method.chosen);
    let solution = progress::with_bar(options, |options| match &plan {
        Some(plan) => instance.evaluate(&request, plan, options),
        None => instance.answer(&request, options),
    })?;
    let mut answer = Answer { source: &source, description: solution.describe() };
    answer.description.headline.elapsed = start.elapsed();

    // Only a .sol file records the threads, and counting the cores takes as long as a small solve.
    let is_counted = !outputs.is_empty() && arguments.method.chosen != crate::Method::MipFlow;
    let threads = if is_counted { arguments.limits.thread_count() } else { 1 };
    let render = |format: &str, output: &mut dyn Write| answer.write(format, threads, output);
    // The answer is printed even if saving fails, so that a long run is not lost.
    let saved = write_each(outputs.into_iter().chain(others), render);
    print(|output| render(printed_format(arguments.json, false), output)).and(saved)
}

/// Without a network, only the summary and JSON can be written.
fn report_stop<'a>(
    arguments: &Flags,
    answer: &Answer,
    outputs: impl Iterator<Item = (&'static str, Destination<'a>)>,
) -> Result<(), Failure> {
    let (files, others): (Vec<_>, Vec<_>) = outputs.partition(|output| output.0 == "json");
    for (format, _) in others {
        warn(format!(
            "no .{} file is written, as the instance was not read",
            if format == NODE_TABLE { "csv" } else { format }
        ));
    }
    let saved = write_each(files, |format, output| answer.write(format, 1, output));
    print(|output| answer.write(printed_format(arguments.json, false), 1, output)).and(saved)
}
