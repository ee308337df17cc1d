//! A minimum-cost flow for one scenario, in which the capacity that is there already is free.
//!
//! Successive shortest paths with potentials, on a convex cost: nothing up to the capacity, and a price beyond it.

use super::demands::Demands;
use super::design::Design;
use crate::base::Clock;
use crate::graph::Dijkstra;
use crate::model::{EdgeId, NodeId};

pub struct Purchaser<'a> {
    demands: &'a Demands,
    /// What a unit of capacity is taken to cost; infinite where none may be bought.
    pub prices: Vec<f64>,
    search: Dijkstra,
    labelled: Vec<NodeId>,
    arrivals: Vec<EdgeId>,
    potentials: Vec<f64>,
    /// What each node has yet to send.
    excesses: Vec<i64>,
    /// Links that were looked at.
    pub work: usize,
}

impl<'a> Purchaser<'a> {
    pub fn new(demands: &'a Demands) -> Self {
        let count = demands.graph.node_count();
        Self {
            demands,
            prices: demands.costs.clone(),
            search: Dijkstra::new(count),
            labelled: Vec::new(),
            arrivals: vec![EdgeId::NONE; count],
            potentials: vec![0.0; count],
            excesses: vec![0; count],
            work: 0,
        }
    }

    /// Adds a flow with these balances, and buys what it needs. The scenario's flow must be within the capacities.
    /// False if the prices allow no such flow or the time is up; the design is then no longer feasible.
    pub fn route(&mut self, design: &mut Design, scenario: usize, balances: &[(NodeId, i64)], clock: &Clock) -> bool {
        self.potentials.fill(0.0);
        self.excesses.fill(0);
        balances.iter().for_each(|&(node, balance)| self.excesses[node] += balance);
        let (graph, mut used, mut paths) = (&self.demands.graph, Vec::new(), 0);
        for &(source, _) in balances {
            while self.excesses[source] > 0 {
                paths += 1;
                let Some(sink) = self.nearest_sink(design, scenario, source).filter(|_| !clock.expired_at(paths))
                else {
                    return false;
                };
                let (first, mut head) = (used.len(), sink);
                while head != source {
                    let edge = self.arrivals[head];
                    head = graph.opposite(edge, head);
                    used.push((head, edge));
                }
                let rooms = used[first..].iter().map(|&(tail, edge)| self.piece(design, scenario, tail, edge).1);
                let amount = rooms.fold(self.excesses[source].min(-self.excesses[sink]), i64::min);
                used[first..].iter().for_each(|&(tail, edge)| design.send(self.demands, scenario, tail, edge, amount));
                self.excesses[source] -= amount;
                self.excesses[sink] += amount;
            }
        }
        for (_, edge) in used {
            design.set_capacity(edge, design.capacities[edge].max(design.flows[scenario][edge].abs()));
        }
        true
    }

    /// The cost of one more unit from `tail` along an edge, and for how many units it holds.
    fn piece(&self, design: &Design, scenario: usize, tail: NodeId, edge: EdgeId) -> (f64, i64) {
        let (flow, capacity) = (design.flow_from(self.demands, scenario, tail, edge), design.capacities[edge]);
        match () {
            () if flow < -capacity => (-self.prices[edge], -capacity - flow),
            () if flow < capacity => (0.0, capacity - flow),
            () => (self.prices[edge], i64::MAX),
        }
    }

    /// Also updates the potentials, so that no reduced cost is negative once the path is used.
    fn nearest_sink(&mut self, design: &Design, scenario: usize, source: NodeId) -> Option<NodeId> {
        self.search.reset(self.labelled.drain(..));
        self.search.add_source(source);
        self.labelled.push(source);
        loop {
            let (distance, node) = self.search.pop()?;
            if self.excesses[node] < 0 {
                for &other in &self.labelled {
                    self.potentials[other] += self.search.distance[other].min(distance) - distance;
                }
                return Some(node);
            }
            self.work += 3 * self.demands.graph.links(node).len();
            for link in self.demands.graph.links(node) {
                let (head, cost) = (link.neighbour, self.piece(design, scenario, node, link.edge).0);
                let is_new = self.search.distance[head] == f64::INFINITY;
                if self.search.relax(head, distance + (cost + self.potentials[node] - self.potentials[head]).max(0.0)) {
                    self.labelled.extend(is_new.then_some(head));
                    self.arrivals[head] = link.edge;
                }
            }
        }
    }
}
