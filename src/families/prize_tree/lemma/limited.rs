//! Lemmas 2 and 3: one of cost and lost prize is minimised, and the other is held within a limit.
//!
//! For any multiplier, `objective + multiplier * (load - limit)` is an ordinary prize-collecting
//! problem that bounds every feasible tree from below, so the kernel's dual ascent and fixing apply.
//! That bound has a real gap, which is closed by Pareto fronts on its core, or else by branching. Branches and
//! halves of boxes are tasks of the one search, so a box is split only where a tree really refutes it.

use std::sync::Arc;

use super::decision::Decision;
use super::lagrangian::{Bracket, Lagrangian};
use super::{Formulation, RobustCallback, opening};
use crate::base::Settings;
use crate::gamma::{BoxTask, Priced, Region, Scenario, is_cell};
use crate::model::{NodeId, Tree};
use crate::search::{NodeProcessor, SearchContext, Task};
use crate::steiner::{Edits, IncumbentCallback, Kernel, ReducedGraph, reduce};

/// With at most so many edges for each node, the ordinary kernel takes no longer than dual ascent with its heuristics.
const NEARLY_A_TREE: f64 = 1.2;
/// After a core has proved too large, the next is tried at this share of its graph's size times its gap.
const RETRY_SHARE: f64 = 0.4;

/// Finishes a box without splitting it, from its reduced graph, a scenario and a multiplier.
pub type Undivided<'a> = &'a (dyn Fn(ReducedGraph, Scenario, f64, &mut Kernel, &mut RobustCallback) + Sync);

#[derive(Clone, Copy)]
pub struct Limited<'a> {
    pub formulation: &'a Formulation,
    pub settings: Settings,
    /// If set, it takes the place of all reasoning about thresholds.
    pub undivided: Option<Undivided<'a>>,
}

#[derive(Clone)]
pub struct State {
    reduced: Arc<ReducedGraph>,
    origin: Origin,
    /// The root has none.
    multiplier: Option<f64>,
    rounds: usize,
    /// The most size times gap at which a core is searched.
    most_core: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Box,
    /// A node of the reduced graph, and whether this branch takes it.
    Branch(NodeId, bool),
    /// The same task again, as its graph has shrunk.
    Restart,
}

