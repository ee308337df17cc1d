//! Independent runs of annealing from one tree, side by side.

use fastrand::Rng;

use super::{Exchange, Objective};
use crate::base::{Clock, Workers};
use crate::graph::{Graph, NearestFirst};
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::Weights;
use crate::steiner::heuristics::RootedTree;

/// The most work of annealing, which takes about a tenth of a second, and the least worth a thread.
const MOST_WORK: usize = 6_000_000;
const SHORTEST_CHAIN: usize = 200_000;
/// More and shorter chains find worse trees.
const MOST_CHAINS: usize = 2;

/// How long to anneal, and where.
pub struct Annealing<'a> {
    /// In passes over the graph.
    pub effort: usize,
    /// The nodes that may join the tree.
    pub is_allowed: &'a dyn Fn(NodeId) -> bool,
    pub workers: &'a Workers,
}

impl Annealing<'_> {
    /// The connected nodes of the best tree that any chain meets.
    pub fn run(
        &self,
        graph: &Graph,
        weights: &Weights,
        start: &RootedTree,
        objective: Objective,
        random: &mut Rng,
        clock: &Clock,
    ) -> Vec<NodeId> {
        let budget = self.effort.saturating_mul(graph.node_count() + graph.edge_count()).min(MOST_WORK);
        let inside = Tree { nodes: start.nodes(), edges: Vec::new() }.membership(graph.node_count());
        // Dearer edges than the tree's own are seldom in a better one.
        let dearest = start.branches[1..].iter().map(|branch| weights.cost[branch.edge]).fold(0.0, f64::max);
        let is_useful = |edge: EdgeId| {
            weights.cost[edge] <= dearest
                && graph.ends(edge).into_iter().all(|end| inside[end] || (self.is_allowed)(end))
        };
        let neighbours = NearestFirst::new(graph, &weights.cost, is_useful);
        let count = (budget / SHORTEST_CHAIN).clamp(1, MOST_CHAINS);
        let chains = (0..count).map(|_| Exchange::new(&neighbours, weights, start, random.fork())).collect();
        let reached = self.workers.map(chains, |chain: Exchange| chain.anneal(objective, budget / count, clock));
        reached.into_iter().min_by(|first, second| first.0.total_cmp(&second.0)).expect("there is a chain").1
    }
}
