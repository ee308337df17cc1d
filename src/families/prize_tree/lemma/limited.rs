//! Lemmas 2 and 3: one of cost and lost prize is minimised, and the other is held within a limit.
//!
//! For any multiplier, `objective + multiplier * (load - limit)` is an ordinary prize-collecting
//! problem that bounds every feasible tree from below, so the kernel's dual ascent and fixing apply.
//! That bound has a real gap, which is closed by branching on customers. Branches and halves of
//! boxes are tasks of the one search, so a box is split only where a tree really refutes it.

use std::sync::Arc;

use super::decision::Decision;
use super::lagrangian::{Bracket, Lagrangian};
use super::{Appraiser, Formulation};
use crate::base::Settings;
use crate::gamma::{BoxTask, Priced, Region, Scenario, is_cell};
use crate::model::{NodeId, Tree};
use crate::search::{Explorer, Scout, Task};
use crate::steiner::{Edits, Judge, Kernel, Remnant, reduce};

pub struct Limited<'a> {
    pub formulation: &'a Formulation,
    pub settings: Settings,
}

#[derive(Clone)]
pub struct State {
    remnant: Arc<Remnant>,
    /// A customer of the remnant, and whether this branch takes it.
    decision: Option<(NodeId, bool)>,
    multiplier: Option<f64>,
    rounds: usize,
    /// The largest remnant to try the dynamic program on. It falls when that has proved too slow.
    dp_size: usize,
}

impl Limited<'_> {
    pub fn root(&self, remnant: Remnant) -> BoxTask<State> {
        self.formulation.root(State {
            remnant: Arc::new(remnant),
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
        remnant: &mut Remnant,
        mut region: Region,
        narrows: bool,
        mut multiplier: Option<f64>,
        kernel: &mut Kernel,
        appraiser: &mut Appraiser,
    ) -> Option<(Scenario, Bracket)> {
        loop {
            self.formulation.set_ranges(remnant, &region);
            if self.settings.reductions {
                reduce::quickly(remnant, kernel.clock);
                if multiplier.is_none() {
                    reduce::thoroughly(remnant, kernel.clock);
                }
            }
            if appraiser.is_done(0.0) {
                return None;
            }
            if narrows {
                region = appraiser.narrow(remnant, &region)?;
            }
            let (before, scenario) = (remnant.size(), appraiser.scenario(remnant, &region));
            if !self.settings.reductions {
                return Some((scenario, Bracket::default()));
            }
            let bracket = Lagrangian { formulation: self.formulation, scenario: &scenario, kernel, judge: appraiser }
                .bound(remnant, multiplier)?;
            if bracket.is_refuted || 4 * remnant.size() > 3 * before {
                return Some((scenario, bracket));
            }
            multiplier = Some(bracket.multiplier);
        }
    }

    /// Runs the remnant's dynamic program, and says whether it has one; `None` if nothing is left.
    pub fn finish_by_dp(
        &self,
        remnant: &Remnant,
        scenario: &Scenario,
        bracket: &mut Bracket,
        kernel: &mut Kernel,
        appraiser: &mut Appraiser,
    ) -> Option<bool> {
        let Some(program) = kernel.compile(remnant) else { return Some(false) };
        let round = Lagrangian { formulation: self.formulation, scenario, kernel, judge: appraiser }.run_program(
            remnant,
            &program,
            bracket.multiplier,
        );
        bracket.is_refuted |= round.is_refuted;
        (!appraiser.is_done(round.bound)).then_some(true)
    }

    /// Anneals on a remnant that [`shrink`](Self::shrink) has left large; `None` if nothing is left.
    pub fn polish(
        &self,
        remnant: &mut Remnant,
        scenario: &Scenario,
        bracket: &mut Bracket,
        kernel: &mut Kernel,
        appraiser: &mut Appraiser,
    ) -> Option<()> {
        if self.settings.reductions && remnant.size() > self.settings.large_remnant {
            Lagrangian { formulation: self.formulation, scenario, kernel, judge: appraiser }
                .polish(remnant, bracket)?;
        }
        Some(())
    }

    fn advance(
        &self,
        task: BoxTask<State>,
        kernel: &mut Kernel,
        appraiser: &mut Appraiser,
    ) -> Option<Vec<BoxTask<State>>> {
        let (region, inherited) = task.state;
        let mut remnant = Arc::unwrap_or_clone(inherited.remnant);
        match inherited.decision {
            Some((customer, is_taken)) => Edits::decide(&mut remnant, customer, is_taken),
            None => appraiser.scout.solved += 1,
        }
        let (scenario, mut bracket) =
            self.shrink(&mut remnant, region, true, inherited.multiplier, kernel, appraiser)?;
        let may_split = !is_cell(&scenario.region);
        let mut dp_size = inherited.dp_size;
        if !bracket.is_refuted && remnant.size() <= dp_size {
            let has_run = self.finish_by_dp(&remnant, &scenario, &mut bracket, kernel, appraiser)?;
            if has_run && !bracket.is_refuted {
                dp_size = 2 * remnant.size() / 3;
            }
        }
        if inherited.decision.is_none() && !bracket.is_refuted {
            self.polish(&mut remnant, &scenario, &mut bracket, kernel, appraiser)?;
        }
        let customer = bracket.disputed_customer(&remnant, &self.formulation.weigh(&remnant, &scenario, [0.0, 1.0]));
        let is_dual_weak = bracket.dual_gap > self.settings.weak_dual * (appraiser.cutoff() - appraiser.scout.bound)
            && remnant.size() > self.settings.large_remnant;
        let mut state = State {
            remnant: Arc::new(remnant),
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
                    (*state.remnant).clone(),
                    bracket.multiplier,
                    may_split,
                    kernel,
                    appraiser,
                ),
            };
            if appraiser.is_done(round.bound) || !may_split {
                return None;
            }
            state.rounds = kernel.rounds;
        }
        Some(appraiser.split(&state.remnant, &scenario).map(|region| Task::new((region, state.clone()))).into())
    }
}

impl Explorer for Limited<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);

    fn explore(&self, task: BoxTask<State>, scout: &mut Scout<Priced<Tree>>) -> Vec<BoxTask<State>> {
        let mut kernel = Kernel { rounds: task.state.1.rounds, ..Kernel::for_goal(self.settings, scout.goal) };
        let tasks = self.advance(task, &mut kernel, &mut Appraiser { formulation: self.formulation, scout });
        scout.effort.add(&kernel.effort);
        tasks.unwrap_or_default()
    }
}
