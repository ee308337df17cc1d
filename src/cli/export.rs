use std::path::PathBuf;

use super::Failure;
use super::destination::{Destination, extension};
use super::reading::InstanceArguments;
use super::settings::{ProblemArguments, warn_if_idle};
use crate::families::prize_tree::mip::flow::FlowModel;
use crate::families::prize_tree::with_absolute_limit;
use crate::lp::model_file;

const EXAMPLES: &str = "Example:
  hedgerow export data/town.stp --gamma-edges 3 --budget 50% --output model.lp";

/// Write the flow model for another MIP solver, such as Gurobi, CPLEX or SCIP
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance; - for standard input
    file: PathBuf,
    /// The model file, ending in .lp or .mps
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    instance: InstanceArguments,
    #[command(flatten)]
    problem: ProblemArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let format = extension(&arguments.output, &["lp", "mps"])?;
    let destination = Destination::open(&arguments.output, &arguments.instance.file.inputs(&arguments.file))?;
    let (instance, _) = arguments.instance.load(&arguments.file)?;
    warn_if_idle(&[arguments.problem], &instance);
    FlowModel::check(&instance.network).map_err(Failure::Input)?;
    let problem = with_absolute_limit(&instance.network, &arguments.problem.problem(&instance)?)?;
    let mut model = FlowModel::named(&instance.network, &problem);
    let names = std::mem::take(&mut model.names);
    destination.write(|file| file.write_all(model_file(model.into_highs(), &names, format)?.as_bytes()))
}
