//! The trees of one round: the dual's own, perturbed and annealed ones, and their recombination.
//!
//! Good trees differ in many small places, and each is best in some. Their nodes together span a thin
//! graph, which reductions and the treewidth DP solve exactly.
//!
//! Source: Polzin and Vahdati Daneshmand, *Improved algorithms for the Steiner problem in networks* (2001).

use std::collections::VecDeque;
use std::sync::Arc;

use super::heuristics::Heuristics;
use super::incumbent::NominalCallback;
use super::schedule::FOR_RECOMBINATION;
use super::{Dual, Kernel, Piece, ReducedGraph, ScenarioIncumbent, Search, Slot, Weights};
use crate::base::Phase;
use crate::base::tolerances::TIE;
use crate::model::{NodeId, Tree};

const RECOMBINED_TREES: usize = 6;

/// The network's nodes in the trees of the latest rounds, newest last.
#[derive(Clone, Default)]
pub struct RecentTrees(VecDeque<Arc<[NodeId]>>);

impl RecentTrees {
    fn push(&mut self, reduced: &ReducedGraph, tree: &Tree) {
        self.0.drain(..self.0.len().saturating_sub(RECOMBINED_TREES - 1));
        let inside = tree.membership(reduced.graph.node_count());
        let members =
            reduced.postsolve.nodes.iter().filter(|member| matches!(member.1, Slot::Node(node) if inside[node]));
        self.0.push_back(members.map(|member| member.0).collect());
    }

    /// The subgraph that their nodes and those of `tree` induce, unless it is most of the graph.
    fn union(&self, reduced: &ReducedGraph, weights: &Weights, tree: &Tree) -> Option<Piece> {
        let (graph, postsolve) = (&reduced.graph, &reduced.postsolve);
        let (mut inside, mut is_used) = (tree.membership(graph.node_count()), vec![false; postsolve.node_count()]);
        self.0.iter().flat_map(|nodes| nodes.iter()).for_each(|&node| is_used[node] = true);
        for &(member, slot) in &postsolve.nodes {
            if let Slot::Node(node) = slot {
                inside[node] |= is_used[member];
            }
        }
        let edges: Vec<_> = graph.edges().filter(|&edge| graph.ends(edge).iter().all(|&end| inside[end])).collect();
        (!tree.edges.is_empty() && 4 * edges.len() <= 3 * graph.edge_count())
            .then(|| Piece::new(graph, edges, &weights.cost, |node| weights.prize[node]))
    }
}

impl Kernel<'_> {
    /// Offers trees, and returns the best of them.
    pub(super) fn find_trees(&mut self, incumbent: &mut ScenarioIncumbent, dual: &Dual, search: Search) -> Tree {
        let (reduced, weights) = (incumbent.reduced, incumbent.weights);
        let mut heuristics = Heuristics::new(&reduced.graph, weights, self.rounds as u64, self.clock);
        let mut best = heuristics.follow_dual(dual);
        if search > Search::Quick && weights.value(&best) > dual.bound + TIE * dual.bound.abs() {
            best = heuristics.improve(best);
            self.recent_trees.push(reduced, &best);
        }
        incumbent.offer(&best);
        incumbent.offer(&Tree::single(heuristics.richest_node()));
        let steps: &[_] = match search {
            Search::Plain if self.is_worth_restricting(reduced) => &[Move::Restrict],
            Search::Quick | Search::Plain => &[],
            Search::Perturbed => &[Move::Perturb, Move::Perturb, Move::Recombine],
            Search::Long => &[Move::Perturb, Move::Perturb, Move::Anneal, Move::Recombine],
        };
        for step in steps {
            if dual.bound >= incumbent.cutoff() || self.clock.expired() {
                break;
            }
            let tree = match step {
                Move::Perturb => Some(heuristics.perturb(&best)),
                Move::Anneal => Some(heuristics.anneal(&best, &self.annealing())),
                Move::Recombine => self.recombine(reduced, weights, &best),
                Move::Restrict => self.restrict(reduced, weights, dual, &best),
            };
            let Some(tree) = tree else { continue };
            incumbent.offer(&tree);
            self.recent_trees.push(reduced, &tree);
            if weights.value(&tree) <= weights.value(&best) {
                best = tree;
            }
        }
        best
    }

    /// Offers a tree that prefers the edges with a high `usage` in a relaxation, and recombines it.
    pub(super) fn follow_flows(&mut self, incumbent: &mut ScenarioIncumbent, root: NodeId, usage: &[f64]) {
        let (reduced, weights) = (incumbent.reduced, incumbent.weights);
        let mut heuristics = Heuristics::new(&reduced.graph, weights, self.rounds as u64, self.clock);
        let required: Vec<_> = reduced.graph.nodes().map(|node| reduced.is_required(node)).collect();
        let nodes = heuristics.follow_usage(root, usage, &required);
        let tree = heuristics.improve(heuristics.complete(&nodes));
        incumbent.offer(&tree);
        self.recombine(reduced, weights, &tree).inspect(|better| incumbent.offer(better));
        self.recent_trees.push(reduced, &tree);
    }

    /// A tree on the nodes of the recent trees and `best` that is better than `best`.
    fn recombine(&self, reduced: &ReducedGraph, weights: &Weights, best: &Tree) -> Option<Tree> {
        let (phase, piece) = (Phase::start("recombination"), self.recent_trees.union(reduced, weights, best)?);
        let value = |tree: &Tree| piece.value(tree);
        let mut callback = NominalCallback { value: &value, best: (piece.value(&piece.lower(best)), None), tie: TIE };
        self.helper().run_steps(
            FOR_RECOMBINATION,
            &mut piece.whole(),
            &|reduced| piece.weigh(reduced),
            false,
            &mut callback,
        );
        let tree = callback.best.1.map(|tree| piece.lift(&tree));
        phase.end(format_args!("{} edges, tree {}", piece.edges.len(), weights.value(tree.as_ref().unwrap_or(best))));
        tree
    }
}

enum Move {
    Perturb,
    Anneal,
    Recombine,
    Restrict,
}
