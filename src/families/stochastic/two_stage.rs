//! The integer L-shaped method: a Benders master over the first stage, with one estimate of the late cost
//! for each scenario, raised by optimality cuts from the scenarios' linear programs.
//!
//! Sources: Van Slyke and Wets (1969); Laporte and Louveaux (1993); for Steiner trees, Bomze et al. (2010).

use super::Plan;
use super::block;
use super::lagrangian::OptimalityCut;
use super::stages::Stages;
use super::subproblem::Subproblem;
use crate::base::tolerances;
use crate::lp::{Column, LinearProgram, Row};
use crate::model::EdgeId;
use crate::search::SearchContext;
use crate::search::branch_and_cut::{Cuts, INTEGRALITY, Plugin, Report, Separator, Start, VIOLATION, branch_and_cut};
use crate::steiner::arborescence::InheritedCuts;

/// An estimate is scaled so that the most that its scenario can cost is this.
const FULL_ESTIMATE: f64 = 1024.0;
/// In-out separation: cuts are first sought this far from the master's point towards a core point. There the duals
/// are less degenerate, and the master's point swings less (Ben-Ameur and Neto, 2007).
const STABILISATION: f64 = 0.4;
/// A scenario gets this many rounds of separation for one optimality cut, which is valid after any number.
const SCENARIO_ROUNDS: usize = 5;
/// How many scenarios pass their new connectivity cuts to the others in each round.
const SHARING_SCENARIOS: usize = 4;
/// Above the priorities of a scenario's own columns.
const FIRST_STAGE_PRIORITY: u8 = 3;

/// The columns `X`, which come first in a program.
pub struct FirstStage {
    /// The open edges, ascending.
    edges: Vec<EdgeId>,
}

impl FirstStage {
    pub fn new(stages: &Stages, program: &mut LinearProgram) -> Self {
        let edges: Vec<_> = stages.network.edges().filter(|&edge| stages.is_open[edge]).collect();
        program
            .columns
            .extend(edges.iter().map(|&edge| Column::binary(stages.network.cost(edge).low, FIRST_STAGE_PRIORITY)));
        Self { edges }
    }

    pub fn column(&self, edge: EdgeId) -> usize {
        self.edges.partition_point(|&other| other < edge)
    }

    pub fn rounded(&self, point: &[f64]) -> Vec<EdgeId> {
        self.edges.iter().zip(point).filter(|pair| *pair.1 > 0.5).map(|pair| *pair.0).collect()
    }
}

pub fn search(
    stages: &Stages,
    first_cuts: Vec<Vec<OptimalityCut>>,
    core_point: &[f64],
    context: &mut SearchContext<Plan>,
) -> Report {
    let Some(full_costs) = stages.complete(Vec::new(), context) else {
        return Report { bound: context.bound, effort: Default::default() };
    };
    // A late cost above this rules a first stage out, so the scale need not reach further.
    let full_costs: Vec<_> = full_costs
        .iter()
        .zip(stages.scenarios)
        .map(|(cost, scenario)| cost.min(2.0 * context.best_value() / scenario.probability))
        .collect();
    let (models, mut program) = (block::models(stages), LinearProgram::default());
    let first_stage = FirstStage::new(stages, &mut program);
    let units: Vec<_> = full_costs.iter().map(|&cost| if cost > 0.0 { cost / FULL_ESTIMATE } else { 1.0 }).collect();
    program.columns.extend(
        stages
            .scenarios
            .iter()
            .zip(&units)
            .map(|(scenario, unit)| Column::continuous(scenario.probability * unit, FULL_ESTIMATE)),
    );
    let subproblems = stages.workers.map(models.iter().enumerate().collect(), |(index, model)| {
        Subproblem::new(stages, index, model, full_costs[index])
    });
    let core_point = first_stage.edges.iter().map(|&edge| core_point[edge]).collect();
    let bound = context.bound;
    let mut master = Master { stages, first_stage, units, subproblems, core_point, shared: Vec::new(), context };
    let seeds = first_cuts
        .iter()
        .flat_map(|round| round.iter().enumerate())
        .map(|(index, cut)| master.row(index, cut))
        .collect();
    let mut report = branch_and_cut(
        Start { program, seeds, bound, step: None, separators: None },
        &mut master,
        &stages.workers,
        stages.clock,
    );
    master.subproblems.iter().for_each(|subproblem| report.effort.add(&subproblem.effort()));
    report
}

