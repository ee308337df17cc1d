//! The graph that reductions work on.

use std::fmt;

use super::{NodePrice, PostsolveMap, Slot, Weights};
use crate::graph::Graph;
use crate::model::{EdgeId, Interval, Network, NodeId, Tree};

/// The prize of a node that every tree must hold.
pub const REQUIRED: Interval = Interval { low: f64::INFINITY, high: f64::INFINITY };

/// In items for each node and edge.
const LONG_POSTSOLVE: usize = 2;

/// What reductions have left of a network, with the range of each weight over a box of cells.
///
/// The invariant: if the box holds a tree below the cutoff, the reduced graph holds one of the best.
/// Costs are never negative; prizes may be. An ordinary problem has intervals of no width.
#[derive(Clone, Debug)]
pub struct ReducedGraph {
    pub graph: Graph,
    pub cost: Vec<Interval>,
    pub prize: Vec<Interval>,
    /// In every cell, a best tree's prizes exceed its costs by at least this. New ranges forget it.
    pub least_gain: f64,
    pub postsolve: PostsolveMap,
}

impl ReducedGraph {
    /// The whole network but its loops. All weights are 0 until [`set_ranges`](Self::set_ranges).
    pub fn new(network: &Network) -> Self {
        Self::from_ends(network.node_count(), network.all_ends(), |node| network.is_required(node))
    }

    pub fn from_ends(node_count: usize, ends: &[[NodeId; 2]], is_required: impl Fn(NodeId) -> bool) -> Self {
        let nodes = (0..node_count).map(NodeId::new);
        let proper = (0..ends.len()).map(EdgeId::new).filter(|&edge| ends[edge][0] != ends[edge][1]);
        let edges: Vec<_> = proper.enumerate().map(|(index, edge)| (edge, Slot::Edge(EdgeId::new(index)))).collect();
        Self {
            graph: Graph::new(node_count, edges.iter().map(|&(edge, _)| ends[edge]).collect()),
            cost: vec![Interval::default(); edges.len()],
            prize: nodes.clone().map(|node| if is_required(node) { REQUIRED } else { Interval::default() }).collect(),
            least_gain: f64::NEG_INFINITY,
            postsolve: PostsolveMap {
                edges,
                nodes: nodes.map(|node| (node, Slot::Node(node))).collect(),
                dropped: Vec::new(),
                shared: Vec::new(),
                ends: ends.into(),
            },
        }
    }

    pub fn size(&self) -> usize {
        self.graph.node_count() + self.graph.edge_count()
    }

    #[inline]
    pub fn is_required(&self, node: NodeId) -> bool {
        self.prize[node].low == f64::INFINITY
    }

