//! The directed graph that is left of a network, with the rules for its arborescences.

use super::{Arborescence, Terms};
use crate::base::Clock;
use crate::graph::Digraph;
use crate::model::{EdgeId, NodeId, Tree};
use crate::steiner::{Dual, Trees, dual_ascent_with_arcs};

/// The artificial root. Its arc into a node comes before that node's other arcs.
pub const ROOT: NodeId = NodeId(0);

/// The invariant: if any solution is below the cutoff, the graph holds a best one with the fewest nodes.
#[derive(Clone, Debug)]
pub struct RootedGraph {
    pub graph: Digraph,
    pub required: Vec<bool>,
    /// A smallest best solution ends in no other nodes.
    pub possible_leaves: Vec<bool>,
    /// The network's node for each, and its edge for each arc that does not leave the root.
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    /// The most arcs that may leave the root.
    pub most_trees: usize,
    pub allows_empty: bool,
    /// A tree of undirected edges can grow from any of its nodes, so it is taken to grow from its first.
    pub is_ordered: bool,
}

impl RootedGraph {
    pub fn size(&self) -> usize {
        self.graph.node_count() + self.graph.arc_count()
    }

    /// All but the root.
    pub fn real_nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (1..self.graph.node_count()).map(NodeId::new)
    }

    pub fn required_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.real_nodes().filter(|&node| self.required[node])
    }

    /// The arcs from the root, each with its top.
    pub fn tops(&self) -> impl ExactSizeIterator<Item = (usize, NodeId)> + Clone {
        self.graph.leaving(ROOT)
    }

    #[inline]
    pub fn root_arc(&self, node: NodeId) -> Option<usize> {
        self.graph.arcs_into(node).next().filter(|&arc| self.graph.tail(arc) == ROOT)
    }

    /// Whether there are more tops than a solution may use.
    pub fn limits_trees(&self) -> bool {
        self.tops().len() > self.most_trees
    }

    /// A dual solution, which ignores a limit of several trees. `cut_budget` limits the total size of the cuts that are
    /// recorded.
    pub fn ascend(&self, terms: &Terms, cut_budget: usize, clock: &Clock) -> Dual {
        let prize = |node| if self.required[node] { f64::INFINITY } else { terms.prize[node] };
        let prizes: Vec<_> = [0.0].into_iter().chain(self.real_nodes().map(prize)).collect();
        let trees = match (self.most_trees == 1 && self.limits_trees(), self.allows_empty) {
            (false, _) => Trees::Any,
            (true, true) => Trees::AtMostOne,
            (true, false) => Trees::One,
        };
        let dual = dual_ascent_with_arcs(&self.graph, &terms.arc, &prizes, trees, cut_budget, clock);
        Dual { bound: dual.bound + terms.offset, ..dual }
    }

    /// Whether an arborescence holds the required nodes, in an allowed number of trees.
    pub fn admits(&self, solution: &Arborescence) -> bool {
        let trees = self.tops().filter(|&(arc, top)| solution.arc_into(top) == Some(arc)).count();
        (usize::from(!self.allows_empty)..=self.most_trees).contains(&trees)
            && self.required_nodes().all(|node| solution.holds(node))
    }

    /// The same solution in the network.
    pub fn lift(&self, solution: &Arborescence) -> Tree {
        let mut tree = Tree::default();
        for (node, arc) in solution.members() {
            tree.nodes.push(self.nodes[node]);
            tree.edges.extend((self.graph.tail(arc) != ROOT).then(|| self.edges[arc]));
        }
        tree
    }
}
