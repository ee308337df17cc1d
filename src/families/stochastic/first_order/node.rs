//! The work on one node: iterate until it closes, or until its relaxation is solved well enough to divide it.

use super::{Pdhg, Search};
use crate::base::Phase;
use crate::families::stochastic::Scenario;
use crate::families::stochastic::footprint::has_room_for_flows;
use crate::families::stochastic::lagrangian::OptimalityCut;
use crate::families::stochastic::stages::Stages;
use crate::model::EdgeId;

/// Steps between restarts: at first, and more by this share of those so far.
const FIRST_STEPS: usize = 50;
const GROWTH: f64 = 0.1;
/// A restart has stalled if the gap keeps this share. After so many in a row the relaxation counts as solved.
const STALL_SHARE: f64 = 0.9;
const PATIENCE: usize = 6;
/// One is enough if the primal iterate is within this share of the gap from the bound: to branch, and at a whole first stage.
const CONVERGED: [f64; 2] = [0.3, 0.15];
/// A scenario gets whole trees if its cut misses its cost by this share of the gap.
const LEAST_SHORTFALL: f64 = 0.03;
/// At the root, a plan is sought at every so many restarts.
const RESTARTS_PER_PLAN: usize = 3;
/// Regions take in the cuts that are violated by this many times the relative gap, within these limits.
const VIOLATION_PER_GAP: f64 = 10.0;
const VIOLATIONS: [f64; 2] = [1e-6, 0.1];
/// Few open edges go to the simplex method once the gap is this small.
const HANDOVER_GAP: f64 = 2e-4;
/// An edge that is bought to within this of 0 or 1 counts as whole, or as nearly so.
const WHOLE: f64 = 1e-3;
const NEARLY_WHOLE: f64 = 0.05;
/// Even a whole first stage is branched on if no more edges than this are free.
const FEW_FREE: usize = 12;

#[derive(Clone)]
pub struct Node {
    pub method: Pdhg,
    pub bound: f64,
}

pub enum Verdict {
    Closed,
    Branch(EdgeId),
    Unresolved,
}

impl Search<'_, '_> {
    fn is_closed(&self, node: &Node) -> bool {
        node.bound >= self.stages.cutoff(self.context).min(self.context.goal.target(self.context.best_value()))
    }

    /// Iterates until the node closes or stalls. The root has `few_edges`.
    pub(super) fn bound(&mut self, node: &mut Node, few_edges: Option<usize>) -> Option<Verdict> {
        let (stages, is_root) = (self.stages, few_edges.is_some());
        let (mut steps, mut stalled, mut gap) = (0, 0, f64::INFINITY);
        for restart in 1.. {
            if node.method.fixed.free().next().is_none() {
                stages.complete(node.method.fixed.forced(), self.context)?;
                node.bound = f64::INFINITY;
            }
            if self.is_closed(node) {
                return Some(Verdict::Closed);
            }
            let share = 1.0 - node.bound / self.context.best_value();
            let is_small = few_edges.is_some_and(|few| share <= HANDOVER_GAP && node.method.fixed.open_count() <= few);
            if is_small || !has_room_for_flows(node.method.size() * (1 + self.waiting.len())) {
                break;
            }
            if restart > 1 || !is_root {
                node.method.restart(stages, (VIOLATION_PER_GAP * share).clamp(VIOLATIONS[0], VIOLATIONS[1]));
            }
            let length = FIRST_STEPS + (GROWTH * steps as f64) as usize;
            let (bound, cuts) = self.iterate(node, length, is_root)?;
            steps += length;
            if is_root && restart % RESTARTS_PER_PLAN == 0 && !self.is_closed(node) {
                stages.round(&node.method.bought, self.context)?;
            }
            self.report(node.bound)?;
            let best = self.context.best_value();
            (gap, stalled) = if best - bound < STALL_SHARE * gap { (best - bound, 0) } else { (gap, stalled + 1) };
            let error = (node.method.estimate(stages) - bound).abs() / (best - bound);
            if self.is_closed(node) || stalled == 0 || (error > CONVERGED[0] && stalled < PATIENCE) {
                continue;
            }
            stages.round(&node.method.bought, self.context)?;
            let edge = branching_edge(stages, &node.method);
            let is_whole = edge.is_none_or(|edge| doubt(&node.method, edge) < NEARLY_WHOLE);
            if self.context.best_value() < best || (is_whole && error > CONVERGED[1] && stalled < PATIENCE) {
                continue;
            }
            if is_whole && self.strengthen(node, &cuts)? {
                (steps, stalled, gap) = (0, 0, f64::INFINITY);
            } else if let Some(edge) = edge {
                return Some(Verdict::Branch(edge));
            } else if stalled >= 2 * PATIENCE {
                break;
            }
        }
        Some(Verdict::Unresolved)
    }

    /// So many steps, and the fixing that follows. Returns their own bound, with its cuts.
    fn iterate(&mut self, node: &mut Node, length: usize, is_root: bool) -> Option<(f64, Vec<OptimalityCut>)> {
        let (stages, phase, method) = (self.stages, Phase::start("first-order steps"), &mut node.method);
        method.run(stages, length)?;
        let (cuts, cutoff) = (method.cuts(stages)?, stages.cutoff(self.context));
        let (bound, margins) = method.fixed.tighten(stages, &cuts, cutoff);
        let edits = method.fix(stages, &cuts, &margins, cutoff - bound);
        phase.end(format_args!("bound {bound}, cutoff {cutoff}, {} free edges", method.fixed.free().count()));
        let before = node.bound;
        node.bound = if edits.is_some() { before.max(bound) } else { f64::INFINITY };
        if is_root && let Some(edits) = edits {
            self.edits = edits;
            if bound >= before {
                self.cuts.clone_from(&cuts);
            }
        }
        Some((bound, cuts))
    }

    /// At a whole first stage, gives whole trees to the scenarios whose cuts fall far short. Says whether there were any.
    fn strengthen(&mut self, node: &mut Node, cuts: &[OptimalityCut]) -> Option<bool> {
        let stages = self.stages;
        let first_stage: Vec<_> = stages
            .network
            .edges()
            .filter(|&edge| node.method.fixed.is_open[edge] && node.method.bought[edge] > 0.5)
            .collect();
        let late = stages.complete(first_stage.clone(), self.context)?;
        let least = LEAST_SHORTFALL * (self.context.best_value() - node.bound);
        let is_weak = |((cut, scenario), late): ((&OptimalityCut, &Scenario), &f64)| {
            let promised = cut.constant - first_stage.iter().map(|&edge| cut.slopes[edge]).sum::<f64>();
            scenario.probability * (late - promised) > least
        };
        node.method
            .use_trees(stages, &cuts.iter().zip(stages.scenarios).zip(late.iter()).map(is_weak).collect::<Vec<_>>())
    }
}

fn doubt(method: &Pdhg, edge: EdgeId) -> f64 {
    method.bought[edge].min(1.0 - method.bought[edge])
}

/// The free edge with the most cost in doubt.
fn branching_edge(stages: &Stages, method: &Pdhg) -> Option<EdgeId> {
    let has_few = method.fixed.free().count() <= FEW_FREE;
    let score =
        |edge: EdgeId| (doubt(method, edge) >= NEARLY_WHOLE, doubt(method, edge) * stages.network.cost(edge).low);
    let doubtful = method.fixed.free().filter(|&edge| has_few || doubt(method, edge) > WHOLE);
    doubtful.reduce(|best, edge| if score(edge) > score(best) { edge } else { best })
}
