//! Branch-and-bound on nodes, with reductions and dual ascent in place of linear programs.
//!
//! Its bounds are weaker, but a step is about a hundred times cheaper. It wins on small remnants
//! and where the linear programs are weak too.

use super::kernel::Search;
use super::{Dual, Edits, Judge, Kernel, Remnant, Round, Slot, Weights, reduce};
use crate::model::{NodeId, Tree};

/// What a step costs beside the remnant's size.
const OVERHEAD: usize = 100;

struct Branch {
    remnant: Remnant,
    bound: f64,
    /// Its part of the search tree, if every branching halves that.
    share: f64,
}

/// A depth-first search that can pause.
pub struct Enumeration {
    open: Vec<Branch>,
    /// The sizes of the remnants that it has bounded, added up.
    work: usize,
}

impl Enumeration {
    pub fn new(remnant: Remnant) -> Self {
        Self { open: vec![Branch { remnant, bound: 0.0, share: 1.0 }], work: 0 }
    }

    /// Goes on until it has done `least` work in all, and then while it expects to end within `most`.
    pub fn advance(
        &mut self,
        [least, most]: [usize; 2],
        weigh: &dyn Fn(&Remnant) -> Weights,
        may_give_up: bool,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
    ) -> Round {
        while self.work < least
            || (self.work as f64) < (1.0 - self.open.iter().map(|branch| branch.share).sum::<f64>()) * most as f64
        {
            let Some(mut branch) = self.open.pop() else { break };
            let round = self.shrink(&mut branch, weigh, kernel, judge);
            if round.bound < judge.cutoff() {
                self.divide(branch, kernel);
            }
            let round = Round { bound: self.bound(), ..round };
            if kernel.is_over(&round, may_give_up, judge) {
                return round;
            }
        }
        Round { bound: self.bound(), is_refuted: false }
    }

    fn bound(&self) -> f64 {
        self.open.iter().map(|branch| branch.bound).fold(f64::INFINITY, f64::min)
    }

    fn shrink(
        &mut self,
        branch: &mut Branch,
        weigh: &dyn Fn(&Remnant) -> Weights,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
    ) -> Round {
        let remnant = &mut branch.remnant;
        loop {
            reduce::quickly(remnant, kernel.clock);
            let (before, weights) = (remnant.size(), weigh(remnant));
            self.work += before + OVERHEAD;
            let round = kernel
                .finish_by_dp(remnant, &weights, judge)
                .unwrap_or_else(|| kernel.bound(remnant, &weights, Search::Quick, judge));
            branch.bound = branch.bound.max(round.bound);
            if round.bound == f64::INFINITY || round.is_refuted || 5 * remnant.size() > 4 * before {
                return round;
            }
        }
    }

    fn divide(&mut self, branch: Branch, kernel: &Kernel) {
        let remnant = &branch.remnant;
        let pivot = kernel.pivots.iter().filter_map(|&node| remnant.members.slot_of(node));
        let holders = pivot.filter_map(|slot| if let Slot::Node(node) = slot { Some(node) } else { None });
        let Some(node) = holders
            .chain(remnant.graph.nodes())
            .find(|&node| !remnant.is_required(node))
            .filter(|_| remnant.graph.node_count() > 1)
        else {
            // Every node is required, and reductions will contract the rest.
            return self.open.push(branch);
        };
        for is_taken in [false, true] {
            let mut remnant = branch.remnant.clone();
            Edits::decide(&mut remnant, node, is_taken);
            self.open.push(Branch { remnant, bound: branch.bound, share: branch.share / 2.0 });
        }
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
