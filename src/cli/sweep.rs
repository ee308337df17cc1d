//! `hedgerow sweep`: reads one instance, solves it in many settings, and writes the results.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use super::destination::{Destination, write_each};
use super::limits::{LimitArguments, MethodArgument, cancel_on_interrupt};
use super::settings::warn_if_idle;
use super::sweep_settings::SweepArguments;
use super::{Failure, print, printed_format, progress, timed_reading, warn};
use crate::io::input::Source;
use crate::render::picture::missing_positions;
use crate::render::{PICTURE_FORMATS, write_picture};
use crate::study::sweep::{Row, Solver, Sweep};
use crate::{Network, Problem, sweep};

const EXAMPLES: &str = "Examples:
  hedgerow sweep data/town.stp --gamma-edges 0,1,2,5,10 --gamma-nodes 0..6:2 --plot gamma.svg
  hedgerow sweep data/town.stp --gamma-edges 0,5 --budget 10%..100%:10 --plot budget.html
  hedgerow sweep data/town.stp --risk 5% --plot risk.svg
  hedgerow sweep data/town.stp --prize-scale 0.5,1,2 --plot sizes.svg";

/// Prove many settings of one instance at once, and show the price of robustness
///
/// The settings share reductions, trees and bounds. The time limit is for the whole sweep.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An instance file, an edge table, or a folder with edges.csv and nodes.csv; - for standard input
    file: PathBuf,
    #[command(flatten)]
    method: MethodArgument,
    /// Print one JSON object, whose results are the objects of solve
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print one CSV row for each setting
    #[arg(long)]
    csv: bool,
    /// Save the results as .json or .csv; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw the curve or the Gamma heat map as .svg or .png, or each tree with a slider as .html; may be repeated
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,
    #[command(flatten)]
    sweep: SweepArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (reading, study) = (&arguments.sweep.instance, arguments.sweep.study());
    let (start, inputs) = (Instant::now(), reading.file.inputs(&arguments.file));
    let outputs = Destination::open_each(&arguments.output, &["json", "csv"], &inputs)?;
    let plot = Destination::open_each(&arguments.plot, &PICTURE_FORMATS, &inputs)?;
    let (settings, input, cancel) =
        (arguments.sweep.settings()?, reading.input(&arguments.file), cancel_on_interrupt());
    let instances = match timed_reading::load_with(input, arguments.sweep.reader(), &arguments.limits, start, &cancel)?
    {
        Ok(instances) => instances,
        Err(stopped) => {
            let mut rows = Vec::new();
            for prize_scale in arguments.sweep.scales() {
                let instance = Arc::new((Source { prize_scale, ..reading.source(&arguments.file) }, Network::new()));
                for setting in &settings {
                    let (problem, solution) = stopped.solution(setting)?;
                    let (instance, price, simulation) = (instance.clone(), None, None);
                    rows.push(Row { instance, problem, solution, price, simulation, is_lowered: false });
                }
            }
            plot.iter()
                .for_each(|(format, _)| warn(format!("no .{format} file is written, as the instance was not read")));
            return show(arguments, &Sweep::new(&rows, study, start.elapsed()), outputs.into_iter());
        }
    };
    let network = &instances[instances.len() - 1].1.network;
    warn_if_idle(&settings, network);
    if plot.iter().any(|plot| plot.0 == "html") {
        missing_positions(network).into_iter().for_each(warn);
    }
    let options = || arguments.limits.options(start, &cancel).with_method(arguments.method.chosen);
    let solve_all = |network: &Network, problems: &[Problem]| {
        progress::with_bar(options(), |options| sweep(network, problems, options))
    };
    let rows = arguments.sweep.solve(instances, &Solver { solve_all: &solve_all, options: options() })?;
    show(arguments, &Sweep::new(&rows, study, start.elapsed()), outputs.into_iter().chain(plot))
}

fn show<'a>(
    arguments: &Arguments,
    results: &Sweep,
    outputs: impl Iterator<Item = (&'static str, Destination<'a>)>,
) -> Result<(), Failure> {
    let render = |format: &str, output: &mut dyn Write| match format {
        "json" => results.write_json(output),
        "csv" => results.table().write_csv(output),
        "svg" | "png" => write_picture(format, &results.chart()?, output),
        "html" => results.write_page(output),
        _ => results.write_text(output),
    };
    let saved = write_each(outputs, render);
    print(|output| render(printed_format(arguments.json, arguments.csv), output)).and(saved)
}
