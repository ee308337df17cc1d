//! Which edges and nodes of the network each part of a reduced graph stands for.
//!
//! Reductions only delete and merge, so every part stands for a disjoint set of original items.
//! Its weight in any scenario is then a plain sum, and a reduced graph can be priced afresh. Only node
//! replacement puts an item into several parts.

use std::sync::Arc;

use super::Weights;
use crate::graph::DisjointSets;
use crate::model::{EdgeId, NodeId, Tree};

/// A node or an edge of a reduced graph.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Slot {
    Node(NodeId),
    Edge(EdgeId),
}

/// What an original node adds to the objective when it is in the tree, and when it is not.
#[derive(Clone, Copy, Debug, Default)]
pub struct NodePrice {
    pub inside: f64,
    pub outside: f64,
}

impl NodePrice {
    /// A positive prize is lost outside the tree, and a negative one is paid inside it.
    #[inline]
    pub fn of(prize: f64) -> Self {
        Self { inside: (-prize).max(0.0), outside: prize.max(0.0) }
    }
}

#[derive(Clone, Debug)]
pub struct PostsolveMap {
    pub edges: Vec<(EdgeId, Slot)>,
    pub nodes: Vec<(NodeId, Slot)>,
    /// Original nodes that no tree of the reduced graph holds.
    pub dropped: Vec<NodeId>,
    /// Items of the network that node replacement has put into several slots. Their nodes count as dropped,
    /// and each slot pays the difference that holding them makes.
    pub shared: Vec<(Slot, Slot)>,
    /// The ends of the network's edges.
    pub ends: Arc<[[NodeId; 2]]>,
}

impl Slot {
    /// Nodes first, then edges.
    #[inline]
    pub fn position(self, node_count: usize) -> usize {
        match self {
            Self::Node(node) => node.index(),
            Self::Edge(edge) => node_count + edge.index(),
        }
    }
}

impl PostsolveMap {
    /// Moves the items to the new `slots`, which are by the [`position`](Slot::position) of the old.
    pub fn follow(&mut self, slots: &[Option<Slot>], node_count: usize) {
        let follow = |slot: &mut Slot| slots[slot.position(node_count)].map(|new| *slot = new).is_some();
        self.edges.retain_mut(|(_, slot)| follow(slot));
        self.shared.retain_mut(|(_, slot)| follow(slot));
        self.nodes.retain_mut(|(node, slot)| {
            let is_kept = follow(slot);
            if !is_kept {
                self.dropped.push(*node);
            }
            is_kept
        });
    }

    /// The network's nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len() + self.dropped.len()
    }

    /// Sums the members' prices. Only non-negative terms enter the offset, so that a small
    /// objective is never the difference of two large numbers. An edge that holds customers can come out negative.
    pub fn weigh(
        &self,
        edge_count: usize,
        required: &[bool],
        edge_cost: impl Fn(EdgeId) -> f64,
        node_price: impl Fn(NodeId) -> NodePrice,
    ) -> Weights {
        let mut offset: f64 = self.dropped.iter().map(|&node| node_price(node).outside).sum();
        let mut cost = vec![0.0; edge_count];
        let mut prices = vec![NodePrice::default(); required.len()];
        for &(edge, slot) in &self.edges {
            match slot {
                Slot::Edge(holder) => cost[holder] += edge_cost(edge),
                Slot::Node(holder) => prices[holder].inside += edge_cost(edge),
            }
        }
        for &(node, slot) in &self.nodes {
            let price = node_price(node);
            match slot {
                Slot::Edge(holder) => {
                    offset += price.outside;
                    cost[holder] += price.inside - price.outside;
                }
                Slot::Node(holder) => {
                    prices[holder].inside += price.inside;
                    prices[holder].outside += price.outside;
                }
            }
        }
        for &(item, slot) in &self.shared {
            *match slot {
                Slot::Edge(holder) => &mut cost[holder],
                Slot::Node(holder) => &mut prices[holder].inside,
            } += match item {
                Slot::Edge(edge) => edge_cost(edge),
                Slot::Node(node) => node_price(node).inside - node_price(node).outside,
            };
        }
        let prize = prices.iter().zip(required).map(|(price, &required)| {
            offset += if required { price.inside } else { price.inside.min(price.outside) };
            if required { f64::INFINITY } else { price.outside - price.inside }
        });
        let prize = prize.collect();
        Weights { cost, prize, offset }
    }

    pub fn item_count(&self) -> usize {
        self.edges.len() + self.node_count()
    }

    /// Gives each of these edges a copy of the items in its slot.
    pub fn share(&mut self, mut copies: Vec<(Slot, EdgeId)>) {
        copies.sort_unstable();
        let edges = self.edges.iter().map(|&(edge, slot)| (Slot::Edge(edge), slot));
        let nodes = self.nodes.iter().map(|&(node, slot)| (Slot::Node(node), slot));
        let mut added = Vec::new();
        for (item, slot) in edges.chain(nodes).chain(self.shared.iter().copied()) {
            let own = copies[copies.partition_point(|copy| copy.0 < slot)..].iter().take_while(|copy| copy.0 == slot);
            added.extend(own.map(|copy| (item, Slot::Edge(copy.1))));
        }
        self.shared.append(&mut added);
    }

    /// Where an original node is, unless it has been dropped.
    pub fn slot_of(&self, node: NodeId) -> Option<Slot> {
        self.nodes.binary_search_by_key(&node, |member| member.0).ok().map(|position| self.nodes[position].1)
    }

    /// The tree of the network that a tree of the reduced graph stands for.
    pub fn lift(&self, tree: &Tree, node_count: usize, edge_count: usize) -> Tree {
        let has_node = tree.membership(node_count);
        let mut has_edge = vec![false; edge_count];
        for &edge in &tree.edges {
            has_edge[edge] = true;
        }
        let holds = |slot: Slot| match slot {
            Slot::Node(node) => has_node[node],
            Slot::Edge(edge) => has_edge[edge],
        };
        let mut lifted = Tree {
            nodes: self.nodes.iter().filter(|member| holds(member.1)).map(|member| member.0).collect(),
            edges: self.edges.iter().filter(|member| holds(member.1)).map(|member| member.0).collect(),
        };
        if self.shared.is_empty() {
            return lifted;
        }
        for &(item, _) in self.shared.iter().filter(|member| holds(member.1)) {
            match item {
                Slot::Node(node) => lifted.nodes.push(node),
                Slot::Edge(edge) => lifted.edges.push(edge),
            }
        }
        // Paths that share a node can close a cycle.
        let (mut lifted, mut components) = (lifted.sorted(), DisjointSets::new(self.node_count()));
        lifted.edges.retain(|&edge| components.merge(self.ends[edge][0].index(), self.ends[edge][1].index()));
        lifted
    }
}
