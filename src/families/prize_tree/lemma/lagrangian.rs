//! Bounds and fixing for one scenario with a limit.

use super::{EDGES, Formulation, NODES};
use crate::base::tolerances::{STEP_ROUNDING, TIE};
use crate::gamma::Scenario;
use crate::model::NodeId;
use crate::search::{Line, MultiplierSearch};
use crate::steiner::heuristics::{Heuristics, LimitRepair};
use crate::steiner::reduce::Fixing;
use crate::steiner::{
    Edits, IncumbentCallback, Kernel, ReducedGraph, Relaxation, ScenarioIncumbent, Search, Slot, Weights,
};

/// Multipliers tried at the root, and in a branch that inherits one.
const ROOT_STEPS: usize = 14;
pub const BRANCH_STEPS: usize = 5;
/// The factor of the first step.
const ROOT_STRIDE: f64 = 1.15;
const BRANCH_STRIDE: f64 = 1.06;

/// What the search for the best multiplier has found.
#[derive(Default)]
pub struct Bracket {
    pub multiplier: f64,
    /// How far the dual ascent was from the best tree at that multiplier.
    pub dual_gap: f64,
    pub is_refuted: bool,
    /// Both are set by an exact bound, and hold while the reduced graph stays as it is.
    pub district: Option<NodeId>,
    pub(super) relaxation: Option<Relaxation>,
    /// The network's nodes in the latest tree within the limit, and in the latest beyond it.
    pub(super) samples: [Option<Vec<NodeId>>; 2],
}

impl Bracket {
    /// The optional customer with the greatest prize, preferring one that the two trees differ on.
    pub fn disputed_customer(&self, reduced: &ReducedGraph, loss: &Weights) -> Option<NodeId> {
        let mut holders = vec![0_u8; reduced.graph.node_count()];
        for (side, sample) in self.samples.iter().flatten().enumerate() {
            for node in sample {
                if let Some(Slot::Node(holder)) = reduced.postsolve.slot_of(*node) {
                    holders[holder] |= 1 << side;
                }
            }
        }
        let has_root = reduced.required_nodes().next().is_some();
        let rank = |node: NodeId| {
            (if has_root { [0, 2, 2, 1] } else { [0, 1, 1, 2] }[usize::from(holders[node])], loss.prize[node])
        };
        let optional = reduced.graph.nodes().filter(|&node| {
            !reduced.is_required(node) && reduced.prize[node].high > 0.0 && reduced.graph.node_count() > 1
        });
        optional.reduce(|best, node| if rank(node) > rank(best) { node } else { best })
    }
}

pub struct Lagrangian<'a, 'k> {
    pub formulation: &'a Formulation,
    pub scenario: &'a Scenario,
    pub kernel: &'a mut Kernel<'k>,
    pub callback: &'a mut dyn IncumbentCallback,
}

impl Lagrangian<'_, '_> {
    /// Raises the box's bound, offers trees and fixes what it can; `None` if nothing is left.
    pub fn bound(&mut self, reduced: &mut ReducedGraph, guess: f64, is_root: bool) -> Option<Bracket> {
        let (stride, steps, effort) = match is_root {
            true => (ROOT_STRIDE, ROOT_STEPS, Search::Plain),
            false => (BRANCH_STRIDE, BRANCH_STEPS, Search::Quick),
        };
        let (mut search, mut best_bound) = (MultiplierSearch::from_guess(guess, stride), f64::NEG_INFINITY);
        let mut bracket = Bracket { multiplier: search.multiplier, ..Bracket::default() };
        self.fix_by_each_sum(reduced)?;
        for _ in 0..steps {
            let multiplier = search.multiplier;
            let (bound, line, nodes) = self.evaluate(reduced, multiplier, effort, &mut bracket.is_refuted)?;
            let reached = line.at(multiplier);
            if bound > best_bound {
                (best_bound, bracket.multiplier, bracket.dual_gap) = (bound, multiplier, reached - bound);
            }
            let is_new = search
                .sides
                .iter()
                .any(|known| known.is_none_or(|known| reached < known.at(multiplier) - TIE * reached.abs()));
            bracket.samples[usize::from(line.load > 0.0)] = Some(nodes);
            if !is_new || (bracket.is_refuted && !is_root) {
                break;
            }
            search.advance(line, line.load > 0.0);
        }
        Some(bracket)
    }

