//! Lemma 1: cost and prize in one objective, with no limit.

use super::{Formulation, RobustCallback, opening};
use crate::base::Settings;
use crate::gamma::{BoxTask, Priced, Region, Scenario, is_cell};
use crate::model::Tree;
use crate::search::{NodeProcessor, SearchContext, Task};
use crate::steiner::arborescence::InheritedCuts;
use crate::steiner::{Kernel, ReducedGraph, Search, reduce};

/// The steps that need certain weights pay once this share of the nodes has them.
const SETTLED_SHARE: f64 = 0.4;

pub struct Unlimited<'a> {
    pub formulation: &'a Formulation,
    pub settings: Settings,
}

pub struct State {
    /// What is left for the whole box, and is handed to its halves.
    reduced: ReducedGraph,
    /// A scenario that awaits branch-and-cut, with what is left for it alone.
    pending: Option<(Scenario, ReducedGraph)>,
    is_root: bool,
    rounds: usize,
    inherited_cuts: InheritedCuts,
}

impl State {
    fn new(reduced: ReducedGraph, pending: Option<(Scenario, ReducedGraph)>, kernel: &Kernel) -> Self {
        Self { reduced, pending, is_root: false, rounds: kernel.rounds, inherited_cuts: kernel.inherited_cuts.clone() }
    }
}

impl Unlimited<'_> {
    pub fn root(&self, reduced: ReducedGraph) -> BoxTask<State> {
        let state =
            State { reduced, pending: None, is_root: true, rounds: 0, inherited_cuts: InheritedCuts::default() };
        self.formulation.root(state)
    }

    /// Shrinks the reduced graph and, if `narrows`, the box, since each lets the other shrink further.
    /// Returns the last scenario and whether a tree refuted it, or `None` if the box is done with.
    pub fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        mut region: Region,
        narrows: bool,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<(Scenario, bool)> {
        let (mut is_thorough, mut box_size) = (false, usize::MAX);
        loop {
            let before = reduced.size();
            if self.settings.reductions && !is_cell(&region) {
                self.formulation.set_ranges(reduced, &region);
                reduce::fast_tests(reduced, kernel.clock);
                if is_thorough {
                    reduce::all_tests(reduced, kernel.clock);
                }
                if is_thorough && reduced.size() <= box_size && self.is_mostly_settled(reduced) {
                    if !kernel.reduce_box(reduced, callback.context.cutoff()) {
                        return callback.close();
                    }
                    box_size = reduced.size() / 2;
                }
            }
            if callback.is_done(0.0) {
                return None;
            }
            if narrows {
                region = callback.narrow(reduced, &region)?;
            }
            let scenario = callback.scenario(reduced, &region);
            if is_cell(&region) || !self.settings.reductions {
                return Some((scenario, false));
            }
            let best_before = callback.context.best_value();
            let weights = self.formulation.weigh(reduced, &scenario, [1.0; 2]);
            let is_large = reduced.size() > self.settings.large_box;
            let search = if is_large && is_thorough { Search::Perturbed } else { Search::Plain };
            let round = kernel.bound(reduced, &weights, search, callback);
            if callback.is_done(round.bound) {
                return None;
            }
            // On a large graph a slightly better tree is found in every round.
            let has_progressed = match is_large {
                true => 4 * reduced.size() < 3 * before,
                false => reduce::has_shrunk(before, reduced) || callback.context.best_value() < best_before,
            };
            if !has_progressed && (is_thorough || before < 200) {
                return Some((scenario, round.is_refuted));
            }
            is_thorough = !has_progressed;
        }
    }

    fn is_mostly_settled(&self, reduced: &ReducedGraph) -> bool {
        let graph = &reduced.graph;
        reduced.size() > self.settings.large_box / 3
            && graph.nodes().filter(|&node| reduced.is_settled(node)).count() as f64
                > SETTLED_SHARE * graph.node_count() as f64
    }

    fn advance(&self, task: BoxTask<State>, kernel: &mut Kernel, callback: &mut RobustCallback) -> Vec<BoxTask<State>> {
        let (region, State { mut reduced, pending, is_root, .. }) = task.state;
        let (scenario, round) = match pending {
            Some((scenario, own)) => {
                let round = kernel.search(
                    own,
                    &|own| self.formulation.weigh(own, &scenario, [1.0; 2]),
                    !is_cell(&region),
                    callback,
                );
                (scenario, round)
            }
            None => {
                callback.context.solved += 1;
                if is_root && opening::without_limit(&mut reduced, &region, kernel, callback).is_none() {
                    return Vec::new();
                }
                let Some((scenario, is_refuted)) = self.shrink(&mut reduced, region, true, kernel, callback) else {
                    return Vec::new();
                };
                if is_refuted {
                    return self.halves(reduced, &scenario, kernel, callback);
                }
                let mut own = reduced.clone();
                let round = kernel.presolve(
                    &mut own,
                    &|own| self.formulation.weigh(own, &scenario, [1.0; 2]),
                    !is_cell(&scenario.region),
                    callback,
                );
                if !callback.is_done(round.bound) && !round.is_refuted {
                    let region = scenario.region.clone();
                    return vec![Task {
                        is_hard: true,
                        ..Task::new((region, State::new(reduced, Some((scenario, own)), kernel)))
                    }];
                }
                (scenario, round)
            }
        };
        // A cell that is left open has been refuted by rounding alone, and its bound stands.
        if callback.is_done(round.bound) || is_cell(&scenario.region) {
            Vec::new()
        } else {
            self.halves(reduced, &scenario, kernel, callback)
        }
    }

    fn halves(
        &self,
        reduced: ReducedGraph,
        scenario: &Scenario,
        kernel: &Kernel,
        callback: &RobustCallback,
    ) -> Vec<BoxTask<State>> {
        let half = |region| Task::new((region, State::new(reduced.clone(), None, kernel)));
        callback.split(&reduced, scenario).map(half).into()
    }
}

impl NodeProcessor for Unlimited<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);

    fn process(&self, task: BoxTask<State>, context: &mut SearchContext<Priced<Tree>>) -> Vec<BoxTask<State>> {
        let (_, state) = &task.state;
        let mut kernel = Kernel {
            rounds: state.rounds,
            inherited_cuts: state.inherited_cuts.clone(),
            ..Kernel::for_goal(self.settings, context.goal)
        };
        let tasks = self.advance(task, &mut kernel, &mut RobustCallback { formulation: self.formulation, context });
        context.effort.add(&kernel.effort);
        tasks
    }
}
