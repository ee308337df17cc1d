//! Decides one scenario with a limit exactly.
//!
//! Branch-and-cut with the knapsack row races against enumeration with Lagrangian bounds. The first
//! wins where dual ascent is weak; the second, often tenfold, where the gap is the limit's own.

use super::lagrangian::{BRANCH_STEPS, Lagrangian, shift};
use super::{EDGES, Formulation};
use crate::gamma::Scenario;
use crate::model::Tree;
use crate::steiner::{Bounding, Judge, Kernel, Notes, Ordinary, Referee, Remnant, Rival, Round, Weights, reduce};

pub struct Decision<'a> {
    pub formulation: &'a Formulation,
    pub scenario: &'a Scenario,
}

impl Decision<'_> {
    /// If `may_give_up`, the first tree that refutes the scenario ends the work.
    pub fn run(
        &self,
        mut remnant: Remnant,
        multiplier: f64,
        may_give_up: bool,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
    ) -> Round {
        if !kernel.settings.reductions {
            return self.branch_and_cut(remnant, multiplier, may_give_up, None, kernel, judge);
        }
        if let Some(mut judge) = self.steiner_judge(&remnant, judge) {
            let weigh = |remnant: &Remnant| self.cost(remnant);
            let mut round = kernel.presolve(&mut remnant, &weigh, may_give_up, &mut judge);
            if !kernel.is_over(&round, may_give_up, &mut judge) {
                round = kernel.search(remnant, &weigh, may_give_up, &mut judge);
            }
            return judge.convert(round);
        }
        let mut rival = kernel
            .settings
            .enumeration
            .then(|| Rival::start(&remnant, self, Notes::at(multiplier), may_give_up, kernel.clone(), judge));
        match rival.as_mut().and_then(|rival| rival.verdict.take()) {
            Some(verdict) => verdict,
            None => self.branch_and_cut(remnant, multiplier, may_give_up, rival, kernel, judge),
        }
    }

    fn branch_and_cut(
        &self,
        mut remnant: Remnant,
        multiplier: f64,
        may_give_up: bool,
        mut rival: Option<Rival>,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
    ) -> Round {
        let Self { formulation, scenario } = *self;
        loop {
            let (objective, knapsack) = Lagrangian { formulation, scenario, kernel, judge }.weigh(&remnant);
            let dual =
                kernel.settings.reductions.then(|| kernel.seed(&remnant, &objective.plus(multiplier, &knapsack.load)));
            let mut referee = Referee::new(&remnant, &objective, Some(&knapsack), judge);
            let cutoff = referee.cutoff() + shift(multiplier, &knapsack);
            let dual = dual.as_ref().map(|dual| (dual, cutoff));
            let (round, restart) = kernel.branch_and_cut(&mut referee, dual, may_give_up, rival.as_mut());
            match restart {
                Some(edits) if !kernel.is_over(&round, may_give_up, judge) => edits.apply(&mut remnant),
                _ => return round,
            };
            reduce::quickly(&mut remnant, kernel.clock);
        }
    }

    /// `None` while a customer is optional.
    fn steiner_judge<'j>(&'j self, remnant: &Remnant, judge: &'j mut dyn Judge) -> Option<SteinerJudge<'j>> {
        let loss = self.loss(remnant);
        let is_decided =
            remnant.graph.node_count() == 1 || loss.prize.iter().all(|&prize| prize == 0.0 || prize.is_infinite());
        is_decided.then_some(SteinerJudge { formulation: self.formulation, judge, loss: loss.offset })
    }

    fn cost(&self, remnant: &Remnant) -> Weights {
        self.formulation.weigh(remnant, self.scenario, [1.0, 0.0])
    }

    fn loss(&self, remnant: &Remnant) -> Weights {
        self.formulation.weigh(remnant, self.scenario, [0.0, 1.0])
    }
}

impl Bounding for Decision<'_> {
    fn passes(&self) -> usize {
        1 + BRANCH_STEPS
    }

    fn shrink(&self, remnant: &mut Remnant, notes: &mut Notes, kernel: &mut Kernel, judge: &mut dyn Judge) -> Round {
        let Self { formulation, scenario } = *self;
        let mut judge = BranchJudge { judge, bound: 0.0 };
        loop {
            if let Some(mut judge) = self.steiner_judge(remnant, &mut judge) {
                let cost = self.cost(remnant);
                remnant.set_ranges(&cost, &cost);
                let round = Ordinary(&|remnant| self.cost(remnant)).shrink(remnant, notes, kernel, &mut judge);
                return judge.convert(round);
            }
            reduce::quickly(remnant, kernel.clock);
            let (before, rounds) = (remnant.size(), kernel.rounds);
            let bracket =
                Lagrangian { formulation, scenario, kernel, judge: &mut judge }.bound(remnant, Some(notes.multiplier));
            notes.count_passes(1 + kernel.rounds - rounds, before);
            let Some(bracket) = bracket else { return Round { bound: judge.bound, is_refuted: false } };
            notes.multiplier = bracket.multiplier;
            if bracket.is_refuted || 4 * remnant.size() > 3 * before {
                notes.pivot = bracket.disputed_customer(remnant, &self.loss(remnant));
                return Round { bound: judge.bound, is_refuted: bracket.is_refuted };
            }
        }
    }
}

/// Keeps a branch's bound from the judge of the whole scenario.
struct BranchJudge<'a> {
    judge: &'a mut dyn Judge,
    bound: f64,
}

impl Judge for BranchJudge<'_> {
    fn cutoff(&self) -> f64 {
        self.judge.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.judge.submit(tree);
    }

    fn is_content(&mut self, bound: f64) -> bool {
        self.bound = if bound >= self.cutoff() { f64::INFINITY } else { self.bound.max(bound) };
        self.bound == f64::INFINITY
    }
}

/// With the customers decided the loss is fixed, and what is left is a Steiner tree problem on cost.
struct SteinerJudge<'a> {
    formulation: &'a Formulation,
    judge: &'a mut dyn Judge,
    loss: f64,
}

impl SteinerJudge<'_> {
    fn is_budget(&self) -> bool {
        self.formulation.grid.axes[EDGES].row == 1
    }

    /// From a round on the cost to one on the objective.
    fn convert(&self, round: Round) -> Round {
        Round { bound: self.objective_bound(round.bound), ..round }
    }

    fn objective_bound(&self, cost_bound: f64) -> f64 {
        match () {
            () if cost_bound >= self.cutoff() => f64::INFINITY,
            () if self.is_budget() => self.loss,
            () => cost_bound,
        }
    }
}

impl Judge for SteinerJudge<'_> {
    fn cutoff(&self) -> f64 {
        let (cutoff, limit) = (self.judge.cutoff(), self.formulation.grid.limits[0].next_up());
        let (most_cost, most_loss) = if self.is_budget() { (limit, cutoff) } else { (cutoff, limit) };
        if self.loss < most_loss { most_cost } else { 0.0 }
    }

    fn submit(&mut self, tree: Tree) {
        self.judge.submit(tree);
    }

    fn is_content(&mut self, bound: f64) -> bool {
        let bound = self.objective_bound(bound);
        self.judge.is_content(bound)
    }
}
