//! Upper bounds on the bottleneck Steiner distance of any two nodes.
//!
//! A bound `s` promises this, in every cell of a box: if a forest holds all required nodes and has the
//! two nodes in different trees, some two of its trees can be joined at a net cost of at most `s`.
//! The walk of `reduce/distance.rs` keeps that promise. Here it may start and end at any of a few
//! nearest customers. Bounds add up through a node, and through a required node the larger is enough.
//!
//! Source: Polzin and Vahdati Daneshmand, *Improved algorithms for the Steiner problem in networks* (2001).

use super::ReducedGraph;
use crate::graph::{BottleneckForest, Heap};
use crate::model::NodeId;

const NEAREST: usize = 3;

pub struct SteinerDistances {
    /// By node, nearest first: distances, without the node's own toll, and their customers.
    nearest: Vec<[(f64, NodeId); NEAREST]>,
    forest: BottleneckForest,
}

impl SteinerDistances {
    pub fn new(reduced: &ReducedGraph) -> Self {
        let (graph, nearest) = (&reduced.graph, nearest_customers(reduced));
        let mut legs = Vec::new();
        for edge in graph.edges() {
            let [(first, source), (second, target)] =
                graph.ends(edge).map(|end| (nearest[end][0].0 + reduced.toll(end), nearest[end][0].1));
            let length = first + reduced.cost[edge].high + second;
            if source != target
                && length.is_finite()
                && length <= reduced.prize[source].low.min(reduced.prize[target].low)
            {
                legs.push((length.to_bits(), source, target));
            }
        }
        legs.sort_unstable();
        let mut forest = BottleneckForest::new(graph.node_count());
        for (length, source, target) in legs {
            forest.join(source, target, f64::from_bits(length));
        }
        Self { nearest, forest }
    }

    /// The smaller of `known` and the bound through customers.
    #[inline]
    pub fn improve(&self, first: NodeId, second: NodeId, mut known: f64) -> f64 {
        for &(near, start) in &self.nearest[first] {
            if near >= known {
                break;
            }
            for &(far, end) in &self.nearest[second] {
                if far >= known {
                    break;
                }
                known = known.min(near.max(far).max(self.forest.bottleneck(start, end)));
            }
        }
        known
    }
}

/// Dijkstra's algorithm with a few labels a node. A customer reaches as far as its prize pays for.
fn nearest_customers(reduced: &ReducedGraph) -> Vec<[(f64, NodeId); NEAREST]> {
    let graph = &reduced.graph;
    let mut nearest = vec![[(f64::INFINITY, NodeId::NONE); NEAREST]; graph.node_count()];
    // The heap names a label by its place in this list of nodes and their customers.
    let (mut labels, mut heap) = (Vec::new(), Heap::default());
    for customer in graph.nodes().filter(|&node| reduced.pays_for_an_edge(node)) {
        nearest[customer][0] = (0.0, customer);
        heap.push(0.0, NodeId::new(labels.len()));
        labels.push((customer, customer));
    }
    while let Some((distance, label)) = heap.pop() {
        let (node, customer) = labels[label];
        if !nearest[node].contains(&(distance, customer)) {
            continue;
        }
        for link in graph.links(node) {
            let (arrival, list) =
                (distance + reduced.toll(node) + reduced.cost[link.edge].high, &mut nearest[link.neighbour]);
            let mut place = list.iter().position(|entry| entry.1 == customer).unwrap_or(NEAREST - 1);
            if arrival < list[place].0 && arrival <= reduced.prize[customer].low && !reduced.is_required(link.neighbour)
            {
                while place > 0 && arrival < list[place - 1].0 {
                    list[place] = list[place - 1];
                    place -= 1;
                }
                list[place] = (arrival, customer);
                heap.push(arrival, NodeId::new(labels.len()));
                labels.push((link.neighbour, customer));
            }
        }
    }
    nearest
}
