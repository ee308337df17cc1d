//! Lemmas 2 and 3: one of cost and lost prize is minimised, and the other is held within a limit.
//!
//! For any multiplier, `objective + multiplier * (load - limit)` is an ordinary prize-collecting
//! problem that bounds every feasible tree from below, so the kernel's dual ascent and fixing apply.
//! That bound has a real gap, which is closed by branching on customers. Branches and halves of
//! boxes are tasks of the one search, so a box is split only where a tree really refutes it.

use std::sync::Arc;

use super::decision::Decision;
use super::lagrangian::{Bracket, Lagrangian};
use super::{Formulation, RobustCallback};
use crate::base::Settings;
use crate::gamma::{BoxTask, Priced, Region, Scenario, is_cell};
use crate::model::{NodeId, Tree};
use crate::search::{NodeProcessor, SearchContext, Task};
use crate::steiner::{Edits, IncumbentCallback, Kernel, ReducedGraph, reduce};

pub struct Limited<'a> {
    pub formulation: &'a Formulation,
    pub settings: Settings,
}

#[derive(Clone)]
pub struct State {
    reduced: Arc<ReducedGraph>,
    /// A customer of the reduced graph, and whether this branch takes it.
    decision: Option<(NodeId, bool)>,
    multiplier: Option<f64>,
    rounds: usize,
    /// The largest reduced graph to try the dynamic program on. It falls when that has proved too slow.
    dp_size: usize,
}

impl Limited<'_> {
    pub fn root(&self, reduced: ReducedGraph) -> BoxTask<State> {
        self.formulation.root(State {
            reduced: Arc::new(reduced),
            decision: None,
            multiplier: None,
            rounds: 0,
            dp_size: usize::MAX,
        })
    }

    /// Reduces and bounds until that stalls; `None` if nothing is left. The box is narrowed too if
    /// `narrows`.
    pub fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        mut region: Region,
        narrows: bool,
        mut multiplier: Option<f64>,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<(Scenario, Bracket)> {
        loop {
            self.formulation.set_ranges(reduced, &region);
            if self.settings.reductions {
                reduce::fast_tests(reduced, kernel.clock);
                if multiplier.is_none() {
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
            let bracket = Lagrangian { formulation: self.formulation, scenario: &scenario, kernel, callback }
                .bound(reduced, multiplier)?;
            if bracket.is_refuted || 4 * reduced.size() > 3 * before {
                return Some((scenario, bracket));
            }
            multiplier = Some(bracket.multiplier);
        }
    }

    /// Runs the reduced graph's dynamic program, and says whether it has one; `None` if nothing is left.
    pub fn finish_by_dp(
        &self,
        reduced: &ReducedGraph,
        scenario: &Scenario,
        bracket: &mut Bracket,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<bool> {
        let Some(program) = kernel.compile(reduced) else { return Some(false) };
        let round = Lagrangian { formulation: self.formulation, scenario, kernel, callback }.run_program(
            reduced,
            &program,
            bracket.multiplier,
        );
        bracket.is_refuted |= round.is_refuted;
        (!callback.is_done(round.bound)).then_some(true)
    }

    /// Anneals on a reduced graph that [`shrink`](Self::shrink) has left large; `None` if nothing is left.
    pub fn polish(
        &self,
        reduced: &mut ReducedGraph,
        scenario: &Scenario,
        bracket: &mut Bracket,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<()> {
        if self.settings.reductions && reduced.size() > self.settings.large_graph {
            Lagrangian { formulation: self.formulation, scenario, kernel, callback }.polish(reduced, bracket)?;
        }
        Some(())
    }

    fn advance(
        &self,
        task: BoxTask<State>,
        kernel: &mut Kernel,
        callback: &mut RobustCallback,
    ) -> Option<Vec<BoxTask<State>>> {
        let (region, inherited) = task.state;
        let mut reduced = Arc::unwrap_or_clone(inherited.reduced);
        match inherited.decision {
            Some((customer, is_taken)) => Edits::decide(&mut reduced, customer, is_taken),
            None => callback.context.solved += 1,
        }
        let (scenario, mut bracket) =
            self.shrink(&mut reduced, region, true, inherited.multiplier, kernel, callback)?;
        let may_split = !is_cell(&scenario.region);
        let mut dp_size = inherited.dp_size;
        if !bracket.is_refuted && reduced.size() <= dp_size {
            let has_run = self.finish_by_dp(&reduced, &scenario, &mut bracket, kernel, callback)?;
            if has_run && !bracket.is_refuted {
                dp_size = 2 * reduced.size() / 3;
            }
        }
        if inherited.decision.is_none() && !bracket.is_refuted {
            self.polish(&mut reduced, &scenario, &mut bracket, kernel, callback)?;
        }
        let customer = bracket.disputed_customer(&reduced, &self.formulation.weigh(&reduced, &scenario, [0.0, 1.0]));
        let is_dual_weak = bracket.dual_gap > self.settings.weak_dual * (callback.cutoff() - callback.context.bound)
            && reduced.size() > self.settings.large_graph;
        let mut state = State {
            reduced: Arc::new(reduced),
            decision: None,
            multiplier: Some(bracket.multiplier),
            rounds: kernel.rounds,
            dp_size,
        };
        if !(bracket.is_refuted && may_split) {
            let round = match customer {
                Some(customer) if self.settings.reductions && !is_dual_weak => {
                    let branch = |is_taken| {
                        Task::new((
                            scenario.region.clone(),
                            State { decision: Some((customer, is_taken)), ..state.clone() },
                        ))
                    };
                    return Some(vec![branch(false), branch(true)]);
                }
                _ => Decision { formulation: self.formulation, scenario: &scenario }.run(
                    (*state.reduced).clone(),
                    bracket.multiplier,
                    may_split,
                    kernel,
                    callback,
                ),
            };
            if callback.is_done(round.bound) || !may_split {
                return None;
            }
            state.rounds = kernel.rounds;
        }
        Some(callback.split(&state.reduced, &scenario).map(|region| Task::new((region, state.clone()))).into())
    }
}

impl NodeProcessor for Limited<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);

    fn process(&self, task: BoxTask<State>, context: &mut SearchContext<Priced<Tree>>) -> Vec<BoxTask<State>> {
        let mut kernel = Kernel { rounds: task.state.1.rounds, ..Kernel::for_goal(self.settings, context.goal) };
        let tasks = self.advance(task, &mut kernel, &mut RobustCallback { formulation: self.formulation, context });
        context.effort.add(&kernel.effort);
        tasks.unwrap_or_default()
    }
}
