//! The graph that all searches run on.

use std::ops::Range;

use super::DisjointSets;
use crate::model::{EdgeId, NodeId, Tree};

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub neighbour: NodeId,
    pub edge: EdgeId,
}

/// An undirected multigraph in compressed rows.
///
/// Each link is also an *arc*, numbered by its position: the arc from the neighbour into the node
/// that owns the link.
#[derive(Clone, Debug)]
pub struct Graph {
    ends: Vec<[NodeId; 2]>,
    first: Vec<u32>,
    links: Vec<Link>,
    reverse: Vec<u32>,
}

impl Graph {
    pub fn new(node_count: usize, ends: Vec<[NodeId; 2]>) -> Self {
        let mut first = vec![0_u32; node_count + 1];
        for end in ends.as_flattened() {
            first[end.index() + 1] += 1;
        }
        for node in 0..node_count {
            first[node + 1] += first[node];
        }
        let mut next = first.clone();
        let mut links = vec![Link { neighbour: NodeId(0), edge: EdgeId(0) }; 2 * ends.len()];
        let mut reverse = vec![0; links.len()];
        for (index, &[source, target]) in ends.iter().enumerate() {
            let edge = EdgeId::new(index);
            let [into_source, into_target] = [source, target].map(|end| {
                next[end] += 1;
                next[end] - 1
            });
            links[into_source as usize] = Link { neighbour: target, edge };
            links[into_target as usize] = Link { neighbour: source, edge };
            reverse[into_source as usize] = into_target;
            reverse[into_target as usize] = into_source;
        }
        Self { ends, first, links, reverse }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    pub fn arc_count(&self) -> usize {
        self.links.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + Clone + use<> {
        (0..self.edge_count()).map(EdgeId::new)
    }

    #[inline]
    pub fn ends(&self, edge: EdgeId) -> [NodeId; 2] {
        self.ends[edge]
    }

    pub fn all_ends(&self) -> &[[NodeId; 2]] {
        &self.ends
    }

    #[inline]
    pub fn opposite(&self, edge: EdgeId, end: NodeId) -> NodeId {
        let [source, target] = self.ends[edge];
        NodeId(source.0 ^ target.0 ^ end.0)
    }

    #[inline]
    pub fn arcs_into(&self, node: NodeId) -> Range<usize> {
        self.first[node] as usize..self.first[node.index() + 1] as usize
    }

    #[inline]
    pub fn links(&self, node: NodeId) -> &[Link] {
        &self.links[self.arcs_into(node)]
    }

    /// The links of a node, each with the number of its arc into the node.
    #[inline]
    pub fn arcs(&self, node: NodeId) -> impl Iterator<Item = (usize, Link)> {
        self.arcs_into(node).zip(self.links(node).iter().copied())
    }

    /// The tree that a search from `start` makes of the links that `is_open` lets it leave a node by.
    pub fn reach(&self, start: NodeId, is_open: impl Fn(NodeId, Link) -> bool) -> Tree {
        let mut tree = Tree::single(start);
        let mut inside = tree.membership(self.node_count());
        let mut next = 0;
        while let Some(&tail) = tree.nodes.get(next) {
            next += 1;
            for &link in self.links(tail) {
                if is_open(tail, link) && !std::mem::replace(&mut inside[link.neighbour], true) {
                    tree.nodes.push(link.neighbour);
                    tree.edges.push(link.edge);
                }
            }
        }
        tree
    }

    /// All nodes, in an order that keeps neighbours together.
    pub fn depth_first_order(&self) -> Vec<NodeId> {
        let (mut order, mut is_seen) = (Vec::with_capacity(self.node_count()), vec![false; self.node_count()]);
        let mut waiting: Vec<_> = self.nodes().collect();
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                order.push(node);
                waiting.extend(self.links(node).iter().map(|link| link.neighbour).filter(|&other| !is_seen[other]));
            }
        }
        order
    }

    /// Whether `tree` lists the nodes and edges of one tree of this graph, each once.
    pub fn is_tree(&self, tree: &Tree) -> bool {
        DisjointSets::is_tree(self.node_count(), &self.ends, tree)
    }

    /// The arc along the same edge in the other direction.
    #[inline]
    pub fn reverse(&self, arc: usize) -> usize {
        self.reverse[arc] as usize
    }
}
