//! The Voronoi diagram of a graph (Mehlhorn, 1988).

use super::{Dijkstra, Graph};
use crate::model::{EdgeId, NodeId};

/// Each node's nearest base, by Dijkstra's algorithm from all bases at once.
pub struct Voronoi {
    /// [`NodeId::NONE`] where no base reaches.
    pub base: Vec<NodeId>,
    /// Includes the tolls on the way, but not the node's own.
    pub distance: Vec<f64>,
    /// The last edge of the path from the base.
    pub parent: Vec<EdgeId>,
}

impl Voronoi {
    /// Passing through a node costs its `toll`, and a base reaches no further than its `radius`.
    pub fn new(
        graph: &Graph,
        bases: impl Iterator<Item = NodeId>,
        length: impl Fn(EdgeId) -> f64,
        toll: impl Fn(NodeId) -> f64,
        radius: impl Fn(NodeId) -> f64,
    ) -> Self {
        let count = graph.node_count();
        let (mut search, mut base, mut parent) =
            (Dijkstra::new(count), vec![NodeId::NONE; count], vec![EdgeId::NONE; count]);
        for node in bases {
            base[node] = node;
            search.add_source(node);
        }
        while let Some((distance, node)) = search.pop() {
            let (departure, radius) = (distance + toll(node), radius(base[node]));
            for link in graph.links(node) {
                let arrival = departure + length(link.edge);
                if arrival <= radius && search.relax(link.neighbour, arrival) {
                    (base[link.neighbour], parent[link.neighbour]) = (base[node], link.edge);
                }
            }
        }
        Self { base, distance: search.distance, parent }
    }
}
