//! A small tree that a best tree might hold, with no further edges at its inner nodes, and the search over it.

use super::Reach;
use super::close_nodes::CloseNodes;
use super::extension::{Extension, members};
use crate::base::tolerances::ROUNDING;
use crate::model::{EdgeId, NodeId};
use crate::steiner::{ReducedGraph, SteinerDistances};

pub const MOST_VERTICES: usize = 20;
pub const OUTSIDE: u8 = u8::MAX;
/// Stars with more edges are not tried.
const MOST_STAR_EDGES: usize = 6;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub node: NodeId,
    /// Parents come before their children. The first vertex has none.
    pub parent: usize,
    /// The least that removing the edge to the parent saves.
    pub saving: f64,
    /// The most that removing the node loses.
    pub prize: f64,
    pub degree: usize,
    /// Whether it is no leaf of a smallest best tree.
    pub must_lead_on: bool,
}

pub struct PartialTree<'a> {
    pub reduced: &'a ReducedGraph,
    pub through_customers: &'a SteinerDistances,
    pub close: &'a CloseNodes,
    reach: Reach,
    pub is_deleted: Vec<bool>,
    /// By node: its place among the vertices.
    pub place: Vec<u8>,
    pub vertices: Vec<Vertex>,
    /// Bottleneck Steiner distances between the vertices.
    pub distance: [[f64; MOST_VERTICES]; MOST_VERTICES],
    leaves_left: usize,
    /// Extensions are too large to move or clear in the inner loop.
    #[allow(clippy::vec_box)]
    spare: Vec<Box<Extension>>,
}

impl<'a> PartialTree<'a> {
    pub fn new(
        reduced: &'a ReducedGraph,
        through_customers: &'a SteinerDistances,
        close: &'a CloseNodes,
        reach: Reach,
    ) -> Self {
        Self {
            reduced,
            through_customers,
            close,
            reach,
            is_deleted: vec![false; reduced.graph.edge_count()],
            place: vec![OUTSIDE; reduced.graph.node_count()],
            vertices: Vec::with_capacity(MOST_VERTICES),
            distance: [[0.0; MOST_VERTICES]; MOST_VERTICES],
            leaves_left: 0,
            spare: Vec::new(),
        }
    }

    /// The least that removing an edge saves, rounded against us.
    #[inline]
    pub fn saving(&self, edge: EdgeId) -> f64 {
        self.reduced.cost[edge].low * (1.0 - ROUNDING)
    }

    /// The most that removing a node loses, likewise. Where edges are free, only this keeps a path of tolls
    /// from beating itself when it is summed in another order.
    #[inline]
    fn loss(&self, node: NodeId) -> f64 {
        let prize = self.reduced.prize[node].high;
        prize + ROUNDING * prize.abs()
    }

    /// Later searches leave out an edge for which this is true.
    pub fn rules_out_edge(&mut self, edge: EdgeId) -> bool {
        let [source, target] = self.reduced.graph.ends(edge);
        let direct =
            self.close.of(source).iter().find(|close| close.0 == target).map_or(f64::INFINITY, |close| close.1);
        let distance = self.through_customers.improve(source, target, direct.min(self.reduced.cost[edge].high));
        (self.distance[0][1], self.distance[1][0], self.leaves_left) = (distance, distance, self.reach.leaves);
        self.push(source, 0, edge);
        self.push(target, 0, edge);
        self.vertices[0].saving = 0.0;
        self.is_deleted[edge] = distance < self.saving(edge) || self.is_ruled_out(self.reach.depth);
        self.truncate(0);
        self.is_deleted[edge]
    }

    /// The pairs of edges by which a best tree may pass through `node`, if that is all it can do there.
    pub fn passages(&mut self, node: NodeId) -> Option<Vec<[EdgeId; 2]>> {
        let prize = self.reduced.prize[node].high;
        if prize > 0.0 || self.reduced.graph.links(node).len() > MOST_STAR_EDGES {
            return None;
        }
        self.place[node] = 0;
        self.vertices.push(Vertex {
            node,
            parent: 0,
            saving: 0.0,
            prize: self.loss(node),
            degree: 0,
            must_lead_on: true,
        });
        let mut star = self.spare_extension();
        let passages = self.extension(0, &mut star).and_then(|()| {
            let mut is_open = |set: usize| {
                self.leaves_left = self.reach.leaves;
                !self.rules_out_set(&star, set, self.reach.depth)
            };
            if star.open_sets().any(|set| set.count_ones() > 2 && is_open(set)) {
                return None;
            }
            let pairs = star.open_sets().filter(|&set| set.count_ones() == 2 && is_open(set));
            Some(
                pairs
                    .map(|set| [set.trailing_zeros(), set.ilog2()].map(|branch| star.branches[branch as usize].edge))
                    .collect(),
            )
        });
        self.truncate(0);
        self.spare.push(star);
        passages
    }

    /// Looks at every leaf that must lead on, and extends the one with the fewest ways to do so.
    fn is_ruled_out(&mut self, depth: usize) -> bool {
        let [mut best, mut next] = [self.spare_extension(), self.spare_extension()];
        best.open = usize::MAX;
        for leaf in (0..self.vertices.len()).rev() {
            if self.vertices[leaf].degree <= 1
                && self.vertices[leaf].must_lead_on
                && self.leaves_left > 0
                && best.open != 0
            {
                self.leaves_left -= 1;
                if self.extension(leaf, &mut next).is_some() && next.open.count_ones() < best.open.count_ones() {
                    std::mem::swap(&mut best, &mut next);
                }
            }
        }
        self.spare.push(next);
        let is_ruled_out = best.open != usize::MAX
            && best.open_sets().all(|set| depth > 0 && self.rules_out_set(&best, set, depth - 1));
        self.spare.push(best);
        is_ruled_out
    }

    fn spare_extension(&mut self) -> Box<Extension> {
        self.spare.pop().unwrap_or_else(|| Box::new(Extension::BLANK))
    }

    fn rules_out_set(&mut self, extension: &Extension, set: usize, depth: usize) -> bool {
        let (count, degree) = (self.vertices.len(), self.vertices[extension.leaf].degree);
        if count + set.count_ones() as usize > MOST_VERTICES {
            return false;
        }
        for index in members(set) {
            let (branch, new) = (&extension.branches[index], self.vertices.len());
            let siblings = members(set & ((1 << index) - 1)).map(|sibling| &extension.between[index][sibling]);
            for (other, &distance) in branch.distance[..count].iter().chain(siblings).enumerate() {
                (self.distance[new][other], self.distance[other][new]) = (distance, distance);
            }
            self.push(branch.node, extension.leaf, branch.edge);
        }
        self.vertices[extension.leaf].degree += set.count_ones() as usize;
        let is_ruled_out = self.is_ruled_out(depth);
        self.truncate(count);
        self.vertices[extension.leaf].degree = degree;
        is_ruled_out
    }

    fn push(&mut self, node: NodeId, parent: usize, edge: EdgeId) {
        let prize = self.reduced.prize[node].high;
        self.place[node] = self.vertices.len() as u8;
        let must_lead_on = prize <= self.reduced.cost[edge].low;
        self.vertices.push(Vertex {
            node,
            parent,
            saving: self.saving(edge),
            prize: self.loss(node),
            degree: 1,
            must_lead_on,
        });
    }

    fn truncate(&mut self, count: usize) {
        self.vertices.drain(count..).for_each(|vertex| self.place[vertex.node] = OUTSIDE);
    }
}
