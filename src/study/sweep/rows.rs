//! Solves the settings of a sweep, with those that their prices of robustness need, and simulates their trees.

use std::collections::HashMap;
use std::sync::Arc;

use crate::families::description::Description;
use crate::families::interface::Describe;
use crate::families::prize_tree::decision::{Sampling, Simulation, exposed_counts, simulate_all};
use crate::families::prize_tree::describe;
use crate::families::prize_tree::price_of_robustness::{price_of_robustness, with_nominal_budget};
use crate::io::input::Source;
use crate::{Network, Options, Problem, Solution, SolveError, Status};

/// The search for the least protection starts with this many equal steps, for the sake of the chart.
const FIRST_STEPS: usize = 8;

/// One setting with its results.
pub struct Row {
    /// Shared by all settings with one scale of the prizes.
    pub instance: Arc<(Source, Network)>,
    pub problem: Problem,
    pub solution: Solution,
    /// In percent of the objective at Gamma 0, under the absolute limit that holds there.
    pub price: Option<f64>,
    pub simulation: Option<Simulation>,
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
        };
        Ok(results.map(row).collect())
    }
}

type Step<'a, Output> = &'a dyn Fn(&[Problem]) -> Result<Vec<Output>, SolveError>;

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

/// Raises both Gammas together, each as the same share of what the nominal tree exposes: in equal steps, and then by
/// bisection below the first that keeps the risk. A setting without a tree counts as too much protection.
fn search(nominal: Row, risk: f64, solve: Step<Row>) -> Result<Vec<Row>, SolveError> {
    let is_enough = |row: &Row| row.simulation.as_ref().is_none_or(|simulation| simulation.exceeds <= risk);
    let Some(tree) = nominal.solution.tree.as_ref().filter(|_| !is_enough(&nominal)) else { return Ok(vec![nominal]) };
    let (base, network) = (nominal.problem, nominal.network());
    let counts = exposed_counts(network, &base, tree);
    let last = counts[0].max(counts[1]).max(1);
    // A protected tree may expose more than the nominal one, so one step beyond protects against everything.
    let all = [network.edge_count(), network.customer_count()];
    let problem = |&step: &usize| {
        let gammas = if step > last { all } else { counts.map(|count| (step * count).div_ceil(last)) };
        base.with_gamma(gammas[0] as f64, gammas[1] as f64)
    };
    let (mut rows, mut steps) =
        (vec![(0, nominal)], Vec::from_iter((1..=FIRST_STEPS).map(|step| (step * last).div_ceil(FIRST_STEPS))));
    steps.dedup();
    while !steps.is_empty() {
        rows.extend(steps.iter().copied().zip(solve(&steps.iter().map(problem).collect::<Vec<_>>())?));
        rows.sort_by_key(|row| row.0);
        let is_stopped =
            rows.iter().any(|row| matches!(row.1.solution.status, Status::TimeLimit | Status::Interrupted));
        steps = Vec::from_iter(match rows.iter().position(|row| is_enough(&row.1)) {
            _ if is_stopped => None,
            Some(first) => Some(rows[first - 1].0.midpoint(rows[first].0)).filter(|&step| step > rows[first - 1].0),
            None => Some(last + 1).filter(|&step| rows.iter().all(|row| row.0 < step)),
        });
    }
    Ok(rows.into_iter().map(|row| row.1).collect())
}
