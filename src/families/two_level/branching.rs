//! Best-first search on the flow bound, which goes on from its parent's iterates where a linear program would take seconds.
//!
//! A split says of one node that its arc is never upgraded early or never late, or divides the arcs that may enter it.
//! Both only take from the routes, so subproblems shrink. One that is small, or has no split, goes to branch-and-cut.

use std::sync::Arc;

use super::annealing::Annealing;
use super::cut_model;
use super::design::{Design, Incumbent};
use super::flows::Flows;
use super::problem::Problem;
use super::routes::Routes;
use super::split::{Gains, Split};
use crate::base::Clock;

/// So many subproblems are bounded side by side, whatever the number of threads.
const WIDTH: usize = 4;
/// Waiting subproblems may hold so many arcs of routes, about 500 MB. Beyond that the newest goes first.
const MOST_WAITING: usize = 20_000_000;
/// Up to so many arcs of routes, branch-and-cut is quicker.
pub const SMALL: usize = 300;
/// A subproblem takes rounds of so many steps, and at least so many rounds.
const STEPS: usize = 100;
const LEAST_ROUNDS: usize = 2;
/// It is split once a round closes less than this share of its gap.
const PROGRESS: f64 = 0.1;
/// Annealing gets one move for a step on so many arcs of routes, and starts at this share of an edge's cost.
const ARCS_PER_MOVE: usize = 1000;
const TEMPERATURE: f64 = 0.05;

#[derive(Clone)]
pub struct Subproblem<'a> {
    pub routes: Routes,
    pub flows: Flows<'a>,
    pub bound: f64,
}

/// One side of a split.
struct Child<'a> {
    parent: Arc<Subproblem<'a>>,
    split: Split,
    side: usize,
}

/// Subproblems with at most `small` arcs of routes go to branch-and-cut.
pub fn search<'a>(root: Subproblem<'a>, small: usize, incumbent: &mut Incumbent<'a, '_>) {
    let (problem, goal) = (incumbent.problem, incumbent.context.goal);
    let mut tree = SearchTree { open: Vec::new(), gains: Gains::new(problem), small, unresolved: f64::INFINITY };
    tree.divide(root, f64::INFINITY, incumbent);
    while !incumbent.raise(tree.bound()) && !tree.open.is_empty() && !goal.clock.expired() {
        let (cutoff, unit, first) = (incumbent.cutoff(), incumbent.unit, incumbent.context.effort.nodes);
        let round: Vec<_> = (first..first + WIDTH).zip(std::iter::from_fn(|| tree.next(cutoff))).collect();
        incumbent.context.effort.nodes += round.len();
        let others = round.iter().map(|entry| entry.1.parent.bound).fold(tree.bound(), f64::min);
        let work =
            |(seed, child): (usize, Child<'a>)| (child.bound(problem, cutoff, unit, seed as u64, goal.clock), child);
        for ((subproblem, design), child) in goal.workers.map(round, work) {
            design.into_iter().for_each(|design| incumbent.offer(design));
            tree.gains.record(&child.split, child.side, subproblem.bound.min(cutoff) - child.parent.bound);
            tree.divide(subproblem, others, incumbent);
        }
    }
}

struct SearchTree<'a> {
    /// Oldest first.
    open: Vec<Child<'a>>,
    gains: Gains,
    small: usize,
    /// The least bound of the subproblems that branch-and-cut has left open.
    unresolved: f64,
}

impl<'a> SearchTree<'a> {
    fn bound(&self) -> f64 {
        self.open.iter().map(|child| child.parent.bound).fold(self.unresolved, f64::min)
    }

    fn next(&mut self, cutoff: f64) -> Option<Child<'a>> {
        self.open.retain(|child| child.parent.bound < cutoff);
        if self.open.iter().map(|child| child.parent.routes.size()).sum::<usize>() > MOST_WAITING {
            return self.open.pop();
        }
        let bound = |&position: &usize| self.open[position].parent.bound;
        let best = (0..self.open.len()).min_by(|first, second| bound(first).total_cmp(&bound(second)))?;
        Some(self.open.remove(best))
    }

    /// `others` bounds the rest of the search.
    fn divide(&mut self, subproblem: Subproblem<'a>, others: f64, incumbent: &mut Incumbent) {
        let Subproblem { routes, flows, bound } = &subproblem;
        if *bound >= incumbent.cutoff() {
            return;
        }
        let is_large = routes.size() > self.small;
        match is_large.then(|| Split::best(incumbent.problem, routes, flows, &self.gains)).flatten() {
            Some(split) => {
                let parent = Arc::new(subproblem);
                self.open.extend([0, 1].map(|side| Child { parent: parent.clone(), split: split.clone(), side }));
            }
            None => self.unresolved = self.unresolved.min(cut_model::search(routes, *bound, others, incumbent)),
        }
    }
}

impl<'a> Child<'a> {
    /// Also gives a design, if the subproblem stays open.
    fn bound(
        &self,
        problem: &Problem,
        cutoff: f64,
        unit: f64,
        seed: u64,
        clock: &Clock,
    ) -> (Subproblem<'a>, Option<Design>) {
        let (mut own, mut work, mut last) = (Subproblem::clone(&self.parent), 0, f64::NEG_INFINITY);
        self.split.apply(self.side, problem, &mut own.routes);
        for round in 1.. {
            work += STEPS * own.routes.size();
            let Some(bound) = own.flows.tighten(&mut own.routes, STEPS, cutoff, clock) else { return (own, None) };
            own.bound = own.bound.max(bound);
            if own.bound >= cutoff {
                return (own, None);
            }
            if round >= LEAST_ROUNDS && bound - last < PROGRESS * (cutoff - bound) {
                break;
            }
            last = bound;
        }
        own.flows.follow(&own.routes);
        let annealing = Annealing::new(problem, own.flows.design());
        let design = annealing.run(&own.routes.arcs(), work / ARCS_PER_MOVE, TEMPERATURE * unit, seed, clock);
        (own, Some(design))
    }
}
