//! Reductions that hold for all periods and under all limits.
//!
//! A chain of edges cannot be merged, as a plan may build half of it to use up a budget. Nor can a customer pay for a
//! detour, as it may be connected later.

use super::Horizon;
use crate::base::Clock;
use crate::graph::{Detours, Graph};
use crate::model::{EdgeId, Network, NodeId};

/// For each edge of `graph`, whether a best plan may need it. `original` has the network's edge for each.
pub fn needed_edges(
    network: &Network,
    horizon: &Horizon,
    graph: &Graph,
    original: &[EdgeId],
    clock: &Clock,
) -> Vec<bool> {
    let mut is_needed = vec![true; graph.edge_count()];
    // The length and each period's cost: at best for the edge that goes, and at worst for the path that replaces it.
    let measures = |edge: EdgeId, is_worst: bool| {
        let deviation = if is_worst { horizon.deviation(network, original[edge]) } else { 0.0 };
        let costs =
            (0..horizon.cost_periods()).map(move |period| horizon.cost(network, original[edge], period) + deviation);
        costs.chain([horizon.length(network, original[edge])])
    };
    let first = |edge: EdgeId, is_worst: bool| measures(edge, is_worst).next().unwrap_or(0.0);
    let mut detours = Detours::new(graph);
    for edge in graph.edges().take_while(|edge| !clock.expired_at(edge.index())) {
        let length = |other: EdgeId| is_needed[other].then(|| first(other, true));
        // Building the path in the edge's period connects no node later, and loads no limit more.
        if let Some(path) = detours.find(edge, first(edge, false), length) {
            let mut left: Vec<_> = measures(edge, false).collect();
            path.into_iter()
                .for_each(|other| left.iter_mut().zip(measures(other, true)).for_each(|(left, own)| *left -= own));
            is_needed[edge] &= left.iter().any(|&left| left < 0.0);
        }
    }
    remove_dead_ends(graph, |node| network.is_required(node) || horizon.is_customer(network, node), &mut is_needed);
    is_needed
}

fn remove_dead_ends(graph: &Graph, is_customer: impl Fn(NodeId) -> bool, is_needed: &mut [bool]) {
    let mut degrees: Vec<_> =
        graph.nodes().map(|node| graph.links(node).iter().filter(|link| is_needed[link.edge]).count()).collect();
    let mut waiting: Vec<_> = graph.nodes().collect();
    while let Some(node) = waiting.pop() {
        if degrees[node] == 1
            && !is_customer(node)
            && let Some(link) = graph.links(node).iter().find(|link| is_needed[link.edge])
        {
            is_needed[link.edge] = false;
            (degrees[node], degrees[link.neighbour]) = (0, degrees[link.neighbour] - 1);
            waiting.push(link.neighbour);
        }
    }
}
