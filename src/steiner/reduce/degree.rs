//! Nodes of degree 0, 1 and 2, in linear time.

use crate::base::Clock;
use crate::model::{EdgeId, NodeId};
use crate::steiner::{Edits, ReducedGraph};

pub fn test(reduced: &ReducedGraph, edits: &mut Edits, clock: &Clock) {
    let graph = &reduced.graph;
    let Some(best) = reduced.best_node() else { return };
    let mut pass = Pass {
        reduced,
        degree: graph.nodes().map(|node| graph.links(node).len()).collect(),
        successor: graph.edges().collect(),
        waiting: graph.nodes().filter(|&node| graph.links(node).len() <= 2).collect(),
        required_count: reduced.required_nodes().count(),
        best,
        edits,
    };
    for step in 0.. {
        match pass.waiting.pop() {
            Some(node) if !clock.expired_at(step) => pass.examine(node),
            _ => break,
        }
    }
}

struct Pass<'a> {
    reduced: &'a ReducedGraph,
    edits: &'a mut Edits,
    degree: Vec<usize>,
    /// The edge that a bypass has merged each edge into; itself if none has.
    successor: Vec<EdgeId>,
    waiting: Vec<NodeId>,
    required_count: usize,
    /// The best tree of one node. It stays, so that others need not be kept for that purpose.
    best: NodeId,
}

impl Pass<'_> {
    fn examine(&mut self, node: NodeId) {
        if !self.edits.has_node(node) || !self.is_never_needed_alone(node) {
            return;
        }
        let prize = self.edits.prize[node];
        match (self.degree[node], self.edges_at(node)) {
            (0, _) if !self.edits.is_required(node) => self.edits.delete_node(node),
            // A leaf that never pays for its edge can be cut from any tree.
            (1, [(edge, neighbour), _]) if prize.high <= self.edits.cost[edge].low => {
                self.edits.delete_node(node);
                self.cut(edge, neighbour);
            }
            // A leaf that always pays can be added to any tree with its neighbour.
            (1, [(edge, neighbour), _]) if prize.low >= self.edits.cost[edge].high => {
                self.merge_leaf(node, edge, neighbour)
            }
            // Such a node is never a leaf, so a tree takes both its edges or neither.
            (2, [first, second]) if prize.high <= self.edits.cost[first.0].low.min(self.edits.cost[second.0].low) => {
                self.bypass(node, first, second)
            }
            _ => {}
        }
    }

    fn is_never_needed_alone(&self, node: NodeId) -> bool {
        if self.required_count > 0 {
            self.required_count > usize::from(self.edits.is_required(node))
        } else {
            let most = self.edits.prize[node].high;
            node != self.best && (most <= self.edits.prize[self.best].low || most < self.reduced.least_gain)
        }
    }

    fn merge_leaf(&mut self, leaf: NodeId, edge: EdgeId, neighbour: NodeId) {
        self.required_count -= usize::from(self.edits.is_required(leaf) && self.edits.is_required(neighbour));
        self.edits.contract(edge, leaf, neighbour);
        if self.edits.prize[neighbour].low > self.edits.prize[self.best].low {
            self.waiting.push(std::mem::replace(&mut self.best, neighbour));
        }
        self.lower_degree(neighbour);
    }

    fn bypass(&mut self, node: NodeId, (kept, start): (EdgeId, NodeId), (absorbed, end): (EdgeId, NodeId)) {
        if start == end {
            self.edits.delete_node(node);
            self.cut(kept, start);
            self.cut(absorbed, start);
        } else {
            self.edits.bypass(kept, node, absorbed, [start, end]);
            self.successor[absorbed] = kept;
            // Their edges have become dearer, which may let another test pass.
            self.waiting.extend([start, end].into_iter().filter(|&neighbour| self.degree[neighbour] <= 2));
        }
    }

    fn cut(&mut self, edge: EdgeId, remaining_end: NodeId) {
        self.edits.delete_edge(edge);
        self.lower_degree(remaining_end);
    }

    fn lower_degree(&mut self, node: NodeId) {
        self.degree[node] -= 1;
        if self.degree[node] <= 2 {
            self.waiting.push(node);
        }
    }

    /// The first two remaining edges of a node, each with its far end.
    fn edges_at(&mut self, node: NodeId) -> [(EdgeId, NodeId); 2] {
        let mut found = [(EdgeId::NONE, NodeId::NONE); 2];
        let mut count = 0;
        for link in self.reduced.graph.links(node) {
            let mut edge = link.edge;
            while self.successor[edge] != edge {
                self.successor[edge] = self.successor[self.successor[edge]];
                edge = self.successor[edge];
            }
            if count < 2 && self.edits.has_edge(edge) {
                let [source, target] = self.edits.ends[edge];
                found[count] = (edge, if source == node { target } else { source });
                count += 1;
            }
        }
        found
    }
}
