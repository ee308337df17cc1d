//! The search over boxes with the kernel for arborescences.
//!
//! A box's scenario underprices every solution, in the objective and in the limit. So what the kernel rules out for the
//! scenario is ruled out for the box, and the halves inherit the smaller graph. Under a limit, the decisions that
//! branch-and-cut would be slow to reach are further tasks.

use std::sync::Arc;

use super::{Run, weights};
use crate::base::{Effort, Settings};
use crate::families::prize_tree::lemma::{Formulation, RobustCallback};
use crate::gamma::{BoxTask, Priced, Region, is_cell};
use crate::model::{Shape, Tree};
use crate::search::{NodeProcessor, SearchContext, SearchResult, Task, search};
use crate::steiner::directed::{Bounding, Decision, Incumbent, Instance, RootedGraph, cuts};

pub fn solve(run: &Run, rooted: RootedGraph) -> SearchResult<Priced<Tree>> {
    let boxes = Boxes { formulation: run.formulation, shape: run.problem.shape, settings: run.options.settings };
    let state = State { rooted: Arc::new(rooted), decision: None, bounding: Bounding::default(), tops_at_once: 1 };
    search(&boxes, Task { bound: run.bound, ..run.formulation.root(state) }, run.known.clone(), &run.goal)
}

struct Boxes<'a> {
    formulation: &'a Formulation,
    shape: Shape,
    settings: Settings,
}

#[derive(Clone)]
struct State {
    rooted: Arc<RootedGraph>,
    /// What the task has yet to do to the graph, which it shares with its siblings.
    decision: Option<Decision>,
    bounding: Bounding,
    /// How many tops get a task of their own next. It doubles, so that the rest is bounded only now and then.
    tops_at_once: usize,
}

impl NodeProcessor for Boxes<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);

    fn process(&self, task: BoxTask<State>, context: &mut SearchContext<Priced<Tree>>) -> Vec<BoxTask<State>> {
        context.solved += 1;
        self.advance(task, &mut RobustCallback { formulation: self.formulation, context }).unwrap_or_default()
    }
}

impl Boxes<'_> {
    /// `None` if the box is done with.
    fn advance(&self, task: BoxTask<State>, callback: &mut RobustCallback) -> Option<Vec<BoxTask<State>>> {
        let (region, State { rooted, decision, mut bounding, tops_at_once }) = task.state;
        let (formulation, grid, goal) = (self.formulation, &self.formulation.grid, callback.context.goal);
        let rooted = match decision {
            Some(decision) => rooted.decided(decision).or_else(|| callback.close())?,
            None => Arc::unwrap_or_clone(rooted),
        };
        let exposures = weights::exposures(formulation, &rooted);
        let exposed = |axis: usize| exposures[axis].iter().copied();
        let region = grid.narrow(&region, exposed).or_else(|| callback.close())?;
        let scenario = grid.scenario(&region, &callback.context.known_solutions(), exposed);
        let mut instance = weights::instance(formulation, self.shape, rooted, &scenario);
        let mut incumbent = Incumbent::new(callback);
        let bound =
            if self.settings.reductions { bounding.shrink(&mut instance, &mut incumbent, goal.clock) } else { 0.0 };
        if incumbent.raise_bound(bound) || goal.clock.expired() {
            return None;
        }
        let is_wide = !is_cell(&region);
        let state = State { rooted: Arc::new(instance.rooted.clone()), decision: None, bounding, tops_at_once };
        let (mut bound, mut effort) = (bound, Effort::default());
        if bound < incumbent.cutoff() && !(is_wide && incumbent.is_refuted()) {
            if let Some(branches) = self.branches(&instance, &state) {
                return Some(branches.into_iter().map(|state| Task::new((region.clone(), state))).collect());
            }
            let multipliers = &state.bounding.multipliers;
            (bound, effort) = cuts::search(instance, multipliers, is_wide, &mut incumbent, self.settings, goal);
        }
        let is_pruned = incumbent.raise_bound(bound);
        callback.context.effort.add(&effort);
        // A cell that is left open has been refuted by rounding alone, and its bound stands.
        if is_pruned || goal.clock.expired() || !is_wide {
            return None;
        }
        let exposures = weights::exposures(formulation, &state.rooted);
        let halves = grid.split(&scenario, callback.context.latest(), |axis| exposures[axis].iter().copied());
        Some(halves.map(|half| Task::new((half, state.clone()))).into())
    }

    /// The search takes the last of them first.
    fn branches(&self, instance: &Instance, state: &State) -> Option<Vec<State>> {
        let rooted = &instance.rooted;
        let branch = |decision, tops_at_once| State { decision: Some(decision), tops_at_once, ..state.clone() };
        if rooted.is_ordered && rooted.most_trees == 1 && rooted.limits_trees() && !instance.limits.is_empty() {
            // Once the top is known, a limit rules out all that is far from it.
            let first: Vec<_> = rooted.tops().take(state.tops_at_once).map(|(_, top)| top).collect();
            let rest = branch(Decision::TopAfter(*first.last()?), 2 * state.tops_at_once);
            return Some(
                [rest].into_iter().chain(first.iter().rev().map(|&top| branch(Decision::Top(top), 1))).collect(),
            );
        }
        let pivot = state.bounding.pivot.filter(|_| rooted.size() > self.settings.large_box)?;
        let node = rooted.real_nodes().find(|&node| rooted.nodes[node] == pivot && !rooted.required[node])?;
        Some([Decision::Without(node), Decision::With(node)].map(|decision| branch(decision, 1)).into())
    }
}
