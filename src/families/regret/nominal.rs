//! One ordinary problem: by Kruskal's algorithm where all nodes are required, and else by the kernel.

use crate::base::tolerances::ROUNDING;
use crate::base::{Clock, Settings, Workers};
use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::{IncumbentCallback, Kernel, NodePrice, ReducedGraph, Weights};

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Depth {
    /// Reductions, bounds and heuristics, which settle most problems.
    Presolve,
    Proof,
}

pub struct Nominal {
    /// Sorted.
    pub tree: Tree,
    /// A lower bound on the best value, if the tree is not proved best.
    pub bound: Option<f64>,
}

impl Nominal {
    /// The required nodes must be connected.
    pub fn solve(
        graph: &Graph,
        weights: &Weights,
        depth: Depth,
        settings: Settings,
        workers: &Workers,
        clock: &Clock,
    ) -> Self {
        if graph.nodes().all(|node| weights.is_required(node)) {
            let edges = spanning_forest(graph, graph.edges(), |edge| weights.cost[edge]);
            return Self { tree: Tree { nodes: graph.nodes().collect(), edges }.sorted(), bound: None };
        }
        let mut reduced =
            ReducedGraph::from_ends(graph.node_count(), graph.all_ends(), |node| weights.is_required(node));
        let price = |node| NodePrice::of(if weights.is_required(node) { 0.0 } else { weights.prize[node] });
        let weigh = |reduced: &ReducedGraph| reduced.weigh(|edge| weights.cost[edge], price);
        // A regret can be far smaller than the values that it is the difference of, so ties are narrow.
        let mut kernel = Kernel { workers: workers.clone(), tie: ROUNDING, ..Kernel::new(settings, clock) };
        let mut best = Best { weights, tree: None, value: f64::INFINITY, bound: 0.0 };
        let mut round = kernel.presolve(&mut reduced, &weigh, false, &mut best);
        if !kernel.is_over(&round, false, &mut best) && depth == Depth::Proof {
            round = kernel.search(reduced, &weigh, false, &mut best);
        }
        let is_proved = best.raise_bound(round.bound) && !clock.expired() && best.tree.is_some();
        let tree = best.tree.unwrap_or_else(|| any_tree(graph, weights)).sorted();
        Self { bound: (!is_proved).then(|| best.bound.min(weights.value(&tree))), tree }
    }
}

/// A minimum spanning forest of these edges.
pub fn spanning_forest(
    graph: &Graph,
    edges: impl Iterator<Item = EdgeId>,
    cost: impl Fn(EdgeId) -> f64,
) -> Vec<EdgeId> {
    // The bits of floats that are not negative sort as they do.
    let mut sorted: Vec<_> = edges.map(|edge| ((cost(edge) + 0.0).to_bits(), edge)).collect();
    sorted.sort_unstable();
    let mut sets = DisjointSets::new(graph.node_count());
    let joins = |edge: &EdgeId| sets.merge(graph.ends(*edge)[0].index(), graph.ends(*edge)[1].index());
    sorted.into_iter().map(|entry| entry.1).filter(joins).collect()
}

/// For a kernel that was stopped before it found a tree.
fn any_tree(graph: &Graph, weights: &Weights) -> Tree {
    let richest = graph.nodes().max_by(|&first, &second| weights.prize[first].total_cmp(&weights.prize[second]));
    let piece = graph.reach(richest.unwrap_or(NodeId(0)), |_, _| true);
    crate::steiner::heuristics::RootedTree::spanning(graph, &piece.nodes, |edge| weights.cost[edge]).prune(weights)
}

struct Best<'a> {
    weights: &'a Weights,
    tree: Option<Tree>,
    value: f64,
    bound: f64,
}

impl IncumbentCallback for Best<'_> {
    fn cutoff(&self) -> f64 {
        self.value * (1.0 - ROUNDING)
    }

    fn submit(&mut self, tree: Tree) {
        let value = self.weights.value(&tree);
        if value < self.value {
            (self.value, self.tree) = (value, Some(tree));
        }
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        self.bound = self.bound.max(bound.min(self.cutoff()));
        bound >= self.cutoff()
    }
}
