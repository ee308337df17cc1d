//! The state that the kernel keeps from round to round, and one round of bounding.

use super::arborescence::{InheritedCuts, likely_pairs};
use super::enumeration::branching_nodes;
use super::heuristics::Annealing;
use super::incumbent::NominalCallback;
use super::primal::RecentTrees;
use super::reduce::Fixing;
use super::{Dual, IncumbentCallback, ReducedGraph, ScenarioIncumbent, Weights, dp, dual_ascent};
use crate::base::tolerances::{ROUNDING, TIE};
use crate::base::{Clock, Effort, Phase, Settings, Workers};
use crate::model::{NodeId, Tree};
use crate::search::Goal;

/// The total size of the dual ascent's cuts that seed a linear program, for each node.
const SEED_NODES: usize = 40;
/// Annealing takes as long as this many passes over the graph.
const ANNEALING_EFFORT: usize = 150;

/// Prices one scenario on any reduced graph.
pub type Weigh<'a> = &'a (dyn Fn(&ReducedGraph) -> Weights + Sync);

/// The result of bounding one scenario.
pub struct Round {
    /// A lower bound on every tree of the reduced graph that is below the cutoff. Infinite if none is.
    pub bound: f64,
    /// A tree stays below the cutoff in this scenario, though the callback has seen it.
    pub is_refuted: bool,
}

impl Round {
    pub const CLOSED: Self = Self { bound: f64::INFINITY, is_refuted: false };
}

/// How hard a round looks for trees.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub enum Search {
    /// The dual's tree as it is.
    Quick,
    /// With local search.
    Plain,
    /// With a few fresh starts and recombination too.
    Perturbed,
    /// With annealing too.
    Long,
}

#[derive(Clone)]
pub struct Kernel<'a> {
    pub settings: Settings,
    pub clock: &'a Clock,
    pub workers: Workers,
    pub effort: Effort,
    /// How near its optimum a piece must be solved, as a share of its value.
    pub tie: f64,
    /// Varies the roots and the random choices from round to round.
    pub rounds: usize,
    pub inherited_cuts: InheritedCuts,
    /// Nodes of the network to branch on, best first, as the last round saw it.
    pub branching_nodes: Vec<NodeId>,
    pub recent_trees: RecentTrees,
    /// Whether the last graph had few small separators, as random graphs do. Methods that rely on them then stay out.
    pub is_expander: bool,
}

impl<'a> Kernel<'a> {
    pub fn new(settings: Settings, clock: &'a Clock) -> Self {
        Self {
            settings,
            clock,
            workers: Workers::Alone,
            effort: Effort::default(),
            tie: TIE,
            rounds: 0,
            inherited_cuts: InheritedCuts::default(),
            branching_nodes: Vec::new(),
            recent_trees: RecentTrees::default(),
            is_expander: false,
        }
    }

    /// A kernel that keeps to the goal's clock and shares its threads.
    pub fn for_goal(settings: Settings, goal: &Goal<'a>) -> Self {
        // Net worth may be far smaller than the sums that it is the difference of.
        let tie = if goal.origin.is_some() { ROUNDING } else { TIE };
        Self { workers: goal.workers.clone(), tie, ..Self::new(settings, goal.clock) }
    }

    /// A fresh kernel on the same clock and threads, for another network.
    pub(super) fn helper(&self) -> Self {
        Self { workers: self.workers.clone(), tie: self.tie, ..Self::new(self.settings, self.clock) }
    }

    /// One round of dual ascent, heuristics and fixing. What it removes holds for every problem
    /// that `weights` bounds from below.
    pub fn bound(
        &mut self,
        reduced: &mut ReducedGraph,
        weights: &Weights,
        search: Search,
        callback: &mut dyn IncumbentCallback,
    ) -> Round {
        let possible_leaves = reduced.possible_leaves();
        match self.ascend_and_search(reduced, weights, &possible_leaves, search, callback) {
            (round, Some((dual, cutoff))) => self.fix(reduced, &dual, &possible_leaves, cutoff, round),
            (round, None) => round,
        }
    }

    /// A round without its fixing. Also gives the dual and the cutoff to fix by.
    pub(super) fn ascend_and_search(
        &mut self,
        reduced: &ReducedGraph,
        weights: &Weights,
        possible_leaves: &[bool],
        search: Search,
        callback: &mut dyn IncumbentCallback,
    ) -> (Round, Option<(Dual, f64)>) {
        let mut incumbent = ScenarioIncumbent::new(reduced, weights, None, callback);
        if reduced.graph.node_count() == 1 {
            incumbent.offer(&Tree::single(NodeId(0)));
            return (incumbent.conclude(incumbent.best_value), None);
        }
        let dual = self.ascend(reduced, weights, possible_leaves);
        if dual.bound < incumbent.cutoff() && !self.clock.expired() {
            let phase = Phase::start("heuristics");
            let tree = self.find_trees(&mut incumbent, &dual, search);
            phase.end(format_args!("tree {}, cutoff {}", incumbent.best_value, incumbent.cutoff()));
            if search == Search::Quick {
                self.branching_nodes = branching_nodes(reduced, &tree, &dual);
            }
        }
        (incumbent.conclude(dual.bound), Some((dual, incumbent.cutoff())))
    }

