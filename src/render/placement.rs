//! Where to draw the nodes: at their own positions, or in a radial layout of the solution.

use std::f64::consts::TAU;

use crate::graph::Graph;
use crate::model::{EdgeId, Network, NodeId};

/// The network's own positions, if every node has one.
pub fn given(network: &Network) -> Option<Vec<Option<[f64; 2]>>> {
    network.nodes().map(|node| network.position(node).map(Some)).collect()
}

/// A radial layout of a forest: each subtree gets an angle in proportion to its leaves, so edges do
/// not cross. The `outsiders` go on a ring around it, and other nodes get no place.
pub fn radial(network: &Network, nodes: &[NodeId], edges: &[EdgeId], outsiders: &[NodeId]) -> Vec<Option<[f64; 2]>> {
    let graph = Graph::new(network.node_count(), edges.iter().map(|&edge| network.ends(edge)).collect());
    // An artificial root, at the index after the last node, is the parent of each component's centre.
    let hub = NodeId::new(network.node_count());
    let (mut order, mut parent) = (Vec::new(), vec![NodeId::NONE; network.node_count()]);
    for &start in nodes {
        if parent[start] == NodeId::NONE {
            let tree = graph.reach(centre(&graph, start), |_, _| true);
            parent[tree.nodes[0]] = hub;
            tree.nodes[1..]
                .iter()
                .zip(&tree.edges)
                .for_each(|(&node, &edge)| parent[node] = graph.opposite(edge, node));
            order.extend(tree.nodes);
        }
    }
    let mut leaves = vec![0.0_f64; network.node_count() + 1];
    for &node in order.iter().rev() {
        leaves[node] = leaves[node].max(1.0);
        leaves[parent[node]] += leaves[node];
    }
    let (mut next_angle, mut depth) = (vec![0.0; leaves.len()], vec![0.0; leaves.len()]);
    depth[hub] = if order.iter().filter(|&&node| parent[node] == hub).count() == 1 { -1.0 } else { 0.0 };
    let mut places = vec![None; network.node_count()];
    // Inner rings are crowded, so they get more room.
    let radius = |depth: f64| depth.powf(0.75);
    let polar = |radius: f64, turn: f64| Some([radius * (TAU * turn).cos(), radius * (TAU * turn).sin()]);
    for &node in &order {
        let (above, share) = (parent[node], leaves[node] / leaves[hub]);
        (next_angle[node], depth[node]) = (next_angle[above], depth[above] + 1.0);
        next_angle[above] += share;
        places[node] = polar(radius(depth[node]), next_angle[node] + share / 2.0);
    }
    let ring = 1.1 * radius(depth.iter().copied().fold(1.0, f64::max));
    for (index, &node) in outsiders.iter().enumerate() {
        places[node] = polar(ring, (index as f64 + 0.5) / outsiders.len() as f64);
    }
    places
}

/// The middle of a longest path of the component.
fn centre(graph: &Graph, start: NodeId) -> NodeId {
    let end = graph.reach(start, |_, _| true).nodes.pop().unwrap_or(start);
    let tree = graph.reach(end, |_, _| true);
    let mut path = vec![tree.nodes[tree.nodes.len() - 1]];
    for (&node, &edge) in tree.nodes[1..].iter().zip(&tree.edges).rev() {
        if path.last() == Some(&node) {
            path.push(graph.opposite(edge, node));
        }
    }
    path[path.len() / 2]
}

/// The direction, in radians, that is furthest from all of `taken`; up and right if none is.
pub fn free_direction(mut taken: Vec<f64>) -> f64 {
    taken.sort_by(f64::total_cmp);
    let next = taken.iter().skip(1).copied().chain(taken.first().map(|first| first + TAU));
    let gaps = taken.iter().zip(next).map(|(&angle, next)| (next - angle, angle.midpoint(next)));
    gaps.max_by(|first, second| first.0.total_cmp(&second.0)).map_or(-TAU / 8.0, |gap| gap.1)
}
