//! `hedgerow evaluate`: reads a plan for an instance, and answers with it as `solve` does with the best tree.

use std::path::{Path, PathBuf};

use super::solve::{self, Flags, Task};
use super::{Failure, warn};
use crate::families::interface::Setting;
use crate::io::plan::{self, Plan};
use crate::{Network, Tree};

const EXAMPLES: &str = "Examples:
  hedgerow solve data/town.stp --output cheapest.json
  hedgerow evaluate data/town.stp cheapest.json --gamma-edges 3 --gamma-nodes 2 --samples 10000";

/// Price your own plan in its worst case, and set it against the optimum
///
/// It takes the options of solve. The status is optimal if the plan is best, feasible if it is not, and infeasible if it
/// breaks the budget or quota.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance, as for solve
    file: PathBuf,
    /// An answer as --output saves it, or a list of edges with two nodes on each line
    plan: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(Arguments { file, plan, flags }: &Arguments) -> Result<(), Failure> {
    if [file, plan] == [Path::new("-"); 2] {
        return Err(Failure::Input("standard input cannot hold both the instance and the plan".to_owned()));
    }
    solve::answer(file, flags, Task::Evaluate(plan))
}

pub fn read_plan(path: &Path, network: &Network, setting: &Setting) -> Result<Tree, Failure> {
    let plan = plan::read(path, network)?;
    warnings(&plan, setting).for_each(warn);
    Ok(plan.tree)
}

pub fn warnings<'a>(plan: &'a Plan, setting: &Setting) -> impl Iterator<Item = &'a str> + use<'a> {
    let has_lone_nodes = setting.shape.trees.is_some_and(|trees| trees > 1) || setting.shape.tree_cost.is_some();
    let omission = "the plan lists only edges, so a tree of one node counts as left out unless that node is required";
    plan.warnings.iter().map(String::as_str).chain((has_lone_nodes && !plan.lists_nodes).then_some(omission))
}
