//! One customer's turn: its set grows, by distance in reduced costs, until something stops it.

use std::hint::select_unpredictable;

use super::{Ascent, Entering, State};
use crate::base::tolerances::STEP_ROUNDING;
use crate::graph::Heap;
use crate::model::NodeId;

/// A turn goes on while its cut is within this factor of the next smallest one.
const PATIENCE: f64 = 1.25;

pub(super) enum Ending {
    /// Another customer's cut is smaller than this one's size.
    Paused(usize),
    Connected,
    Blocked(NodeId),
    Spent,
    /// A required node cannot be reached from the root.
    Unreachable,
}

#[derive(Clone, Copy)]
struct Label {
    /// `2 * turn` once the node has a tentative radius, and one more once it is in the set.
    mark: u32,
    radius: f64,
}

pub(super) struct Turn {
    labels: Vec<Label>,
    seen: u32,
    set: Vec<NodeId>,
    /// How many of `set` have had their arcs scanned.
    scanned: usize,
    frontier: Vec<NodeId>,
    heap: Heap,
    /// Customers whose set is this very set. They pay for it one after the other.
    payers: Vec<NodeId>,
    radius: f64,
    /// The radius at which a possible root in the set would be charged the whole refund.
    root_radius: f64,
    cut_size: isize,
}

impl Turn {
    pub fn new(node_count: usize) -> Self {
        Self {
            labels: vec![Label { mark: 0, radius: 0.0 }; node_count],
            seen: 0,
            set: Vec::new(),
            scanned: 0,
            frontier: Vec::new(),
            heap: Heap::default(),
            payers: Vec::new(),
            radius: 0.0,
            root_radius: f64::INFINITY,
            cut_size: 0,
        }
    }

    pub fn take(&mut self, ascent: &mut Ascent<impl Entering>, leader: NodeId) -> Ending {
        self.seen += 2;
        (self.scanned, self.radius, self.root_radius, self.cut_size) = (0, 0.0, f64::INFINITY, 0);
        self.set.clear();
        self.frontier.clear();
        self.payers.clear();
        self.heap.clear();
        let ending = self.grow(ascent, leader);
        if self.radius > 0.0 {
            self.settle(ascent);
        }
        ending
    }

    /// The nodes of the last turn's set, each with the value of the cuts that were raised around it.
    pub fn raised(&self) -> impl Iterator<Item = (NodeId, f64)> {
        self.set.iter().map(|&node| (node, self.radius - self.labels[node].radius)).take_while(|raised| raised.1 > 0.0)
    }

    /// About how many arcs the last turn has read.
    pub fn work(&self, arc_count: usize) -> usize {
        self.cut_size as usize + self.scanned * (arc_count / self.labels.len() + 1)
    }

    fn grow(&mut self, ascent: &mut Ascent<impl Entering>, leader: NodeId) -> Ending {
        let largest_cut = ascent.queue.peek().map_or(f64::INFINITY, |next| PATIENCE * next.0.0 as f64);
        let mut joining = leader;
        loop {
            if let Some(ending) = self.join(ascent, leader, joining).or_else(|| self.close(ascent, leader)) {
                return ending;
            }
            let cut_size = self.cut_size.max(0) as usize;
            if cut_size as f64 > largest_cut {
                return Ending::Paused(cut_size);
            }
            let next = self.nearest();
            let step_end = next.map_or(f64::INFINITY, |(radius, _)| radius);
            if let Some(ending) = self.pay_until(ascent, step_end.min(self.root_radius)) {
                return ending;
            }
            match next {
                Some((_, node)) if step_end < self.root_radius => joining = node,
                _ => return Ending::Connected,
            }
        }
    }

