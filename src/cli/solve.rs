//! `hedgerow solve`: reads one instance, solves it as its family does, and writes the answer.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use super::destination::{Destination, write_each};
use super::limits::{LimitArguments, MethodArgument, cancel_on_interrupt};
use super::model::ModelArguments;
use super::reading::InstanceArguments;
use super::settings::{ProblemArguments, warn_if_idle};
use super::timed_reading;
use super::{Failure, print, printed_format, progress, warn};
use crate::render::{Answer, FORMATS};

const SHORT_EXAMPLES: &str =
    "Example (--help has more, and the flags for arcs, forests, sizes, methods, columns and each model):
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot tree.svg";

const EXAMPLES: &str = "Examples:
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot tree.svg
  hedgerow solve data/town-edges.csv --prizes data/town-nodes.csv --gamma-edges 3 --budget 50%
  hedgerow solve data/grid.stp --alpha 0.05 --beta 0.05 --gamma-edges 5 --output tree.json
  hedgerow solve data/estate.stp
  hedgerow solve data/town.stp --periods 3 --period-budget 40000 --gap 1%";

/// Find the tree that is best in the worst case, and prove it
#[derive(clap::Args)]
#[command(after_help = SHORT_EXAMPLES, after_long_help = EXAMPLES)]
pub struct Arguments {
    /// An instance file, an edge table, or a folder with edges.csv and nodes.csv; - for standard input
    file: PathBuf,
    #[command(flatten)]
    method: MethodArgument,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    /// Save the answer as .json, .sol (DIMACS), .csv, .graphml or .dot; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw the network and the tree as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    model: ModelArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (start, inputs) = (Instant::now(), arguments.instance.file.inputs(&arguments.file));
    let outputs = Destination::open_each(&arguments.output, &FORMATS, &inputs)?;
    let plot = Destination::open_each(arguments.plot.as_slice(), &["svg"], &inputs)?;
    let (source, cancel) = (arguments.instance.source(&arguments.file), cancel_on_interrupt());
    let (input, setting) = (arguments.instance.input(&arguments.file), arguments.problem.setting());
    let instance = match timed_reading::load(input, &arguments.model, &arguments.limits, start, &cancel)? {
        Ok(instance) => instance,
        Err(stopped) => {
            let report = |answer: Answer| report_stop(arguments, &answer, outputs.into_iter().chain(plot));
            return stopped.with_answer(&source, &setting, &arguments.model, report);
        }
    };
    let problem = instance.pose(&arguments.model.request(&source, setting)).map_err(Failure::Input)?;
    let family = instance.family();
    if outputs.iter().any(|output| !family.formats.contains(&output.0)) {
        let (name, formats) = (family.name, family.formats.join(", ."));
        return Err(Failure::Input(format!("an answer of the model {name} can be saved as .{formats} only")));
    }
    warn_if_idle(&[setting], instance.network());
    let options = arguments.limits.options(start, &cancel).with_method(arguments.method.chosen);
    let solution = progress::with_bar(options, |options| problem.solve(options))?;
    let mut answer = Answer { source: &source, description: solution.describe() };
    answer.description.headline.elapsed = start.elapsed();

    // Only a .sol file records the threads, and counting the cores takes as long as a small solve.
    let is_counted = !outputs.is_empty() && arguments.method.chosen != crate::Method::MipFlow;
    let threads = if is_counted { arguments.limits.thread_count() } else { 1 };
    let render = |format: &str, output: &mut dyn Write| answer.write(format, threads, output);
    // The answer is printed even if saving fails, so that a long run is not lost.
    let saved = write_each(outputs.into_iter().chain(plot), render);
    print(|output| render(printed_format(arguments.json, false), output)).and(saved)
}

/// Without a network, only the summary and JSON can be written.
fn report_stop<'a>(
    arguments: &Arguments,
    answer: &Answer,
    outputs: impl Iterator<Item = (&'static str, Destination<'a>)>,
) -> Result<(), Failure> {
    let (files, others): (Vec<_>, Vec<_>) = outputs.partition(|output| output.0 == "json");
    others.iter().for_each(|output| warn(format!("no .{} file is written, as the instance was not read", output.0)));
    let saved = write_each(files, |format, output| answer.write(format, 1, output));
    print(|output| answer.write(printed_format(arguments.json, false), 1, output)).and(saved)
}
