//! The steps that shrink a graph, and which of them runs next.
//!
//! Steps are listed by rising cost, and the first that is due runs. A step stays due while it shrinks the
//! graph. Once it stalls, it waits until the others have removed a good share. A dearer step of a kind runs
//! only if the cheaper one has shown promise.

use std::mem::discriminant;

use super::few_terminals::{Allowance, MOST_TERMINALS};
use super::reduce::Reach;
use super::{ReducedGraph, Search};
use crate::base::Settings;

/// A step that removes this share of the graph stays due. Below `SMALL_GRAPH`, bounding is cheap enough for less.
const PROGRESS: f64 = 0.1;
const SMALL_GRAPH: usize = 5000;
/// A step that removed a little is due again at the first share of the size, and one that did not at the second.
const RETRY_SHARES: [f64; 2] = [0.7, 0.4];
/// A step that removes this share earns the next of its kind a turn.
const PROMISE: f64 = 0.04;
/// On more nodes than this, bounding takes long enough to be worth a thread of its own.
const SHARED_NODES: usize = 3000;
/// Tables are tried if there are at most so many nodes for each customer.
const NODES_PER_CUSTOMER: usize = 25;
/// With at most so many, all sizes are tried: even the largest then take less time than a linear program.
const DENSE_NODES_PER_CUSTOMER: usize = 6;
const FIRST_STATES: usize = 100;
/// Tables up to this size are tried on any graph without a core, and larger ones up to `SURE_WIDTH`.
const CHEAP_STATES: usize = 1600;
const SURE_WIDTH: usize = 11;

#[derive(Clone, Copy)]
pub enum Step {
    /// Dual ascent, heuristics and reduced-cost fixing.
    Bound(Search),
    /// The same beside an extended test, which gives other threads work on a large graph.
    BoundBesideExtended,
    /// The tests that search around each node and across cuts.
    Local,
    Extended(Reach),
    /// The treewidth DP, with at most this many states in a table.
    Tables(usize),
    /// The flow bound and the DP for at most this many terminals.
    FewTerminals(usize, Allowance),
    /// Solves the pieces behind cut nodes.
    Pieces,
}

pub const FOR_SCENARIO: &[Step] = &[
    Step::BoundBesideExtended,
    Step::Bound(Search::Plain),
    Step::Local,
    Step::FewTerminals(24, Allowance { roots: 1, flows: 0, iterations: 0, work: 300 }),
    Step::Extended(Reach::SHORT),
    Step::Tables(FIRST_STATES),
    Step::Bound(Search::Perturbed),
    Step::FewTerminals(MOST_TERMINALS, Allowance { roots: 4, flows: 300_000, iterations: 400, work: 4000 }),
    Step::Extended(Reach::LONG),
    Step::Tables(400),
    Step::Pieces,
    Step::Tables(CHEAP_STATES),
    Step::Bound(Search::Long),
    Step::Tables(6400),
    Step::Tables(25_600),
];
pub const FOR_RECOMBINATION: &[Step] =
    &[Step::Tables(FIRST_STATES), Step::Bound(Search::Plain), Step::Local, Step::Tables(400)];
pub const FOR_RELAXATION: &[Step] = &[
    Step::Bound(Search::Plain),
    Step::Local,
    Step::Extended(Reach::SHORT),
    Step::Tables(FIRST_STATES),
    Step::Bound(Search::Perturbed),
    Step::Tables(400),
    Step::Tables(CHEAP_STATES),
];
pub const FOR_BOX: &[Step] = &[Step::Extended(Reach::SHORT), Step::Tables(FIRST_STATES), Step::Tables(400)];

pub struct Schedule<'a> {
    steps: &'a [Step],
    /// By step: it is due at this size of the graph or below.
    due: Vec<usize>,
    /// The step that ran last, and the size before it.
    last: Option<(usize, usize)>,
    /// The share that the last extended test removed, and the last tables.
    yields: [f64; 2],
    /// The width of the last elimination, if it left no core.
    pub width: Option<usize>,
    /// Whether the last step has found a better tree.
    pub has_improved: bool,
}

impl<'a> Schedule<'a> {
    pub fn new(steps: &'a [Step]) -> Self {
        Self {
            steps,
            due: vec![usize::MAX; steps.len()],
            last: None,
            yields: [0.0; 2],
            width: None,
            has_improved: false,
        }
    }

    pub fn next(&mut self, reduced: &ReducedGraph, is_expander: bool) -> Option<Step> {
        let size = reduced.size();
        if let Some((index, before)) = self.last {
            self.review(index, 1.0 - size as f64 / before as f64, size);
        }
        let customers = reduced.prize.iter().filter(|prize| prize.high > 0.0).count();
        let is_due = |&index: &usize| {
            size <= self.due[index] && self.is_promising(index, reduced.graph.node_count(), customers, is_expander)
        };
        let index = (0..self.steps.len()).find(is_due)?;
        self.last = Some((index, size));
        Some(self.steps[index])
    }

    fn review(&mut self, index: usize, removed: f64, size: usize) {
        let stays_due = match self.steps[index] {
            Step::Bound(Search::Perturbed) if self.has_improved => true,
            Step::Bound(_) if size < SMALL_GRAPH => removed >= Settings::PROGRESS,
            // A second run finds little that the extended tests would not.
            Step::Local => false,
            _ => removed >= PROGRESS,
        };
        let share = if removed >= Settings::PROGRESS && !matches!(self.steps[index], Step::Local) {
            RETRY_SHARES[0]
        } else {
            RETRY_SHARES[1]
        };
        self.due[index] = if stays_due { usize::MAX } else { (share * size as f64) as usize };
        match self.steps[index] {
            Step::Extended(_) => self.yields[0] = removed,
            Step::Tables(_) => self.yields[1] = removed,
            _ => {}
        }
    }

    fn is_promising(&self, index: usize, node_count: usize, customers: usize, is_expander: bool) -> bool {
        let is_first = !self.steps[..index].iter().any(|step| discriminant(step) == discriminant(&self.steps[index]));
        match self.steps[index] {
            Step::Extended(_) | Step::Tables(_) | Step::FewTerminals(..) if is_expander && !is_first => false,
            Step::Extended(_) => is_first || self.yields[0] >= PROMISE,
            // Between few customers little is dominated.
            Step::Tables(states) if is_first => states > FIRST_STATES || node_count <= NODES_PER_CUSTOMER * customers,
            Step::Tables(states) => {
                let is_thin = self.width.is_some_and(|width| states <= CHEAP_STATES || width <= SURE_WIDTH);
                is_thin || node_count <= DENSE_NODES_PER_CUSTOMER * customers || self.yields[1] >= PROMISE
            }
            Step::BoundBesideExtended => node_count > SHARED_NODES && customers > MOST_TERMINALS,
            Step::FewTerminals(most, _) => customers <= most,
            _ => true,
        }
    }
}
