//! Bounds by dual ascent, before any linear program.
//!
//! Let scenario `k` pay any price `b_ek` between 0 and the late cost for the edges of its tree, and
//! let buying an edge now earn `sum of p_k b_ek` back. That splits the problem into ordinary Steiner
//! trees and gives a lower bound, which subgradient steps on the prices raise. Each scenario's part,
//! `late cost >= tree bound - sum of b_ek X_e`, is an L-shaped cut.

use super::Plan;
use super::stages::{Stages, weigh};
use crate::model::EdgeId;
use crate::nominal::heuristics::Heuristics;
use crate::nominal::{Slot, dual_ascent};
use crate::robust::Scout;

const MOST_STEPS: usize = 400;
/// The step is halved after this many without a better bound, and the search ends at the last size.
const PATIENCE: usize = 8;
const SMALLEST_STEP: f64 = 1.0 / 64.0;
/// How much of the previous direction each step keeps.
const MOMENTUM: f64 = 0.7;

/// `late cost >= constant - sum of slope * X`, for one scenario.
#[derive(Clone)]
pub struct Cut {
    pub constant: f64,
    /// By edge.
    pub slopes: Vec<f64>,
}

/// Finds plans, raises the bound, closes edges to the first stage and reduces the scenarios.
/// Returns one cut for each scenario, or `None` if the work is over.
pub fn presolve(stages: &mut Stages, scout: &mut Scout<Plan>) -> Option<Vec<Cut>> {
    stages.complete(Vec::new(), scout)?;
    if !stages.settings.reductions {
        return Some(Vec::new());
    }
    let (network, scenarios) = (stages.network, stages.scenarios);
    let mut prices: Vec<_> = scenarios.iter().map(|scenario| scenario.costs.clone()).collect();
    let mut directions = vec![vec![0.0; network.edge_count()]; scenarios.len()];
    let (mut best, mut step, mut idle) = ((f64::NEG_INFINITY, Vec::new()), 1.0, 0);
    for round in 0..MOST_STEPS {
        let (cuts, trees): (Vec<_>, Vec<_>) = stages
            .workers
            .map(prices.iter().enumerate().collect(), |(index, prices)| ascend(stages, index, prices))
            .into_iter()
            .unzip();
        let margins = margins(stages, cuts.iter().map(|cut| &cut.slopes));
        let bound = scenarios.iter().zip(&cuts).map(|(scenario, cut)| scenario.probability * cut.constant).sum::<f64>()
            + margins.iter().map(|margin| margin.min(0.0)).sum::<f64>();
        let bound = bound - 1e-13 * scout.best_value();
        if scout.raise(bound) || stages.clock.expired() {
            return None;
        }
        let first_stage = stages.offer(trees.clone(), scout);
        if round % 20 == 19 {
            stages.complete(first_stage.into_iter().filter(|&edge| stages.is_open[edge]).collect(), scout)?;
        }
        // Buying an edge now adds its margin to the bound.
        let slack = scout.cutoff() - bound;
        stages.is_open.iter_mut().zip(&margins).for_each(|(is_open, &margin)| *is_open &= margin < slack);
        idle += 1;
        if bound > best.0 {
            idle = if bound > best.0 + 0.01 * slack { 0 } else { idle };
            best = (bound, cuts);
        }
        if idle >= PATIENCE {
            (step, idle) = (step / 2.0, 0);
            stages.reduce();
        }
        if step < SMALLEST_STEP || !move_prices(stages, &trees, step * slack, &mut prices, &mut directions) {
            break;
        }
    }
    stages.reduce();
    Some(best.1)
}

