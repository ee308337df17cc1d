//! Short paths beside an edge, by a search that stays near it.

use super::{Dijkstra, Graph};
use crate::model::{EdgeId, NodeId};

/// A search ends after this many nodes.
const MOST_SCANNED: usize = 60;

pub struct Detours<'a> {
    graph: &'a Graph,
    search: Dijkstra,
    via: Vec<EdgeId>,
    labelled: Vec<NodeId>,
}

impl<'a> Detours<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let count = graph.node_count();
        Self { graph, search: Dijkstra::new(count), via: vec![EdgeId::NONE; count], labelled: Vec::new() }
    }

    /// Other edges that join the ends of `edge` and are no longer than `limit` together. Those without a `length` are barred.
    pub fn find(&mut self, edge: EdgeId, limit: f64, length: impl Fn(EdgeId) -> Option<f64>) -> Option<Vec<EdgeId>> {
        let [source, target] = self.graph.ends(edge);
        self.search.reset(self.labelled.drain(..));
        self.search.add_source(source);
        self.labelled.push(source);
        for _ in 0..MOST_SCANNED {
            let Some((distance, node)) = self.search.pop().filter(|entry| entry.1 != target) else { break };
            for link in self.graph.links(node).iter().filter(|link| link.edge != edge) {
                if let Some(arrival) = length(link.edge).map(|own| distance + own)
                    && arrival <= limit
                    && self.search.relax(link.neighbour, arrival)
                {
                    self.via[link.neighbour] = link.edge;
                    self.labelled.push(link.neighbour);
                }
            }
        }
        let nodes = std::iter::successors(Some(target), |&node| {
            (node != source).then(|| self.graph.opposite(self.via[node], node))
        });
        self.search.distance[target]
            .is_finite()
            .then(|| nodes.filter(|&node| node != source).map(|node| self.via[node]).collect())
    }
}