    pub fn required_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.graph.nodes().filter(|&node| self.is_required(node))
    }

    /// Whether every tree of the reduced graph holds the slot.
    #[inline]
    pub fn is_certain(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Node(node) if self.is_required(node))
    }

    /// The most that passing through a node can cost.
    #[inline]
    pub fn toll(&self, node: NodeId) -> f64 {
        (-self.prize[node].low).max(0.0)
    }

    /// A bottleneck Steiner distance through `node`, from those of its two halves.
    #[inline]
    pub fn through(&self, node: NodeId, first: f64, second: f64) -> f64 {
        if self.is_required(node) { first.max(second) } else { first + second + self.toll(node) }
    }

    /// Whether the node's prize and the costs of its edges are the same in every cell.
    pub fn is_settled(&self, node: NodeId) -> bool {
        let is_point = |range: Interval| range.low == range.high;
        is_point(self.prize[node]) && self.graph.links(node).iter().all(|link| is_point(self.cost[link.edge]))
    }

    /// Whether the node is a customer that is always worth its cheapest edge.
    pub fn pays_for_an_edge(&self, node: NodeId) -> bool {
        let prize = self.prize[node].low;
        prize > 0.0 && self.graph.links(node).iter().any(|link| self.cost[link.edge].high <= prize)
    }

    /// The best tree of one node, at its worst. Required nodes come first.
    pub fn best_node(&self) -> Option<NodeId> {
        let key = |node: NodeId| (self.prize[node].low, self.prize[node].high);
        self.graph.nodes().reduce(|best, node| if key(node) > key(best) { node } else { best })
    }

    /// The nodes that may be a leaf, or the only node, of a smallest best tree.
    ///
    /// A leaf whose prize never exceeds its cheapest edge can be cut off at no loss, and a lone
    /// node that never beats [`best_node`](Self::best_node) can be exchanged for it.
    pub fn possible_leaves(&self) -> Vec<bool> {
        let best = self.best_node();
        let lone = best.map_or(f64::INFINITY, |best| self.prize[best].low);
        let may_be_leaf = |node: NodeId| {
            let high = self.prize[node].high;
            Some(node) == best
                || high > lone
                || self.is_required(node)
                || (high > 0.0 && self.graph.links(node).iter().any(|link| self.cost[link.edge].low < high))
        };
        self.graph.nodes().map(may_be_leaf).collect()
    }

    pub fn weigh(&self, edge_cost: impl Fn(EdgeId) -> f64, node_price: impl Fn(NodeId) -> NodePrice) -> Weights {
        self.weigh_part(edge_cost, node_price).floored()
    }

    /// The same for one part of the weights that the graph was reduced for, in which an edge may be negative.
    pub fn weigh_part(&self, edge_cost: impl Fn(EdgeId) -> f64, node_price: impl Fn(NodeId) -> NodePrice) -> Weights {
        let required: Vec<_> = self.graph.nodes().map(|node| self.is_required(node)).collect();
        self.postsolve.weigh(self.graph.edge_count(), &required, edge_cost, node_price)
    }

    /// Sets the intervals from the scenarios in which building is least and most attractive.
    pub fn set_ranges(&mut self, worst: &Weights, best: &Weights) {
        let ranges = |low: &[f64], high: &[f64]| {
            low.iter().zip(high).map(|(&low, &high)| Interval { low: low.min(high), high: high.max(low) }).collect()
        };
        self.cost = ranges(&best.cost, &worst.cost);
        self.prize = ranges(&worst.prize, &best.prize);
        self.least_gain = f64::NEG_INFINITY;
    }

    pub fn lowest_costs(&self) -> Vec<f64> {
        self.cost.iter().map(|cost| cost.low).collect()
    }

    /// Adds edges that each stand for a path of the graph, and so share its items.
    pub fn add_paths(&mut self, paths: &[([NodeId; 2], Interval, [Slot; 3])]) {
        if paths.is_empty() {
            return;
        }
        let numbered = paths.iter().zip(self.graph.edge_count()..);
        let copies = numbered.flat_map(|(path, edge)| path.2.map(|slot| (slot, EdgeId::new(edge))));
        self.postsolve.share(copies.collect());
        self.cost.extend(paths.iter().map(|path| path.1));
        let ends = self.graph.all_ends().iter().copied().chain(paths.iter().map(|path| path.0));
        self.graph = Graph::new(self.graph.node_count(), ends.collect());
    }

    /// Runs reductions that only delete and merge. Each rebuild walks the postsolve map, so one that is much longer than
    /// the graph is set aside, and follows them once.
    pub fn reduce_by(&mut self, reductions: impl FnOnce(&mut Self)) {
        let (node_count, size) = (self.graph.node_count(), self.size());
        if self.postsolve.edges.len() + self.postsolve.nodes.len() < LONG_POSTSOLVE * size {
            return reductions(self);
        }
        let short = PostsolveMap {
            edges: self.graph.edges().map(|edge| (edge, Slot::Edge(edge))).collect(),
            nodes: self.graph.nodes().map(|node| (node, Slot::Node(node))).collect(),
            dropped: Vec::new(),
            shared: Vec::new(),
            ends: self.postsolve.ends.clone(),
        };
        let long = std::mem::replace(&mut self.postsolve, short);
        reductions(self);
        let (short, mut slots) = (std::mem::replace(&mut self.postsolve, long), vec![None; size]);
        if self.size() < size {
            short.nodes.iter().for_each(|&(node, slot)| slots[node] = Some(slot));
            short.edges.iter().for_each(|&(edge, slot)| slots[Slot::Edge(edge).position(node_count)] = Some(slot));
            self.postsolve.follow(&slots, node_count);
        }
    }

    /// Numbers the nodes breadth first, and the edges with them. Searches of a large graph then stay in the cache.
    pub fn renumber(&mut self) {
        let (graph, node_count) = (&self.graph, self.graph.node_count());
        let (mut numbers, mut nodes, mut edges) = (vec![NodeId::NONE; node_count], Vec::new(), Vec::new());
        let mut starts = graph.nodes();
        for next in 0..node_count {
            let mut reach = |node: NodeId, nodes: &mut Vec<NodeId>| {
                if numbers[node] == NodeId::NONE {
                    numbers[node] = NodeId::new(nodes.len());
                    nodes.push(node);
                }
                numbers[node].index()
            };
            while nodes.len() == next
                && let Some(start) = starts.next()
            {
                reach(start, &mut nodes);
            }
            let links = graph.links(nodes[next]).iter();
            edges.extend(links.filter(|link| reach(link.neighbour, &mut nodes) > next).map(|link| link.edge));
        }
        let mut slots: Vec<_> = numbers.iter().map(|&number| Some(Slot::Node(number))).collect();
        slots.resize(self.size(), None);
        for (number, &edge) in edges.iter().enumerate() {
            slots[Slot::Edge(edge).position(node_count)] = Some(Slot::Edge(EdgeId::new(number)));
        }
        self.postsolve.follow(&slots, node_count);
        self.prize = nodes.iter().map(|&node| self.prize[node]).collect();
        self.cost = edges.iter().map(|&edge| self.cost[edge]).collect();
        self.graph =
            Graph::new(node_count, edges.iter().map(|&edge| graph.ends(edge).map(|end| numbers[end])).collect());
    }

    pub fn lift(&self, tree: &Tree) -> Tree {
        self.postsolve.lift(tree, self.graph.node_count(), self.graph.edge_count())
    }
}

impl fmt::Display for ReducedGraph {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (nodes, edges, required) =
            (self.graph.node_count(), self.graph.edge_count(), self.required_nodes().count());
        let customers = self.prize.iter().filter(|prize| prize.high > 0.0).count() - required;
        write!(formatter, "{nodes} nodes, {edges} edges, {required} required, {customers} customers")
    }
}
