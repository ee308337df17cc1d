//! The model that a practitioner would write: multi-commodity flows with compact protection, built
//! with good_lp and handed whole to HiGHS. It has no reductions and no heuristics of ours.

mod formulation;

use std::sync::Arc;

pub use formulation::FlowModel;

use crate::lp::{IntegerReport, solve_integer};
use crate::model::{Network, Problem, Tree};
use crate::robust::steiner::Formulation;
use crate::robust::{Candidate, Explorer, Finding, Goal, Scout, Task, search};

/// The data are scaled so that the largest value is about this, as HiGHS's tolerances are absolute.
const LARGEST_SCALED: f64 = 16384.0;
/// How far below a tree's value HiGHS may put it, after scaling.
const TOLERANCE: f64 = 1e-5;

/// Fails with a sentence if the model is too large, or its numbers too far apart.
pub fn solve(
    network: &Network,
    problem: &Problem,
    formulation: &Formulation,
    known: Vec<Arc<Candidate<Tree>>>,
    goal: &Goal,
) -> Result<Finding<Tree>, String> {
    let largest = FlowModel::check(network)?;
    let scale = if largest > 0.0 { (LARGEST_SCALED / largest).log2().round().min(900.0).exp2() } else { 1.0 };
    Ok(search(&Flow { network, problem, formulation, scale }, formulation.root(()), known, goal))
}

struct Flow<'a> {
    network: &'a Network,
    problem: &'a Problem,
    formulation: &'a Formulation,
    scale: f64,
}

impl Explorer for Flow<'_> {
    type Solution = Tree;
    type State = ();

    fn explore(&self, _: Task<()>, scout: &mut Scout<Tree>) -> Vec<Task<()>> {
        let (network, problem, scale, goal) = (self.network.clone(), *self.problem, self.scale, *scout.goal);
        let build = move |clock: &_| FlowModel::new(&network, &problem, scale, clock).map(FlowModel::into_highs);
        // `shown` is its own inverse.
        let value = |objective: f64| goal.shown(objective / scale);
        solve_integer(build, goal.gap, goal.clock, &mut |IntegerReport { point, bound, nodes }| {
            if let Some(tree) = point.and_then(|point| FlowModel::tree(self.network, &point)) {
                scout.record(self.formulation.candidate(tree));
            }
            scout.effort.nodes = nodes;
            if let Some(bound) = bound.map(value) {
                let best = scout.best_value();
                scout.raise(if bound >= best - TOLERANCE / scale { best } else { bound - TOLERANCE / scale });
            }
        });
        Vec::new()
    }
}