    /// Adds a node to the set at the present radius, which may end the turn.
    #[inline]
    fn join(&mut self, ascent: &Ascent<impl Entering>, leader: NodeId, node: NodeId) -> Option<Ending> {
        self.labels[node] = Label { mark: self.seen + 1, radius: self.radius };
        self.set.push(node);
        if let Some(refund) = ascent.refund.filter(|_| ascent.possible_roots[node]) {
            self.root_radius = self.root_radius.min(self.radius + (refund - ascent.charge[node]).max(0.0));
        }
        if ascent.state[node] == State::Idle {
            return None;
        }
        let other = ascent.leader_of(node);
        if other != leader {
            return Some(if ascent.state[other] == State::Connected {
                Ending::Connected
            } else {
                Ending::Blocked(other)
            });
        }
        // The last payer pays first. A required one is never spent, and spares the others' prizes.
        if ascent.dual.unspent[node] > 0.0
            && self.payers.last().is_none_or(|&payer| ascent.dual.unspent[payer].is_finite())
        {
            self.payers.push(node);
        }
        None
    }

    /// Takes in everything that reaches the set by saturated arcs.
    fn close(&mut self, ascent: &Ascent<impl Entering>, leader: NodeId) -> Option<Ending> {
        while let Some(&node) = self.set.get(self.scanned) {
            self.scanned += 1;
            for (arc, neighbour) in ascent.graph.entering(node) {
                let label = &mut self.labels[neighbour];
                if label.mark > self.seen {
                    continue;
                }
                let cost = ascent.dual.arc_cost[arc];
                if cost == 0.0 {
                    if let Some(ending) = self.join(ascent, leader, neighbour) {
                        return Some(ending);
                    }
                    continue;
                }
                self.cut_size += 1;
                if label.mark < self.seen || self.radius + cost < label.radius {
                    *label = Label { mark: self.seen, radius: self.radius + cost };
                    self.frontier.push(neighbour);
                }
            }
        }
        None
    }

    /// The outside node that the set meets next, and at which radius.
    fn nearest(&mut self) -> Option<(f64, NodeId)> {
        for node in self.frontier.drain(..) {
            if self.labels[node].mark == self.seen {
                self.heap.push(self.labels[node].radius, node);
            }
        }
        std::iter::from_fn(|| self.heap.pop()).find(|&(_, node)| self.labels[node].mark == self.seen)
    }

    /// Raises the present cut until the radius is `goal`, unless the prizes run out.
    fn pay_until(&mut self, ascent: &mut Ascent<impl Entering>, goal: f64) -> Option<Ending> {
        while self.radius < goal {
            let Some(&payer) = self.payers.last() else { return Some(Ending::Spent) };
            let unspent = &mut ascent.dual.unspent[payer];
            if goal - self.radius < *unspent {
                *unspent -= goal - self.radius;
                self.radius = goal;
            } else if unspent.is_finite() {
                self.radius = goal.min(self.radius + std::mem::take(unspent));
                self.payers.pop();
            } else {
                return Some(Ending::Unreachable);
            }
            if self.set.len() > 1 && self.set.len() <= ascent.cut_budget {
                ascent.cut_budget -= self.set.len();
                ascent.dual.cuts.push((payer, self.set.clone()));
            }
        }
        None
    }

    /// Books the raised cuts: an arc paid for as long as its head was inside and its tail outside.
    fn settle(&self, ascent: &mut Ascent<impl Entering>) {
        ascent.total += self.radius;
        for &node in self.set.iter().take_while(|&&node| self.labels[node].radius < self.radius) {
            let entered = self.labels[node].radius;
            ascent.charge[node] += self.radius - entered;
            for (arc, neighbour) in ascent.graph.entering(node) {
                let tail = self.labels[neighbour];
                // No branch here could be predicted.
                let left = select_unpredictable(tail.mark > self.seen, tail.radius, self.radius);
                let (before, paid) = (ascent.dual.arc_cost[arc], left - entered);
                // Lowering a reduced cost is always safe.
                let after = select_unpredictable(before - paid <= STEP_ROUNDING * left, 0.0, before - paid);
                ascent.dual.arc_cost[arc] = select_unpredictable(paid > 0.0, after, before);
            }
        }
    }
}