    /// Anneals at the bracket's multiplier, and fixes what a better tree allows; `None` if nothing is left.
    pub fn polish(&mut self, reduced: &mut ReducedGraph, bracket: &mut Bracket) -> Option<()> {
        self.evaluate(reduced, bracket.multiplier, Search::Long, &mut bracket.is_refuted).map(|_| ())
    }

    /// The Lagrangian bound for one multiplier, and a tree that nearly attains it.
    fn evaluate(
        &mut self,
        reduced: &mut ReducedGraph,
        multiplier: f64,
        search: Search,
        is_refuted: &mut bool,
    ) -> Option<(f64, Line, Vec<NodeId>)> {
        let (objective, knapsack) = self.formulation.weigh_limited(reduced, self.scenario);
        let combined = objective.plus(multiplier, &knapsack.load);
        let leaves = reduced.possible_leaves();
        let dual = self.kernel.ascend(reduced, &combined, &leaves);
        let bound = dual.bound * (1.0 - STEP_ROUNDING) - knapsack.shift(multiplier);
        let mut incumbent = ScenarioIncumbent::new(reduced, &objective, Some(&knapsack), self.callback);
        if bound >= incumbent.cutoff() {
            return self.close();
        }
        if self.kernel.clock.expired() {
            self.callback.raise_bound(bound);
            return None;
        }
        let mut heuristics = Heuristics::new(&reduced.graph, &combined, self.kernel.rounds as u64, self.kernel.clock);
        let mut tree = heuristics.follow_dual(&dual);
        if search > Search::Quick {
            tree = heuristics.improve(tree);
        }
        let line = Line { objective: objective.value(&tree), load: knapsack.load.value(&tree) - knapsack.capacity };
        let nodes = reduced.lift(&tree).nodes;
        let repair = LimitRepair::new(&reduced.graph, &objective, &knapsack);
        let fitted = repair.fit(&tree.nodes, self.kernel.clock);
        incumbent.offer(&fitted);
        if search == Search::Long {
            incumbent.offer(&repair.anneal(
                &fitted,
                &self.kernel.annealing(),
                self.kernel.rounds as u64,
                self.kernel.clock,
            ));
        }
        *is_refuted |= incumbent.is_refuted();
        if self.kernel.clock.expired() {
            return None;
        }
        let edits = Fixing::new(
            &reduced.graph,
            &dual,
            &leaves,
            (incumbent.cutoff() + knapsack.shift(multiplier)) * (1.0 + STEP_ROUNDING),
        )
        .edits(reduced);
        let Some(edits) = edits else { return self.close() };
        edits.apply(reduced);
        (!self.callback.raise_bound(bound) && !self.kernel.clock.expired()).then_some((bound, line, nodes))
    }

    /// Cost and lost prize each have a ceiling of their own: the limit, or the cutoff. A customer
    /// whose loss alone breaks one is required; dual ascent on the required nodes removes what is
    /// too far away for the other.
    pub(super) fn fix_by_each_sum(&mut self, reduced: &mut ReducedGraph) -> Option<()> {
        let ceiling = |axis: usize| {
            if self.formulation.grid.axes[axis].row == 0 {
                self.callback.cutoff()
            } else {
                self.formulation.grid.limits[0].next_up()
            }
        };
        let (most_cost, most_loss) = (ceiling(EDGES), ceiling(NODES));
        let loss = self.formulation.weigh(reduced, self.scenario, [0.0, 1.0]);
        if loss.offset >= most_loss {
            return self.close();
        }
        let mut edits = Edits::new(reduced);
        for node in reduced.graph.nodes().filter(|&node| loss.offset + loss.prize[node] >= most_loss) {
            edits.require(node);
        }
        edits.apply(reduced);
        if reduced.required_nodes().next().is_some() && !self.kernel.clock.expired() {
            let leaves = reduced.possible_leaves();
            let dual =
                self.kernel.ascend(reduced, &self.formulation.weigh(reduced, self.scenario, [1.0, 0.0]), &leaves);
            let Some(edits) = Fixing::new(&reduced.graph, &dual, &leaves, most_cost).edits(reduced) else {
                return self.close();
            };
            edits.apply(reduced);
        }
        Some(())
    }

    /// Records that nothing is below the cutoff.
    pub(super) fn close<Anything>(&mut self) -> Option<Anything> {
        self.callback.raise_bound(f64::INFINITY);
        None
    }
}
