//! The answer: each edge's capacity, and each scenario's flow.

use super::demands::Demands;
use super::design::Design;
use crate::graph::{Graph, Link};
use crate::model::{EdgeId, Network, NodeId};

/// Capacities under which every scenario has a flow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// By edge of the network.
    pub capacities: Vec<u64>,
    /// By scenario and edge; positive from the edge's first end to its second.
    pub flows: Vec<Vec<i64>>,
}

impl Plan {
    /// Local search leaves flows that go round in circles, which are taken out.
    pub(super) fn new(network: &Network, demands: &Demands, design: &Design) -> Self {
        let flows = (0..demands.balances.len()).map(|scenario| {
            let mut flows = vec![0; network.edge_count()];
            let own = without_cycles(&demands.graph, design.flows[scenario].clone());
            demands.origins.iter().zip(own).for_each(|(&edge, flow)| flows[edge] = flow);
            flows
        });
        let flows: Vec<_> = flows.collect();
        let capacity = |edge: usize| flows.iter().map(|flows: &Vec<i64>| flows[edge].unsigned_abs()).max().unwrap_or(0);
        Self { capacities: (0..network.edge_count()).map(capacity).collect(), flows }
    }

    /// The cost, or what is wrong with the plan.
    pub(super) fn audit(&self, network: &Network, balances: &[Vec<i64>]) -> Result<f64, String> {
        for (index, balances) in balances.iter().enumerate() {
            let (flows, mut left) = (self.flows.get(index).ok_or("a scenario has no flow")?, balances.clone());
            for edge in network.edges() {
                let [source, target] = network.ends(edge);
                left[source] -= flows[edge];
                left[target] += flows[edge];
            }
            let is_within = flows.iter().zip(&self.capacities).all(|(flow, &capacity)| flow.unsigned_abs() <= capacity);
            if !is_within || left.iter().any(|&balance| balance != 0) {
                return Err(format!("the flow of scenario {} misses a balance or passes a capacity", index + 1));
            }
        }
        Ok(network.edges().fold(0.0, |sum, edge| sum + network.cost(edge).low * self.capacities[edge] as f64))
    }
}

/// Follows the flow from each node. A walk that meets itself has a cycle to cancel, and one that ends steps back.
fn without_cycles(graph: &Graph, mut flows: Vec<i64>) -> Vec<i64> {
    let (mut is_done, mut depths) = (vec![false; graph.node_count()], vec![None; graph.node_count()]);
    for mut node in graph.nodes() {
        let mut walk = Vec::<(NodeId, EdgeId)>::new();
        while !is_done[node] {
            if let Some(depth) = depths[node] {
                let amount = walk[depth..].iter().map(|step| flows[step.1].abs()).min().unwrap_or(0);
                for (tail, edge) in walk.drain(depth..) {
                    flows[edge] -= amount * flows[edge].signum();
                    depths[tail] = None;
                }
            }
            let leaves =
                |link: &&Link| flows[link.edge] != 0 && (flows[link.edge] > 0) == (graph.ends(link.edge)[0] == node);
            if let Some(link) = graph.links(node).iter().filter(leaves).find(|link| !is_done[link.neighbour]) {
                depths[node] = Some(walk.len());
                walk.push((node, link.edge));
                node = link.neighbour;
            } else {
                is_done[node] = true;
                node = walk.pop().map_or(node, |step| step.0);
                depths[node] = None;
            }
        }
    }
    flows
}
