//! The game between the planner and the adversary, on a graph that the kernel's interval tests have reduced.
//!
//! Those tests keep a best tree of every scenario, so they keep a best rival. They also keep a tree of least regret:
//! whatever is best in the scenario that favours such a tree most is no worse than it in any scenario.

use super::nominal::{Depth, Nominal};
use super::plan::{Plan, regret_against};
use crate::base::tolerances::{FINEST_STEP, OPTIMALITY_GAP, ROUNDING};
use crate::base::{Clock, Phase, Settings, Workers};
use crate::graph::Graph;
use crate::model::{EdgeId, Interval, Network, NodeId, Problem, Tree};
use crate::steiner::reduce::{self, Reach};
use crate::steiner::{NodePrice, ReducedGraph, Weights, granularity, is_beyond_rounding};

pub struct Game<'a> {
    network: &'a Network,
    pub reduced: ReducedGraph,
    pub settings: Settings,
    pub clock: &'a Clock,
    /// No scenario's best tree is worth more. It is 0 until the values are limited.
    pub scale: f64,
}

/// A tree of the reduced graph, and what the adversary makes of it. Both trees are sorted.
pub struct Contest {
    pub tree: Tree,
    pub rival: Tree,
    pub regret: f64,
    /// By how much a better rival may exist.
    shortfall: f64,
}

impl Contest {
    pub fn is_exact(&self) -> bool {
        self.shortfall == 0.0
    }
}

impl<'a> Game<'a> {
    pub fn new(network: &'a Network, settings: Settings, clock: &'a Clock) -> Self {
        let mut game = Self { network, reduced: ReducedGraph::new(network), settings, clock, scale: 0.0 };
        game.set_ranges();
        game
    }

    fn set_ranges(&mut self) {
        let (network, reduced) = (self.network, &self.reduced);
        let worst = reduced.weigh(|edge| network.cost(edge).high, |node| NodePrice::of(network.prize(node).low));
        let best = reduced.weigh(|edge| network.cost(edge).low, |node| NodePrice::of(network.prize(node).high));
        self.reduced.set_ranges(&worst, &best);
    }

    pub fn reduce(&mut self, workers: &Workers) {
        let phase = Phase::start("interval tests");
        loop {
            let before = self.reduced.size();
            reduce::fast_tests(&mut self.reduced, self.clock);
            reduce::all_tests(&mut self.reduced, self.clock);
            if !self.is_spanning() {
                reduce::extended_tests(&mut self.reduced, Reach::SHORT, workers, self.clock);
            }
            if !reduce::has_shrunk(before, &self.reduced) {
                break;
            }
        }
        self.set_ranges();
        phase.end(format_args!("{}", self.reduced));
    }

    /// Lowers all values to twice the most that `tree` can be worth, which keeps linear programs well scaled. No rival
    /// pays such a value, and a tree that does has no less regret than this one.
    pub fn limit_values(&mut self, tree: &Tree) {
        let (inside, ReducedGraph { cost, prize, .. }) =
            (tree.membership(self.graph().node_count()), &mut self.reduced);
        let of_nodes = prize.iter().zip(inside).map(|(prize, inside)| if inside { -prize.low } else { prize.high });
        self.scale = of_nodes.map(|value| value.max(0.0)).chain(tree.edges.iter().map(|&edge| cost[edge].high)).sum();
        let most = 2.0 * self.scale;
        for range in cost.iter_mut().chain(prize).filter(|range| range.low.is_finite() && most > 0.0) {
            *range = Interval { low: range.low.clamp(-most, most), high: range.high.clamp(-most, most) };
        }
    }

    pub fn graph(&self) -> &Graph {
        &self.reduced.graph
    }

    pub fn is_spanning(&self) -> bool {
        self.graph().nodes().all(|node| self.reduced.is_required(node))
    }

