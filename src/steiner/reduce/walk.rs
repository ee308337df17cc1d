//! The least-cost and Steiner distance tests, by a short search from each node.
//!
//! The *strain* of a path is the most that any stretch of it costs, less the prizes inside the
//! stretch. Removing an edge splits a tree in two; a path between its ends has a stretch that
//! joins the halves through nodes outside the tree. So an edge can go if it costs at least the
//! strain of another path. Deletions take effect at once, so ties cannot justify each other.
//!
//! A node also has an *implied prize* if it is a customer's nearest neighbour: once it is in the tree, that
//! customer can be added by it, or hung on it instead of on a dearer edge (Rehfeldt and Koch, 2023).

use super::contraction::cheapest_edge;
use crate::base::Clock;
use crate::graph::Heap;
use crate::model::{EdgeId, NodeId};
use crate::steiner::{Edits, ReducedGraph};

/// Arcs that one search may scan, beyond a few for each edge that it could delete.
const SCAN_BUDGET: usize = 60;
const SCANS_PER_EDGE: usize = 12;
/// The last node of a search may overrun it by this many. All of a hub's would take quadratic time.
const OVERRUN: usize = 300;

#[derive(Clone, Copy)]
struct Label {
    /// The start of the search that wrote this label.
    origin: NodeId,
    strain: f64,
    /// The dearest stretch that ends by passing through this node.
    carried: f64,
    first_edge: EdgeId,
    last_edge: EdgeId,
    /// The edge from the origin to this node, while it stands.
    direct: EdgeId,
    settled: bool,
}

impl Label {
    fn unreached(origin: NodeId) -> Self {
        Self {
            origin,
            strain: f64::INFINITY,
            carried: 0.0,
            first_edge: EdgeId::NONE,
            last_edge: EdgeId::NONE,
            direct: EdgeId::NONE,
            settled: false,
        }
    }

    fn key(&self) -> f64 {
        self.strain + self.carried
    }
}

pub fn test(reduced: &ReducedGraph, edits: &mut Edits, clock: &Clock) {
    let mut labels = vec![Label::unreached(NodeId::NONE); reduced.graph.node_count()];
    let (mut heap, implied) = (Heap::default(), implied_prizes(reduced));
    for origin in reduced.graph.nodes().take_while(|origin| !clock.expired_at(origin.index())) {
        clock.spend(40 * reduced.graph.links(origin).len());
        search(reduced, edits, origin, &implied, &mut labels, &mut heap);
    }
}

/// By node: its best implied prize, and the edge to the customer that brings it. No customer brings two.
fn implied_prizes(reduced: &ReducedGraph) -> Vec<(f64, EdgeId)> {
    let mut implied = vec![(0.0, EdgeId::NONE); reduced.graph.node_count()];
    for customer in reduced.graph.nodes().filter(|&node| reduced.prize[node].low > 0.0) {
        let Some((edge, runner_up)) = cheapest_edge(reduced, customer) else { continue };
        let prize = runner_up.min(reduced.prize[customer].low) - reduced.cost[edge].high;
        // Two customers that are nearest to each other must not both count the edge between them.
        let is_mutual = implied[customer].1 == edge;
        let best = &mut implied[reduced.graph.opposite(edge, customer)];
        if prize > best.0 && runner_up.is_finite() && !is_mutual {
            *best = (prize, edge);
        }
    }
    implied
}

fn search(
    reduced: &ReducedGraph,
    edits: &mut Edits,
    origin: NodeId,
    implied: &[(f64, EdgeId)],
    labels: &mut [Label],
    heap: &mut Heap,
) {
    let graph = &reduced.graph;
    let carry = |arrival: f64, node: NodeId| (arrival - reduced.prize[node].low).max(0.0);
    let (mut dearest, mut budget) = (0.0_f64, SCAN_BUDGET);
    heap.clear();
    labels[origin] = Label { settled: true, ..Label::unreached(origin) };
    for link in graph.links(origin).iter().filter(|link| edits.has_edge(link.edge)) {
        let cost = reduced.cost[link.edge];
        let label = Label {
            strain: cost.high,
            carried: carry(cost.high, link.neighbour),
            first_edge: link.edge,
            last_edge: link.edge,
            direct: link.edge,
            ..Label::unreached(origin)
        };
        labels[link.neighbour] = label;
        heap.push(label.key(), link.neighbour);
        dearest = dearest.max(cost.low);
        budget += SCANS_PER_EDGE;
    }
    while let Some((key, node)) = heap.pop() {
        let from = labels[node];
        if from.settled || key != from.key() || from.strain > dearest || !edits.has_edge(from.first_edge) {
            continue;
        }
        // Settled labels never change, so paths are simple and no prize counts twice.
        labels[node].settled = true;
        let (prize, source) = implied[node];
        let is_implied = prize > 0.0 && source != from.last_edge && edits.has_edge(source);
        let with_prize = if is_implied { (from.carried - prize).max(0.0) } else { from.carried };
        for link in graph.links(node).iter().take(budget + OVERRUN) {
            let arrival = if link.edge == source { from.carried } else { with_prize } + reduced.cost[link.edge].high;
            if arrival > dearest || !edits.has_edge(link.edge) {
                continue;
            }
            let label = &mut labels[link.neighbour];
            if label.origin != origin {
                *label = Label::unreached(origin);
            }
            let mut next = Label {
                strain: from.strain.max(arrival),
                carried: carry(arrival, link.neighbour),
                first_edge: from.first_edge,
                last_edge: link.edge,
                ..*label
            };
            let deletes = next.direct != EdgeId::NONE
                && next.direct != from.first_edge
                && next.strain <= reduced.cost[next.direct].low;
            if deletes {
                edits.delete_edge(next.direct);
                (label.direct, next.direct) = (EdgeId::NONE, EdgeId::NONE);
            }
            if !label.settled && (deletes || next.key() < label.key()) {
                *label = next;
                heap.push(next.key(), link.neighbour);
            }
        }
        match budget.checked_sub(graph.links(node).len()) {
            Some(left) => budget = left,
            None => return,
        }
    }
}
