//! Good trees, quickly: shortest-path construction, spanning and pruning, and local search.
//!
//! Sources: Takahashi and Matsuyama (1980); Johnson, Minkoff and Phillips (2000) for pruning;
//! Uchoa and Werneck, *Fast local search for the Steiner problem in graphs* (2012).

mod annealing;
mod construction;
mod insertion;
mod joining;
mod limit_repair;
#[cfg(feature = "cli")]
mod primal_dual;
mod rooted_tree;

pub use annealing::Annealing;
pub use construction::extend;
pub use joining::joining;
pub use limit_repair::LimitRepair;
#[cfg(feature = "cli")]
pub use primal_dual::primal_dual;
pub use rooted_tree::RootedTree;

use super::{Dual, Weights};
use crate::base::Clock;
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId, Tree};
use annealing::Objective;
use construction::connect;

/// Local search stops after this many improving rounds.
const ROUNDS: usize = 8;
/// Random noise raises a length by up to this share, mainly to break ties differently.
const NOISE: f64 = 0.2;

pub struct Heuristics<'a> {
    graph: &'a Graph,
    weights: &'a Weights,
    clock: &'a Clock,
    /// Customers that could be a leaf.
    targets: Vec<bool>,
    /// What a path gains by passing through a node; negative for a toll.
    rebate: Vec<f64>,
    random: fastrand::Rng,
}

impl<'a> Heuristics<'a> {
    pub fn new(graph: &'a Graph, weights: &'a Weights, seed: u64, clock: &'a Clock) -> Self {
        let cheapest =
            |node: NodeId| graph.links(node).iter().map(|link| weights.cost[link.edge]).fold(f64::MAX, f64::min);
        let rebate: Vec<_> = graph.nodes().map(|node| weights.prize[node].min(cheapest(node))).collect();
        let targets = graph.nodes().map(|node| weights.prize[node] > rebate[node]).collect();
        Self { graph, weights, clock, targets, rebate, random: fastrand::Rng::with_seed(seed) }
    }

    /// The node with the greatest prize; a required one if there is any.
    pub fn richest_node(&self) -> NodeId {
        self.graph
            .nodes()
            .reduce(|best, node| if self.weights.prize[node] > self.weights.prize[best] { node } else { best })
            .expect("a reduced has a node")
    }

    /// A tree on the arcs that the dual has saturated, where an optimal one tends to lie.
    pub fn follow_dual(&mut self, dual: &Dual) -> Tree {
        let cheapest_root =
            || self.graph.nodes().min_by(|&first, &second| dual.root_cost[first].total_cmp(&dual.root_cost[second]));
        let start = dual.root.or_else(cheapest_root).expect("a reduced has a node");
        let length = |arc, edge, head| {
            if dual.arc_cost[self.graph.reverse(arc)] == 0.0 { self.length(edge, head) } else { f64::INFINITY }
        };
        let nodes = connect(self.graph, start, &self.targets, length, self.clock).nodes();
        self.complete(&nodes)
    }

    /// The nodes of a tree that prefers the edges with a high `usage` in a relaxation, and its chosen `customers`.
    pub fn follow_usage(&mut self, start: NodeId, usage: &[f64], customers: &[bool]) -> Vec<NodeId> {
        let length = |_, edge: EdgeId, head: NodeId| {
            (self.weights.cost[edge] + self.weights.toll(head)) * (1.001 - usage[edge].min(1.0))
        };
        connect(self.graph, start, customers, length, self.clock).nodes()
    }

    /// Local search, until no move pays.
    pub fn improve(&mut self, mut tree: Tree) -> Tree {
        let mut value = self.weights.value(&tree);
        for _ in 0..ROUNDS {
            let before = value;
            for step in [Self::insert_nodes, Self::exchange_key_paths] {
                let Some(next) = (!self.clock.expired()).then(|| step(self, &tree)).flatten() else { continue };
                let next_value = self.weights.value(&next);
                if next_value <= value {
                    (tree, value) = (next, next_value);
                }
            }
            if value >= before {
                break;
            }
        }
        tree
    }

    /// Rebuilds the tree under noise, keeping a liking for its edges, to leave a local optimum.
    pub fn perturb(&mut self, tree: &Tree) -> Tree {
        let mut factor: Vec<_> = self.graph.edges().map(|_| 1.0 + NOISE * self.random.f64()).collect();
        for &edge in &tree.edges {
            factor[edge] *= 0.5 + 0.5 * self.random.f64();
        }
        let start = tree.nodes[self.random.usize(..tree.nodes.len())];
        let length = |_, edge: EdgeId, head: NodeId| {
            (self.weights.cost[edge] * factor[edge] - self.rebate[head] * factor[edge].min(1.0)).max(0.0)
        };
        let mut targets = vec![false; self.graph.node_count()];
        for &node in &tree.nodes {
            targets[node] = self.targets[node];
        }
        let nodes = connect(self.graph, start, &targets, length, self.clock).nodes();
        let rebuilt = self.complete(&nodes);
        self.improve(rebuilt)
    }

    /// Anneals from `tree`, and polishes what that finds.
    pub fn anneal(&mut self, tree: &Tree, annealing: &Annealing) -> Tree {
        let nodes = annealing.run(
            self.graph,
            self.weights,
            &self.span(&tree.nodes),
            Objective::Sum,
            &mut self.random,
            self.clock,
        );
        self.improve(self.complete(&nodes))
    }

    /// Joins the customers and branching nodes of the tree by shortest paths again.
    fn exchange_key_paths(&mut self, tree: &Tree) -> Option<Tree> {
        let mut degree = vec![0; self.graph.node_count()];
        for &end in tree.edges.iter().flat_map(|&edge| &self.graph.all_ends()[edge]) {
            degree[end] += 1;
        }
        let is_key: Vec<_> =
            self.graph.nodes().map(|node| degree[node] > 2 || (degree[node] > 0 && self.targets[node])).collect();
        let keys: Vec<_> = self.graph.nodes().filter(|&node| is_key[node]).collect();
        let start = self.random.choice(keys)?;
        let nodes = connect(self.graph, start, &is_key, |_, edge, head| self.length(edge, head), self.clock).nodes();
        Some(self.complete(&nodes))
    }

    fn insert_nodes(&mut self, tree: &Tree) -> Option<Tree> {
        let nodes = insertion::with_paying_nodes(self.graph, self.weights, tree)?;
        Some(self.span(&nodes).prune(self.weights))
    }

    /// The best subtree of: a minimum spanning tree of `nodes`, and paths to all other customers.
    pub fn complete(&self, nodes: &[NodeId]) -> Tree {
        let mut rooted = self.span(nodes);
        construction::extend_while_paying(
            self.graph,
            &mut rooted,
            &self.targets,
            |node| self.weights.prize[node],
            |_, edge, head| self.length(edge, head),
            self.clock,
        );
        let tree = rooted.prune(self.weights);
        if tree.nodes == nodes { tree } else { self.span(&tree.nodes).prune(self.weights) }
    }

    fn span(&self, nodes: &[NodeId]) -> RootedTree {
        // Among equal edges prefer those between customers, so that other nodes end up as leaves.
        let cost = |edge: EdgeId| {
            let bystanders = self.graph.ends(edge).into_iter().filter(|&end| !self.targets[end]).count();
            f64::from_bits(self.weights.cost[edge].to_bits() + bystanders as u64)
        };
        RootedTree::spanning(self.graph, nodes, cost)
    }

    #[inline]
    fn length(&self, edge: EdgeId, head: NodeId) -> f64 {
        self.weights.cost[edge] - self.rebate[head]
    }
}
