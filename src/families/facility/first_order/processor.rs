//! The work on one subproblem: steps and bounds, a rounded solution, and then children or branch-and-cut.

use std::sync::Arc;

use super::super::benders::{self, is_out_of_scale};
use super::super::costs::Costs;
use super::super::decision::Decision;
use super::super::fixings::Fixings;
use super::super::local_search::polish;
use super::super::master::useful_links;
use super::super::recovery::recover_all;
use super::bound::Bound;
use super::iterate::Iterate;
use super::snapshot::Snapshot;
use super::table::Table;
use super::{branching, steps};
use crate::search::{Candidate, Goal, NodeProcessor, SearchContext, Task, search_alone};
use crate::steiner::lattice_cutoff;

/// The steps between two bounds.
const STEPS: usize = 50;
const MOST_ROUNDS: usize = 40;
/// The core is narrowed after every so many rounds.
const ROUNDS_PER_NARROWING: usize = 3;
/// A subproblem is divided once a round closes less than this share of its gap: the root, and any other.
const ROOT_PROGRESS: f64 = 0.005;
const PROGRESS: f64 = 0.1;
/// It must first be back within this share of the gap from its parent's bound.
const SHORTFALL: f64 = 0.05;
/// Single precision cannot close a gap below this share of the incumbent's value.
const RESOLUTION: f64 = 1e-5;
/// A site is settled if its other choice closes this share of the gap.
const PROBE_GAIN: f64 = 0.5;
/// The simplex iterations of a master's first run.
const FIRST_ITERATIONS: usize = 3000;
/// Once the waiting subproblems' iterates would take more bytes, children share the iterate that their parent had.
const MOST_BYTES: usize = 500 << 20;

pub struct Subproblem {
    fixings: Fixings,
    start: Start,
}

enum Start {
    Steps(WarmStart),
    /// Branch-and-cut, from this decision and with these scenarios.
    Master(Decision, Vec<usize>),
}

#[derive(Clone)]
struct WarmStart {
    snapshot: Arc<Snapshot>,
    /// The bound that the steps gave the parent.
    parent: Option<f64>,
    /// Whether the free early sites have been probed.
    is_settled: bool,
}

pub struct Processor<'a> {
    table: Table<'a>,
    all: Vec<usize>,
    /// The incumbent's value when the table was made.
    scale: f64,
    /// All values below the incumbent's are multiples of this.
    step: Option<f64>,
}

impl NodeProcessor for Processor<'_> {
    type Solution = Decision;
    type State = Subproblem;
    const FOCUS: f64 = 0.2;

    fn process(&self, task: Task<Subproblem>, context: &mut SearchContext<Decision>) -> Vec<Task<Subproblem>> {
        if is_out_of_scale(context.best_value(), self.scale) {
            return Vec::new();
        }
        let (costs, Subproblem { mut fixings, start }) = (self.table.costs, task.state);
        fixings.drop_useless_late_openings(costs);
        let (decision, scenarios) = match start {
            Start::Steps(start) => return self.bound_and_divide(fixings, start, context),
            Start::Master(decision, scenarios) => (decision, scenarios),
        };
        // A short first run lifts the bound that the subproblem holds while it waits for the easy ones.
        let iterations = if task.is_hard { usize::MAX } else { FIRST_ITERATIONS };
        match benders::search(costs, &fixings, decision.clone(), scenarios.clone(), iterations, context) {
            true => Vec::new(),
            false => vec![Task {
                is_hard: true,
                ..Task::new(Subproblem { fixings, start: Start::Master(decision, scenarios) })
            }],
        }
    }
}

impl<'a> Processor<'a> {
    /// With the task that holds the whole problem. `best` is the incumbent's value.
    pub fn new(costs: &'a Costs, best: f64) -> (Self, Task<Subproblem>) {
        let (table, all, mut fixings) =
            (Table::new(costs, best), Vec::from_iter(0..costs.scenarios.len()), Fixings::new(costs));
        fixings.links.clear();
        fixings.links.extend(useful_links(costs, &all, best).iter().flatten().map(|link| link.link));
        let snapshot = Arc::new(Iterate::first(&table).save());
        let start = Start::Steps(WarmStart { snapshot, parent: None, is_settled: false });
        (Self { table, all, scale: best, step: costs.step(best) }, Task::new(Subproblem { fixings, start }))
    }

