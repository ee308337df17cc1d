//! Bounds and fixing for one scenario with a limit.

use super::{Appraiser, EDGES, Formulation, NODES};
use crate::model::{NodeId, Tree};
use crate::nominal::heuristics::{Heuristics, Trade};
use crate::nominal::reduce::{self, Fixing};
use crate::nominal::{
    Edits, Judge, Kernel, Knapsack, Referee, Remnant, Round, Search, Settings, Slot, Weights, arborescence,
};
use crate::robust::Scenario;

/// Multipliers tried at the root, and in a branch that inherits one.
const ROOT_STEPS: usize = 14;
const BRANCH_STEPS: usize = 5;
/// The factor of the first step; it is squared for each further one.
const ROOT_STRIDE: f64 = 2.0;
const BRANCH_STRIDE: f64 = 1.06;
/// The rounding allowed for when the limit's term is taken off a Lagrangian bound.
const ROUNDING: f64 = 1e-14;

/// A best tree for some multiplier.
struct Sample {
    objective: f64,
    /// By how much it exceeds the limit.
    excess: f64,
    /// Nodes of the network.
    nodes: Vec<NodeId>,
}

/// The search for the best multiplier, which lies where a feasible and an infeasible tree tie.
#[derive(Default)]
pub struct Bracket {
    pub multiplier: f64,
    /// How far the dual ascent was from the best tree at that multiplier.
    pub dual_gap: f64,
    pub is_refuted: bool,
    /// The latest tree within the limit, and the latest beyond it.
    samples: [Option<Sample>; 2],
}

impl Bracket {
    /// The optional customer with the greatest prize, preferring one that the two trees differ on.
    pub fn disputed_customer(&self, remnant: &Remnant, loss: &Weights) -> Option<NodeId> {
        let mut holders = vec![0_u8; remnant.graph.node_count()];
        for (side, sample) in self.samples.iter().flatten().enumerate() {
            for node in &sample.nodes {
                if let Some(Slot::Node(holder)) = remnant.members.slot_of(*node) {
                    holders[holder] |= 1 << side;
                }
            }
        }
        let has_root = remnant.required_nodes().next().is_some();
        let rank = |node: NodeId| {
            (if has_root { [0, 2, 2, 1] } else { [0, 1, 1, 2] }[usize::from(holders[node])], loss.prize[node])
        };
        let optional = remnant.graph.nodes().filter(|&node| {
            !remnant.is_required(node) && remnant.prize[node].high > 0.0 && remnant.graph.node_count() > 1
        });
        optional.reduce(|best, node| if rank(node) > rank(best) { node } else { best })
    }

    /// Where the two trees tie, or a step towards the side that has no tree yet.
    fn next_multiplier(&self, current: f64, stride: f64) -> f64 {
        match &self.samples {
            [Some(within), Some(beyond)] => {
                ((within.objective - beyond.objective) / (beyond.excess - within.excess)).max(0.0)
            }
            [_, None] => current / stride,
            [None, _] => current * stride,
        }
    }
}

pub struct Lagrangian<'a, 'k, 'j, 's> {
    pub formulation: &'a Formulation,
    pub scenario: &'a Scenario,
    pub kernel: &'a mut Kernel<'k>,
    pub appraiser: &'a mut Appraiser<'j, 's>,
}

impl Lagrangian<'_, '_, '_, '_> {
    /// Raises the box's bound, offers trees and fixes what it can; `None` if nothing is left.
    pub fn bound(&mut self, remnant: &mut Remnant, inherited: Option<f64>) -> Option<Bracket> {
        let mut bracket = Bracket { multiplier: inherited.unwrap_or(1.0).clamp(1e-30, 1e30), ..Bracket::default() };
        let (mut multiplier, mut stride, mut best_bound) =
            (bracket.multiplier, if inherited.is_some() { BRANCH_STRIDE } else { ROOT_STRIDE }, f64::NEG_INFINITY);
        self.fix_by_each_sum(remnant)?;
        for _ in 0..if inherited.is_some() { BRANCH_STEPS } else { ROOT_STEPS } {
            let (bound, sample) = self.evaluate(
                remnant,
                multiplier,
                if inherited.is_none() { Search::Plain } else { Search::Quick },
                &mut bracket.is_refuted,
            )?;
            let value = |sample: &Sample| sample.objective + multiplier * sample.excess;
            let reached = value(&sample);
            if bound > best_bound {
                (best_bound, bracket.multiplier, bracket.dual_gap) = (bound, multiplier, reached - bound);
            }
            let is_new = bracket
                .samples
                .iter()
                .any(|known| known.as_ref().is_none_or(|known| reached < value(known) - Settings::TIE * reached.abs()));
            let side = usize::from(sample.excess > 0.0);
            bracket.samples[side] = Some(sample);
            if !is_new || (bracket.is_refuted && inherited.is_some()) {
                break;
            }
            multiplier = bracket.next_multiplier(multiplier, stride).min(1e30);
            stride = (stride * stride).min(1e3);
        }
        Some(bracket)
    }

