//! A directed multigraph in compressed rows, for both directions of search.

use std::ops::Range;

use crate::model::NodeId;

/// Arcs are numbered by their position, and grouped by head.
#[derive(Clone, Debug)]
pub struct Digraph {
    tails: Vec<NodeId>,
    heads: Vec<NodeId>,
    first_into: Vec<u32>,
    first_out: Vec<u32>,
    /// The arcs with their heads, grouped by tail.
    leaving: Vec<(u32, NodeId)>,
}

impl Digraph {
    /// `heads` must be ascending.
    pub fn new(node_count: usize, tails: Vec<NodeId>, heads: Vec<NodeId>) -> Self {
        let offsets = |ends: &[NodeId]| {
            let mut first = vec![0_u32; node_count + 1];
            ends.iter().for_each(|end| first[end.index() + 1] += 1);
            (0..node_count).for_each(|node| first[node + 1] += first[node]);
            first
        };
        let (first_into, first_out) = (offsets(&heads), offsets(&tails));
        let (mut next, mut leaving) = (first_out.clone(), vec![(0, NodeId::NONE); tails.len()]);
        for (arc, (&tail, &head)) in tails.iter().zip(&heads).enumerate() {
            leaving[next[tail] as usize] = (arc as u32, head);
            next[tail] += 1;
        }
        Self { tails, heads, first_into, first_out, leaving }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.first_into.len() - 1
    }

    #[inline]
    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    pub fn arcs(&self) -> Range<usize> {
        0..self.arc_count()
    }

    #[inline]
    pub fn tail(&self, arc: usize) -> NodeId {
        self.tails[arc]
    }

    #[inline]
    pub fn head(&self, arc: usize) -> NodeId {
        self.heads[arc]
    }

    #[inline]
    pub fn arcs_into(&self, node: NodeId) -> Range<usize> {
        self.first_into[node] as usize..self.first_into[node.index() + 1] as usize
    }

    /// The arcs into a node, each with its tail.
    #[inline]
    pub fn entering(&self, node: NodeId) -> impl Iterator<Item = (usize, NodeId)> + Clone {
        self.arcs_into(node).zip(self.tails[self.arcs_into(node)].iter().copied())
    }

    /// The arcs out of a node, each with its head.
    #[inline]
    pub fn leaving(&self, node: NodeId) -> impl ExactSizeIterator<Item = (usize, NodeId)> + Clone {
        let range = self.first_out[node] as usize..self.first_out[node.index() + 1] as usize;
        self.leaving[range].iter().map(|&(arc, head)| (arc as usize, head))
    }

    /// For each node, whether a path of open arcs leads to it from one of `starts`.
    pub fn reached_from(&self, starts: impl Iterator<Item = NodeId>, is_open: impl Fn(usize) -> bool) -> Vec<bool> {
        self.search(starts, |node| self.leaving(node), is_open)
    }

    /// For each node, whether a path of open arcs leads from it to one of `ends`.
    pub fn reaching(&self, ends: impl Iterator<Item = NodeId>, is_open: impl Fn(usize) -> bool) -> Vec<bool> {
        self.search(ends, |node| self.entering(node), is_open)
    }

    fn search<Arcs: Iterator<Item = (usize, NodeId)>>(
        &self,
        starts: impl Iterator<Item = NodeId>,
        arcs: impl Fn(NodeId) -> Arcs,
        is_open: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let (mut is_reached, mut waiting) = (vec![false; self.node_count()], starts.collect::<Vec<_>>());
        waiting.iter().for_each(|&node| is_reached[node] = true);
        while let Some(node) = waiting.pop() {
            for (arc, next) in arcs(node) {
                if !is_reached[next] && is_open(arc) {
                    is_reached[next] = true;
                    waiting.push(next);
                }
            }
        }
        is_reached
    }
}
