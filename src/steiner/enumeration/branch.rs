//! One node of the enumeration tree, and how it is bounded and divided.

use std::sync::Arc;

use crate::model::NodeId;
use crate::steiner::{Edits, IncumbentCallback, Kernel, ReducedGraph, Round};

/// What a pass over a reduced graph costs beside its size.
const OVERHEAD: usize = 100;

/// How the branches of one scenario are bounded.
pub trait Bounding: Sync {
    /// Reduces and bounds until that stalls. Its bounds hold for this branch alone, so it must not
    /// pass them to the `raise_bound` of `callback`.
    fn shrink(
        &self,
        reduced: &mut ReducedGraph,
        info: &mut BranchInfo,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
    ) -> Round;

    /// About how many passes over the reduced graph that takes.
    fn passes(&self) -> usize;
}

/// What bounding has learnt about a branch.
#[derive(Clone, Copy, Default)]
pub struct BranchInfo {
    /// The best for a limit, if there is one. The halves inherit it.
    pub multiplier: f64,
    /// The optional node to branch on.
    pub branching_node: Option<NodeId>,
    work: usize,
}

impl BranchInfo {
    pub fn at(multiplier: f64) -> Self {
        Self { multiplier, ..Self::default() }
    }

    pub fn count_passes(&mut self, passes: usize, size: usize) {
        self.work += passes * (size + OVERHEAD);
    }
}

pub(super) struct Branch {
    reduced: Arc<ReducedGraph>,
    /// A node of the reduced graph, and whether this branch takes it.
    decision: Option<(NodeId, bool)>,
    info: BranchInfo,
    pub bound: f64,
    /// Its part of the search tree, if every branching halves that.
    pub share: f64,
}

impl Branch {
    pub fn root(reduced: ReducedGraph, info: BranchInfo) -> Self {
        Self { reduced: Arc::new(reduced), decision: None, info, bound: 0.0, share: 1.0 }
    }

    /// Adds the sizes that it has bounded to `work`.
    pub fn shrink(
        &mut self,
        bounding: &dyn Bounding,
        kernel: &mut Kernel,
        callback: &mut dyn IncumbentCallback,
        work: &mut usize,
    ) -> Round {
        let reduced = Arc::make_mut(&mut self.reduced);
        if let Some((node, is_taken)) = self.decision.take() {
            Edits::decide(reduced, node, is_taken);
        }
        (self.info.branching_node, self.info.work) = (None, 0);
        let round = bounding.shrink(reduced, &mut self.info, kernel, callback);
        *work += self.info.work;
        self.bound = self.bound.max(round.bound);
        round
    }

    /// Puts the halves of a branch that has just been shrunk on `open`.
    pub fn divide(self, open: &mut Vec<Self>) {
        // Without a branching node every node is required, and reductions will contract the rest.
        let Some(node) = self.info.branching_node else { return open.push(self) };
        let half = |is_taken| Self {
            reduced: self.reduced.clone(),
            decision: Some((node, is_taken)),
            share: self.share / 2.0,
            ..self
        };
        open.extend([false, true].map(half));
    }
}
