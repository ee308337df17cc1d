//! The search that decides a scenario which presolving has not.
//!
//! Branch-and-cut races against enumeration and, on few terminals, against their dynamic program, as none
//! of them is always the fastest. Turns are measured in work, never in time, so the race is deterministic.

use super::enumeration::{BranchInfo, Ordinary, RacingEnumeration};
use super::few_terminals::RacingLabels;
use super::{Dual, Edits, IncumbentCallback, Kernel, ReducedGraph, Round, ScenarioIncumbent, Weigh, arborescence};
use crate::base::{Effort, Phase};

/// The DP for few terminals gets this much work for each unit that branch-and-cut has spent.
/// The two then take about as long.
const LABEL_WORK: usize = 40;

/// The methods that race against branch-and-cut.
#[derive(Default)]
pub struct Racers<'a> {
    enumeration: Option<RacingEnumeration<'a>>,
    few_terminals: Option<RacingLabels<'a>>,
    /// Set once one of them has decided the scenario.
    verdict: Option<Round>,
}

impl<'a> Racers<'a> {
    pub fn of(enumeration: Option<RacingEnumeration<'a>>) -> Self {
        Self { enumeration, ..Self::default() }
    }

    /// Gives each the turn that is due after this `effort` of branch-and-cut. True if that has ended the work.
    pub fn keep_up(&mut self, incumbent: &mut ScenarioIncumbent, effort: &Effort) -> bool {
        let size = incumbent.reduced.size();
        // A simplex iteration and a node take about as long as this much of enumeration's work.
        let spent = effort.iterations * (100 + size / 20) + effort.nodes * 5 * size;
        self.verdict = self.few_terminals.as_mut().and_then(|labels| labels.advance(LABEL_WORK * spent, incumbent));
        if let (None, Some(enumeration)) = (&self.verdict, &mut self.enumeration) {
            enumeration.keep_up(incumbent.reduced, effort.nodes, spent, incumbent.callback);
            self.verdict = enumeration.verdict.take();
        }
        self.verdict.is_some()
    }
}

impl<'a> Kernel<'a> {
    /// Decides one scenario. It presolves again whenever the linear program has fixed a lot.
    pub fn search(
        &mut self,
        mut reduced: ReducedGraph,
        weigh: Weigh,
        may_give_up: bool,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let (reduced, bounding, mut racers) = (&mut reduced, Ordinary(weigh), Racers::default());
        loop {
            let weights = weigh(reduced);
            let mut incumbent = ScenarioIncumbent::new(reduced, &weights, None, callback);
            racers.few_terminals = self.racing_labels(&mut incumbent);
            if let Some(verdict) = racers.few_terminals.as_mut().and_then(|labels| labels.advance(0, &mut incumbent)) {
                return verdict;
            }
            if self.settings.reductions && self.settings.enumeration && racers.enumeration.is_none() {
                let start = RacingEnumeration::start(
                    reduced,
                    &bounding,
                    BranchInfo::default(),
                    may_give_up,
                    self.clone(),
                    incumbent.callback,
                );
                if let Some(verdict) = racers.enumeration.insert(start).verdict.take() {
                    return verdict;
                }
            }
            let dual = self.settings.reductions.then(|| self.seed(reduced, &weights));
            let dual = dual.as_ref().map(|dual| (dual, incumbent.cutoff()));
            let (round, restart) = self.branch_and_cut(&mut incumbent, dual, may_give_up, &mut racers);
            match restart {
                Some(edits) if !self.is_over(&round, may_give_up, callback) => edits.apply(reduced),
                _ => return round,
            };
            let round = self.presolve(reduced, weigh, may_give_up, callback);
            if self.is_over(&round, may_give_up, callback) {
                return round;
            }
        }
    }

    /// One run of [`arborescence::search`]: its result or a racer's, and the edits to restart with.
    pub fn branch_and_cut(
        &mut self,
        incumbent: &mut ScenarioIncumbent,
        dual: Option<(&Dual, f64)>,
        may_give_up: bool,
        racers: &mut Racers,
    ) -> (Round, Option<Edits>) {
        let phase = Phase::start("branch-and-cut");
        let end = arborescence::search(incumbent, dual, may_give_up, racers, self);
        phase.end(format_args!(
            "bound {} after {} nodes, {} iterations",
            end.bound, end.effort.nodes, end.effort.iterations
        ));
        self.effort.add(&end.effort);
        self.inherited_cuts = end.inherited_cuts;
        match racers.verdict.take() {
            Some(verdict) => (verdict, None),
            None => (incumbent.conclude(end.bound), end.restart),
        }
    }
}
