//! How a problem family plugs in: it reads its files, solves, audits the solution, and describes it.
//!
//! Everything above this layer works through [`Family`] alone, with no types of the command line in between.
//! `docs/architecture.md` says how to add a family.

mod comparison;
mod erased;
mod parameters;
pub mod plan;
mod request;

pub use comparison::excess;
pub use erased::{AnyInstance, AnyProblem, AnySolution, Describe, read_any};
pub use parameters::{Arity, Parameter, Parameters, list_item, non_negative};
pub use request::{Request, Setting, SharedFlag};
use serde_json::Value;

use super::description::Description;
use crate::base::Options;
use crate::base::tolerances::OPTIMALITY_GAP;
use crate::io::input::Input;
use crate::io::{Instance, ReadError};
use crate::model::{Network, SolveError, Tree};

/// What is known of a family before any file is read.
#[derive(Clone, Copy, Debug)]
pub struct Metadata {
    /// The value of `--model`.
    pub name: &'static str,
    /// One line of help.
    pub about: &'static str,
    /// Ends the sentence "--quota cannot be combined with ...".
    pub scope: &'static str,
    /// The values of `variant` in its answers, by which a saved answer finds its checker.
    pub variants: &'static [&'static str],
    /// The shared flags that it takes. The others are refused before [`Family::pose`] is called.
    pub shared_flags: &'static [SharedFlag],
    /// Its own flags.
    pub parameters: &'static [Parameter],
    /// The extensions that `--output` may have.
    pub formats: &'static [&'static str],
}

/// What `hedgerow info` says of a problem, beside the sizes of its network.
pub struct Facts {
    /// The problem's name in the literature.
    pub title: &'static str,
    pub sizes: Vec<(&'static str, Value)>,
}

/// The price of robustness of a run, for a batch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Price {
    /// It follows from the run at Gamma 0, or the family has none.
    FromOtherRuns,
    /// It takes solves of its own. In percent, if they were proved.
    Solved(Option<f64>),
}

/// A kind of problem.
pub trait Family: 'static {
    const METADATA: Metadata;
    /// The names of its tables, if it has its own. A folder that holds the first is one instance.
    const TABLES: &'static [&'static str] = &[];

    /// What the files hold. A batch reads it once for all its settings.
    type Data: Send + Sync;
    /// What the flags ask of the data.
    type Problem: Send + Sync;
    /// The result of a solve, whatever its status.
    type Solution: Send + Sync;

    /// Whether an input is this family's though no model is named. At most one family may say so.
    fn recognises(_instance: &Instance, _parameters: &Parameters) -> bool {
        false
    }

    /// Reads the files, and refuses those of another family.
    fn read(input: &mut Input) -> Result<Self::Data, ReadError>;

    /// The graph whose nodes and edges a description names.
    fn network(data: &Self::Data) -> &Network;

    /// The problem that the flags state, or a sentence on why they state none.
    fn pose(data: &Self::Data, request: &Request) -> Result<Self::Problem, String>;

    fn solve(data: &Self::Data, problem: &Self::Problem, options: &Options) -> Result<Self::Solution, SolveError>;

    /// Checks a solution against the data. One that fails is withheld, as an internal error.
    fn audit(data: &Self::Data, problem: &Self::Problem, solution: &Self::Solution) -> Result<(), String>;

    fn describe<'a>(data: &'a Self::Data, problem: &'a Self::Problem, solution: &'a Self::Solution) -> Description<'a>;

    fn facts(_data: &Self::Data, _problem: &Self::Problem) -> Facts {
        Facts { title: Self::METADATA.name, sizes: Vec::new() }
    }

    /// Prices a plan that a user brings, as a solution that is then described like any other, but is not audited.
    ///
    /// The plan is sorted and holds the ends of its edges, but may be no tree: [`plan::check_is_tree`] says why, for a
    /// [`SolveError::Unsuitable`]. The objective is the plan's value, and the status is `Optimal` if that value is
    /// exact, or `Infeasible` if the plan breaks a limit. The bound is not used, as the caller also solves the problem.
    fn evaluate(
        _data: &Self::Data,
        _problem: &Self::Problem,
        _plan: &Tree,
        _options: &Options,
    ) -> Result<Self::Solution, SolveError> {
        Err(SolveError::Unsuitable(format!(
            "evaluate cannot price a plan of the model {}, which is more than a tree",
            Self::METADATA.name
        )))
    }

    /// `options` gives what is left of the run's limits.
    fn price(
        _data: &Self::Data,
        _problem: &Self::Problem,
        _solution: &Self::Solution,
        _options: &dyn Fn() -> Options,
    ) -> Result<Price, SolveError> {
        Ok(Price::FromOtherRuns)
    }
}

/// The end of an audit: the objective that is claimed must be the one that was found afresh.
pub fn check_objective(claimed: Option<f64>, audited: f64) -> Result<(), String> {
    match claimed {
        Some(claimed) if (claimed - audited).abs() <= OPTIMALITY_GAP * audited.abs() => Ok(()),
        _ => Err(format!("the objective is given as {claimed:?}, but the solution is worth {audited}")),
    }
}
