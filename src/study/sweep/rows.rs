//! Solves the settings of a sweep, with those that their prices of robustness need, and simulates their trees.

use std::collections::HashMap;
use std::sync::Arc;

use super::search::search;
use crate::families::description::Description;
use crate::families::interface::Describe;
use crate::families::prize_tree::decision::{Sampling, Simulation, simulate_all};
use crate::families::prize_tree::describe;
use crate::families::prize_tree::price_of_robustness::{price_of_robustness, with_nominal_budget};
use crate::io::input::Source;
use crate::{Network, Options, Problem, Solution, SolveError, Status};

/// One setting with its results.
pub struct Row {
    /// Shared by all settings with one scale of the prizes.
    pub instance: Arc<(Source, Network)>,
    pub problem: Problem,
    pub solution: Solution,
    /// In percent of the objective at Gamma 0, under the absolute limit that holds there.
    pub price: Option<f64>,
    pub simulation: Option<Simulation>,
    /// Whether the search for the least protection found it by lowering one Gamma alone.
    pub is_lowered: bool,
}

impl Row {
    pub fn source(&self) -> &Source {
        &self.instance.0
    }

    pub fn network(&self) -> &Network {
        &self.instance.1
    }

    /// Whether the two differ in their Gammas alone.
    pub fn is_akin_to(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.instance, &other.instance) && self.problem.nominal() == other.problem.nominal()
    }
}

impl Describe for Row {
    fn describe(&self) -> Description<'_> {
        let figures = self.simulation.iter().flat_map(|simulation| simulation.figures(self.problem.variant));
        describe(self.network(), &self.problem, &self.solution).with_figures(figures)
    }
}

pub type SolveAll<'a> = &'a dyn Fn(&Network, &[Problem]) -> Result<Vec<Solution>, SolveError>;

pub struct Solver<'a> {
    /// A sweep in the time that is left.
    pub solve_all: SolveAll<'a>,
    /// For the simulations.
    pub options: Options,
}

/// What a sweep finds out beside the optima.
#[derive(Clone, Copy)]
pub struct Study {
    pub sampling: Option<Sampling>,
    pub risk: Option<f64>,
    /// Whether it chooses the Gammas itself, to find the least that keep the risk.
    pub is_search: bool,
}

impl Study {
    pub fn rows(
        &self,
        instance: &Arc<(Source, Network)>,
        problems: &[Problem],
        solver: &Solver,
    ) -> Result<Vec<Row>, SolveError> {
        let solve = |problems: &[Problem]| self.solve(instance, problems, solver);
        let Some(risk) = self.risk.filter(|_| self.is_search) else { return solve(problems) };
        let searches = solve(problems)?.into_iter().map(|nominal| search(nominal, risk, &solve));
        Ok(searches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn solve(
        &self,
        instance: &Arc<(Source, Network)>,
        problems: &[Problem],
        solver: &Solver,
    ) -> Result<Vec<Row>, SolveError> {
        let (solutions, prices) = solve_with_prices(problems, &|problems| (solver.solve_all)(&instance.1, problems))?;
        let simulations = match &self.sampling {
            Some(sampling) => simulate_all(&instance.1, problems, &solutions, sampling, &solver.options),
            None => vec![None; problems.len()],
        };
        let results = problems.iter().zip(solutions).zip(prices.into_iter().zip(simulations));
        let row = |((&problem, solution), (price, simulation))| Row {
            instance: instance.clone(),
            problem,
            solution,
            price,
            simulation,
            is_lowered: false,
        };
        Ok(results.map(row).collect())
    }
}

pub(super) type Step<'a, Output> = &'a dyn Fn(&[Problem]) -> Result<Vec<Output>, SolveError>;

/// Problems that differ in their Gammas alone must follow each other.
fn solve_with_prices(
    asked: &[Problem],
    solve_all: Step<Solution>,
) -> Result<(Vec<Solution>, Vec<Option<f64>>), SolveError> {
    // Prices are relative to Gamma 0, which is solved too if it was not asked for.
    let (mut problems, mut nominal_of) = (asked.to_vec(), Vec::new());
    for kin in asked.chunk_by(|first, second| first.nominal() == second.nominal()) {
        let own = kin.iter().position(|problem| *problem == problem.nominal());
        nominal_of.extend(vec![own.map_or(problems.len(), |own| nominal_of.len() + own); kin.len()]);
        problems.extend(own.is_none().then(|| kin[0].nominal()));
    }
    let mut solutions = solve_all(&problems)?;
    let at_nominal_budget = |at: usize| Some((at, with_nominal_budget(&asked[at], &solutions[nominal_of[at]])?));
    let (positions, others): (Vec<_>, Vec<_>) = (0..asked.len()).filter_map(at_nominal_budget).unzip();
    let others = if others.is_empty() { Vec::new() } else { solve_all(&others)? };
    let others: HashMap<_, _> = positions.into_iter().zip(others).collect();
    let price = |at: usize| {
        let robust = match others.get(&at) {
            Some(other) => other.objective().filter(|_| matches!(other.status, Status::Optimal | Status::GapLimit)),
            None => solutions[at].objective(),
        };
        price_of_robustness(robust?, solutions[nominal_of[at]].objective()?, asked[at].variant.is_maximised())
    };
    let prices = (0..asked.len()).map(price).collect();
    solutions.truncate(asked.len());
    Ok((solutions, prices))
}
