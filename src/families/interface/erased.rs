//! A family's types behind trait objects, so that callers can choose the family at run time.
//!
//! An instance poses problems, a problem is solved, and a solution is described. The steps that no family may skip
//! are taken here: flags that it does not take are refused, and every solution is audited.

use super::{Facts, Family, Metadata, Price, Request};
use crate::base::Options;
use crate::families::description::Description;
use crate::io::ReadError;
use crate::io::input::Input;
use crate::model::{Network, SolveError};

/// The [`Family::Data`] of some family.
pub trait AnyInstance: Send + Sync {
    fn family(&self) -> Metadata;
    fn network(&self) -> &Network;
    fn pose(&self, request: &Request) -> Result<Box<dyn AnyProblem + '_>, String>;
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

impl<F: Family> AnyInstance for Loaded<F> {
    fn family(&self) -> Metadata {
        F::METADATA
    }

    fn network(&self) -> &Network {
        F::network(&self.0)
    }

    fn pose(&self, request: &Request) -> Result<Box<dyn AnyProblem + '_>, String> {
        request.check_flags(&F::METADATA)?;
        Ok(Box::new(Posed::<F> { data: &self.0, problem: F::pose(&self.0, request)? }))
    }
}

impl<F: Family> AnyProblem for Posed<'_, F> {
    fn facts(&self) -> Facts {
        F::facts(self.data, &self.problem)
    }

    fn solve(&self, options: &Options) -> Result<Box<dyn AnySolution + '_>, SolveError> {
        let solution = F::solve(self.data, &self.problem, options)?;
        F::audit(self.data, &self.problem, &solution).map_err(SolveError::Internal)?;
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
