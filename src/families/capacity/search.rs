//! Branch-and-cut on the capacities alone, with general integers, and the heuristics that run beside it.

use std::sync::Arc;

use super::annealing::Annealing;
use super::construction::rounded;
use super::cut_sets::CutSets;
use super::demands::Demands;
use super::design::Design;
use crate::base::Phase;
use crate::base::tolerances::FINEST_STEP;
use crate::lp::{Column, LinearProgram, Row};
use crate::search::branch_and_cut::{
    Cuts, INTEGRALITY, Plugin, Report, Separator, Separators, Start, Tuning, branch_and_cut,
};
use crate::search::{Candidate, SearchContext};
use crate::steiner::{granularity, lattice_cutoff};

/// A simplex iteration earns annealing this much work for each edge; the second while the gap is wide, and a proof far off.
const WORK_PER_ITERATION: [usize; 2] = [5, 30];
const WIDE_GAP: f64 = 0.04;
/// The work of the first annealing, for each edge and scenario. Each further one is half as long again.
const FIRST_ANNEALING: usize = 200;
/// A fractional point is rounded once in this many.
const ROUNDING_INTERVAL: usize = 8;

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
    let (goal, best, cut_sets) = (context.goal, context.best_value(), CutSets::new(demands, context.goal.clock));
    let step = granularity(demands.costs.iter().copied().filter(|&cost| cost <= best), FINEST_STEP * best, best);
    let separators: Separators = &|| Box::new(CutSets::new(demands, goal.clock));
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

impl Model<'_, '_> {
    /// The work that annealing may have taken after so many simplex iterations.
    fn earned(&self, iterations: usize) -> usize {
        let is_wide = self.context.bound < (1.0 - WIDE_GAP) * self.context.best_value();
        (iterations * WORK_PER_ITERATION[usize::from(is_wide)]).saturating_mul(self.demands.costs.len())
    }

    /// Anneals a new design, and then the better of that and the incumbent again, at half the heat.
    fn anneal(&mut self, design: Design) -> Design {
        let (phase, clock, work) = (Phase::start("annealing"), self.context.goal.clock, self.next_annealing / 2);
        let fresh = self.annealing.run(design, 1.0, work, clock);
        let cost = self.demands.cost(&fresh.capacities);
        let best = self.context.incumbent.as_ref().filter(|best| best.value < cost);
        let design = self.annealing.run(best.map_or(fresh, |best| best.solution.clone()), 0.5, work, clock);
        self.next_annealing += work;
        phase.end(format_args!(
            "{cost}, then {}, with a bound of {}",
            self.demands.cost(&design.capacities),
            self.context.bound
        ));
        design
    }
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
        let is_whole = point.iter().all(|value| (value - value.round()).abs() <= INTEGRALITY);
        let is_due =
            self.purpose == Purpose::Proof && self.earned(iterations) >= self.annealing.work() + self.next_annealing;
        if (is_whole || is_due || self.points.is_multiple_of(ROUNDING_INTERVAL))
            && let Some(design) = rounded(demands, point, clock)
        {
            let design = if is_due { self.anneal(design) } else { design };
            record(demands, design, self.context);
        }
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