struct Master<'a, 's> {
    stages: &'a Stages<'a>,
    first_stage: FirstStage,
    /// What 1 in each scenario's estimate stands for.
    units: Vec<f64>,
    subproblems: Vec<Subproblem<'a>>,
    core_point: Vec<f64>,
    /// The connectivity cuts that some scenarios found in the last round, for all to try.
    shared: Vec<InheritedCuts>,
    context: &'a mut SearchContext<'s, Plan>,
}

impl Master<'_, '_> {
    /// A slope above the constant is lowered to it, since no estimate is negative.
    fn row(&self, index: usize, cut: &OptimalityCut) -> Row {
        let (edges, unit) = (&self.first_stage.edges, self.units[index]);
        let constant = cut.constant.min(FULL_ESTIMATE * FULL_ESTIMATE * unit);
        let slopes =
            edges.iter().enumerate().map(|(column, &edge)| (column, cut.slopes[edge].min(constant.max(0.0)) / unit));
        // HiGHS would drop tiny coefficients unseen.
        let (mut terms, tiny): (Vec<_>, Vec<_>) = slopes.partition(|term| term.1.abs() > tolerances::SMALL_COEFFICIENT);
        terms.push((edges.len() + index, 1.0));
        Row::at_least(terms, constant / unit - tiny.iter().map(|term| term.1.max(0.0)).sum::<f64>())
    }

    /// Adds the scenarios' cuts at the first stage `at` that `point` violates. False if some
    /// scenario's program is not solved yet.
    fn add_l_shaped(&mut self, at: &[f64], point: &[f64], tolerance: f64, cuts: &mut Cuts) -> bool {
        let mut bought = vec![0.0; self.stages.network.edge_count()];
        self.first_stage.edges.iter().zip(at).for_each(|(&edge, &value)| bought[edge] = value.clamp(0.0, 1.0));
        let shared = std::mem::take(&mut self.shared);
        let found = self
            .stages
            .workers
            .map(self.subproblems.iter_mut().collect(), |subproblem| subproblem.cut(&bought, &shared, SCENARIO_ROUNDS));
        let is_settled = found.iter().all(|entry| entry.1);
        for (index, (cut, _, inherited_cuts)) in found.into_iter().enumerate() {
            self.shared.extend(inherited_cuts.filter(|_| self.shared.len() < SHARING_SCENARIOS));
            let row = self.row(index, &cut);
            if row.violation(point) > tolerance {
                cuts.add("l-shaped", row);
            }
        }
        is_settled
    }

    /// Buying fewer edges cannot lower a late cost, and buying another lowers it by at most its price.
    fn add_integer_l_shaped(&mut self, point: &[f64], cuts: &mut Cuts) {
        let bought = self.first_stage.rounded(point);
        let Some(costs) = self.stages.complete(bought.clone(), self.context) else { return };
        for (index, &constant) in costs.iter().enumerate() {
            let mut slopes = self.stages.scenarios[index].costs.clone();
            bought.iter().for_each(|&edge| slopes[edge] = 0.0);
            let row = self.row(index, &OptimalityCut { constant, slopes });
            if row.violation(point) > tolerances::WHOLE_VIOLATION {
                cuts.add("integer-l-shaped", row);
            }
        }
    }
}

impl Separator for Master<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let own = &point[..self.core_point.len()];
        let is_whole = own.iter().all(|value| value.min(1.0 - value) < INTEGRALITY);
        self.core_point
            .iter_mut()
            .zip(own)
            .for_each(|(core_point, value)| *core_point = STABILISATION * *core_point + (1.0 - STABILISATION) * value);
        if self.core_point.iter().zip(own).any(|(core_point, value)| (core_point - value).abs() > 1e-3) {
            self.add_l_shaped(&self.core_point.clone(), point, VIOLATION, cuts);
        }
        let tolerance = if is_whole { tolerances::WHOLE_VIOLATION } else { VIOLATION };
        while cuts.is_empty() && !self.add_l_shaped(own, point, tolerance, cuts) {}
        if cuts.is_empty() && is_whole {
            self.add_integer_l_shaped(point, cuts);
        }
    }
}

impl Plugin for Master<'_, '_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        self.stages.complete(self.first_stage.rounded(point), self.context);
    }

    fn has_evaluated(&self, point: &[f64]) -> bool {
        self.stages.is_completed(&self.first_stage.rounded(point))
    }

    fn cutoff(&self) -> f64 {
        self.stages.cutoff(self.context)
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.context.raise(bound)
    }
}
