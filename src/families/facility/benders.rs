//! Branch-and-cut on a master that gains scenarios as they turn out to be the worst.
//!
//! A master's search ends when it finds a decision that beats the incumbent in its own scenarios, but not in all. The
//! scenarios that are worst for that decision then join, and the search starts again.
//! Source: Zeng and Zhao, *Solving two-stage robust optimization problems using a column-and-constraint generation
//! method* (2013).

use super::costs::Costs;
use super::cuts::BendersCuts;
use super::decision::Decision;
use super::fixings::Fixings;
use super::local_search::{move_sites, polish};
use super::master::Master;
use super::recovery::recover_all;
use crate::base::{Effort, Phase};
use crate::search::branch_and_cut::{Cuts, Plugin, Separator, Separators, Start, Tuning, branch_and_cut};
use crate::search::{Candidate, SearchContext};
use crate::steiner::lattice_cutoff;

const FIRST_SCENARIOS: usize = 3;
/// From this many estimates on, one probe takes as long as a whole node.
const LARGE_MASTER: usize = 500;
/// Simplex iterations earn one trial of a move of sites for each so many.
const ITERATIONS_PER_TRIAL: usize = 30;
/// Beyond the first few, a rounded point that is no better than the incumbent is polished once for so many.
const ITERATIONS_PER_POLISH: usize = 100;
const FIRST_POLISHES: usize = 20;

/// Works on a subproblem until the gap is met, the time is up or it has passed `most_iterations` of the simplex method.
/// False in the last case.
///
/// It starts from a decision that is recovered in all scenarios. The first master has `scenarios`, or else the worst.
pub fn search(
    costs: &Costs,
    fixings: &Fixings,
    mut latest: Decision,
    mut scenarios: Vec<usize>,
    mut most_iterations: usize,
    context: &mut SearchContext<Decision>,
) -> bool {
    let all: Vec<_> = (0..costs.scenarios.len()).collect();
    if scenarios.is_empty() {
        scenarios = worst_scenarios(costs, &latest, &[]);
    }
    while context.bound < context.goal.target(context.best_value()) && !context.goal.clock.expired() {
        let (phase, best, goal) = (Phase::start("master problem"), context.best_value(), context.goal);
        let (master, program) = Master::new(costs, fixings, &scenarios, best);
        let (mut cuts, mut seeds) = (BendersCuts { master: &master, workers: &goal.workers }, Cuts::default());
        cuts.separate(&master.point(&latest, program.columns.len()), &mut seeds);
        let separators: Separators = &|| Box::new(cuts);
        let start =
            Start { program, seeds: seeds.into_rows(), bound: context.bound, step: None, separators: Some(separators) };
        let mut round = Round {
            costs,
            cuts,
            scenarios: &scenarios,
            all: &all,
            step: costs.step(best),
            most_iterations,
            latest,
            missing: Vec::new(),
            polishes: 0,
            trials: 0,
            moved_from: f64::INFINITY,
            context,
        };
        let report = branch_and_cut(start, &mut round, &goal.workers, goal.clock);
        let (is_outdated, missing) = (round.is_outdated(), round.missing);
        latest = round.latest;
        context.effort.add(&report.effort);
        context.raise(report.bound.min(context.best_value()));
        phase.end(format_args!(
            "{} scenarios, bound {}, best {}",
            scenarios.len(),
            context.bound,
            context.best_value()
        ));
        let Some(left) = most_iterations.checked_sub(report.effort.iterations) else { return false };
        if !is_outdated {
            break;
        }
        most_iterations = left;
        scenarios.extend(missing);
    }
    true
}

/// Whether the incumbent's value has fallen so far that a model made for `scale` is too coarse.
pub fn is_out_of_scale(best: f64, scale: f64) -> bool {
    best < 0.01 * scale
}

