//! The box search for any 0/1 problem with budgeted uncertainty.
//!
//! You supply a solver for the ordinary problem. Any number of uncertain groups may sit in the
//! objective and in knapsack rows, each with its own Gamma. The search calls your solver on a few
//! ordinary problems and proves the robust optimum. The proof is as good as your solver is exact.
//!
//! ```
//! use hedgerow::Options;
//! use hedgerow::general::{Program, Subproblem, Sum};
//!
//! // Choose two of three items, of which one may cost more than planned.
//! let cost = Sum::new(vec![1.0, 2.0, 3.0]).with_group(vec![9.0, 1.0, 0.5], 1.0);
//! let cheapest_two = |ordinary: &Subproblem| {
//!     let dearest = (0..3).max_by(|&a, &b| ordinary.costs[a].total_cmp(&ordinary.costs[b]))?;
//!     Some((0..3).map(|item| item != dearest).collect())
//! };
//! let outcome = Program::new(cost).solve(&Options::default(), cheapest_two)?;
//! assert_eq!(outcome.chosen, Some(vec![false, true, true]));
//! assert_eq!(outcome.objective, Some(6.0));
//! # Ok::<(), hedgerow::SolveError>(())
//! ```
//!
//! Source: Alvarez-Miranda, Ljubic and Toth, *A note on the Bertsimas & Sim algorithm for robust
//! combinatorial optimization problems* (2013).

use std::sync::OnceLock;

use super::{Axis, BoxTask, Exposure, Grid, Priced, Region, Scenario, is_cell};
use crate::base::{Clock, Options, Status};
use crate::model::{Interval, ModelError, SolveError, within_limit};
use crate::search::{Goal, NodeProcessor, SearchContext, Task, search};

/// A sum over the chosen items: a value for each, and groups of deviations on top.
#[derive(Clone, Debug)]
pub struct Sum {
    values: Vec<f64>,
    groups: Vec<(Vec<f64>, f64)>,
}

impl Sum {
    /// The nominal value of each item, of any sign.
    pub fn new(values: Vec<f64>) -> Self {
        Self { values, groups: Vec::new() }
    }

    /// Adds the `gamma` largest of these deviations among the chosen items. There is one deviation
    /// for each item; it is 0 for items outside the group.
    #[must_use]
    pub fn with_group(mut self, deviations: Vec<f64>, gamma: f64) -> Self {
        self.groups.push((deviations, gamma));
        self
    }
}

/// A robust 0/1 problem. Its other constraints live in your solver.
#[derive(Clone, Debug)]
pub struct Program {
    /// The objective, then the rows.
    sums: Vec<Sum>,
    capacities: Vec<f64>,
}

/// An ordinary problem: minimise `costs` over your feasible set, within all rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subproblem {
    /// By item. None is below its nominal value.
    pub costs: Vec<f64>,
    /// For each row, the weight of each item.
    pub weights: Vec<Vec<f64>>,
    /// For each row, the most that the chosen weights may add up to. It can be negative.
    pub capacities: Vec<f64>,
}

/// The answer of [`Program::solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How the search ended.
    pub status: Status,
    /// The best choice found.
    pub chosen: Option<Vec<bool>>,
    /// Its worst-case objective.
    pub objective: Option<f64>,
    /// A lower bound on the optimum, if there is one yet.
    pub bound: Option<f64>,
    /// How often your solver was called.
    pub subproblems: usize,
}

impl Program {
    /// Minimise the worst case of `objective`.
    pub fn new(objective: Sum) -> Self {
        Self { sums: vec![objective], capacities: Vec::new() }
    }

    /// Keeps the worst case of `load` at or below `capacity`.
    #[must_use]
    pub fn with_row(mut self, load: Sum, capacity: f64) -> Self {
        self.sums.push(load);
        self.capacities.push(capacity);
        self
    }

    /// `solver` returns an optimal choice for a subproblem, one flag an item, or `None` if it has
    /// no feasible one. It is called from several threads at once. Limits in `options` take effect
    /// between its calls; the method is ignored.
    pub fn solve(
        &self,
        options: &Options,
        solver: impl Fn(&Subproblem) -> Option<Vec<bool>> + Sync,
    ) -> Result<Outcome, SolveError> {
        let processor = General { program: self, grid: self.grid()?, solver, fault: OnceLock::new() };
        let clock = Clock::start(options.time_limit, options.cancel.clone());
        let goal = Goal::new(options, &clock)?;
        let result = search(&processor, Task::new((processor.grid.whole_region(), ())), Vec::new(), &goal);
        if let Some(fault) = processor.fault.get() {
            return Err(SolveError::Unsuitable(format!(
                "the solver of the ordinary problem returned a choice that {fault}"
            )));
        }
        let objective = result.incumbent.as_ref().map(|incumbent| incumbent.value);
        let status = goal.status(objective.unwrap_or(f64::INFINITY), result.bound);
        let bound =
            if status == Status::Optimal { objective } else { Some(result.bound).filter(|bound| bound.is_finite()) };
        Ok(Outcome {
            status,
            chosen: result.incumbent.map(|incumbent| incumbent.solution.choice.clone()),
            objective,
            bound,
            subproblems: result.solved,
        })
    }

