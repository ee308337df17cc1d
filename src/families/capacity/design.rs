//! Capacities with a flow for each scenario, and changes to them that can be taken back.

use super::demands::Demands;
use crate::model::{EdgeId, NodeId};

#[derive(Clone)]
pub struct Design {
    /// By edge.
    pub capacities: Vec<i64>,
    /// By scenario and edge; positive from the edge's first end to its second.
    pub flows: Vec<Vec<i64>>,
    /// The old values since the last [`commit`](Self::commit): of a scenario's flow, or of a capacity.
    journal: Vec<(Option<usize>, EdgeId, i64)>,
}

impl Design {
    /// With no flow, so it meets no balance yet.
    pub fn unrouted(demands: &Demands, capacities: Vec<i64>) -> Self {
        Self { flows: vec![vec![0; capacities.len()]; demands.balances.len()], capacities, journal: Vec::new() }
    }

    /// The flow that leaves `tail` by this edge.
    pub fn flow_from(&self, demands: &Demands, scenario: usize, tail: NodeId, edge: EdgeId) -> i64 {
        sign(demands, tail, edge) * self.flows[scenario][edge]
    }

    pub fn send(&mut self, demands: &Demands, scenario: usize, tail: NodeId, edge: EdgeId, amount: i64) {
        self.journal.push((Some(scenario), edge, self.flows[scenario][edge]));
        self.flows[scenario][edge] += sign(demands, tail, edge) * amount;
    }

    pub fn set_capacity(&mut self, edge: EdgeId, capacity: i64) {
        if capacity != self.capacities[edge] {
            self.journal.push((None, edge, std::mem::replace(&mut self.capacities[edge], capacity)));
        }
    }

    /// The edges whose capacity has changed since the last commit.
    pub fn changed_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.journal.iter().filter(|entry| entry.0.is_none()).map(|entry| entry.1)
    }

    pub fn commit(&mut self) {
        self.journal.clear();
    }

    pub fn undo(&mut self) {
        while let Some((scenario, edge, value)) = self.journal.pop() {
            scenario.map_or(&mut self.capacities, |scenario| &mut self.flows[scenario])[edge] = value;
        }
    }
}

fn sign(demands: &Demands, tail: NodeId, edge: EdgeId) -> i64 {
    if demands.graph.ends(edge)[0] == tail { 1 } else { -1 }
}
