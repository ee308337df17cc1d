//! Fixing by the reduced costs of a dual solution.
//!
//! Direct a tree away from its root. It is worth at least the dual bound, plus the reduced costs of
//! its arcs, plus the unspent prizes of the customers it leaves out. A tree through a node holds a
//! path from a root to it, and one from it to a leaf. If that already reaches the cutoff, the node
//! is in no tree of interest. Nothing here asks the tree to be best in the dual's own scenario, so
//! the result holds for every problem of which that scenario is a relaxation.

use crate::graph::{Dijkstra, Graph};
use crate::model::NodeId;
use crate::steiner::{Dual, Edits, ReducedGraph};

/// What a dual solution rules out below one cutoff.
pub struct Fixing<'a> {
    graph: &'a Graph,
    dual: &'a Dual,
    slack: f64,
    from_root: Vec<f64>,
    to_leaf: Vec<Leafward>,
}

/// The two shortest ways from a node to a leaf that start towards different neighbours.
#[derive(Clone, Copy)]
struct Leafward {
    best: f64,
    via: NodeId,
    otherwise: f64,
}

impl<'a> Fixing<'a> {
    pub fn new(graph: &'a Graph, dual: &'a Dual, possible_leaves: &[bool], cutoff: f64) -> Self {
        let slack = cutoff - dual.bound;
        let from_root = shortest(graph, dual.root_cost.clone(), slack, |_, arc| dual.arc_cost[graph.reverse(arc)]);
        // A leaf may be the root too, but a path *down* to it never ends at the only possible root.
        let starts = graph
            .nodes()
            .map(|node| if possible_leaves[node] && dual.root != Some(node) { 0.0 } else { f64::INFINITY });
        let distance = shortest(graph, starts.collect(), slack, |head, arc| {
            if dual.root == Some(head) { f64::INFINITY } else { dual.arc_cost[arc] }
        });
        let leafward = |node: NodeId| {
            let own = if possible_leaves[node] { 0.0 } else { f64::INFINITY };
            let mut ways = Leafward { best: own, via: NodeId::NONE, otherwise: own };
            if own > 0.0 && from_root[node] < slack {
                for (arc, link) in graph.arcs(node) {
                    let length = dual.arc_cost[graph.reverse(arc)] + distance[link.neighbour];
                    ways.otherwise = ways.otherwise.min(length.max(ways.best));
                    if length < ways.best {
                        (ways.best, ways.via) = (length, link.neighbour);
                    }
                }
            }
            ways
        };
        Self { to_leaf: graph.nodes().map(leafward).collect(), graph, dual, slack, from_root }
    }

    pub fn allows_root(&self, node: NodeId) -> bool {
        self.dual.root_cost[node] < self.slack
    }

    pub fn allows_node(&self, node: NodeId) -> bool {
        self.from_root[node] + self.to_leaf[node].best < self.slack
    }

    /// The way on from `head` cannot turn straight back to `tail`.
    #[inline]
    pub fn allows_arc(&self, tail: NodeId, arc: usize, head: NodeId) -> bool {
        let ways = &self.to_leaf[head];
        let onwards = if ways.via == tail { ways.otherwise } else { ways.best };
        self.dual.root != Some(head) && self.from_root[tail] + self.dual.arc_cost[arc] + onwards < self.slack
    }

    /// The edits that follow, or `None` if no tree is below the cutoff.
    pub fn edits(&self, reduced: &ReducedGraph) -> Option<Edits> {
        let mut edits = Edits::new(reduced);
        for node in self.graph.nodes() {
            let is_needed = self.dual.unspent[node] >= self.slack;
            match (self.allows_node(node), is_needed) {
                (false, true) => return None,
                (false, false) => edits.delete_node(node),
                (true, _) => {
                    if is_needed {
                        edits.require(node);
                    }
                    for (arc, link) in self.graph.arcs(node).filter(|(_, link)| link.neighbour < node) {
                        if !self.allows_arc(link.neighbour, arc, node)
                            && !self.allows_arc(node, self.graph.reverse(arc), link.neighbour)
                        {
                            edits.delete_edge(link.edge);
                        }
                    }
                }
            }
        }
        self.graph.nodes().any(|node| edits.has_node(node)).then_some(edits)
    }
}

/// Dijkstra's algorithm from given distances, up to `limit`. `length` gets a node and its arc.
fn shortest(graph: &Graph, distance: Vec<f64>, limit: f64, length: impl Fn(NodeId, usize) -> f64) -> Vec<f64> {
    let length = &length;
    Dijkstra::from_distances(distance, limit)
        .run(limit, |node| graph.arcs(node).map(move |(arc, link)| (link.neighbour, length(node, arc))))
}
