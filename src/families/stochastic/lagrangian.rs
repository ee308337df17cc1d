//! The Lagrangian bound of dual decomposition, with fixing, before any linear program.
//!
//! Let scenario `k` pay any price `b_ek` between 0 and the late cost for the edges of its tree, and
//! let buying an edge now earn `sum of p_k b_ek` back. That splits the problem into ordinary Steiner
//! trees, each bounded by dual ascent, and subgradient steps on the prices raise the sum. Each
//! scenario's part, `late cost >= tree's bound - sum of b_ek X_e`, is an L-shaped optimality cut.
//!
//! Sources: Caroe and Schultz (1999); Leitner, Ljubic, Luipersbeck and Sinnl (2018).

use super::Plan;
use super::fixed::Fixed;
use super::multipliers::Multipliers;
use super::stages::{Stages, weigh};
use crate::model::EdgeId;
use crate::search::SearchContext;
use crate::steiner::heuristics::Heuristics;
use crate::steiner::{Slot, dual_ascent};

/// The step is halved after this many rounds without a clearly better bound.
const PATIENCE: usize = 4;
/// Prices move by this share of an edge's cost, at first and at last.
const FIRST_STEP: f64 = 0.4;
const LAST_STEP: f64 = 0.02;

/// `late cost >= constant - sum of slope * X`, for one scenario.
#[derive(Clone)]
pub struct OptimalityCut {
    pub constant: f64,
    /// By edge.
    pub slopes: Vec<f64>,
}

/// Finds plans, raises the bound, closes edges to the first stage and reduces the scenarios.
/// Returns the best cut of each scenario with its prices, or `None` if the work is over.
pub fn presolve(stages: &mut Stages, context: &mut SearchContext<Plan>) -> Option<(Vec<OptimalityCut>, Vec<Vec<f64>>)> {
    let (mut prices, mut best, mut step, mut stalled) =
        (Multipliers::new(stages), (f64::NEG_INFINITY, Default::default()), FIRST_STEP, 0);
    let mut first_stage = Vec::new();
    while step >= LAST_STEP {
        let (cuts, trees): (Vec<_>, Vec<_>) = stages
            .workers
            .map(prices.values.iter().enumerate().collect(), |(index, prices)| dual_ascent_cut(stages, index, prices))
            .into_iter()
            .unzip();
        prices.observe(&trees);
        first_stage = stages.offer(trees, context);
        let mut fixed = Fixed::new(stages);
        let (bound, _) = fixed.tighten(stages, &cuts, stages.cutoff(context));
        stages.is_open = fixed.is_open;
        if stages.is_done(bound, context) {
            return None;
        }
        stalled = if bound > best.0 + 0.05 * (context.cutoff() - bound) { 0 } else { stalled + 1 };
        if bound > best.0 {
            best = (bound, (cuts, prices.values.clone()));
        }
        if stalled >= PATIENCE {
            (step, stalled) = (step / 2.0, 0);
        }
        prices.advance(stages, step);
    }
    stages.reduce_fully();
    stages.complete(first_stage, context)?;
    Some(best.1)
}

/// A cut for these prices by dual ascent, and a good tree at them.
fn dual_ascent_cut(stages: &Stages, index: usize, prices: &[f64]) -> (OptimalityCut, Vec<EdgeId>) {
    let reduced = &stages.reduced_graphs[index];
    let (graph, weights) = (&reduced.graph, weigh(reduced, |edge| prices[edge]));
    let dual = dual_ascent(graph, &weights, &reduced.possible_leaves(), stages.root_of(reduced), 0, stages.clock);
    let tree = Heuristics::new(graph, &weights, 0, stages.clock).follow_dual(&dual);
    let mut slack = weights.cost.clone();
    for (arc, link) in graph.nodes().flat_map(|node| graph.arcs(node)) {
        slack[link.edge] = slack[link.edge].min(dual.arc_cost[arc]);
    }
    let open = reduced
        .postsolve
        .edges
        .iter()
        .filter(|member| stages.is_open[member.0])
        .map(|&(edge, slot)| (edge, slot, prices[edge]));
    (OptimalityCut::strengthened(dual.bound, open, slack, prices.len()), reduced.lift(&tree).edges)
}

impl OptimalityCut {
    /// What neither arc of a reduced graph's edge needs, its `slack` reduced cost, can come off the slopes
    /// of its members. That leaves the constant as it is, and makes the cut far stronger.
    pub fn strengthened(
        constant: f64,
        slopes: impl Iterator<Item = (EdgeId, Slot, f64)>,
        mut slack: Vec<f64>,
        edge_count: usize,
    ) -> Self {
        let mut cut = Self { constant, slopes: vec![0.0; edge_count] };
        for (edge, slot, slope) in slopes {
            cut.slopes[edge] = slope;
            if let Slot::Edge(holder) = slot {
                let taken = slack[holder].min(slope);
                slack[holder] -= taken;
                cut.slopes[edge] -= taken;
            }
        }
        cut
    }
}