    /// Anneals at the bracket's multiplier, and fixes what a better tree allows; `None` if nothing is left.
    pub fn polish(&mut self, remnant: &mut Remnant, bracket: &mut Bracket) -> Option<()> {
        self.evaluate(remnant, bracket.multiplier, Search::Long, &mut bracket.is_refuted).map(|_| ())
    }

    /// Decides the scenario exactly: by the ordinary kernel if no customer is optional, and
    /// otherwise by branch-and-cut with the knapsack row.
    pub fn decide(&mut self, mut remnant: Remnant, multiplier: f64, may_give_up: bool) -> Round {
        let (formulation, scenario) = (self.formulation, self.scenario);
        let loss = formulation.weigh(&remnant, scenario, [0.0, 1.0]);
        if self.kernel.settings.reductions && loss.prize.iter().all(|&prize| prize == 0.0 || prize.is_infinite()) {
            let weigh = |remnant: &Remnant| formulation.weigh(remnant, scenario, [1.0, 0.0]);
            let mut judge = SteinerJudge { appraiser: self.appraiser, loss: loss.offset };
            let mut round = self.kernel.presolve(&mut remnant, &weigh, may_give_up, &mut judge);
            if !self.kernel.is_over(&round, may_give_up, &mut judge) {
                round = self.kernel.search(remnant, &weigh, may_give_up, &mut judge);
            }
            return Round { bound: judge.objective_bound(round.bound), ..round };
        }
        loop {
            let (objective, knapsack) = self.weigh(&remnant);
            let dual =
                self.kernel.settings.reductions.then(|| {
                    self.kernel.seed(&remnant, &formulation.weigh(&remnant, scenario, self.factors(multiplier)))
                });
            let mut referee = Referee::new(&remnant, &objective, Some(&knapsack), self.appraiser);
            let cutoff = referee.cutoff() + shift(multiplier, &knapsack);
            let outcome = arborescence::search(
                &mut referee,
                dual.as_ref().map(|dual| (dual, cutoff)),
                may_give_up,
                None,
                self.kernel,
            );
            let round = referee.conclude(outcome.bound);
            self.kernel.effort.add(&outcome.effort);
            self.kernel.memory = outcome.memory;
            match outcome.restart {
                Some(edits) if !self.kernel.is_over(&round, may_give_up, self.appraiser) => edits.apply(&mut remnant),
                _ => return round,
            };
            reduce::quickly(&mut remnant, self.kernel.clock);
        }
    }

    /// The Lagrangian bound for one multiplier, and a tree that nearly attains it.
    fn evaluate(
        &mut self,
        remnant: &mut Remnant,
        multiplier: f64,
        search: Search,
        is_refuted: &mut bool,
    ) -> Option<(f64, Sample)> {
        let (objective, knapsack) = self.weigh(remnant);
        let combined = objective.plus(multiplier, &knapsack.load);
        let leaves = remnant.possible_leaves();
        let dual = self.kernel.ascend(remnant, &combined, &leaves);
        let bound = dual.bound * (1.0 - ROUNDING) - shift(multiplier, &knapsack);
        let mut referee = Referee::new(remnant, &objective, Some(&knapsack), self.appraiser);
        if bound >= referee.cutoff() {
            return self.appraiser.close();
        }
        if self.kernel.clock.expired() {
            self.appraiser.is_done(bound);
            return None;
        }
        let mut heuristics = Heuristics::new(&remnant.graph, &combined, self.kernel.rounds as u64, self.kernel.clock);
        let mut tree = heuristics.follow_dual(&dual);
        if search > Search::Quick {
            tree = heuristics.improve(tree);
        }
        let sample = Sample {
            objective: objective.value(&tree),
            excess: knapsack.load.value(&tree) - knapsack.capacity,
            nodes: remnant.lift(&tree).nodes,
        };
        let trade = Trade::new(&remnant.graph, &objective, &knapsack);
        let fitted = trade.fit(&tree.nodes, self.kernel.clock);
        referee.offer(&fitted);
        if search == Search::Long {
            referee.offer(&trade.wander(&fitted, &self.kernel.walk(), self.kernel.rounds as u64, self.kernel.clock));
        }
        *is_refuted |= referee.is_refuted();
        if self.kernel.clock.expired() {
            return None;
        }
        let edits = Fixing::new(
            &remnant.graph,
            &dual,
            &leaves,
            (referee.cutoff() + shift(multiplier, &knapsack)) * (1.0 + ROUNDING),
        )
        .edits(remnant);
        let Some(edits) = edits else { return self.appraiser.close() };
        edits.apply(remnant);
        (!self.appraiser.is_done(bound)).then_some((bound, sample))
    }

