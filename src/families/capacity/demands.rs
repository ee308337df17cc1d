//! An instance as the methods read it: the edges that are worth buying, and the scenarios.

use crate::base::Clock;
use crate::graph::{Dijkstra, Graph};
use crate::model::{EdgeId, Network, NodeId};

/// The search for a path around one edge gives up after labelling this many nodes.
const MOST_LABELS: usize = 300;

pub struct Demands {
    pub graph: Graph,
    /// By edge of `graph`, as is `origins`.
    pub costs: Vec<f64>,
    pub origins: Vec<EdgeId>,
    /// By scenario and node.
    pub balances: Vec<Vec<i64>>,
    /// The largest total supply, which no edge has to carry more than.
    pub most: i64,
}

impl Demands {
    /// On the `kept` edges of the network.
    pub fn new(network: &Network, balances: &[Vec<i64>], kept: Vec<EdgeId>) -> Self {
        Self {
            graph: Graph::new(network.node_count(), kept.iter().map(|&edge| network.ends(edge)).collect()),
            costs: kept.iter().map(|&edge| network.cost(edge).low).collect(),
            origins: kept,
            balances: balances.to_vec(),
            most: balances.iter().map(|balances| supply(balances)).max().unwrap_or(0),
        }
    }

    pub fn cost(&self, capacities: &[i64]) -> f64 {
        self.costs.iter().zip(capacities).fold(0.0, |sum, (cost, &capacity)| sum + cost * capacity as f64)
    }

    /// Each node needs capacity for its own balance, and an edge serves two nodes.
    pub fn degree_bound(&self) -> f64 {
        let half = |node: NodeId| {
            let need = self.balances.iter().map(|balances| balances[node].abs()).max().filter(|&need| need > 0)?;
            let cheapest = self.graph.links(node).iter().map(|link| self.costs[link.edge]).reduce(f64::min)?;
            Some(need as f64 * cheapest / 2.0)
        };
        self.graph.nodes().filter_map(half).fold(0.0, |sum, half| sum + half)
    }
}

pub fn supply(balances: &[i64]) -> i64 {
    balances.iter().fold(0, |sum, &balance| sum.saturating_add(balance.max(0)))
}

/// The edges without loops, and without those whose capacity can move to a path of others at no greater cost.
pub fn useful_edges(network: &Network, clock: &Clock) -> Vec<EdgeId> {
    let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
    let (mut is_kept, mut search) = (vec![true; graph.edge_count()], Dijkstra::new(graph.node_count()));
    let mut labelled = Vec::new();
    for edge in graph.edges() {
        let ([source, target], limit) = (graph.ends(edge), network.cost(edge).low);
        // Deletions take effect at once, so ties cannot justify each other.
        is_kept[edge] = false;
        search.reset(labelled.drain(..));
        search.add_source(source);
        labelled.push(source);
        let most_labels = if clock.expired() { 0 } else { MOST_LABELS };
        while let Some((distance, node)) = search.pop().filter(|_| labelled.len() < most_labels) {
            for link in graph.links(node).iter().filter(|link| is_kept[link.edge]) {
                let arrival = distance + network.cost(link.edge).low;
                labelled.extend((arrival <= limit && search.relax(link.neighbour, arrival)).then_some(link.neighbour));
            }
        }
        is_kept[edge] = search.distance[target] > limit;
    }
    graph.edges().filter(|&edge| is_kept[edge]).collect()
}
