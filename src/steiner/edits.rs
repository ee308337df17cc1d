//! The changes of one reduction pass. They are collected first and applied in one rebuild, which
//! keeps the graph flat for every search that runs on it.

use super::reduced_graph::REQUIRED;
use super::{ReducedGraph, Slot};
use crate::base::costly_assert;
use crate::graph::{DisjointSets, Graph};
use crate::model::{EdgeId, Interval, NodeId};

pub struct Edits {
    /// The weights of the parts that represent a merged set.
    pub cost: Vec<Interval>,
    pub prize: Vec<Interval>,
    pub ends: Vec<[NodeId; 2]>,
    /// Nodes first, then edges.
    merged: DisjointSets,
    gone: Vec<bool>,
    count: usize,
}

impl Edits {
    pub fn new(reduced: &ReducedGraph) -> Self {
        Self {
            cost: reduced.cost.clone(),
            prize: reduced.prize.clone(),
            ends: reduced.graph.all_ends().to_vec(),
            merged: DisjointSets::new(reduced.size()),
            gone: vec![false; reduced.size()],
            count: 0,
        }
    }

    /// Takes one side of a branching on `node`.
    pub fn decide(reduced: &mut ReducedGraph, node: NodeId, is_taken: bool) {
        let mut edits = Self::new(reduced);
        if is_taken {
            edits.require(node)
        } else {
            edits.delete_node(node)
        }
        edits.apply(reduced);
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn has_edge(&self, edge: EdgeId) -> bool {
        !self.gone[self.position(edge)]
    }

    #[inline]
    pub fn has_node(&self, node: NodeId) -> bool {
        !self.gone[node]
    }

    #[inline]
    pub fn is_required(&self, node: NodeId) -> bool {
        self.prize[node].low == f64::INFINITY
    }

    /// The node that now stands for `node` after contractions.
    pub fn representative(&mut self, node: NodeId) -> NodeId {
        NodeId::new(self.merged.find(node.index()))
    }

    #[inline]
    pub fn delete_edge(&mut self, edge: EdgeId) {
        self.remove(self.position(edge));
    }

    /// Its edges go with it.
    pub fn delete_node(&mut self, node: NodeId) {
        costly_assert!(!self.is_required(node));
        self.remove(node.index());
    }

    pub fn require(&mut self, node: NodeId) {
        self.count += usize::from(!self.is_required(node));
        self.prize[node] = REQUIRED;
    }

    /// Merges `absorbed` and `edge` into `survivor`: a tree takes all three or none.
    pub fn contract(&mut self, edge: EdgeId, absorbed: NodeId, survivor: NodeId) {
        self.prize[survivor] = self.prize[survivor].plus(self.prize[absorbed].minus(self.cost[edge]));
        self.absorb(absorbed.index(), survivor.index());
        self.absorb(self.position(edge), survivor.index());
    }

    /// Puts an edge into every tree, unless others that were fixed join its ends already.
    pub fn fix_edge(&mut self, edge: EdgeId) {
        let [absorbed, survivor] = self.ends[edge].map(|end| self.representative(end));
        if absorbed != survivor {
            self.require(survivor);
            self.contract(edge, absorbed, survivor);
        }
    }

    /// Turns the path `kept`, `middle`, `absorbed` into the one edge `kept`, with these ends.
    pub fn bypass(&mut self, kept: EdgeId, middle: NodeId, absorbed: EdgeId, ends: [NodeId; 2]) {
        self.cost[kept] = self.cost[kept].plus(self.cost[absorbed].minus(self.prize[middle]));
        self.ends[kept] = ends;
        self.absorb(middle.index(), self.position(kept));
        self.absorb(self.position(absorbed), self.position(kept));
    }

    /// Rebuilds the reduced graph, without loops and dominated parallel edges. False if nothing changed.
    pub fn apply(mut self, reduced: &mut ReducedGraph) -> bool {
        if self.is_empty() {
            return false;
        }
        let node_count = self.prize.len();
        let mut slots = vec![None; self.gone.len()];
        reduced.prize.clear();
        for node in (0..node_count).filter(|&node| !self.gone[node]) {
            slots[node] = Some(Slot::Node(NodeId::new(reduced.prize.len())));
            reduced.prize.push(self.prize[node]);
        }
        let mut survivors = Vec::with_capacity(self.cost.len());
        for edge in reduced.graph.edges().filter(|&edge| !self.gone[node_count + edge.index()]) {
            if let [Some(Slot::Node(source)), Some(Slot::Node(target))] =
                self.ends[edge].map(|end| slots[self.merged.find(end.index())])
                && source != target
            {
                survivors.push((edge, [source.min(target), source.max(target)]));
            }
        }
        self.drop_dominated_parallels(&mut survivors, reduced.prize.len());
        reduced.cost.clear();
        for &(edge, _) in &survivors {
            slots[self.position(edge)] = Some(Slot::Edge(EdgeId::new(reduced.cost.len())));
            reduced.cost.push(self.cost[edge]);
        }
        reduced.graph = Graph::new(reduced.prize.len(), survivors.iter().map(|&(_, ends)| ends).collect());

        // The network's items can far outnumber the slots.
        for position in 0..slots.len() {
            slots[position] = slots[self.merged.find(position)];
        }
        reduced.postsolve.follow(&slots, node_count);
        true
    }

    /// An edge that is never cheaper than a parallel one can be exchanged for it.
    fn drop_dominated_parallels(&self, edges: &mut Vec<(EdgeId, [NodeId; 2])>, node_count: usize) {
        let mut head = vec![u32::MAX; node_count];
        let next: Vec<_> = edges
            .iter()
            .enumerate()
            .map(|(index, (_, ends))| std::mem::replace(&mut head[ends[0]], index as u32))
            .collect();
        // For each upper end: the lower end that last met it, and their cheapest edge.
        let mut cheapest = vec![(usize::MAX, 0); node_count];
        for (lower, mut index) in head.into_iter().enumerate() {
            while let Some(&(edge, [_, upper])) = edges.get(index as usize) {
                let (owner, other) = std::mem::replace(&mut cheapest[upper], (lower, index as usize));
                if owner == lower {
                    let (mut better, mut worse) = (other, index as usize);
                    if self.cost[edge].high < self.cost[edges[other].0].high {
                        (better, worse) = (worse, better);
                    }
                    cheapest[upper].1 = better;
                    if self.cost[edges[better].0].high <= self.cost[edges[worse].0].low {
                        edges[worse].0 = EdgeId::NONE;
                    }
                }
                index = next[index as usize];
            }
        }
        edges.retain(|&(edge, _)| edge != EdgeId::NONE);
    }

    #[inline]
    fn position(&self, edge: EdgeId) -> usize {
        self.prize.len() + edge.index()
    }

    #[inline]
    fn remove(&mut self, position: usize) {
        self.gone[position] = true;
        self.count += 1;
    }

    fn absorb(&mut self, absorbed: usize, survivor: usize) {
        self.merged.merge(absorbed, survivor);
        self.remove(absorbed);
    }
}