    fn bound_and_divide(
        &self,
        mut fixings: Fixings,
        start: WarmStart,
        context: &mut SearchContext<Decision>,
    ) -> Vec<Task<Subproblem>> {
        let table = &self.table;
        context.effort.nodes += 1;
        let mut iterate = Iterate::restore(table, &start.snapshot);
        let Some(reached) = self.tighten(&mut fixings, &mut iterate, start.parent, context) else { return Vec::new() };
        let decision = self.round(&iterate, context);
        if context.raise(self.rounded_up(context.bound, context)) {
            return Vec::new();
        }
        let is_crowded = context.waiting * start.snapshot.bytes() > MOST_BYTES;
        let snapshot = if is_crowded { start.snapshot } else { Arc::new(iterate.clone().save()) };
        let child = |fixings, is_settled| {
            let start = Start::Steps(WarmStart { snapshot: snapshot.clone(), parent: Some(reached), is_settled });
            Task::new(Subproblem { fixings, start })
        };
        // Steps that are too coarse for the gap, or fall far short of the known bound, would not help the children.
        let gap = context.best_value() - context.bound;
        if gap > RESOLUTION * self.scale && context.bound - reached < gap {
            let is_settled = start.is_settled || !fixings.early.contains(&None);
            if let Some(halves) = branching::halves(table, &fixings, &iterate, gap, is_settled) {
                return halves.map(|fixings| child(fixings, is_settled)).into();
            }
            let probe = |other: &Fixings| (!is_settled).then(|| self.probe(other, &iterate, reached, context))?;
            let others = branching::settle_sites(table.costs, &mut fixings, &iterate, probe);
            if !others.is_empty() {
                let others = others.into_iter().map(|(other, bound)| Task { bound, ..child(other, false) });
                return others.chain([child(fixings, true)]).collect();
            }
        }
        let scenarios = self.all.iter().copied().filter(|&index| iterate.weight(index) > 0.0).collect();
        vec![Task::new(Subproblem { fixings, start: Start::Master(decision, scenarios) })]
    }

    /// The bound of a part of the subproblem, if it closes enough of the gap.
    fn probe(&self, part: &Fixings, iterate: &Iterate, reached: f64, context: &SearchContext<Decision>) -> Option<f64> {
        let (quiet, known) =
            (Goal { observer: None, ..context.goal.clone() }, context.incumbent.iter().cloned().collect());
        let tighten = |own: &mut SearchContext<Decision>| {
            _ = self.tighten(&mut part.clone(), &mut iterate.clone(), Some(reached), own)
        };
        let bound = search_alone(context.bound, known, &quiet, tighten).bound;
        let enough = context.bound + PROBE_GAIN * (context.best_value() - context.bound);
        (bound >= enough.min(quiet.target(context.best_value()))).then_some(bound)
    }

    /// A bound that leaves no better value is as good as the incumbent's.
    fn rounded_up(&self, bound: f64, context: &SearchContext<Decision>) -> f64 {
        if bound >= self.cutoff(context) { context.best_value() } else { bound }
    }

    fn cutoff(&self, context: &SearchContext<Decision>) -> f64 {
        self.step.map_or(context.cutoff(), |step| lattice_cutoff(context.cutoff(), 0.0, step))
    }

    /// Raises the bound and fixes variables until that stalls. Gives the best bound of the steps, or `None` if the work is over.
    fn tighten(
        &self,
        fixings: &mut Fixings,
        iterate: &mut Iterate,
        parent: Option<f64>,
        context: &mut SearchContext<Decision>,
    ) -> Option<f64> {
        let (table, clock, cutoff) = (&self.table, context.goal.clock, self.cutoff(context));
        let mut reached = f64::NEG_INFINITY;
        for round in 1..=MOST_ROUNDS {
            steps::advance(table, fixings, iterate, STEPS, clock);
            let bound = Bound::new(table.costs, fixings, &iterate.prices(table));
            if context.raise(self.rounded_up(bound.value, context)) || clock.expired() {
                return None;
            }
            bound.fix(table.costs, fixings, cutoff);
            iterate.widen(table, &bound.wanted);
            let (gain, gap) = (bound.value - reached, cutoff - context.bound);
            let has_stalled = match parent {
                None => gain.abs() < ROOT_PROGRESS * gap,
                Some(parent) => gain < PROGRESS * gap && parent - bound.value < SHORTFALL * gap,
            };
            reached = reached.max(bound.value);
            if has_stalled || round % ROUNDS_PER_NARROWING == 0 {
                iterate.narrow(&bound.wanted);
            }
            if has_stalled {
                break;
            }
        }
        Some(reached)
    }

    /// Looks for a solution near the iterate.
    fn round(&self, iterate: &Iterate, context: &mut SearchContext<Decision>) -> Decision {
        let (costs, mut decision) = (self.table.costs, iterate.rounded(&self.table));
        recover_all(costs, &mut decision, &self.all, context.goal);
        let value = polish(costs, &mut decision, &self.all, context.goal);
        context.solved += self.all.len();
        if value < context.best_value() {
            context.record(Candidate { solution: decision.clone(), value });
        }
        decision
    }
}
