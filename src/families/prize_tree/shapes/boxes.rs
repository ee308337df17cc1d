//! The search over boxes with the kernel for arborescences.
//!
//! A box's scenario underprices every solution, in the objective and in the limit. So what the kernel rules out for the
//! scenario is ruled out for the box, and the halves inherit the smaller graph.

use std::sync::Arc;

use super::{Run, weights};
use crate::families::prize_tree::lemma::{Formulation, RobustCallback};
use crate::gamma::{BoxTask, Priced, Region, is_cell};
use crate::model::{NodeId, Shape, Tree};
use crate::search::{NodeProcessor, SearchContext, SearchResult, Task, search};
use crate::steiner::directed::{Bounding, Incumbent, Removal, RootedGraph, cuts};

pub fn solve(run: &Run, rooted: RootedGraph) -> SearchResult<Priced<Tree>> {
    let boxes =
        Boxes { formulation: run.formulation, shape: run.problem.shape, bounds: run.options.settings.reductions };
    let state = State { rooted: Arc::new(rooted), top: None, bounding: Bounding::default() };
    search(&boxes, Task { bound: run.bound, ..run.formulation.root(state) }, run.known.clone(), &run.goal)
}

struct Boxes<'a> {
    formulation: &'a Formulation,
    shape: Shape,
    /// If not, branch-and-cut does all the work.
    bounds: bool,
}

#[derive(Clone)]
struct State {
    rooted: Arc<RootedGraph>,
    /// The task is only about the trees that grow from this node.
    top: Option<NodeId>,
    bounding: Bounding,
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
        let (region, State { rooted, top, mut bounding }) = task.state;
        let (formulation, grid, goal) = (self.formulation, &self.formulation.grid, callback.context.goal);
        let rooted = match top {
            Some(top) => rooted.without(Removal::of_other_tops(&rooted, top)).or_else(|| callback.close())?,
            None => Arc::unwrap_or_clone(rooted),
        };
        let exposures = weights::exposures(formulation, &rooted);
        let region = grid.narrow(&region, |axis| exposures[axis].iter().copied()).or_else(|| callback.close())?;
        let scenario =
            grid.scenario(&region, &callback.context.known_solutions(), |axis| exposures[axis].iter().copied());
        let mut instance = weights::instance(formulation, self.shape, rooted, &scenario);
        let mut incumbent = Incumbent::new(callback);
        let mut bound = if self.bounds { bounding.shrink(&mut instance, &mut incumbent, goal.clock) } else { 0.0 };
        let (proved, is_wide) = (incumbent.proved(bound), !is_cell(&region));
        let is_open = bound < incumbent.cutoff() && !(is_wide && incumbent.is_refuted());
        if incumbent.callback.raise_bound(proved) || goal.clock.expired() {
            return None;
        }
        let state = State { rooted: Arc::new(instance.rooted.clone()), top: None, bounding };
        let rooted = &state.rooted;
        if is_open
            && rooted.is_ordered
            && rooted.most_trees == 1
            && rooted.limits_trees()
            && !instance.limits.is_empty()
        {
            // With a top, a limit rules out all that is far from it. Later tasks go first.
            let task = |top| Task::new((region.clone(), State { top: Some(top), ..state.clone() }));
            let mut tasks: Vec<_> = rooted.tops().map(|(_, top)| task(top)).collect();
            tasks.reverse();
            return Some(tasks);
        }
        let mut effort = crate::base::Effort::default();
        if is_open {
            let multipliers = &state.bounding.multipliers;
            (bound, effort) = cuts::search(instance, multipliers, is_wide, &mut incumbent, (&goal.workers, goal.clock));
        }
        let proved = incumbent.proved(bound);
        callback.context.effort.add(&effort);
        // A cell that is left open has been refuted by rounding alone, and its bound stands.
        if callback.is_done(proved) || !is_wide {
            return None;
        }
        let exposures = weights::exposures(formulation, rooted);
        let halves = grid.split(&scenario, callback.context.latest(), |axis| exposures[axis].iter().copied());
        Some(halves.map(|half| Task::new((half, state.clone()))).into())
    }
}