    pub fn optional_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.graph().nodes().filter(|&node| !self.reduced.is_required(node))
    }

    /// The items are the edges, and then the nodes. A *usage* says how much of each a tree, or a mix of trees, holds.
    pub fn item_count(&self) -> usize {
        self.reduced.size()
    }

    #[inline]
    pub fn item(&self, node: NodeId) -> usize {
        self.graph().edge_count() + node.index()
    }

    pub fn usage(&self, tree: &Tree) -> Vec<f64> {
        let mut usage = vec![0.0; self.item_count()];
        tree.edges.iter().for_each(|&edge| usage[edge] = 1.0);
        tree.nodes.iter().for_each(|&node| usage[self.item(node)] = 1.0);
        usage
    }

    /// The ordinary problem with these values. Required nodes stay so.
    pub fn weights(&self, cost: impl Fn(EdgeId, Interval) -> f64, prize: impl Fn(NodeId, Interval) -> f64) -> Weights {
        let reduced = &self.reduced;
        let prize = |node| if reduced.is_required(node) { f64::INFINITY } else { prize(node, reduced.prize[node]) };
        Weights {
            cost: self.graph().edges().map(|edge| cost(edge, reduced.cost[edge]).max(0.0)).collect(),
            prize: self.graph().nodes().map(prize).collect(),
            offset: 0.0,
        }
    }

    /// The scenario that is worst for a usage.
    pub fn worst_case(&self, usage: &[f64]) -> Weights {
        let between = |from: f64, to: f64, share: f64| (1.0 - share) * from + share * to;
        self.weights(
            |edge, cost| between(cost.low, cost.high, usage[edge]),
            |node, prize| between(prize.high, prize.low, usage[self.item(node)]),
        )
    }

    pub fn solve(&self, weights: &Weights, depth: Depth, workers: &Workers) -> Nominal {
        Nominal::solve(self.graph(), weights, depth, self.settings, workers, self.clock)
    }

    /// A good tree for the midpoints. The best one has at most twice the least regret (Kasperski and Zielinski 2006).
    pub fn first_tree(&self) -> Tree {
        self.solve(&self.worst_case(&vec![0.5; self.item_count()]), Depth::Presolve, &Workers::Alone).tree
    }

    pub fn regret_against(&self, tree: &Tree, rival: &Tree) -> f64 {
        regret_against(tree, rival, |edge| self.reduced.cost[edge], |node| self.reduced.prize[node])
    }

    pub fn contest(&self, tree: Tree, workers: &Workers) -> Contest {
        let (tree, weights) = (tree.clone().sorted(), self.worst_case(&self.usage(&tree)));
        let Nominal { tree: found, bound } = self.solve(&weights, Depth::Proof, workers);
        let rival = if self.regret_against(&tree, &found) > 0.0 { found } else { tree.clone() };
        let shortfall = bound.map_or(0.0, |bound| (weights.value(&rival) - bound).max(0.0));
        Contest { regret: self.regret_against(&tree, &rival), tree, rival, shortfall }
    }

    /// A tree of the network as one of the graph, which must not have been reduced.
    pub fn own_tree(&self, tree: &Tree) -> Tree {
        let edges = &self.reduced.postsolve.edges;
        let own = |edge: &EdgeId| EdgeId::new(edges.partition_point(|entry| entry.0 < *edge));
        Tree { nodes: tree.nodes.clone(), edges: tree.edges.iter().map(own).collect() }
    }

    pub fn plan(&self, contest: &Contest) -> Plan {
        let [tree, rival] = [&contest.tree, &contest.rival].map(|tree| self.reduced.lift(tree));
        Plan::new(self.network, tree, rival, contest.shortfall)
    }

    /// A step of which all regrets are multiples.
    pub fn step(&self) -> Option<f64> {
        let ends = self.reduced.cost.iter().chain(&self.reduced.prize).flat_map(|range| [range.low, range.high]);
        granularity(ends, FINEST_STEP * self.scale, self.scale)
    }

    /// What rounding may hide of a regret, which is a difference of far larger sums.
    pub fn rounding(&self) -> f64 {
        2.0 * ROUNDING * self.scale
    }

    /// The same, or 0 where that cannot change which tree is best.
    pub fn doubt(&self, regret: f64) -> f64 {
        let rounding = self.rounding();
        let is_negligible = 2.0 * rounding <= OPTIMALITY_GAP * regret
            || is_beyond_rounding(self.network, &Problem::default(), rounding, regret <= rounding);
        if is_negligible { 0.0 } else { rounding }
    }
}
