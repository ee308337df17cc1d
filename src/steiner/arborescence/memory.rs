//! Cuts that outlive a linear program.
//!
//! Any node set with a customer in it makes a valid cut in any remnant. So cuts are remembered as
//! sets of *original* nodes, and seed the next program after reductions, or in another box.

use std::sync::Arc;

use crate::model::NodeId;
use crate::steiner::{Remnant, Slot};

/// A customer, and a node set that holds it.
pub type NodeCut = (NodeId, Vec<NodeId>);

#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// The cuts are directed away from this node.
    root: Option<NodeId>,
    cuts: Arc<Vec<NodeCut>>,
}

impl Memory {
    /// `root` and `cuts` are in terms of `remnant`.
    pub fn new(remnant: &Remnant, root: Option<NodeId>, cuts: Vec<NodeCut>) -> Self {
        let mut original = vec![NodeId::NONE; remnant.graph.node_count()];
        for &(node, slot) in &remnant.members.nodes {
            if let Slot::Node(holder) = slot {
                original[holder] = node;
            }
        }
        let lift =
            |(customer, set): NodeCut| (original[customer], set.into_iter().map(|node| original[node]).collect());
        Self { root: root.map(|root| original[root]), cuts: Arc::new(cuts.into_iter().map(lift).collect()) }
    }

    /// The root, if it is still required, and the cuts whose customer is still there.
    pub fn recall(&self, remnant: &Remnant) -> (Option<NodeId>, Vec<NodeCut>) {
        let members = &remnant.members;
        let mut holder = vec![None; members.nodes.len() + members.dropped.len()];
        for &(node, slot) in &members.nodes {
            if let Slot::Node(slot) = slot {
                holder[node] = Some(slot);
            }
        }
        let lower = |(customer, set): &NodeCut| {
            let mut set: Vec<_> = set.iter().filter_map(|&node| holder[node]).collect();
            set.sort_unstable();
            set.dedup();
            holder[*customer].filter(|_| set.len() > 1).map(|customer| (customer, set))
        };
        (
            self.root.and_then(|root| holder[root]).filter(|&root| remnant.is_required(root)),
            self.cuts.iter().filter_map(lower).collect(),
        )
    }
}