    /// Cost and lost prize each have a ceiling of their own: the limit, or the cutoff. A customer
    /// whose loss alone breaks one is required; dual ascent on the required nodes removes what is
    /// too far away for the other.
    fn fix_by_each_sum(&mut self, remnant: &mut Remnant) -> Option<()> {
        let ceiling = |axis: usize| {
            if self.formulation.grid.axes[axis].row == 0 {
                self.appraiser.cutoff()
            } else {
                self.formulation.grid.limits[0].next_up()
            }
        };
        let (most_cost, most_loss) = (ceiling(EDGES), ceiling(NODES));
        let loss = self.formulation.weigh(remnant, self.scenario, [0.0, 1.0]);
        if loss.offset >= most_loss {
            return self.appraiser.close();
        }
        let mut edits = Edits::new(remnant);
        for node in remnant.graph.nodes().filter(|&node| loss.offset + loss.prize[node] >= most_loss) {
            edits.require(node);
        }
        edits.apply(remnant);
        if remnant.required_nodes().next().is_some() && !self.kernel.clock.expired() {
            let leaves = remnant.possible_leaves();
            let dual =
                self.kernel.ascend(remnant, &self.formulation.weigh(remnant, self.scenario, [1.0, 0.0]), &leaves);
            let Some(edits) = Fixing::new(&remnant.graph, &dual, &leaves, most_cost).edits(remnant) else {
                return self.appraiser.close();
            };
            edits.apply(remnant);
        }
        Some(())
    }

    fn weigh(&self, remnant: &Remnant) -> (Weights, Knapsack) {
        let [objective, load] =
            [0, 1].map(|row| self.formulation.weigh(remnant, self.scenario, self.formulation.factors(row)));
        (objective, Knapsack { load, capacity: self.formulation.grid.limits[0] }.tightened())
    }

    fn factors(&self, multiplier: f64) -> [f64; 2] {
        self.formulation.factors(0).map(|factor| if factor > 0.0 { 1.0 } else { multiplier })
    }
}

/// What the Lagrangian takes off for the limit, rounded against us.
fn shift(multiplier: f64, knapsack: &Knapsack) -> f64 {
    multiplier * knapsack.capacity * (1.0 + ROUNDING)
}

/// With the customers decided the loss is fixed, and what is left is a Steiner tree problem on cost.
struct SteinerJudge<'a, 'j, 's> {
    appraiser: &'a mut Appraiser<'j, 's>,
    loss: f64,
}

impl SteinerJudge<'_, '_, '_> {
    fn is_budget(&self) -> bool {
        self.appraiser.formulation.grid.axes[EDGES].row == 1
    }

    fn objective_bound(&self, cost_bound: f64) -> f64 {
        match () {
            () if cost_bound >= self.cutoff() => f64::INFINITY,
            () if self.is_budget() => self.loss,
            () => cost_bound,
        }
    }
}

impl Judge for SteinerJudge<'_, '_, '_> {
    fn cutoff(&self) -> f64 {
        let (cutoff, limit) = (self.appraiser.cutoff(), self.appraiser.formulation.grid.limits[0].next_up());
        let (most_cost, most_loss) = if self.is_budget() { (limit, cutoff) } else { (cutoff, limit) };
        if self.loss < most_loss { most_cost } else { 0.0 }
    }

    fn submit(&mut self, tree: Tree) {
        self.appraiser.submit(tree);
    }

    fn is_content(&mut self, bound: f64) -> bool {
        let bound = self.objective_bound(bound);
        self.appraiser.is_content(bound)
    }
}
