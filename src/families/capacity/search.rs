//! Branch-and-cut on the capacities alone, with general integers, and the heuristics that run beside it.

use std::sync::Arc;

use super::annealing::Annealing;
use super::construction::rounded;
use super::cut_sets::CutSets;
use super::demands::Demands;
use super::design::Design;
use super::first_order;
use super::level_sets::level_sets;
use crate::base::Phase;
use crate::base::tolerances::FINEST_STEP;
use crate::lp::{Column, LinearProgram, Row};
use crate::search::branch_and_cut::{
    Cuts, INTEGRALITY, Plugin, Report, Separator, Separators, Start, Tuning, branch_and_cut,
};
use crate::search::{Candidate, SearchContext};
use crate::steiner::{granularity, lattice_cutoff};

/// A simplex iteration earns annealing this much work for each edge.
const WORK_PER_ITERATION: usize = 10;
/// The work of the first annealing, for each edge and scenario. Each further one is half as long again.
const FIRST_ANNEALING: usize = 200;
/// A fractional point is rounded once in this many.
const ROUNDING_INTERVAL: usize = 8;
/// The first program takes at most this many level sets for each node, if their rows have less slack than this.
const SEEDS_PER_NODE: usize = 4;
const SEED_SLACK: f64 = 0.2;

pub fn record(demands: &Demands, design: Design, context: &mut SearchContext<Design>) {
    let value = demands.cost(&design.capacities);
    if value < context.best_value() {
        context.record(Candidate { solution: design, value });
    }
}

/// A column for each edge, with no more capacity than a design that costs less than `best` can have.
pub fn program(demands: &Demands, best: f64) -> LinearProgram {
    let column = |&cost: &f64| {
        let upper = (best / cost).floor().min(demands.most as f64);
        Column { cost: cost.min(best), lower: if cost == 0.0 { upper } else { 0.0 }, upper, priority: Some(0) }
    };
    LinearProgram { columns: demands.costs.iter().map(column).collect(), ..LinearProgram::default() }
}

/// Raises the bound to about that of the linear relaxation, rounds its point, and returns the rows that prove it.
pub fn relax(demands: &Demands, context: &mut SearchContext<Design>) -> Vec<Row> {
    let (phase, clock, graph) = (Phase::start("first-order relaxation"), context.goal.clock, &demands.graph);
    let Some(best) = context.incumbent.clone() else { return Vec::new() };
    let estimate = first_order::relax(demands, &best.solution.capacities, clock);
    context.raise(estimate.bound.min(best.value));
    phase.end(format_args!("bound {}", estimate.bound));
    if clock.expired() {
        return Vec::new();
    }
    if let Some(design) = rounded(demands, &estimate.capacities, clock) {
        record(demands, design, context);
    }
    let (mut cut_sets, mut seeds) = (CutSets::new(demands), Cuts::default());
    let sets = level_sets(graph, &estimate.potentials, SEEDS_PER_NODE * graph.node_count());
    for row in graph.nodes().map(|node| vec![node]).chain(sets).map(|set| cut_sets.row(&set)) {
        if row.lower > 0.0 && row.violation(&estimate.capacities) > -SEED_SLACK {
            seeds.add("cut-set", row);
        }
    }
    seeds.into_rows()
}

/// What a search on a program is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The program is the whole problem, so its bounds are the problem's.
    Proof,
    /// The best design in a part of the problem, within so many points.
    Part(usize),
    /// Any better design, within so many points. The objective is not the cost.
    Improvement(usize),
}

pub fn search(
    demands: &Demands,
    program: LinearProgram,
    seeds: Vec<Row>,
    purpose: Purpose,
    context: &mut SearchContext<Design>,
) {
    let (goal, best, cut_sets) = (context.goal, context.best_value(), CutSets::new(demands));
    let step = granularity(demands.costs.iter().copied().filter(|&cost| cost <= best), FINEST_STEP * best, best);
    let separators: Separators = &|| Box::new(CutSets::new(demands));
    let is_cost = !matches!(purpose, Purpose::Improvement(_));
    let bound = if is_cost { context.bound } else { 0.0 };
    let start = Start { program, seeds, bound, step: step.filter(|_| is_cost), separators: Some(separators) };
    let next_annealing = FIRST_ANNEALING * demands.costs.len() * demands.balances.len();
    let annealing = Annealing::new(demands);
    let mut plugin =
        Model { demands, cut_sets, annealing, next_annealing, purpose, step, first: best, points: 0, context };
    let Report { bound, effort } = branch_and_cut(start, &mut plugin, &goal.workers, goal.clock);
    context.effort.add(&effort);
    if purpose == Purpose::Proof {
        context.raise(bound.min(context.best_value()));
    }
}

struct Model<'a, 's> {
    demands: &'a Demands,
    cut_sets: CutSets<'a>,
    annealing: Annealing<'a>,
    /// The work that the next annealing takes.
    next_annealing: usize,
    purpose: Purpose,
    /// All costs below the incumbent's are multiples of this.
    step: Option<f64>,
    /// The incumbent's cost at the start.
    first: f64,
    points: usize,
    context: &'a mut SearchContext<'s, Design>,
}

impl Separator for Model<'_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.cut_sets.separate(point, cuts);
    }

    fn derive(&mut self, rows: &[Arc<Row>], point: &[f64], cuts: &mut Cuts) {
        self.cut_sets.derive(rows, point, cuts);
    }
}

impl Plugin for Model<'_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        let (demands, clock) = (self.demands, self.context.goal.clock);
        self.points += 1;
        let earned = (iterations * WORK_PER_ITERATION).saturating_mul(demands.costs.len());
        let is_due = self.purpose == Purpose::Proof && earned >= self.annealing.work() + self.next_annealing;
        let is_whole = point.iter().all(|value| (value - value.round()).abs() <= INTEGRALITY);
        if !(is_whole || is_due || self.points.is_multiple_of(ROUNDING_INTERVAL)) {
            return;
        }
        let Some(mut design) = rounded(demands, point, clock) else { return };
        if is_due {
            let phase = Phase::start("annealing");
            let from = demands.cost(&design.capacities);
            design = self.annealing.run(design, self.next_annealing, clock);
            self.next_annealing += self.next_annealing / 2;
            phase.end(format_args!(
                "from {from} to {}, with a bound of {}",
                demands.cost(&design.capacities),
                self.context.bound
            ));
        }
        record(demands, design, self.context);
    }

    fn has_evaluated(&self, point: &[f64]) -> bool {
        let capacities: Vec<_> = point.iter().map(|value| value.round() as i64).collect();
        self.demands.cost(&capacities) >= self.cutoff()
    }

    fn tuning(&self) -> Tuning {
        Tuning { root_stall: 0.001, node_stall: 0.05, plunge_share: 0.2, probes: 8 }
    }

    fn cutoff(&self) -> f64 {
        match (self.purpose, self.step) {
            (Purpose::Improvement(_), _) => f64::INFINITY,
            (_, Some(step)) => lattice_cutoff(self.context.cutoff(), 0.0, step),
            (_, None) => self.context.cutoff(),
        }
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        match self.purpose {
            Purpose::Proof => self.context.raise(bound),
            Purpose::Part(most) => self.points >= most,
            Purpose::Improvement(most) => self.points >= most || self.context.best_value() < self.first,
        }
    }
}