    fn grid(&self) -> Result<Grid, SolveError> {
        let (count, mut axes) = (self.sums[0].values.len(), Vec::new());
        for (row, sum) in self.sums.iter().enumerate() {
            for list in sum.groups.iter().map(|group| &group.0).chain([&sum.values]) {
                if list.len() != count {
                    return Err(ModelError::Length { expected: count, found: list.len() }.into());
                }
                list.iter().chain(&self.capacities).try_for_each(|&value| Interval::from(value).checked().map(drop))?;
            }
            for (deviations, gamma) in &sum.groups {
                ModelError::check_parameter("Gamma", *gamma)?;
                deviations.iter().try_for_each(|&deviation| ModelError::check_parameter("a deviation", deviation))?;
                axes.push(Axis::new(deviations.clone(), *gamma, row));
            }
        }
        Ok(Grid { axes, limits: self.capacities.iter().copied().map(within_limit).collect() })
    }
}

struct General<'a, Solver> {
    program: &'a Program,
    grid: Grid,
    solver: Solver,
    fault: OnceLock<&'static str>,
}

impl<Solver> General<'_, Solver> {
    /// The subproblem, and the constant of its objective.
    fn subproblem(&self, scenario: &Scenario) -> (Subproblem, f64) {
        let mut sums: Vec<_> = self.program.sums.iter().map(|sum| sum.values.clone()).collect();
        let mut constants = vec![0.0; sums.len()];
        for (index, axis) in self.grid.axes.iter().enumerate() {
            let extras = scenario.extras(&self.grid, index);
            constants[axis.row] += extras.constant;
            sums[axis.row].iter_mut().enumerate().for_each(|(item, value)| *value += extras.of(item));
        }
        // Half the tolerance, so that what the solver accepts is accepted here whatever the rounding.
        let limits =
            self.program.capacities.iter().zip(&self.grid.limits).map(|(exact, tolerant)| exact.midpoint(*tolerant));
        let capacities = limits.zip(&constants[1..]).map(|(limit, constant)| limit - constant).collect();
        (Subproblem { costs: sums.remove(0), weights: sums, capacities }, constants[0])
    }
}

impl<Solver: Fn(&Subproblem) -> Option<Vec<bool>> + Sync> NodeProcessor for General<'_, Solver> {
    type Solution = Priced<Vec<bool>>;
    type State = (Region, ());

    fn process(&self, task: BoxTask<()>, context: &mut SearchContext<Self::Solution>) -> Vec<BoxTask<()>> {
        let count = self.program.sums[0].values.len();
        let exposures = |_| (0..count as u32).map(|item| Exposure { item, is_certain: false });
        let closed = |context: &mut SearchContext<_>| {
            context.raise(f64::INFINITY);
            Vec::new()
        };
        let Some(region) = self.grid.narrow(&task.state.0, exposures).filter(|_| self.fault.get().is_none()) else {
            return closed(context);
        };
        let scenario = self.grid.scenario(&region, &context.known_solutions(), exposures);
        let (subproblem, constant) = self.subproblem(&scenario);
        context.solved += 1;
        let Some(chosen) = (self.solver)(&subproblem) else { return closed(context) };
        if chosen.len() != count {
            self.fault.get_or_init(|| "does not have one flag for each item");
            return closed(context);
        }
        let items = (0..count).filter(|&item| chosen[item]);
        let total = |values: &[f64]| items.clone().map(|item| values[item]).sum::<f64>();
        let bound = constant + total(&subproblem.costs);
        let nominal = self.program.sums.iter().map(|sum| total(&sum.values)).collect();
        let candidate = self.grid.price(
            chosen.clone(),
            nominal,
            self.grid.axes.iter().map(|axis| axis.at_risk(items.clone())).collect(),
        );
        if is_cell(&region) && candidate.value == f64::INFINITY {
            self.fault.get_or_init(|| "breaks a row");
        }
        context.record(candidate);
        if is_cell(&region) {
            return closed(context);
        }
        if context.raise(bound) {
            return Vec::new();
        }
        self.grid.split(&scenario, context.latest(), exposures).map(|half| Task::new((half, ()))).into()
    }
}
