//! The few nearest nodes of every node, by paths that pass no required node.

use crate::base::{Clock, Workers};
use crate::graph::Dijkstra;
use crate::model::NodeId;
use crate::steiner::ReducedGraph;

/// A search ends after this many arcs for each node that it is to find, which keeps hubs cheap.
const ARCS_PER_NODE: usize = 6;
const MOST_JOBS: usize = 16;
const LEAST_JOB: usize = 2048;

pub struct CloseNodes {
    /// Of equal length for every node, filled up with the node itself.
    lists: Vec<(NodeId, f64)>,
    length: usize,
}

impl CloseNodes {
    pub fn new(reduced: &ReducedGraph, length: usize, workers: &Workers, clock: &Clock) -> Self {
        let nodes: Vec<_> = reduced.graph.nodes().collect();
        let job = |origins: &[NodeId]| {
            let (mut search, mut reached) = (Dijkstra::new(nodes.len()), Vec::new());
            let mut lists = Vec::with_capacity(length * origins.len());
            let mut is_stopped = false;
            for &origin in origins {
                let end = lists.len() + length;
                is_stopped |= clock.expired_at(origin.index());
                if !is_stopped {
                    collect(reduced, origin, length, &mut search, &mut reached, &mut lists);
                }
                lists.resize(end, (origin, 0.0));
            }
            lists
        };
        Self {
            lists: workers.map(nodes.chunks(LEAST_JOB.max(nodes.len() / MOST_JOBS)).collect(), job).concat(),
            length,
        }
    }

    /// Distances are at their worst, with the tolls between the ends.
    #[inline]
    pub fn of(&self, node: NodeId) -> &[(NodeId, f64)] {
        &self.lists[node.index() * self.length..][..self.length]
    }
}

/// Appends the nodes that a short search reaches. Those at its rim need not be settled, as any path will do.
fn collect(
    reduced: &ReducedGraph,
    origin: NodeId,
    length: usize,
    search: &mut Dijkstra,
    reached: &mut Vec<NodeId>,
    lists: &mut Vec<(NodeId, f64)>,
) {
    let mut arcs = ARCS_PER_NODE * length;
    search.add_source(origin);
    while let Some((distance, node)) = search.pop().filter(|_| reached.len() < length && arcs > 0) {
        if node == origin || !reduced.is_required(node) {
            let departure = if node == origin { 0.0 } else { distance + reduced.toll(node) };
            for link in reduced.graph.links(node).iter().take(arcs) {
                arcs -= 1;
                let is_new = search.distance[link.neighbour] == f64::INFINITY;
                if search.relax(link.neighbour, departure + reduced.cost[link.edge].high) && is_new {
                    reached.push(link.neighbour);
                }
            }
        }
    }
    lists.extend(reached.iter().take(length).map(|&node| (node, search.distance[node])));
    search.reset(reached.drain(..).chain([origin]));
}
