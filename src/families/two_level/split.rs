//! The ways to divide a subproblem at one node, and the choice of one by pseudo-costs.

use super::flows::Flows;
use super::problem::Problem;
use super::routes::Routes;
use crate::model::NodeId;

/// A split must take at least this much of the relaxation's point from each side.
const LEAST_SHARE: f64 = 0.02;
/// The relaxation gains most by filling each scenario with parts of upgrades, so splits on those count this much more.
const UPGRADE_PREFERENCE: f64 = 1000.0;

#[derive(Clone)]
pub struct Split {
    node: NodeId,
    /// The node is not entered by this arc, or by no other. Without one, it is never upgraded early, or never late.
    arc: Option<usize>,
    /// What each side takes from the point, times a cost that is at stake.
    stakes: [f64; 2],
}

impl Split {
    pub fn best(problem: &Problem, routes: &Routes, flows: &Flows, gains: &Gains) -> Option<Self> {
        let (arcs, mut splits) = (routes.arcs(), Vec::new());
        for arcs in arcs.chunk_by(|&first, &second| problem.arcs[first].head == problem.arcs[second].head) {
            let total = |share: &dyn Fn(usize) -> f64| arcs.iter().map(|&arc| share(arc)).sum::<f64>();
            let main = arcs
                .iter()
                .copied()
                .fold(arcs[0], |main, arc| if flows.built(arc) > flows.built(main) { arc } else { main });
            let early = total(&|arc| flows.early(arc));
            let late = |scenario| total(&|arc| flows.late(scenario, arc));
            let late = (0..problem.scenario_count()).map(late).fold(0.0, f64::max);
            let others = total(&|arc| flows.built(arc)) - flows.built(main);
            let upgrade = problem.early(main);
            for (arc, shares, cost) in [
                (None, [early, late], upgrade),
                (Some(main), [flows.built(main), others], problem.secondary(main) + upgrade * (early + late).min(1.0)),
            ] {
                let split = Self { node: problem.arcs[main].head, arc, stakes: shares.map(|share| share * cost) };
                splits.extend(shares.iter().all(|&share| share >= LEAST_SHARE).then_some(split));
            }
        }
        splits.into_iter().min_by(|first, second| gains.score(second).total_cmp(&gains.score(first)))
    }

    pub fn apply(&self, side: usize, problem: &Problem, routes: &mut Routes) {
        let entering = problem.graph.arcs_into(self.node);
        let is_forbidden = |layer: usize, arc: usize| match self.arc {
            None if side == 0 => layer == problem.early_layer(),
            None => layer < problem.scenario_count(),
            Some(main) => (arc == main) == (side == 0),
        };
        for leg in routes.all.iter_mut().flat_map(|route| &mut route.legs) {
            leg.arcs.retain(|&arc| !(entering.contains(&arc) && is_forbidden(leg.layers[0], arc)));
        }
    }

    fn kind(&self) -> usize {
        usize::from(self.arc.is_some())
    }
}

/// What splits have gained and staked in all, by kind and side: for each node, and last for all together.
pub struct Gains(Vec<[[[f64; 2]; 2]; 2]>);

impl Gains {
    pub fn new(problem: &Problem) -> Self {
        Self(vec![Default::default(); problem.graph.node_count() + 1])
    }

    pub fn record(&mut self, split: &Split, side: usize, gain: f64) {
        for place in [split.node.index(), self.0.len() - 1] {
            let [gained, staked] = &mut self.0[place][split.kind()][side];
            (*gained, *staked) = (*gained + gain, *staked + split.stakes[side]);
        }
    }

    /// The product of the gains to expect. The mean of all nodes counts as one more try, and starts out hopeful.
    fn score(&self, split: &Split) -> f64 {
        let expected = |side: usize| {
            let stake = split.stakes[side];
            let rate = |place: usize, prior: f64| {
                let [gained, staked] = self.0[place][split.kind()][side];
                (gained + prior * stake) / (staked + stake).max(f64::MIN_POSITIVE)
            };
            stake * rate(split.node.index(), rate(self.0.len() - 1, 1.0))
        };
        expected(0) * expected(1) * if split.arc.is_none() { UPGRADE_PREFERENCE } else { 1.0 }
    }
}