/// The worst scenarios for a recovered decision that are not `known`. They double the list, so restarts are few.
fn worst_scenarios(costs: &Costs, decision: &Decision, known: &[usize]) -> Vec<usize> {
    let late: Vec<_> = (0..costs.scenarios.len()).map(|index| decision.late_cost(costs, index)).collect();
    let mut worse: Vec<_> = (0..late.len()).filter(|index| !known.contains(index)).collect();
    worse.sort_by(|&first, &second| late[second].total_cmp(&late[first]));
    worse.truncate(known.len().max(FIRST_SCENARIOS));
    worse
}

/// The search on one master.
struct Round<'a, 's> {
    costs: &'a Costs,
    cuts: BendersCuts<'a>,
    scenarios: &'a [usize],
    all: &'a [usize],
    /// All values below the incumbent's are multiples of this.
    step: Option<f64>,
    most_iterations: usize,
    /// The last decision that was recovered in all scenarios.
    latest: Decision,
    /// The scenarios that the next master needs.
    missing: Vec<usize>,
    polishes: usize,
    /// The moves of sites that were tried.
    trials: usize,
    /// The value of the last incumbent that they were tried on.
    moved_from: f64,
    context: &'a mut SearchContext<'s, Decision>,
}

impl Round<'_, '_> {
    fn is_outdated(&self) -> bool {
        !self.missing.is_empty() || is_out_of_scale(self.context.best_value(), self.cuts.master.cap)
    }

    /// Tries the moves that have been earned, once for each incumbent.
    fn move_sites(&mut self, iterations: usize) {
        let Some(best) = self.context.incumbent.clone() else { return };
        let trials = 4 * self.costs.open.len();
        if best.value < self.moved_from && iterations / ITERATIONS_PER_TRIAL >= self.trials + trials {
            let mut solution = best.solution.clone();
            self.trials += move_sites(self.costs, &mut solution, self.all, trials, self.context.goal);
            let value = solution.value(self.costs, self.all);
            self.context.record(Candidate { solution, value });
            self.moved_from = best.value;
        }
    }
}

impl Separator for Round<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.cuts.separate(point, cuts);
    }
}

impl Plugin for Round<'_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        let (costs, goal) = (self.costs, self.context.goal);
        self.move_sites(iterations);
        let mut decision = self.cuts.master.rounded(point, &self.latest);
        recover_all(costs, &mut decision, self.scenarios, goal);
        let mut value = decision.value(costs, self.scenarios);
        if value < self.cutoff() || self.polishes <= FIRST_POLISHES + iterations / ITERATIONS_PER_POLISH {
            value = polish(costs, &mut decision, self.scenarios, goal);
            self.polishes += 1;
        }
        self.context.solved += self.scenarios.len();
        if value >= self.cutoff() {
            return;
        }
        recover_all(costs, &mut decision, self.all, goal);
        self.context.solved += self.all.len();
        let mut solution = decision.clone();
        let full_value = polish(costs, &mut solution, self.all, goal);
        self.context.record(Candidate { solution, value: full_value });
        if value < self.cutoff() {
            self.missing = worst_scenarios(costs, &decision, self.scenarios);
        }
        self.latest = decision;
    }

    fn has_evaluated(&self, _: &[f64]) -> bool {
        self.missing.is_empty()
    }

    fn tuning(&self) -> Tuning {
        match self.cuts.master.blocks.iter().map(|block| block.demands.len()).sum() {
            ..LARGE_MASTER => Tuning { plunge_share: 0.2, probes: 8, ..Tuning::default() },
            _ => Tuning { plunge_share: 0.1, node_stall: 0.03, ..Tuning::default() },
        }
    }

    fn cutoff(&self) -> f64 {
        self.step.map_or(self.context.cutoff(), |step| lattice_cutoff(self.context.cutoff(), 0.0, step))
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.context.raise(bound) || self.is_outdated()
    }

    fn is_overtaken(&mut self, effort: &Effort) -> bool {
        effort.iterations > self.most_iterations
    }
}
