//! Cuts that outlive a linear program.
//!
//! Any node set with a customer in it makes a valid cut in any reduced graph. So cuts are remembered as
//! sets of *original* nodes, and seed the next program after reductions, or in another box.

use std::sync::Arc;

use crate::model::NodeId;
use crate::steiner::{ReducedGraph, Slot};

/// A customer, and a node set that holds it.
pub type NodeCut = (NodeId, Vec<NodeId>);

#[derive(Clone, Debug, Default)]
pub struct InheritedCuts {
    /// The cuts are directed away from this node.
    root: Option<NodeId>,
    cuts: Arc<Vec<NodeCut>>,
}

impl InheritedCuts {
    /// `root` and `cuts` are in terms of `reduced`.
    pub fn new(reduced: &ReducedGraph, root: Option<NodeId>, cuts: Vec<NodeCut>) -> Self {
        let mut original = vec![NodeId::NONE; reduced.graph.node_count()];
        for &(node, slot) in &reduced.postsolve.nodes {
            if let Slot::Node(holder) = slot {
                original[holder] = node;
            }
        }
        let lift =
            |(customer, set): NodeCut| (original[customer], set.into_iter().map(|node| original[node]).collect());
        Self { root: root.map(|root| original[root]), cuts: Arc::new(cuts.into_iter().map(lift).collect()) }
    }

    /// The root, if it is still required, and the cuts whose customer is still there.
    pub fn recall(&self, reduced: &ReducedGraph) -> (Option<NodeId>, Vec<NodeCut>) {
        let postsolve = &reduced.postsolve;
        let mut holder = vec![None; postsolve.nodes.len() + postsolve.dropped.len()];
        for &(node, slot) in &postsolve.nodes {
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
            self.root.and_then(|root| holder[root]).filter(|&root| reduced.is_required(root)),
            self.cuts.iter().filter_map(lower).collect(),
        )
    }
}
