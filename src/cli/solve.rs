use std::path::PathBuf;
use std::time::Instant;

use super::arguments::{InstanceArguments, LimitArguments, ProblemArguments, cancel_on_interrupt};
use super::destination::Destination;
use super::{Failure, print, progress, summary};
use crate::io::answer::Answer;

use crate::{Method, solve};

const EXAMPLES: &str = "Examples:
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2
  hedgerow solve data/grid.stp --alpha 0.05 --beta 0.05 --gamma-edges 5 --output tree.json";

/// Find the tree that is best in the worst case, and prove it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance, in STP format; - for standard input
    file: PathBuf,
    /// How to solve; every method gives the same optimum
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    /// Save the JSON answer to this file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let start = Instant::now();
    let (instance, source) = arguments.instance.load(&arguments.file)?;
    let problem = arguments.problem.problem(&instance)?;
    let destination =
        arguments.output.as_deref().map(|path| Destination::open(path, &[&arguments.file])).transpose()?;
    let options = arguments.limits.options(start, &cancel_on_interrupt()).with_method(arguments.method);
    let network = &instance.network;
    let mut solution = progress::with_bar(options, |options| solve(network, &problem, options))?;
    solution.elapsed = start.elapsed();

    let answer = || Answer::new(&source, network, &problem, &solution);
    // The answer is printed even if saving fails, so that a long run is not lost.
    let saved = destination.map_or(Ok(()), |destination| destination.write(|file| answer().write(file)));
    print(
        |output| {
            if arguments.json { answer().write(output) } else { summary::write(output, network, &problem, &solution) }
        },
    )?;
    saved
}
