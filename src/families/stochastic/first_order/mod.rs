//! Branch-and-bound on the first stage, with a first-order method for its bounds.
//!
//! A child goes on from its parent's iterate, and the search plunges from the node with the least bound. It gives up at
//! a node that neither closes nor has anything to branch on, and leaves the rest to linear programs.

mod flows;
mod node;
mod pdhg;
mod regions;
mod tree_pool;

pub use pdhg::Pdhg;

use super::Plan;
use super::lagrangian::OptimalityCut;
use super::stages::Stages;
use crate::search::SearchContext;
use crate::steiner::Edits;
use node::{Node, Verdict};

/// With this few edges open, the simplex method finishes sooner.
const FEW_EDGES: usize = 30;
/// About 150 MB.
const MOST_WAITING_FLOWS: usize = 3_000_000;

/// What the methods with linear programs start from.
pub struct Relaxed {
    /// The best cut of each scenario, if there are any.
    pub cuts: Vec<OptimalityCut>,
    pub bought: Vec<f64>,
}

struct Search<'a, 's> {
    stages: &'a Stages<'a>,
    context: &'a mut SearchContext<'s, Plan>,
    waiting: Vec<Node>,
    /// The least bound of the nodes that were closed within the gap that was asked for.
    closed: f64,
    /// From the root: its best cuts, and the edits of the scenarios' graphs.
    cuts: Vec<OptimalityCut>,
    edits: Vec<Edits>,
}

/// Raises the bound, finds plans, and closes and deletes edges. `None` if the work is over.
pub fn relax(stages: &mut Stages, prices: &[Vec<f64>], context: &mut SearchContext<Plan>) -> Option<Relaxed> {
    if stages.open_count() <= FEW_EDGES {
        return Some(Relaxed { cuts: Vec::new(), bought: vec![0.0; stages.network.edge_count()] });
    }
    search(stages, prices, FEW_EDGES, context)
}

/// [`relax`], which hands over to the simplex method at `few_edges`.
pub(super) fn search(
    stages: &mut Stages,
    prices: &[Vec<f64>],
    few_edges: usize,
    context: &mut SearchContext<Plan>,
) -> Option<Relaxed> {
    let mut root = Node { method: Pdhg::start(stages, prices), bound: context.bound };
    let mut search =
        Search { stages, context, waiting: Vec::new(), closed: f64::INFINITY, cuts: Vec::new(), edits: Vec::new() };
    let verdict = search.bound(&mut root, Some(few_edges))?;
    let (is_open, bought) = (root.method.fixed.is_open.clone(), root.method.bought.clone());
    search.descend(root, verdict)?;
    let Search { cuts, edits, .. } = search;
    stages.is_open = is_open;
    stages.reduced_graphs.iter_mut().zip(edits).for_each(|(reduced, edits)| _ = edits.apply(reduced));
    Some(Relaxed { cuts, bought })
}

impl Search<'_, '_> {
    /// Goes on until a node is unresolved. `None` if the work is over.
    fn descend(&mut self, mut node: Node, mut verdict: Verdict) -> Option<()> {
        loop {
            match verdict {
                Verdict::Unresolved => return Some(()),
                Verdict::Closed => {
                    self.closed = self.closed.min(node.bound);
                    self.report(f64::INFINITY)?;
                    node = self.next()?;
                }
                Verdict::Branch(edge) => {
                    let (mut other, is_bought) = (node.clone(), node.method.bought[edge] > 0.5);
                    node.method.fixed.decide(edge, is_bought);
                    other.method.fixed.decide(edge, !is_bought);
                    self.waiting.push(other);
                }
            }
            self.context.effort.nodes += 1;
            verdict = self.bound(&mut node, None)?;
        }
    }

    /// The node with the least bound, unless so many wait that the newest must go first.
    fn next(&mut self) -> Option<Node> {
        let is_crowded = self.waiting.iter().map(|node| node.method.size()).sum::<usize>() > MOST_WAITING_FLOWS;
        let least = (0..self.waiting.len())
            .min_by(|&first, &second| self.waiting[first].bound.total_cmp(&self.waiting[second].bound))?;
        Some(self.waiting.remove(if is_crowded { self.waiting.len() - 1 } else { least }))
    }

    /// Raises the bound of the whole search, given that of the present node. `None` if the work is over.
    fn report(&mut self, bound: f64) -> Option<()> {
        let least = self.waiting.iter().map(|node| node.bound).fold(bound.min(self.closed), f64::min);
        (!self.stages.is_done(least, self.context)).then_some(())
    }
}
