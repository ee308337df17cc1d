use std::sync::Arc;

use crate::model::NodeId;
use crate::steiner::{Edits, Judge, Kernel, Remnant, Round};

/// What a pass over a remnant costs beside its size.
const OVERHEAD: usize = 100;

/// How the branches of one scenario are bounded.
pub trait Bounding: Sync {
    /// Reduces and bounds until that stalls. Its bounds hold for this branch alone, so it must not
    /// ask `judge` whether it is content with them.
    fn shrink(&self, remnant: &mut Remnant, notes: &mut Notes, kernel: &mut Kernel, judge: &mut dyn Judge) -> Round;

    /// About how many passes over the remnant that takes.
    fn passes(&self) -> usize;
}

/// What bounding has learnt about a branch.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    /// The best for a limit, if there is one. The halves inherit it.
    pub multiplier: f64,
    /// The optional node to branch on.
    pub pivot: Option<NodeId>,
    work: usize,
}

impl Notes {
    pub fn at(multiplier: f64) -> Self {
        Self { multiplier, ..Self::default() }
    }

    pub fn count_passes(&mut self, passes: usize, size: usize) {
        self.work += passes * (size + OVERHEAD);
    }
}

pub(super) struct Branch {
    remnant: Arc<Remnant>,
    /// A node of the remnant, and whether this branch takes it.
    decision: Option<(NodeId, bool)>,
    notes: Notes,
    pub bound: f64,
    /// Its part of the search tree, if every branching halves that.
    pub share: f64,
}

impl Branch {
    pub fn root(remnant: Remnant, notes: Notes) -> Self {
        Self { remnant: Arc::new(remnant), decision: None, notes, bound: 0.0, share: 1.0 }
    }

    /// Adds the sizes that it has bounded to `work`.
    pub fn shrink(
        &mut self,
        bounding: &dyn Bounding,
        kernel: &mut Kernel,
        judge: &mut dyn Judge,
        work: &mut usize,
    ) -> Round {
        let remnant = Arc::make_mut(&mut self.remnant);
        if let Some((node, is_taken)) = self.decision.take() {
            Edits::decide(remnant, node, is_taken);
        }
        (self.notes.pivot, self.notes.work) = (None, 0);
        let round = bounding.shrink(remnant, &mut self.notes, kernel, judge);
        *work += self.notes.work;
        self.bound = self.bound.max(round.bound);
        round
    }

    /// Puts the halves of a branch that has just been shrunk on `open`.
    pub fn divide(self, open: &mut Vec<Self>) {
        // Without a pivot every node is required, and reductions will contract the rest.
        let Some(node) = self.notes.pivot else { return open.push(self) };
        let half = |is_taken| Self {
            remnant: self.remnant.clone(),
            decision: Some((node, is_taken)),
            share: self.share / 2.0,
            ..self
        };
        open.extend([false, true].map(half));
    }
}
