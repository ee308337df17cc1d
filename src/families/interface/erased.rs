//! A family's types behind trait objects, so that callers can choose the family at run time.
//!
//! An instance poses problems, a problem is solved, and a solution is described. The steps that no family may skip
//! are taken here: flags that it does not take are refused, and every solution is audited.

use std::sync::Arc;
use std::time::Instant;

use super::{Facts, Family, Metadata, Price, Request, Setting, SharedFlag, comparison};
use crate::base::Options;
use crate::families::description::{Description, Headline};
use crate::io::ReadError;
use crate::io::input::Input;
use crate::model::{Network, SolveError, Tree};

/// The [`Family::Data`] of some family.
pub trait AnyInstance: Send + Sync {
    fn family(&self) -> Metadata;
    fn network(&self) -> &Network;
    fn pose(&self, request: &Request) -> Result<Box<dyn AnyProblem + '_>, String>;
    /// Poses and solves, for a caller that keeps the solution.
    fn answer(self: Arc<Self>, request: &Request, options: &Options) -> Result<Box<dyn Describe>, SolveError>;
    /// Prices a plan by [`Family::evaluate`], and sets it against a solve in the time that is left.
    fn evaluate(
        self: Arc<Self>,
        request: &Request,
        plan: &Tree,
        options: &Options,
    ) -> Result<Box<dyn Describe>, SolveError>;
}

/// A solution that holds all it needs to be described.
pub trait Describe: Send + Sync {
    fn describe(&self) -> Description<'_>;
}

/// The [`Family::Problem`] of some family, with its data.
pub trait AnyProblem {
    fn facts(&self) -> Facts;
    fn solve(&self, options: &Options) -> Result<Box<dyn AnySolution + '_>, SolveError>;
}

/// The audited [`Family::Solution`] of some family, with its problem.
pub trait AnySolution {
    fn describe(&self) -> Description<'_>;
    fn price(&self, options: &dyn Fn() -> Options) -> Result<Price, SolveError>;
}

/// Reads the input as the family `F` does.
pub fn read_any<F: Family>(input: &mut Input) -> Result<Box<dyn AnyInstance>, ReadError> {
    Ok(Box::new(Loaded::<F>(F::read(input)?)))
}

struct Loaded<F: Family>(F::Data);

struct Posed<'a, F: Family> {
    data: &'a F::Data,
    problem: F::Problem,
}

struct Solved<'a, F: Family> {
    posed: &'a Posed<'a, F>,
    solution: F::Solution,
}

struct Kept<F: Family> {
    loaded: Arc<Loaded<F>>,
    problem: F::Problem,
    solution: F::Solution,
    /// If the solution is a user's plan: the solve of its problem.
    rival: Option<Headline>,
}

fn solve_and_audit<F: Family>(
    data: &F::Data,
    problem: &F::Problem,
    options: &Options,
) -> Result<F::Solution, SolveError> {
    let solution = F::solve(data, problem, options)?;
    F::audit(data, problem, &solution).map_err(SolveError::Internal)?;
    Ok(solution)
}

fn pose<F: Family>(data: &F::Data, request: &Request) -> Result<F::Problem, String> {
    request.check_flags(&F::METADATA)?;
    match F::network(data).feature().filter(|_| !F::METADATA.shared_flags.contains(&SharedFlag::Shapes)) {
        Some(feature) => Err(request.misfit(feature, &F::METADATA)),
        None => F::pose(data, request),
    }
}

impl<F: Family> AnyInstance for Loaded<F> {
    fn family(&self) -> Metadata {
        F::METADATA
    }

    fn network(&self) -> &Network {
        F::network(&self.0)
    }

    fn pose(&self, request: &Request) -> Result<Box<dyn AnyProblem + '_>, String> {
        Ok(Box::new(Posed::<F> { data: &self.0, problem: pose::<F>(&self.0, request)? }))
    }

    fn answer(self: Arc<Self>, request: &Request, options: &Options) -> Result<Box<dyn Describe>, SolveError> {
        let problem = pose::<F>(&self.0, request).map_err(SolveError::Unsuitable)?;
        let solution = solve_and_audit::<F>(&self.0, &problem, options)?;
        Ok(Box::new(Kept { loaded: self, problem, solution, rival: None }))
    }

    fn evaluate(
        self: Arc<Self>,
        request: &Request,
        plan: &Tree,
        options: &Options,
    ) -> Result<Box<dyn Describe>, SolveError> {
        let (start, problem) = (Instant::now(), pose::<F>(&self.0, request).map_err(SolveError::Unsuitable)?);
        let solution = F::evaluate(&self.0, &problem, plan, options)?;
        let plain = Request { setting: Setting { sampling: None, ..request.setting }, ..*request };
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let rival = self.clone().answer(&plain, &Options { time_limit, ..options.clone() })?.describe().headline;
        Ok(Box::new(Kept { loaded: self, problem, solution, rival: Some(rival) }))
    }
}

impl<F: Family> Describe for Kept<F> {
    fn describe(&self) -> Description<'_> {
        self.rival.iter().fold(F::describe(&self.loaded.0, &self.problem, &self.solution), comparison::against)
    }
}

impl<F: Family> AnyProblem for Posed<'_, F> {
    fn facts(&self) -> Facts {
        F::facts(self.data, &self.problem)
    }

    fn solve(&self, options: &Options) -> Result<Box<dyn AnySolution + '_>, SolveError> {
        let solution = solve_and_audit::<F>(self.data, &self.problem, options)?;
        Ok(Box::new(Solved { posed: self, solution }))
    }
}

impl<F: Family> AnySolution for Solved<'_, F> {
    fn describe(&self) -> Description<'_> {
        F::describe(self.posed.data, &self.posed.problem, &self.solution)
    }

    fn price(&self, options: &dyn Fn() -> Options) -> Result<Price, SolveError> {
        F::price(self.posed.data, &self.posed.problem, &self.solution, options)
    }
}