impl Limited<'_> {
    pub fn root(&self, reduced: ReducedGraph) -> BoxTask<State> {
        let reduced = Arc::new(reduced);
        self.formulation.root(State {
            reduced,
            origin: Origin::Box,
            multiplier: None,
            rounds: 0,
            most_core: f64::INFINITY,
        })
    }

    /// Reduces and bounds until that stalls; `None` if nothing is left. The box is narrowed too if `narrows`.
    pub fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        mut region: Region,
        narrows: bool,
        inherited: Option<f64>,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<(Scenario, Bracket)> {
        let (mut is_root, mut multiplier) = match inherited {
            None if self.settings.reductions => (true, opening::under_limit(reduced, &region, None, kernel, callback)),
            _ => (false, inherited.unwrap_or(0.0)),
        };
        loop {
            self.formulation.set_ranges(reduced, &region);
            if self.settings.reductions {
                reduce::fast_tests(reduced, kernel.clock);
                if is_root && !self.prefers_exact_bounds(reduced) {
                    reduce::all_tests(reduced, kernel.clock);
                }
            }
            if callback.is_done(0.0) {
                return None;
            }
            if narrows {
                region = callback.narrow(reduced, &region)?;
            }
            let (before, scenario) = (reduced.size(), callback.scenario(reduced, &region));
            if !self.settings.reductions {
                return Some((scenario, Bracket::default()));
            }
            let mut lagrangian = Lagrangian { formulation: self.formulation, scenario: &scenario, kernel, callback };
            let has_stalled = |reduced: &ReducedGraph| 4 * reduced.size() > 3 * before;
            if self.prefers_exact_bounds(reduced) {
                // The root's first tree is too poor to fix by.
                if !is_root {
                    lagrangian.fix(reduced, multiplier)?;
                }
                if has_stalled(reduced) {
                    let bracket = lagrangian.bound_exactly(reduced, multiplier, !is_root && !is_cell(&region))?;
                    return Some((scenario, bracket));
                }
            } else {
                let bracket = lagrangian.bound(reduced, multiplier, is_root)?;
                if bracket.is_refuted || has_stalled(reduced) {
                    return Some((scenario, bracket));
                }
                (is_root, multiplier) = (false, bracket.multiplier);
            }
        }
    }

    fn prefers_exact_bounds(&self, reduced: &ReducedGraph) -> bool {
        let is_nearly_a_tree = reduced.graph.edge_count() as f64 <= NEARLY_A_TREE * reduced.graph.node_count() as f64;
        self.settings.dp_finish && (is_nearly_a_tree || self.settings.insists_on_tables)
    }

    fn advance(
        &self,
        task: BoxTask<State>,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<Vec<BoxTask<State>>> {
        let (region, State { reduced, origin, multiplier, mut most_core, .. }) = task.state;
        let (formulation, settings, mut reduced) = (self.formulation, self.settings, Arc::unwrap_or_clone(reduced));
        match origin {
            Origin::Box if self.undivided.is_none() => callback.context.solved += 1,
            Origin::Branch(node, is_taken) => Edits::decide(&mut reduced, node, is_taken),
            _ => {}
        }
        let (scenario, mut bracket) =
            self.shrink(&mut reduced, region, self.undivided.is_none(), multiplier, kernel, callback)?;
        let (may_split, before) = (!is_cell(&scenario.region), reduced.size());
        let gap = |callback: &RobustCallback| callback.cutoff() - callback.context.bound;
        let mut is_stuck = true;
        if !bracket.is_refuted && settings.reductions && settings.dp_finish {
            let may_search = before as f64 * gap(callback) <= most_core;
            Lagrangian { formulation, scenario: &scenario, kernel, callback }.search_core(
                &mut reduced,
                &mut bracket,
                may_search,
            )?;
            is_stuck = 10 * reduced.size() >= 9 * before;
            if may_search && is_stuck && !bracket.is_refuted && bracket.district.is_none() {
                most_core = RETRY_SHARE * reduced.size() as f64 * gap(callback);
            }
        }
        let next = bracket.district.map(Next::Branch).or((!is_stuck).then_some(Next::Restart));
        let mut next = next.filter(|_| !(bracket.is_refuted && may_split));
        let is_large = settings.reductions && reduced.size() > settings.large_graph;
        let will_split = |bracket: &Bracket| bracket.is_refuted && may_split && self.undivided.is_none();
        if next.is_none() && !will_split(&bracket) && is_large && !matches!(origin, Origin::Branch(..)) {
            Lagrangian { formulation, scenario: &scenario, kernel, callback }.polish(&mut reduced, &mut bracket)?;
        }
        let is_dual_weak =
            is_large && bracket.dual_gap > settings.weak_dual * gap(callback) && !settings.insists_on_tables;
        if bracket.is_refuted && may_split {
            opening::fit_latest_tree(&reduced, kernel, callback);
        } else if next.is_none() && settings.reductions && !is_dual_weak {
            next = bracket
                .disputed_customer(&reduced, &formulation.weigh(&reduced, &scenario, [0.0, 1.0]))
                .map(Next::Branch);
        }
        if let Some(finish) = self.undivided.filter(|_| next.is_none() && may_split) {
            finish(reduced, scenario, bracket.multiplier, kernel, callback);
            return None;
        }
        if next.is_none() && !will_split(&bracket) {
            let decision = Decision { formulation, scenario: &scenario };
            let round = decision.run(reduced.clone(), bracket.multiplier, may_split, kernel, callback);
            (!callback.is_done(round.bound) && may_split).then_some(())?;
        }
        let (reduced, multiplier) = (Arc::new(reduced), Some(bracket.multiplier));
        let task = |region: Region, origin| {
            Task::new((
                region,
                State { reduced: reduced.clone(), origin, multiplier, rounds: kernel.rounds, most_core },
            ))
        };
        Some(match next {
            Some(Next::Branch(node)) => {
                [false, true].map(|is_taken| task(scenario.region.clone(), Origin::Branch(node, is_taken))).into()
            }
            Some(Next::Restart) => vec![task(scenario.region, Origin::Restart)],
            None => callback.split(&reduced, &scenario).map(|half| task(half, Origin::Box)).into(),
        })
    }
}

/// How a task goes on within its box.
#[derive(Clone, Copy)]
enum Next {
    Branch(NodeId),
    Restart,
}

impl NodeProcessor for Limited<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);
    const FOCUS: f64 = 0.2;

    fn process(&self, task: BoxTask<State>, context: &mut SearchContext<Priced<Tree>>) -> Vec<BoxTask<State>> {
        let mut kernel = Kernel { rounds: task.state.1.rounds, ..Kernel::for_goal(self.settings, context.goal) };
        let tasks = self.advance(task, &mut kernel, &mut RobustCallback { formulation: self.formulation, context });
        context.effort.add(&kernel.effort);
        tasks.unwrap_or_default()
    }
}
