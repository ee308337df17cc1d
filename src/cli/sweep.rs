//! `hedgerow sweep`: the settings that were asked for, and those that their prices of robustness need.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use super::destination::{Destination, write_each};
use super::limits::{LimitArguments, MethodArgument, cancel_on_interrupt};
use super::reading::InstanceArguments;
use super::settings::{ListArguments, robust_problem, warn_if_idle};
use super::{Failure, print, printed_format, progress, timed_reading, warn};
use crate::families::interface::Setting;
use crate::families::prize_tree::price_of_robustness::with_nominal_budget;
use crate::io::input::Input;
use crate::render::picture::missing_positions;
use crate::render::{PICTURE_FORMATS, write_picture};
use crate::study::sweep::{Sweep, nominal_answers};
use crate::{Instance, Problem, Solution, SolveError, sweep};

const EXAMPLES: &str = "Examples:
  hedgerow sweep data/town.stp --gamma-edges 0,1,2,5,10 --gamma-nodes 0..6:2 --plot gamma.svg
  hedgerow sweep data/town.stp --gamma-edges 0,5 --budget 10%..100%:10 --plot budget.html";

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
    lists: ListArguments,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (start, inputs) = (Instant::now(), arguments.instance.file.inputs(&arguments.file));
    let outputs = Destination::open_each(&arguments.output, &["json", "csv"], &inputs)?;
    let plot = Destination::open_each(&arguments.plot, &PICTURE_FORMATS, &inputs)?;
    let settings = arguments.lists.settings()?;
    let (source, cancel) = (arguments.instance.source(&arguments.file), cancel_on_interrupt());
    let input = arguments.instance.input(&arguments.file);
    let instance = match timed_reading::load_with(input, Input::take_instance, &arguments.limits, start, &cancel)? {
        Ok(instance) => instance,
        Err(stopped) => {
            let (problems, solutions): (Vec<_>, Vec<_>) =
                settings.iter().map(|setting| stopped.solution(setting)).collect::<Result<_, _>>()?;
            plot.iter()
                .for_each(|(format, _)| warn(format!("no .{format} file is written, as the instance was not read")));
            let results = Sweep::new(&source, &stopped.network, &problems, &solutions, settings.len(), start.elapsed());
            return show(arguments, &results, outputs.into_iter());
        }
    };
    warn_if_idle(&settings, &instance.network);
    if plot.iter().any(|plot| plot.0 == "html") {
        missing_positions(&instance.network).into_iter().for_each(warn);
    }
    let solve_all = |problems: &[Problem]| {
        let options = arguments.limits.options(start, &cancel).with_method(arguments.method.chosen);
        progress::with_bar(options, |options| sweep(&instance.network, problems, options))
    };
    let (problems, solutions) = solve_with_prices(&settings, &instance, solve_all)?;

    let results = Sweep::new(&source, &instance.network, &problems, &solutions, settings.len(), start.elapsed());
    show(arguments, &results, outputs.into_iter().chain(plot))
}

/// The settings' problems and their solutions, followed by those that only the prices need.
pub fn solve_with_prices(
    settings: &[Setting],
    instance: &Instance,
    solve_all: impl Fn(&[Problem]) -> Result<Vec<Solution>, SolveError>,
) -> Result<(Vec<Problem>, Vec<Solution>), Failure> {
    let mut problems =
        settings.iter().map(|setting| robust_problem(setting, instance)).collect::<Result<Vec<_>, _>>()?;
    // Prices are relative to Gamma 0, which is solved too if it was not asked for.
    for index in 0..settings.len() {
        let nominal = problems[index].nominal();
        if (index == 0 || problems[index - 1].variant != nominal.variant) && !problems.contains(&nominal) {
            problems.push(nominal);
        }
    }
    let mut solutions = solve_all(&problems)?;
    let for_prices: Vec<_> = {
        let nominal = nominal_answers(&problems, &solutions);
        problems.iter().filter_map(|problem| with_nominal_budget(problem, nominal(problem)?)).collect()
    };
    if !for_prices.is_empty() {
        solutions.extend(solve_all(&for_prices)?);
        problems.extend(for_prices);
    }
    Ok((problems, solutions))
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
