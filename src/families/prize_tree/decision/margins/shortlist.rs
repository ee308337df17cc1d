//! The edges that a solution near the optimum can hold, by the reduced costs of one dual solution.
//!
//! Unlike the tests that compare two ways to connect, these hold whichever item is reversed. On a dense graph they leave
//! a small part, so the solve for a small margin is quick.

use super::Optimum;
use crate::base::tolerances::OPTIMALITY_GAP;
use crate::families::prize_tree::lemma::Formulation;
use crate::model::EdgeId;
use crate::steiner::reduce::Fixing;
use crate::steiner::{Dual, ReducedGraph, Slot, dual_ascent};

/// The first solves for an item look this far from the optimum, in typical weights of the tree's parts.
const REACHES: [f64; 2] = [0.5, 2.0];
/// A part with more than this share of the edges is not worth a solve of its own.
const LARGEST_PART: f64 = 0.7;

pub struct Shortlist {
    whole: ReducedGraph,
    dual: Dual,
    possible_leaves: Vec<bool>,
    /// The optimum in the terms of the dual.
    value: f64,
    typical_weight: f64,
}

impl Shortlist {
    /// `None` under a limit, and for a shape in which a leaf may earn nothing or the solution may be a forest.
    pub fn new(optimum: &Optimum) -> Option<Self> {
        let Optimum { network, problem, tree, .. } = optimum;
        let has_other_leaves = problem.shape.size.is_some() || network.required_edges().next().is_some();
        if problem.variant.limit().is_some() || problem.shape.is_forest(network) || has_other_leaves {
            return None;
        }
        let (formulation, whole) = (Formulation::new(network, problem), ReducedGraph::new(network));
        let best = [formulation.candidate((*tree).clone()).into()];
        let exposures = |axis| formulation.exposures(&whole, axis);
        let scenario = formulation.grid.scenario(&formulation.grid.whole_region(), &best, exposures);
        let weights = formulation.weigh(&whole, &scenario, [1.0; 2]);
        let possible_leaves: Vec<_> =
            network.nodes().map(|node| network.prize(node).high > 0.0 || network.is_required(node)).collect();
        possible_leaves.iter().find(|&&may_be_leaf| may_be_leaf)?;
        let dual =
            dual_ascent(&whole.graph, &weights, &possible_leaves, network.required_nodes().next(), 0, optimum.clock);
        let spent = tree
            .edges
            .iter()
            .map(|&edge| formulation.costs[edge])
            .chain(tree.nodes.iter().map(|&node| weights.toll(node)));
        let typical_weight = spent.sum::<f64>() / tree.nodes.len() as f64;
        Some(Self { whole, dual, possible_leaves, value: best[0].value, typical_weight })
    }

    /// How far from the optimum this attempt looks, and the edges that it can do without. `None` if it needs nearly all.
    pub fn for_attempt(&self, attempt: usize, ceiling: f64) -> Option<(f64, Vec<EdgeId>)> {
        let reach = REACHES.get(attempt).map_or(ceiling, |weights| ceiling.min(weights * self.typical_weight));
        let (graph, cutoff) = (&self.whole.graph, (self.value + reach) * (1.0 + OPTIMALITY_GAP) + f64::MIN_POSITIVE);
        let fixing = cutoff.is_finite().then(|| Fixing::new(graph, &self.dual, &self.possible_leaves, cutoff))?;
        let mut is_kept = vec![false; graph.edge_count()];
        for node in graph.nodes() {
            graph.arcs(node).for_each(|(arc, link)| is_kept[link.edge] |= fixing.allows_arc(link.neighbour, arc, node));
        }
        let is_left_out = |slot: Slot| matches!(slot, Slot::Edge(edge) if !is_kept[edge]);
        let members = self.whole.postsolve.edges.iter();
        let left_out: Vec<_> = members.filter(|member| is_left_out(member.1)).map(|member| member.0).collect();
        (left_out.len() as f64 >= (1.0 - LARGEST_PART) * graph.edge_count() as f64).then_some((reach, left_out))
    }
}
