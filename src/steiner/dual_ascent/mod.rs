//! A lower bound by dual ascent on the directed cuts `z(in(S)) >= y_k`, for a customer `k` in `S`.
//!
//! Each customer spends its prize on the cut around the nodes that reach it by saturated arcs,
//! until the prize is gone or the root is inside. Small cuts go first. One customer's turn is a
//! run of Dijkstra's algorithm, so it raises many nested cuts for the price of one.
//!
//! Without a root, a cut is void for the trees rooted inside it. Each node is therefore *charged*
//! the value of the cuts around it, and the bound gives back the greatest charge on a possible root.
//!
//! Sources: Wong (1984); Leitner, Ljubic, Luipersbeck and Sinnl, *A dual ascent-based
//! branch-and-bound framework for the prize-collecting Steiner tree and related problems* (2018).

mod arcs;
mod turn;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Weights;
use crate::base::tolerances::STEP_ROUNDING;
use crate::base::{Clock, costly_assert};
use crate::graph::Graph;
use crate::model::NodeId;
pub use arcs::{Trees, dual_ascent_with_arcs};
use turn::{Ending, Turn};

/// A dual solution. A tree is worth at least `bound`, plus the `root_cost` of its root, plus the
/// `arc_cost` of its arcs, plus what is `unspent` at the nodes that it leaves out.
#[derive(Clone, Debug)]
pub struct Dual {
    pub bound: f64,
    /// The required node that all trees are directed away from, if there is one.
    pub root: Option<NodeId>,
    /// Infinite at nodes that cannot be the root.
    pub root_cost: Vec<f64>,
    pub arc_cost: Vec<f64>,
    pub unspent: Vec<f64>,
    /// The cuts of more than one node that were raised, if asked for: the customer and its set.
    pub cuts: Vec<(NodeId, Vec<NodeId>)>,
}

/// `root` must be required. Without one, any of the `possible_leaves` may be the root.
/// `cut_budget` limits the total size of the cuts that are recorded.
pub fn dual_ascent(
    graph: &Graph,
    weights: &Weights,
    possible_leaves: &[bool],
    root: Option<NodeId>,
    cut_budget: usize,
    clock: &Clock,
) -> Dual {
    let mut ascent = Ascent::new(graph, weights, possible_leaves, root, cut_budget);
    ascent.run(clock, |_, _, _| ());
    ascent.finish(weights.offset)
}

/// Dual ascent from the first of the `terminals`, which must be all the nodes with a prize, and required.
/// Also gives, by node and then by terminal, the value of the terminal's cuts that hold the node.
pub fn dual_ascent_with_potentials(
    graph: &Graph,
    weights: &Weights,
    terminals: &[NodeId],
    clock: &Clock,
) -> (Dual, Vec<f64>) {
    let (mut potentials, mut position) = (vec![0.0; graph.node_count() * terminals.len()], vec![0; graph.node_count()]);
    terminals.iter().enumerate().for_each(|(index, &terminal)| position[terminal] = index);
    let observe = |terminal: NodeId, node: NodeId, value| {
        potentials[node.index() * terminals.len() + position[terminal]] += value
    };
    (dual_ascent_by_terminal(graph, weights, terminals[0], clock, observe), potentials)
}

/// Dual ascent where all nodes with a prize are required. `observe` gets a terminal other than the root, a node, and the
/// value of some more of the terminal's cuts that hold the node. Each terminal comes first with itself.
pub fn dual_ascent_by_terminal(
    graph: &Graph,
    weights: &Weights,
    root: NodeId,
    clock: &Clock,
    mut observe: impl FnMut(NodeId, NodeId, f64),
) -> Dual {
    let mut ascent = Ascent::new(graph, weights, &[], Some(root), 0);
    for terminal in graph.nodes().filter(|&node| node != root && weights.is_required(node)) {
        observe(terminal, terminal, ascent.charge[terminal]);
    }
    ascent.run(clock, observe);
    ascent.finish(weights.offset)
}

#[derive(Clone, Copy, Eq, PartialEq)]
enum State {
    /// No customer, or one whose prize is spent.
    Idle,
    Active,
    /// The named customer reaches this one, so its smaller cut goes first.
    Waiting(NodeId),
    Connected,
}

/// All that the ascent asks of a graph.
trait Entering {
    /// The arcs into a node, each with its tail. They are numbered in the order of their heads.
    fn entering(&self, node: NodeId) -> impl Iterator<Item = (usize, NodeId)>;
}

impl Entering for Graph {
    #[inline]
    fn entering(&self, node: NodeId) -> impl Iterator<Item = (usize, NodeId)> {
        self.arcs(node).map(|(arc, link)| (arc, link.neighbour))
    }
}

struct Ascent<'a, G> {
    graph: &'a G,
    possible_roots: &'a [bool],
    dual: Dual,
    total: f64,
    charge: Vec<f64>,
    /// Once set, no possible root may be charged more than this.
    refund: Option<f64>,
    least_refund: f64,
    state: Vec<State>,
    /// For each customer, a linked list of those that wait for it.
    first_waiting: Vec<NodeId>,
    next_waiting: Vec<NodeId>,
    queue: BinaryHeap<Reverse<(usize, NodeId)>>,
    cut_budget: usize,
}

impl<'a> Ascent<'a, Graph> {
    fn new(
        graph: &'a Graph,
        weights: &Weights,
        possible_roots: &'a [bool],
        root: Option<NodeId>,
        cut_budget: usize,
    ) -> Self {
        let costs = |node: NodeId| graph.links(node).iter().map(|link| weights.cost[link.edge]);
        Self::start(graph, costs, &weights.prize, possible_roots, root, cut_budget)
    }
}

