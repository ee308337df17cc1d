use std::sync::Arc;

use crate::model::{NodeId, Tree};
use crate::nominal::{Dual, Edits, Judge, Kernel, Remnant, Round, Search, Slot, Weigh, reduce};

/// What a step costs beside the remnant's size.
const OVERHEAD: usize = 100;

pub(super) struct Branch {
    remnant: Arc<Remnant>,
    /// A node of the remnant, and whether this branch takes it.
    decision: Option<(NodeId, bool)>,
    pub bound: f64,
    /// Its part of the search tree, if every branching halves that.
    pub share: f64,
}

impl Branch {
    pub fn root(remnant: Remnant) -> Self {
        Self { remnant: Arc::new(remnant), decision: None, bound: 0.0, share: 1.0 }
    }

    /// Reduces and bounds until that stalls, and adds the sizes that it has bounded to `work`.
    pub fn shrink(&mut self, weigh: Weigh, kernel: &mut Kernel, judge: &mut dyn Judge, work: &mut usize) -> Round {
        let remnant = Arc::make_mut(&mut self.remnant);
        if let Some((node, is_taken)) = self.decision.take() {
            Edits::decide(remnant, node, is_taken);
        }
        loop {
            reduce::quickly(remnant, kernel.clock);
            let (before, weights) = (remnant.size(), weigh(remnant));
            *work += before + OVERHEAD;
            let round = kernel
                .finish_by_dp(remnant, &weights, judge)
                .unwrap_or_else(|| kernel.bound(remnant, &weights, Search::Quick, judge));
            self.bound = self.bound.max(round.bound);
            if round.bound == f64::INFINITY || round.is_refuted || 5 * remnant.size() > 4 * before {
                return round;
            }
        }
    }

    /// Puts the halves of a branch that `kernel` has just shrunk on `open`.
    pub fn divide(self, kernel: &Kernel, open: &mut Vec<Self>) {
        let remnant = &self.remnant;
        let pivot = kernel.pivots.iter().filter_map(|&node| remnant.members.slot_of(node));
        let holders = pivot.filter_map(|slot| if let Slot::Node(node) = slot { Some(node) } else { None });
        let Some(node) = holders
            .chain(remnant.graph.nodes())
            .find(|&node| !remnant.is_required(node))
            .filter(|_| remnant.graph.node_count() > 1)
        else {
            // Every node is required, and reductions will contract the rest.
            return open.push(self);
        };
        let half = |is_taken| Self {
            remnant: remnant.clone(),
            decision: Some((node, is_taken)),
            bound: self.bound,
            share: self.share / 2.0,
        };
        open.extend([false, true].map(half));
    }
}

/// The optional nodes of a good tree that hold the most of it together; without a root, the richest.
pub fn pivots(remnant: &Remnant, tree: &Tree, dual: &Dual) -> Vec<NodeId> {
    let graph = &remnant.graph;
    let mut degree = vec![0; graph.node_count()];
    tree.edges.iter().flat_map(|&edge| graph.ends(edge)).for_each(|end| degree[end] += 1);
    let saturated =
        |node: NodeId| graph.arcs_into(node).filter(|&arc| dual.arc_cost[graph.reverse(arc)] == 0.0).count();
    let rank = |node: NodeId| {
        if dual.root.is_none() {
            (remnant.prize[node].low.max(0.0).to_bits(), 0)
        } else {
            (degree[node], saturated(node))
        }
    };
    let optional = remnant.members.nodes.iter().filter_map(|&(member, slot)| match slot {
        Slot::Node(node) if degree[node] > 0 && !remnant.is_required(node) => Some((rank(node), member)),
        _ => None,
    });
    let mut ranked: Vec<_> = optional.collect();
    ranked.sort_unstable();
    ranked.into_iter().rev().map(|(_, member)| member).collect()
}
