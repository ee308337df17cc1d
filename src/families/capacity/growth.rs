//! A connected set of nodes that grows along the edges which a point gives capacity.

use crate::graph::Graph;
use crate::model::NodeId;
use crate::search::branch_and_cut::INTEGRALITY;

/// A node with more edges than this joins no set, or every row near it would be as long.
const MOST_DEGREE: usize = 128;

pub struct Growth<'a> {
    graph: &'a Graph,
    point: &'a [f64],
    /// In the order of joining.
    pub set: Vec<NodeId>,
    /// The neighbours, each with its capacity to the set.
    border: Vec<(NodeId, f64)>,
    /// The edges with capacity at the set's nodes.
    edges: Vec<usize>,
}

impl<'a> Growth<'a> {
    /// `start` is the first node to join.
    pub fn new(graph: &'a Graph, start: NodeId, point: &'a [f64]) -> Self {
        let border = Vec::from_iter((graph.links(start).len() <= MOST_DEGREE).then_some((start, 0.0)));
        Self { graph, point, set: Vec::new(), border, edges: Vec::new() }
    }

    /// The edges with capacity at the `size` nodes that are joined most strongly to `start`.
    pub fn region(graph: &'a Graph, start: NodeId, size: usize, point: &'a [f64]) -> Vec<usize> {
        let mut growth = Self::new(graph, start, point);
        while growth.set.len() < size && growth.take_least(|_, shared| -shared).is_some() {}
        growth.edges
    }

    /// Adds the neighbour with the least `score` of itself and its capacity to the set. Returns all three.
    pub fn take_least(&mut self, score: impl Fn(NodeId, f64) -> f64) -> Option<(NodeId, f64, f64)> {
        let scores = self.border.iter().map(|&(node, shared)| score(node, shared)).enumerate();
        let (best, least) = scores.min_by(|first, second| first.1.total_cmp(&second.1))?;
        let (node, shared) = self.border.remove(best);
        self.set.push(node);
        for link in self.graph.links(node) {
            if self.point[link.edge] > INTEGRALITY && !self.set.contains(&link.neighbour) {
                self.edges.push(link.edge.index());
                match self.border.iter_mut().find(|entry| entry.0 == link.neighbour) {
                    Some(entry) => entry.1 += self.point[link.edge],
                    None if self.graph.links(link.neighbour).len() > MOST_DEGREE => {}
                    None => self.border.push((link.neighbour, self.point[link.edge])),
                }
            }
        }
        Some((node, shared, least))
    }
}
