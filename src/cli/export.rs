//! `hedgerow export`: the flow model as an LP or MPS file.

use std::path::PathBuf;

use super::destination::{Destination, extension};
use super::reading::InstanceArguments;
use super::settings::{ProblemArguments, robust_problem, warn_if_idle};
use super::{Failure, warn};
use crate::families::prize_tree::mip::flow::FlowExport;
use crate::families::prize_tree::shapes::Export;
use crate::families::prize_tree::with_absolute_limit;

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
    let (instance, source) = arguments.instance.load(&arguments.file)?;
    instance.network.check_is_not_presolved()?;
    let setting = arguments.problem.setting();
    warn_if_idle(&[setting], &instance.network);
    let problem = robust_problem(&setting, &instance)?;
    if !problem.is_plain(&instance.network) {
        let export = Export::new(&instance.network, &with_absolute_limit(&instance.network, &problem)?)
            .map_err(|reason| Failure::Input(format!("{}: {reason}", source.instance)))?;
        return destination.write(|file| export.write(format, file));
    }
    let export = FlowExport::new(&instance.network, &problem)
        .map_err(|reason| Failure::Input(format!("{}: {reason}", source.instance)))?;
    let problem = with_absolute_limit(&instance.network, &problem)?;
    export.remark().inspect(|remark| warn(format!("{}: {remark}", arguments.output.display())));
    destination.write(|file| export.write(&problem, format, file))
}