/// The cut for these prices, and a good tree at them.
fn ascend(stages: &Stages, index: usize, prices: &[f64]) -> (Cut, Vec<EdgeId>) {
    let remnant = &stages.remnants[index];
    let (graph, weights) = (&remnant.graph, weigh(remnant, |edge| prices[edge]));
    let dual = dual_ascent(graph, &weights, &remnant.possible_leaves(), stages.root_of(remnant), 0, stages.clock);
    let tree = Heuristics::new(graph, &weights, 0, stages.clock).follow_dual(&dual);
    // What neither arc of an edge needed can come off its price without lowering the bound.
    let mut unused = weights.cost.clone();
    for (arc, link) in graph.nodes().flat_map(|node| graph.arcs(node)) {
        unused[link.edge] = unused[link.edge].min(dual.arc_cost[arc]);
    }
    let mut slopes = vec![0.0; prices.len()];
    for &(edge, slot) in remnant.members.edges.iter().filter(|member| stages.is_open[member.0]) {
        slopes[edge] = match slot {
            Slot::Edge(holder) => {
                let cut = unused[holder].min(prices[edge]);
                unused[holder] -= cut;
                prices[edge] - cut
            }
            Slot::Node(_) => prices[edge],
        };
    }
    (Cut { constant: dual.bound, slopes }, remnant.lift(&tree).edges)
}

/// For each open edge, its cost now less what the scenarios pay for it; 0 for the others.
fn margins<'a>(stages: &Stages, prices: impl Iterator<Item = &'a Vec<f64>>) -> Vec<f64> {
    let mut margins: Vec<_> = stages.network.edges().map(|edge| stages.network.cost(edge).low).collect();
    for (scenario, prices) in stages.scenarios.iter().zip(prices) {
        margins.iter_mut().zip(prices).for_each(|(margin, price)| *margin -= scenario.probability * price);
    }
    margins.iter().zip(&stages.is_open).map(|(&margin, &is_open)| if is_open { margin } else { 0.0 }).collect()
}

/// Raises the prices of the edges that a scenario uses, and lowers the others so that together they
/// pay no more than the edge costs now. False if nothing can move.
fn move_prices(
    stages: &Stages,
    trees: &[Vec<EdgeId>],
    reach: f64,
    prices: &mut [Vec<f64>],
    directions: &mut [Vec<f64>],
) -> bool {
    let (network, scenarios) = (stages.network, stages.scenarios);
    let mut mean = vec![0.0; network.edge_count()];
    for ((scenario, tree), direction) in scenarios.iter().zip(trees).zip(directions.iter_mut()) {
        direction.iter_mut().for_each(|part| *part *= MOMENTUM);
        tree.iter().for_each(|&edge| direction[edge] += 1.0 - MOMENTUM);
        mean.iter_mut().zip(direction.iter()).for_each(|(mean, part)| *mean += scenario.probability * part);
    }
    let open = || network.edges().filter(|&edge| stages.is_open[edge]);
    let movable = |index: usize, edge: EdgeId| {
        Some(directions[index][edge] - mean[edge])
            .filter(|&part| part < 0.0 || prices[index][edge] < scenarios[index].costs[edge])
            .unwrap_or(0.0)
    };
    let norm: f64 = (0..scenarios.len())
        .map(|index| scenarios[index].probability * open().map(|edge| movable(index, edge).powi(2)).sum::<f64>())
        .sum();
    let length = reach / norm.max(1e-3);
    for edge in network.edges() {
        let is_open = stages.is_open[edge];
        let price = |index: usize, shift: f64| {
            (prices[index][edge] + length * directions[index][edge] - shift).clamp(0.0, scenarios[index].costs[edge])
        };
        let paid = |shift: f64| {
            scenarios
                .iter()
                .enumerate()
                .map(|(index, scenario)| scenario.probability * price(index, shift))
                .sum::<f64>()
        };
        // Secant steps towards the shift at which the scenarios pay exactly the cost now.
        let (mut shift, cost) = (length * mean[edge], network.cost(edge).low);
        for _ in 0..if is_open { 4 } else { 0 } {
            shift += 1.3 * (paid(shift) - cost);
        }
        let moved: Vec<_> = (0..scenarios.len())
            .map(|index| if is_open { price(index, shift) } else { scenarios[index].costs[edge] })
            .collect();
        prices.iter_mut().zip(moved).for_each(|(prices, price)| prices[edge] = price);
    }
    open().next().is_some()
}
