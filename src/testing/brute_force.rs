//! All trees of a small graph.

use std::collections::BTreeSet;

use crate::model::{EdgeId, Network, NodeId, Problem, Tree, Variant, price};

/// Every tree of a graph with at most 32 nodes and edges.
pub fn all_trees(node_count: usize, ends: &[[NodeId; 2]]) -> Vec<Tree> {
    let mut level: BTreeSet<(u32, u32)> = (0..node_count).map(|node| (1 << node, 0)).collect();
    let mut trees = Vec::new();
    while !level.is_empty() {
        let mut next = BTreeSet::new();
        for &(nodes, edges) in &level {
            let bits = |mask: u32| (0..32).filter(move |bit| mask >> bit & 1 == 1);
            trees.push(Tree { nodes: bits(nodes).map(NodeId).collect(), edges: bits(edges).map(EdgeId).collect() });
            for (edge, [source, target]) in ends.iter().enumerate() {
                if (nodes >> source.0 ^ nodes >> target.0) & 1 == 1 {
                    next.insert((nodes | 1 << source.0 | 1 << target.0, edges | 1 << edge));
                }
            }
        }
        level = next;
    }
    trees
}

/// The best objective of any feasible tree, by the definition.
pub fn optimum(network: &Network, problem: &Problem) -> Option<f64> {
    let limit = problem.variant.absolute_limit().unwrap_or(f64::INFINITY) * (1.0 + 1e-12);
    let trees = all_trees(network.node_count(), network.all_ends());
    let valuations = trees
        .iter()
        .filter(|tree| network.required_nodes().all(|node| tree.nodes.contains(&node)))
        .map(|tree| price(network, problem, tree));
    let feasible = valuations.filter(|valuation| valuation.load(problem.variant) <= limit);
    feasible.map(|valuation| valuation.objective).reduce(if problem.variant == Variant::NetWorth {
        f64::max
    } else {
        f64::min
    })
}
