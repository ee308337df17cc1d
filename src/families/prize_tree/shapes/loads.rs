//! Node costs as edge costs, since under a limit the undirected kernel knows no others.
//!
//! That is possible for the nodes that planners put costs on: required ones, sources, and customers at the end of a
//! drop. No solution pays more than before. It pays less only if it is one node without a root, or passes through a
//! source.

use super::contraction::Contraction;
use crate::model::{Interval, NodeId};

pub struct Costs {
    pub edges: Vec<Interval>,
    pub nodes: Vec<f64>,
    /// By node, the cost of its edge from the artificial root, if it has one.
    pub tops: Vec<Option<f64>>,
    /// What every solution pays.
    pub constant: f64,
}

/// False if a cost is left on a node. `top_cost` is that of a further edge from the artificial root.
pub fn move_to_edges(costs: &mut Costs, ends: &[[NodeId; 2]], contraction: &Contraction, top_cost: f64) -> bool {
    let mut degrees = vec![0_u32; costs.nodes.len()];
    ends.as_flattened().iter().for_each(|&end| degrees[end] += 1);
    let mut only_edges = vec![None; degrees.len()];
    for (edge, &[source, target]) in ends.iter().enumerate() {
        (only_edges[source], only_edges[target]) = (Some((edge, target)), Some((edge, source)));
    }
    for node in (0..degrees.len()).map(NodeId::new) {
        let cost = std::mem::take(&mut costs.nodes[node]);
        if cost == 0.0 || contraction.required[node] {
            costs.constant += cost;
            continue;
        }
        costs.tops[node].iter_mut().for_each(|own| *own += cost);
        match only_edges[node].filter(|_| !contraction.is_fixed_top[node]) {
            None => {}
            Some((edge, neighbour)) if degrees[node] == 1 && (degrees[neighbour] > 1 || costs.tops[node].is_none()) => {
                costs.edges[edge] = costs.edges[edge].plus(cost.into());
                // A tree that grew from the leaf would pay for it twice, so it may grow from its neighbour.
                costs.tops[neighbour] = costs.tops[neighbour].or(costs.tops[node].map(|_| top_cost));
            }
            Some(_) => return false,
        }
    }
    true
}
