//! Adjacency lists sorted by length.

use super::Graph;
use crate::model::{EdgeId, NodeId};

/// A neighbour, and the length of the edge to it.
#[derive(Clone, Copy)]
pub struct Near {
    pub length: f64,
    pub node: NodeId,
}

/// Each node's neighbours by rising length, so that a scan can stop at the first that is too far.
pub struct NearestFirst {
    first: Vec<usize>,
    neighbours: Vec<Near>,
    pub shortest: f64,
}

impl NearestFirst {
    pub fn new(graph: &Graph, lengths: &[f64], is_kept: impl Fn(EdgeId) -> bool) -> Self {
        let (mut first, mut neighbours) = (vec![0], Vec::new());
        for node in graph.nodes() {
            let start = neighbours.len();
            let kept = graph.links(node).iter().filter(|link| is_kept(link.edge));
            neighbours.extend(kept.map(|link| Near { length: lengths[link.edge], node: link.neighbour }));
            neighbours[start..].sort_by(|first, second| first.length.total_cmp(&second.length));
            first.push(neighbours.len());
        }
        let shortest = neighbours.iter().map(|near| near.length).reduce(f64::min).unwrap_or(0.0);
        Self { first, neighbours, shortest }
    }

    #[inline]
    pub fn of(&self, node: NodeId) -> &[Near] {
        &self.neighbours[self.first[node]..self.first[node.index() + 1]]
    }
}
