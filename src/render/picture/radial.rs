//! A circular dendrogram of a solution, for networks without coordinates.
//!
//! Leaves share the rim evenly, and every other node lies as far out as its subtree allows, in the middle of that
//! subtree's angle. The branching is thus near the rim, where there is room for labels. An edge turns to its child's
//! angle just outside its parent and then runs straight out, so no two edges of a forest cross.

use std::f64::consts::TAU;

use super::Point;
use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, Network, NodeId};

/// The room on each side of a branch, in leaves.
const GAP: f64 = 0.35;
/// The most that two levels lie apart, and the least radius of a node other than the centre. The rim is at 1.
const WIDEST_LEVEL: f64 = 0.33;
const INNERMOST: f64 = 0.2;
/// A slight turn has fewer points than this, and a wide one more.
const BEND_POINTS: usize = 12;

pub struct Radial {
    pub places: Vec<Option<Point>>,
    /// The inner points of the edges that bend, from the first end to the second.
    pub bends: Vec<(EdgeId, Vec<Point>)>,
    /// The length of the rim, in leaves.
    pub slots: f64,
    /// The distance between two levels.
    pub step: f64,
}

/// Edges that close a cycle with earlier ones stay straight.
pub fn layout(network: &Network, nodes: &[NodeId], edges: &[EdgeId]) -> Radial {
    let mut sets = DisjointSets::new(network.node_count());
    let joins = |&edge: &EdgeId| sets.merge(network.ends(edge)[0].index(), network.ends(edge)[1].index());
    let forest: Vec<_> = edges.iter().copied().filter(joins).collect();
    let graph = Graph::new(network.node_count(), forest.iter().map(|&edge| network.ends(edge)).collect());
    // An artificial node, at the index after the last, is the parent of each tree's centre.
    let (hub, count) = (NodeId::new(network.node_count()), network.node_count() + 1);
    let (mut order, mut parents, mut sizes) = (Vec::new(), vec![NodeId::NONE; count], vec![0; count]);
    for &start in nodes {
        if parents[start] == NodeId::NONE {
            let centre = centroid(&graph, start, &mut sizes);
            order.extend(hang(&graph, centre, hub).into_iter().map(|(node, parent)| {
                parents[node] = parent;
                node
            }));
        }
    }
    let (mut widths, mut heights) = (vec![0.0; count], vec![0.0_f64; count]);
    let gaps: Vec<_> =
        (0..count - 1).map(|node| if graph.links(NodeId::new(node)).len() > 2 { GAP } else { 0.0 }).collect();
    let is_one_tree = order.iter().filter(|&&node| parents[node] == hub).count() == 1;
    let is_centre = |node: NodeId| is_one_tree && parents[node] == hub;
    for &node in order.iter().rev() {
        widths[node] = if heights[node] == 0.0 {
            1.0
        } else {
            widths[node] + if is_centre(node) { 0.0 } else { 2.0 * gaps[node] }
        };
        widths[parents[node]] += widths[node];
        heights[parents[node]] = heights[parents[node]].max(heights[node] + 1.0);
    }
    let levels = heights[hub] - f64::from(u8::from(is_one_tree));
    let step = ((1.0 - INNERMOST) / (levels - 1.0).max(1.0)).min(1.0 / levels).min(WIDEST_LEVEL);
    let (mut starts, mut polar) = (vec![0.0; count], vec![None; count]);
    for &node in &order {
        let start = starts[parents[node]];
        starts[parents[node]] += widths[node];
        starts[node] = start + if is_centre(node) { 0.0 } else { gaps[node] };
        let radius = if is_centre(node) { 0.0 } else { 1.0 - step * heights[node] };
        polar[node] = Some((radius, TAU * (start + widths[node] / 2.0) / widths[hub] - TAU / 4.0));
    }
    let bend = |&edge: &EdgeId| {
        let [first, second] = network.ends(edge);
        let (parent, child) = if parents[second] == first { (first, second) } else { (second, first) };
        let mut points = turn(polar[parent]?, polar[child]?.1, step)?;
        if parent == second {
            points.reverse();
        }
        Some((edge, points))
    };
    let places = polar[..count - 1].iter().map(|place| place.map(cartesian)).collect();
    Radial { places, bends: forest.iter().filter_map(bend).collect(), slots: widths[hub], step }
}

fn cartesian((radius, angle): (f64, f64)) -> Point {
    [radius * angle.cos(), radius * angle.sin()]
}

/// The curve from a parent to another angle, within one level.
fn turn((radius, angle): (f64, f64), target: f64, step: f64) -> Option<Vec<Point>> {
    let count = ((1200.0 * (target - angle).abs()) as usize)
        .clamp(1, BEND_POINTS)
        .max((40.0 * (target - angle).abs()) as usize);
    let point = |index: usize| {
        let share = index as f64 / count as f64;
        cartesian((radius + 0.85 * step * share * share, angle + (target - angle) * share * (2.0 - share)))
    };
    (radius > 0.0 && (target - angle).abs() > 1e-9).then(|| (1..=count).map(point).collect())
}

/// The nodes of the tree with their parents, each after its parent.
fn hang(graph: &Graph, root: NodeId, above: NodeId) -> Vec<(NodeId, NodeId)> {
    let tree = graph.reach(root, |_, _| true);
    let below = tree.nodes[1..].iter().zip(&tree.edges).map(|(&node, &edge)| (node, graph.opposite(edge, node)));
    [(root, above)].into_iter().chain(below).collect()
}

/// The node whose branches each have at most half of the tree. `sizes` is 0 on the tree.
fn centroid(graph: &Graph, start: NodeId, sizes: &mut [usize]) -> NodeId {
    let tree = hang(graph, start, start);
    for &(node, parent) in tree[1..].iter().rev() {
        sizes[node] += 1;
        if 2 * sizes[node] > tree.len() {
            return node;
        }
        sizes[parent] += sizes[node];
    }
    start
}
