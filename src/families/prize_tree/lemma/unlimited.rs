//! Lemma 1: cost and prize in one objective, with no limit.

use super::{Appraiser, Formulation};
use crate::base::Settings;
use crate::gamma::{BoxTask, Priced, Region, Scenario, is_cell};
use crate::model::Tree;
use crate::search::{Explorer, Scout, Task};
use crate::steiner::arborescence::Memory;
use crate::steiner::{Kernel, Remnant, Search, reduce};

pub struct Unlimited<'a> {
    pub formulation: &'a Formulation,
    pub settings: Settings,
}

pub struct State {
    /// What is left for the whole box, and is handed to its halves.
    remnant: Remnant,
    /// A scenario that awaits branch-and-cut, with what is left for it alone.
    pending: Option<(Scenario, Remnant)>,
    rounds: usize,
    memory: Memory,
}

impl State {
    fn new(remnant: Remnant, pending: Option<(Scenario, Remnant)>, kernel: &Kernel) -> Self {
        Self { remnant, pending, rounds: kernel.rounds, memory: kernel.memory.clone() }
    }
}

impl Unlimited<'_> {
    pub fn root(&self, remnant: Remnant) -> BoxTask<State> {
        let state = State { remnant, pending: None, rounds: 0, memory: Memory::default() };
        self.formulation.root(state)
    }

    /// Shrinks the remnant and, if `narrows`, the box, since each lets the other shrink further.
    /// Returns the last scenario and whether a tree refuted it, or `None` if the box is done with.
    pub fn shrink(
        &self,
        remnant: &mut Remnant,
        mut region: Region,
        narrows: bool,
        kernel: &mut Kernel,
        appraiser: &mut Appraiser,
    ) -> Option<(Scenario, bool)> {
        let mut is_thorough = false;
        loop {
            let before = remnant.size();
            if self.settings.reductions && !is_cell(&region) {
                self.formulation.set_ranges(remnant, &region);
                reduce::quickly(remnant, kernel.clock);
                if is_thorough {
                    reduce::thoroughly(remnant, kernel.clock);
                }
            }
            if appraiser.is_done(0.0) {
                return None;
            }
            if narrows {
                region = appraiser.narrow(remnant, &region)?;
            }
            let scenario = appraiser.scenario(remnant, &region);
            if is_cell(&region) || !self.settings.reductions {
                return Some((scenario, false));
            }
            let best_before = appraiser.scout.best_value();
            let weights = self.formulation.weigh(remnant, &scenario, [1.0; 2]);
            let round = kernel.bound(remnant, &weights, Search::Plain, appraiser);
            if appraiser.is_done(round.bound) {
                return None;
            }
            let has_progressed = reduce::has_shrunk(before, remnant) || appraiser.scout.best_value() < best_before;
            if !has_progressed && (is_thorough || before < 200) {
                return Some((scenario, round.is_refuted));
            }
            is_thorough = !has_progressed;
        }
    }

    fn advance(&self, task: BoxTask<State>, kernel: &mut Kernel, appraiser: &mut Appraiser) -> Vec<BoxTask<State>> {
        let (region, State { mut remnant, pending, .. }) = task.state;
        let (scenario, round) = match pending {
            Some((scenario, own)) => {
                let round = kernel.search(
                    own,
                    &|own| self.formulation.weigh(own, &scenario, [1.0; 2]),
                    !is_cell(&region),
                    appraiser,
                );
                (scenario, round)
            }
            None => {
                appraiser.scout.solved += 1;
                let Some((scenario, is_refuted)) = self.shrink(&mut remnant, region, true, kernel, appraiser) else {
                    return Vec::new();
                };
                if is_refuted {
                    return self.halves(remnant, &scenario, kernel, appraiser);
                }
                let mut own = remnant.clone();
                let round = kernel.presolve(
                    &mut own,
                    &|own| self.formulation.weigh(own, &scenario, [1.0; 2]),
                    !is_cell(&scenario.region),
                    appraiser,
                );
                if !appraiser.is_done(round.bound) && !round.is_refuted {
                    let region = scenario.region.clone();
                    return vec![Task {
                        is_hard: true,
                        ..Task::new((region, State::new(remnant, Some((scenario, own)), kernel)))
                    }];
                }
                (scenario, round)
            }
        };
        // A cell that is left open has been refuted by rounding alone, and its bound stands.
        if appraiser.is_done(round.bound) || is_cell(&scenario.region) {
            Vec::new()
        } else {
            self.halves(remnant, &scenario, kernel, appraiser)
        }
    }

    fn halves(
        &self,
        remnant: Remnant,
        scenario: &Scenario,
        kernel: &Kernel,
        appraiser: &Appraiser,
    ) -> Vec<BoxTask<State>> {
        let half = |region| Task::new((region, State::new(remnant.clone(), None, kernel)));
        appraiser.split(&remnant, scenario).map(half).into()
    }
}

impl Explorer for Unlimited<'_> {
    type Solution = Priced<Tree>;
    type State = (Region, State);

    fn explore(&self, task: BoxTask<State>, scout: &mut Scout<Priced<Tree>>) -> Vec<BoxTask<State>> {
        let (_, state) = &task.state;
        let mut kernel = Kernel {
            rounds: state.rounds,
            memory: state.memory.clone(),
            ..Kernel::for_goal(self.settings, scout.goal)
        };
        let tasks = self.advance(task, &mut kernel, &mut Appraiser { formulation: self.formulation, scout });
        scout.effort.add(&kernel.effort);
        tasks
    }
}