    /// Ends a `round` by removing what the reduced costs of its `dual` rule out.
    pub(super) fn fix(
        &self,
        reduced: &mut ReducedGraph,
        dual: &Dual,
        possible_leaves: &[bool],
        cutoff: f64,
        round: Round,
    ) -> Round {
        if round.bound == f64::INFINITY || self.clock.expired() {
            return round;
        }
        let phase = Phase::start("reduced-cost fixing");
        match Fixing::new(&reduced.graph, dual, possible_leaves, cutoff).edits(reduced) {
            Some(edits) => {
                edits.apply(reduced);
                phase.end(format_args!("{reduced}"));
                round
            }
            None => Round::CLOSED,
        }
    }

    /// The best tree of an ordinary problem, whose `value` takes trees of the network. `None` if
    /// there is none, or the clock or a failed linear program stopped the proof.
    pub fn solve(
        &mut self,
        mut reduced: ReducedGraph,
        weigh: Weigh,
        value: &(dyn Fn(&Tree) -> f64 + Sync),
    ) -> Option<Tree> {
        let mut callback = NominalCallback { value, best: (f64::INFINITY, None), tie: self.tie };
        let mut round = self.presolve(&mut reduced, weigh, false, &mut callback);
        if !self.is_over(&round, false, &mut callback) {
            round = self.search(reduced, weigh, false, &mut callback);
        }
        let is_proved = callback.raise_bound(round.bound) && !self.clock.expired();
        callback.best.1.filter(|_| is_proved)
    }

    /// The last rounds of [`presolve`](Self::presolve), for a reduced graph that serves a whole box.
    pub fn polish(&mut self, reduced: &mut ReducedGraph, weigh: Weigh, callback: &mut dyn IncumbentCallback) -> Round {
        let weights = weigh(reduced);
        match self.settings.reductions {
            true => self.bound(reduced, &weights, Search::Long, callback),
            false => Round { bound: weights.offset, is_refuted: false },
        }
    }

    /// A dual solution with its own and the remembered cuts, to start a linear program from.
    pub fn seed(&mut self, reduced: &ReducedGraph, weights: &Weights) -> Dual {
        let (root, cuts) = self.inherited_cuts.recall(reduced);
        let root = root.or_else(|| reduced.required_nodes().max_by_key(|&root| reduced.graph.links(root).len()));
        let budget = SEED_NODES * reduced.graph.node_count();
        let mut dual = dual_ascent(&reduced.graph, weights, &reduced.possible_leaves(), root, budget, self.clock);
        let pairs = likely_pairs(&reduced.graph, weights, &dual);
        dual.cuts.extend(cuts.into_iter().chain(pairs).filter(|(_, set)| root.is_none_or(|root| !set.contains(&root))));
        dual
    }

    pub fn is_over(&self, round: &Round, may_give_up: bool, callback: &mut dyn IncumbentCallback) -> bool {
        callback.raise_bound(round.bound) || (may_give_up && round.is_refuted) || self.clock.expired()
    }

    /// The reduced graph's dynamic program, if it has one.
    pub fn compile(&self, reduced: &ReducedGraph) -> Option<dp::TwoTreeProgram> {
        let graph = &reduced.graph;
        let may_be_thin = self.settings.dp_finish && graph.edge_count() <= 2 * graph.node_count();
        may_be_thin.then(|| dp::TwoTreeProgram::compile(graph.node_count(), graph.all_ends()))?
    }

    pub fn finish_by_dp(
        &self,
        reduced: &ReducedGraph,
        weights: &Weights,
        callback: &mut dyn IncumbentCallback,
    ) -> Option<Round> {
        let program = self.compile(reduced)?;
        let Some(tree) = program.solve(weights, &mut dp::Workspace::default()) else { return Some(Round::CLOSED) };
        let mut incumbent = ScenarioIncumbent::new(reduced, weights, None, callback);
        incumbent.offer(&tree);
        Some(incumbent.conclude(incumbent.best_value))
    }

    pub fn ascend(&mut self, reduced: &ReducedGraph, weights: &Weights, possible_leaves: &[bool]) -> Dual {
        // Different roots give different reduced costs. Those of high degree tend to be best.
        let mut roots: Vec<_> = reduced.required_nodes().collect();
        roots.sort_by_key(|&root| std::cmp::Reverse(reduced.graph.links(root).len()));
        let root = roots.get(self.rounds % roots.len().clamp(1, 8)).copied();
        self.rounds += 1;
        let phase = Phase::start("dual ascent");
        let dual = dual_ascent(&reduced.graph, weights, possible_leaves, root, 0, self.clock);
        phase.end(format_args!("bound {}", dual.bound));
        dual
    }

    /// The annealing that is worth its time once cheaper means have stalled.
    pub fn annealing(&self) -> Annealing<'_> {
        Annealing { effort: ANNEALING_EFFORT, is_allowed: &|_| true, workers: &self.workers }
    }
}