impl<'a, G: Entering> Ascent<'a, G> {
    /// Raises every customer's own cut, which alone spends the small prizes. `costs` are those of the arcs into a node.
    fn start<Costs: Iterator<Item = f64> + Clone>(
        graph: &'a G,
        costs: impl Fn(NodeId) -> Costs,
        prizes: &[f64],
        possible_roots: &'a [bool],
        root: Option<NodeId>,
        cut_budget: usize,
    ) -> Self {
        let (count, degree) = (prizes.len(), |node: NodeId| graph.entering(node).size_hint().0);
        let nodes = (0..count).map(NodeId::new);
        let mut arc_cost = Vec::with_capacity(nodes.clone().map(degree).sum());
        let (mut charge, mut unspent, mut state) = (vec![0.0; count], vec![0.0; count], vec![State::Idle; count]);
        let (mut total, mut queue) = (0.0, Vec::new());
        for node in nodes {
            let (prize, costs) = (prizes[node], costs(node));
            if root == Some(node) {
                (state[node], unspent[node]) = (State::Connected, f64::INFINITY);
            } else if prize <= 0.0 {
                charge[node] = prize;
            } else {
                let spent = costs.clone().fold(prize, f64::min);
                (charge[node], unspent[node]) = if spent.is_finite() { (spent, prize - spent) } else { (0.0, prize) };
                total += charge[node];
                if unspent[node] > 0.0 {
                    state[node] = State::Active;
                    queue.push(Reverse((degree(node), node)));
                }
            }
            arc_cost.extend(costs.map(|cost| cost - charge[node]));
        }
        Self {
            graph,
            possible_roots,
            dual: Dual { bound: 0.0, root, root_cost: Vec::new(), arc_cost, unspent, cuts: Vec::new() },
            total,
            charge,
            refund: None,
            least_refund: f64::NEG_INFINITY,
            state,
            first_waiting: vec![NodeId::NONE; count],
            next_waiting: vec![NodeId::NONE; count],
            queue: queue.into(),
            cut_budget,
        }
    }

    /// `observe` gets the customer of each turn, a node, and the value of the new cuts around that node.
    fn run(&mut self, clock: &Clock, mut observe: impl FnMut(NodeId, NodeId, f64)) {
        let mut turn = Turn::new(self.state.len());
        let mut turns = 0;
        while let Some(Reverse((cut_size, leader))) = self.queue.pop() {
            turns += 1;
            if turns % 16 == 0 && clock.expired() {
                break;
            }
            if self.dual.root.is_none() && self.refund.is_none() && (self.queue.is_empty() || cut_size == usize::MAX) {
                // The last customer would only raise the refund along with the bound.
                self.refund = Some(self.greatest_charge());
            }
            let ending = turn.take(self, leader);
            clock.spend(turn.work(self.dual.arc_cost.len()));
            turn.raised().for_each(|(node, value)| observe(leader, node, value));
            match ending {
                Ending::Paused(cut_size) => self.queue.push(Reverse((cut_size, leader))),
                Ending::Connected => self.state[leader] = State::Connected,
                Ending::Blocked(other) => self.wait(leader, other),
                Ending::Spent => self.retire(leader),
                // A required node that only the artificial root can enter goes last.
                Ending::Unreachable if self.dual.root.is_none() && self.refund.is_none() => {
                    self.queue.push(Reverse((usize::MAX, leader)));
                }
                Ending::Unreachable => {
                    self.total = f64::INFINITY;
                    break;
                }
            }
        }
    }

    fn greatest_charge(&self) -> f64 {
        let charges = self.charge.iter().zip(self.possible_roots).filter(|entry| *entry.1);
        charges.map(|entry| *entry.0).fold(self.least_refund, f64::max)
    }

    /// The customer at the end of the chain of waiting.
    #[inline]
    fn leader_of(&self, mut node: NodeId) -> NodeId {
        while let State::Waiting(other) = self.state[node] {
            node = other;
        }
        node
    }

    fn wait(&mut self, customer: NodeId, other: NodeId) {
        self.state[customer] = State::Waiting(other);
        self.next_waiting[customer] = std::mem::replace(&mut self.first_waiting[other], customer);
    }

    /// Ends a spent customer, and wakes those that waited for it.
    fn retire(&mut self, customer: NodeId) {
        let mut spent = vec![customer];
        while let Some(customer) = spent.pop() {
            self.state[customer] = State::Idle;
            let mut next = std::mem::replace(&mut self.first_waiting[customer], NodeId::NONE);
            while next != NodeId::NONE {
                if self.dual.unspent[next] > 0.0 {
                    self.state[next] = State::Active;
                    self.queue.push(Reverse((0, next)));
                } else {
                    spent.push(next);
                }
                next = self.next_waiting[next];
            }
        }
    }

    fn finish(mut self, offset: f64) -> Dual {
        let refund = if self.dual.root.is_some() { 0.0 } else { self.greatest_charge() };
        let root_cost = |node: NodeId| match self.dual.root {
            Some(root) if root == node => 0.0,
            None if self.possible_roots[node] => refund - self.charge[node],
            _ => f64::INFINITY,
        };
        self.dual.root_cost = (0..self.state.len()).map(NodeId::new).map(root_cost).collect();
        self.dual.bound = offset + (self.total * (1.0 - STEP_ROUNDING) - refund);
        costly_assert!(self.dual.arc_cost.iter().chain(&self.dual.unspent).all(|&slack| slack >= 0.0));
        self.dual
    }
}
