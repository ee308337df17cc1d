//! Bounds and fixing by dual ascent, before any linear program.
//!
//! Let scenario `k` pay any price `b_ek` between 0 and the late cost for the edges of its tree, and
//! let buying an edge now earn `sum of p_k b_ek` back. That splits the problem into ordinary Steiner
//! trees and gives a lower bound, which subgradient steps on the prices raise. Each scenario's part,
//! `late cost >= tree's bound - sum of b_ek X_e`, is an L-shaped cut.

use super::Plan;
use super::prices::Prices;
use super::stages::{Stages, weigh};
use crate::base::Settings;
use crate::model::EdgeId;
use crate::search::SearchContext;
use crate::steiner::heuristics::Heuristics;
use crate::steiner::{Slot, dual_ascent};

/// The step is halved after this many rounds without a clearly better bound.
const PATIENCE: usize = 4;
/// Prices move by this share of an edge's cost, at first and at last.
const FIRST_STEP: f64 = 0.4;
const LAST_STEP: f64 = 0.02;
/// At each halving, the edges that these shares of the scenarios use are tried as first stages.
const WANTED: [f64; 3] = [0.5, 0.65, 0.8];

/// `late cost >= constant - sum of slope * X`, for one scenario.
#[derive(Clone)]
pub struct Cut {
    pub constant: f64,
    /// By edge.
    pub slopes: Vec<f64>,
}

/// Finds plans, raises the bound, closes edges to the first stage and reduces the scenarios.
/// Returns the best cut of each scenario, or `None` if the work is over.
pub fn presolve(stages: &mut Stages, context: &mut SearchContext<Plan>) -> Option<Vec<Cut>> {
    let (mut prices, mut best, mut step, mut idle) =
        (Prices::new(stages), (f64::NEG_INFINITY, Vec::new()), FIRST_STEP, 0);
    while step >= LAST_STEP {
        let (cuts, trees): (Vec<_>, Vec<_>) = stages
            .workers
            .map(prices.values.iter().enumerate().collect(), |(index, prices)| ascend(stages, index, prices))
            .into_iter()
            .unzip();
        prices.observe(stages, &trees);
        stages.offer(trees, context);
        let bound = close_edges(stages, &cuts, context);
        if stages.is_done(bound, context) {
            return None;
        }
        idle = if bound > best.0 + 0.05 * (context.cutoff() - bound) { 0 } else { idle + 1 };
        if bound > best.0 {
            best = (bound, cuts);
        }
        if idle >= PATIENCE {
            (step, idle) = (step / 2.0, 0);
            for threshold in WANTED {
                stages.complete(prices.wanted(stages, threshold), context)?;
            }
            stages.reduce();
        }
        prices.advance(stages, step);
    }
    Some(best.1)
}

/// The bound of a round. Buying an edge now adds its margin to it, which may rule that out.
pub fn close_edges(stages: &mut Stages, cuts: &[Cut], context: &SearchContext<Plan>) -> f64 {
    let mut margins: Vec<_> = stages.network.edges().map(|edge| stages.network.cost(edge).low).collect();
    let mut bound = -Settings::ROUNDING * context.best_value();
    for (scenario, cut) in stages.scenarios.iter().zip(cuts) {
        bound += scenario.probability * cut.constant;
        margins.iter_mut().zip(&cut.slopes).for_each(|(margin, slope)| *margin -= scenario.probability * slope);
    }
    bound += margins.iter().zip(&stages.is_open).filter(|entry| *entry.1).map(|entry| entry.0.min(0.0)).sum::<f64>();
    let cutoff = stages.cutoff(context);
    stages.is_open.iter_mut().zip(margins).for_each(|(is_open, margin)| *is_open &= bound + margin < cutoff);
    bound
}

/// A cut for these prices by dual ascent, and a good tree at them.
fn ascend(stages: &Stages, index: usize, prices: &[f64]) -> (Cut, Vec<EdgeId>) {
    let reduced = &stages.reduced_graphs[index];
    let (graph, weights) = (&reduced.graph, weigh(reduced, |edge| prices[edge]));
    let dual = dual_ascent(graph, &weights, &reduced.possible_leaves(), stages.root_of(reduced), 0, stages.clock);
    let tree = Heuristics::new(graph, &weights, 0, stages.clock).follow_dual(&dual);
    let mut spare = weights.cost.clone();
    for (arc, link) in graph.nodes().flat_map(|node| graph.arcs(node)) {
        spare[link.edge] = spare[link.edge].min(dual.arc_cost[arc]);
    }
    let open = reduced
        .postsolve
        .edges
        .iter()
        .filter(|member| stages.is_open[member.0])
        .map(|&(edge, slot)| (edge, slot, prices[edge]));
    (Cut::trimmed(dual.bound, open, spare, prices.len()), reduced.lift(&tree).edges)
}

impl Cut {
    /// What neither arc of a reduced graph's edge needs, its `spare` reduced cost, can come off the slopes
    /// of its members. That leaves the constant as it is, and makes the cut far stronger.
    pub fn trimmed(
        constant: f64,
        slopes: impl Iterator<Item = (EdgeId, Slot, f64)>,
        mut spare: Vec<f64>,
        edge_count: usize,
    ) -> Self {
        let mut cut = Self { constant, slopes: vec![0.0; edge_count] };
        for (edge, slot, slope) in slopes {
            cut.slopes[edge] = slope;
            if let Slot::Edge(holder) = slot {
                let taken = spare[holder].min(slope);
                spare[holder] -= taken;
                cut.slopes[edge] -= taken;
            }
        }
        cut
    }
}
