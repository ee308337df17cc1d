//! `hedgerow generate`: a random instance, or random deviations for a given one.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::destination::Destination;
use super::generate_tables::ModelTables;
use super::reading::FileArguments;
use super::values::non_negative;
use super::{Failure, print};
use crate::Instance;
use crate::generate::{self, GraphKind, Spread};
use crate::io::{MOST_NODES, stp_writer};

const EXAMPLES: &str = "Examples:
  hedgerow generate series-parallel --nodes 100000 --seed 1 --output gas.stp
  hedgerow generate from data/grid.stp --alpha 0.5 --beta 0.2 --seed 1
  hedgerow generate regret --nodes 40 --tree steiner --output instance/";

/// Write a random instance with intervals, in STP format, or a folder with a model's tables
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    shape: Shape,
    /// The same seed gives the same instance
    #[arg(long, global = true, default_value_t = 0)]
    seed: u64,
    /// Each cost's deviation is uniform up to this share of it
    #[arg(long, global = true, value_name = "A", default_value_t = 0.3, value_parser = non_negative, allow_negative_numbers = true)]
    alpha: f64,
    /// Each prize's deviation is uniform up to this share of it
    #[arg(long, global = true, value_name = "B", default_value_t = 0.3, value_parser = non_negative, allow_negative_numbers = true)]
    beta: f64,
    /// Write to this file instead of standard output; for a model's tables, to this new folder
    #[arg(long, short, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Shape {
    /// Each node hangs on a random earlier one
    Tree(Size),
    /// Each node joins both ends of a random edge
    TwoTree(Size),
    /// Each node splits a random edge, or makes a path beside it
    SeriesParallel(Size),
    /// Random points and their Delaunay triangulation; costs are lengths
    Geometric(Size),
    /// A square lattice with random costs
    Grid(Size),
    /// Add random deviations to an instance without intervals
    From {
        /// The instance
        file: PathBuf,
        #[command(flatten)]
        reading: Box<FileArguments>,
    },
    #[command(flatten)]
    Model(ModelTables),
}

#[derive(Args)]
struct Size {
    /// The number of nodes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_NODES))]
    nodes: u64,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (seed, spread) = (arguments.seed, Spread { alpha: arguments.alpha, beta: arguments.beta });
    let random = |kind, size: &Size| {
        generate::network(kind, size.nodes as usize, spread, seed)
            .map(|network| (Instance::new(network, false), Vec::new()))
    };
    let (instance, inputs) = match &arguments.shape {
        Shape::Tree(size) => random(GraphKind::Tree, size)?,
        Shape::TwoTree(size) => random(GraphKind::TwoTree, size)?,
        Shape::SeriesParallel(size) => random(GraphKind::SeriesParallel, size)?,
        Shape::Geometric(size) => random(GraphKind::Geometric, size)?,
        Shape::Grid(size) => random(GraphKind::Grid, size)?,
        Shape::Model(tables) => return tables.write(seed, arguments.output.as_deref()),
        Shape::From { file, reading } => {
            let mut instance = reading.read(file)?;
            FileArguments::check_is_plain(&instance)?;
            generate::add_deviations(&mut instance.network, spread, seed)
                .map_err(|error| Failure::Input(format!("{}: {error}", file.display())))?;
            (instance, reading.inputs(file))
        }
    };
    let remark = format!("Generated with seed {seed}, alpha {} and beta {}.", spread.alpha, spread.beta);
    let content = |output: &mut dyn std::io::Write| stp_writer::write(output, &instance, &remark);
    match &arguments.output {
        Some(path) => Destination::open(path, &inputs)?.write(content),
        None => print(content),
    }
}
