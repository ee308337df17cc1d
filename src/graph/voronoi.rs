use super::{Graph, Heap};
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
        let mut regions = Self {
            base: vec![NodeId::NONE; count],
            distance: vec![f64::INFINITY; count],
            parent: vec![EdgeId::NONE; count],
        };
        let mut waiting: Vec<_> = bases.collect();
        for &base in &waiting {
            regions.base[base] = base;
            regions.distance[base] = 0.0;
        }
        let mut heap = Heap::default();
        while let Some((distance, node)) = waiting.pop().map(|base| (0.0, base)).or_else(|| heap.pop()) {
            if distance > regions.distance[node] {
                continue;
            }
            let base = regions.base[node];
            let (departure, radius) = (distance + toll(node), radius(base));
            for link in graph.links(node) {
                let arrival = departure + length(link.edge);
                if arrival < regions.distance[link.neighbour] && arrival <= radius {
                    regions.distance[link.neighbour] = arrival;
                    regions.base[link.neighbour] = base;
                    regions.parent[link.neighbour] = link.edge;
                    heap.push(arrival, link.neighbour);
                }
            }
        }
        regions
    }
}
