use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use super::destination::{Destination, write_each};
use super::limits::{LimitArguments, cancel_on_interrupt};
use super::reading::InstanceArguments;
use super::settings::ProblemArguments;
use super::{Failure, print, printed_format, progress, summary};
use crate::io::answer::Answer;
use crate::io::tree_formats::Export;
use crate::report::drawing::Drawing;
use crate::{Method, Tree, solve};

const EXAMPLES: &str = "Examples:
  hedgerow solve data/town.stp --gamma-edges 3 --gamma-nodes 2 --plot tree.svg
  hedgerow solve data/town-edges.csv --prizes data/town-nodes.csv --gamma-edges 3 --budget 50%
  hedgerow solve data/grid.stp --alpha 0.05 --beta 0.05 --gamma-edges 5 --output tree.json";

/// Find the tree that is best in the worst case, and prove it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An STP file or an edge table; - for standard input
    file: PathBuf,
    /// How to solve; every method gives the same optimum
    #[arg(long, value_enum, default_value_t)]
    method: Method,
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
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (start, inputs) = (Instant::now(), arguments.instance.file.inputs(&arguments.file));
    let outputs = Destination::open_each(&arguments.output, &["json", "sol", "csv", "graphml", "dot", "gv"], &inputs)?;
    let plot = Destination::open_each(arguments.plot.as_slice(), &["svg"], &inputs)?;
    let (instance, source) = arguments.instance.load(&arguments.file)?;
    let (network, problem) = (&instance.network, arguments.problem.problem(&instance)?);
    let options = arguments.limits.options(start, &cancel_on_interrupt()).with_method(arguments.method);
    let mut solution = progress::with_bar(options, |options| solve(network, &problem, options))?;
    solution.elapsed = start.elapsed();

    let (no_tree, valuation) = (Tree::default(), solution.valuation.as_ref());
    let export = || Export {
        name: &source.instance,
        network,
        variant: problem.variant,
        tree: solution.tree.as_ref().unwrap_or(&no_tree),
        edge_deviations: valuation.iter().flat_map(|valuation| valuation.deviating_edges.clone()).collect(),
        node_deviations: valuation.iter().flat_map(|valuation| valuation.deviating_nodes.clone()).collect(),
        objective: solution.objective(),
        bound: solution.bound,
        seconds: solution.elapsed.as_secs_f64(),
    };
    let render = |format: &str, output: &mut dyn Write| match format {
        "json" => Answer::new(&source, network, &problem, &solution).write(output),
        "sol" => export().write_dimacs(output),
        "csv" => export().write_csv(output),
        "graphml" => export().write_graphml(output),
        "dot" | "gv" => export().write_dot(output),
        "svg" => output.write_all(Drawing::robust(&source.instance, network, &problem, &solution).svg()?.as_bytes()),
        _ => summary::write(output, network, &problem, &solution),
    };
    // The answer is printed even if saving fails, so that a long run is not lost.
    let saved = write_each(outputs.into_iter().chain(plot), render);
    print(|output| render(printed_format(arguments.json, false), output)).and(saved)
}
