//! Decides one scenario with a limit exactly.
//!
//! Branch-and-cut with the knapsack row races against enumeration with Lagrangian bounds. The first
//! wins where dual ascent is weak; the second, often tenfold, where the gap is the limit's own.

use super::lagrangian::{BRANCH_STEPS, Lagrangian};
use super::{EDGES, Formulation};
use crate::gamma::Scenario;
use crate::model::Tree;
use crate::steiner::{
    Bounding, BranchInfo, IncumbentCallback, Kernel, Ordinary, Racers, RacingEnumeration, ReducedGraph, Round,
    ScenarioIncumbent, Weights, reduce,
};

pub struct Decision<'a> {
    pub formulation: &'a Formulation,
    pub scenario: &'a Scenario,
}

impl Decision<'_> {
    /// If `may_give_up`, the first tree that refutes the scenario ends the work.
    pub fn run(
        &self,
        mut reduced: ReducedGraph,
        multiplier: f64,
        may_give_up: bool,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        if !kernel.settings.reductions {
            return self.branch_and_cut(reduced, multiplier, may_give_up, None, kernel, callback);
        }
        if let Some(mut callback) = self.steiner_callback(&reduced, callback) {
            let weigh = |reduced: &ReducedGraph| self.cost(reduced);
            let mut round = kernel.presolve(&mut reduced, &weigh, may_give_up, &mut callback);
            if !kernel.is_over(&round, may_give_up, &mut callback) {
                round = kernel.search(reduced, &weigh, may_give_up, &mut callback);
            }
            return callback.convert(round);
        }
        let mut enumeration = kernel.settings.enumeration.then(|| {
            RacingEnumeration::start(&reduced, self, BranchInfo::at(multiplier), may_give_up, kernel.clone(), callback)
        });
        match enumeration.as_mut().and_then(|enumeration| enumeration.verdict.take()) {
            Some(verdict) => verdict,
            None => self.branch_and_cut(reduced, multiplier, may_give_up, enumeration, kernel, callback),
        }
    }

    fn branch_and_cut(
        &self,
        mut reduced: ReducedGraph,
        multiplier: f64,
        may_give_up: bool,
        enumeration: Option<RacingEnumeration>,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let mut racers = Racers::of(enumeration);
        let Self { formulation, scenario } = *self;
        loop {
            let (objective, knapsack) = formulation.weigh_limited(&reduced, scenario);
            let dual =
                kernel.settings.reductions.then(|| kernel.seed(&reduced, &objective.plus(multiplier, &knapsack.load)));
            let mut incumbent = ScenarioIncumbent::new(&reduced, &objective, Some(&knapsack), callback);
            let cutoff = incumbent.cutoff() + knapsack.shift(multiplier);
            let dual = dual.as_ref().map(|dual| (dual, cutoff));
            let (round, restart) = kernel.branch_and_cut(&mut incumbent, dual, may_give_up, &mut racers);
            match restart {
                Some(edits) if !kernel.is_over(&round, may_give_up, callback) => edits.apply(&mut reduced),
                _ => return round,
            };
            reduce::fast_tests(&mut reduced, kernel.clock);
        }
    }

    /// `None` while a customer is optional.
    fn steiner_callback<'j>(
        &'j self,
        reduced: &ReducedGraph,
        callback: &'j mut dyn IncumbentCallback,
    ) -> Option<SteinerCallback<'j>> {
        let loss = self.loss(reduced);
        let is_decided =
            reduced.graph.node_count() == 1 || loss.prize.iter().all(|&prize| prize == 0.0 || prize.is_infinite());
        is_decided.then_some(SteinerCallback { formulation: self.formulation, callback, loss: loss.offset })
    }

    fn cost(&self, reduced: &ReducedGraph) -> Weights {
        self.formulation.weigh(reduced, self.scenario, [1.0, 0.0])
    }

    fn loss(&self, reduced: &ReducedGraph) -> Weights {
        self.formulation.weigh(reduced, self.scenario, [0.0, 1.0])
    }
}

impl Bounding for Decision<'_> {
    fn passes(&self) -> usize {
        1 + BRANCH_STEPS
    }

    fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        info: &mut BranchInfo,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let Self { formulation, scenario } = *self;
        let mut callback = BranchCallback { callback, bound: 0.0 };
        loop {
            if let Some(mut callback) = self.steiner_callback(reduced, &mut callback) {
                let cost = self.cost(reduced);
                reduced.set_ranges(&cost, &cost);
                let round = Ordinary(&|reduced| self.cost(reduced)).shrink(reduced, info, kernel, &mut callback);
                return callback.convert(round);
            }
            reduce::fast_tests(reduced, kernel.clock);
            let (before, rounds) = (reduced.size(), kernel.rounds);
            let bracket = Lagrangian { formulation, scenario, kernel, callback: &mut callback }.bound(
                reduced,
                info.multiplier,
                false,
            );
            info.count_passes(1 + kernel.rounds - rounds, before);
            let Some(bracket) = bracket else { return Round { bound: callback.bound, is_refuted: false } };
            info.multiplier = bracket.multiplier;
            if bracket.is_refuted || 4 * reduced.size() > 3 * before {
                info.branching_node = bracket.disputed_customer(reduced, &self.loss(reduced));
                return Round { bound: callback.bound, is_refuted: bracket.is_refuted };
            }
        }
    }
}

/// Keeps a branch's bound from the callback of the whole scenario.
struct BranchCallback<'a> {
    callback: &'a mut dyn IncumbentCallback,
    bound: f64,
}

impl IncumbentCallback for BranchCallback<'_> {
    fn cutoff(&self) -> f64 {
        self.callback.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.callback.submit(tree);
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        self.bound = if bound >= self.cutoff() { f64::INFINITY } else { self.bound.max(bound) };
        self.bound == f64::INFINITY
    }
}

/// With the customers decided the loss is fixed, and what is left is a Steiner tree problem on cost.
struct SteinerCallback<'a> {
    formulation: &'a Formulation,
    callback: &'a mut dyn IncumbentCallback,
    loss: f64,
}

impl SteinerCallback<'_> {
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

impl IncumbentCallback for SteinerCallback<'_> {
    fn cutoff(&self) -> f64 {
        let (cutoff, limit) = (self.callback.cutoff(), self.formulation.grid.limits[0].next_up());
        let (most_cost, most_loss) = if self.is_budget() { (limit, cutoff) } else { (cutoff, limit) };
        if self.loss < most_loss { most_cost } else { 0.0 }
    }

    fn submit(&mut self, tree: Tree) {
        self.callback.submit(tree);
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        let bound = self.objective_bound(bound);
        self.callback.raise_bound(bound)
    }
}
