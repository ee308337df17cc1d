//! The linear relaxation of the whole problem, by a first-order method.
//!
//! At the best prices a scenario has a great many equally good trees, and the simplex method spends
//! its time among them. The primal-dual hybrid gradient method (PDHG) is not slowed by ties. It need not converge:
//! each scenario's iterate is turned into a true cut, and the bound comes from those.
//!
//! Source: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024).

use super::Plan;
use super::flows::{Flows, HalpernWeights, Point};
use super::footprint::has_room_for_flows;
use super::lagrangian::{OptimalityCut, bound_and_fix};
use super::stages::Stages;
use crate::model::EdgeId;
use crate::search::SearchContext;

/// Steps between two evaluations of the bound.
const ROUND: usize = 100;
const MOST_ROUNDS: usize = 1000;
/// The method ends once this many restarts in a row have left the gap as it was.
const STALLED_RESTARTS: usize = 3;
/// With this few edges open, and once the gap is this small, the simplex method finishes sooner.
const FEW_EDGES: usize = 30;
const HANDOVER_GAP: f64 = 2e-4;
/// The first guess at the duals' scale, as a share of the objective.
const FIRST_WEIGHT: f64 = 0.05;
/// Above this many flows it would take too much memory.
const MOST_FLOWS: usize = 30_000_000;
/// Scenarios go to the workers in batches of about this many flows.
const BATCH_FLOWS: usize = 40_000;
pub(super) const PLAIN: HalpernWeights = HalpernWeights([1.0, 0.0, 0.0]);

#[derive(Clone)]
pub(super) struct Iterate {
    bought: Vec<f64>,
    points: Vec<Point>,
}

pub(super) struct Pdhg {
    flows: Vec<Flows>,
    /// The primal weight: the ratio of the duals' scale to the primals'.
    weight: f64,
}

/// Raises the bound, finds plans and closes edges. Returns the best cuts if there are any, with the
/// first stage that goes with them; `None` if the work is over.
pub fn relax(stages: &mut Stages, context: &mut SearchContext<Plan>) -> Option<(Vec<OptimalityCut>, Vec<f64>)> {
    let flow_count = stages.reduced_graphs.iter().map(Flows::size_for).sum::<usize>();
    if stages.open_count() <= FEW_EDGES || flow_count > MOST_FLOWS || !has_room_for_flows(flow_count) {
        return Some((Vec::new(), vec![0.0; stages.network.edge_count()]));
    }
    iterate(stages, context)
}

/// [`relax`], whatever the size of the problem.
pub(super) fn iterate(
    stages: &mut Stages,
    context: &mut SearchContext<Plan>,
) -> Option<(Vec<OptimalityCut>, Vec<f64>)> {
    let (mut method, mut current) = Pdhg::start(stages, FIRST_WEIGHT * context.best_value());
    let mut best = (f64::NEG_INFINITY, Vec::new(), current.bought.clone());
    let (mut anchor, mut age, mut first_residual, mut stalled, mut gap) =
        (current.clone(), 0, f64::INFINITY, 0, f64::INFINITY);
    for round in 1..=MOST_ROUNDS {
        for _ in 0..ROUND {
            age += 1;
            let share = age as f64 / (age + 1) as f64;
            method.step(stages, &mut current, &anchor, HalpernWeights([2.0 * share, -share, 1.0 - share]));
            if stages.clock.expired() {
                return None;
            }
        }
        let mut stepped = current.clone();
        method.step(stages, &mut stepped, &anchor, PLAIN);
        let cuts = method.cuts(&stepped);
        let bound = bound_and_fix(stages, &cuts, context);
        if stages.is_done(bound, context) {
            return None;
        }
        if bound > best.0 {
            best = (bound, cuts, stepped.bought.clone());
        }
        let [primal, dual] = distances(stages, &current, &stepped);
        let residual = (method.weight * primal * primal + dual * dual / method.weight).sqrt();
        first_residual = if age == ROUND { residual } else { first_residual };
        if residual <= 0.2 * first_residual || 3 * age >= round * ROUND {
            let [primal, dual] = distances(stages, &anchor, &stepped);
            if (dual / primal).is_normal() {
                method.weight = (method.weight * dual / primal).sqrt();
            }
            for threshold in [0.3, 0.6] {
                stages.complete(
                    stages.network.edges().filter(|&edge| stepped.bought[edge] > threshold).collect(),
                    context,
                )?;
            }
            (current, anchor, age) = (stepped.clone(), stepped, 0);
            let last_gap = std::mem::replace(&mut gap, context.best_value() - best.0);
            stalled = if gap > 0.95 * last_gap && bound > best.0 - 0.1 * gap { stalled + 1 } else { 0 };
            if stalled >= STALLED_RESTARTS {
                break;
            }
        }
        let is_near = context.best_value() - best.0 <= HANDOVER_GAP * context.best_value();
        if is_near && stages.open_count() <= FEW_EDGES {
            break;
        }
    }
    (!stages.is_done(best.0, context)).then_some((best.1, best.2))
}

impl Pdhg {
    pub(super) fn start(stages: &Stages, weight: f64) -> (Self, Iterate) {
        let flows: Vec<_> = (0..stages.scenarios.len()).map(|index| Flows::new(stages, index)).collect();
        let points = flows.iter().map(Flows::start).collect();
        (Self { flows, weight }, Iterate { bought: vec![0.0; stages.network.edge_count()], points })
    }

    /// Each scenario's cut, which holds for any iterate.
    pub(super) fn cuts(&self, iterate: &Iterate) -> Vec<OptimalityCut> {
        self.flows.iter().zip(&iterate.points).map(|(flows, point)| flows.cut(point, iterate.bought.len())).collect()
    }

    pub(super) fn step(&mut self, stages: &Stages, iterate: &mut Iterate, anchor: &Iterate, weights: HalpernWeights) {
        let mut gradient: Vec<_> = stages.network.edges().map(|edge| stages.network.cost(edge).low).collect();
        for ((scenario, flows), point) in stages.scenarios.iter().zip(&self.flows).zip(&iterate.points) {
            flows
                .links
                .iter()
                .zip(&point.prices)
                .for_each(|(link, price)| gradient[link.edge] -= scenario.probability * price);
        }
        let reflect = |edge: EdgeId| {
            let stepped =
                (iterate.bought[edge] - gradient[edge] / self.weight).clamp(0.0, f64::from(stages.is_open[edge]));
            weights.apply(&mut iterate.bought[edge], stepped, anchor.bought[edge])
        };
        let bought: Vec<_> = stages.network.edges().map(reflect).collect();
        let batch = (BATCH_FLOWS * self.flows.len() / (1 + self.flows.iter().map(Flows::size).sum::<usize>())).max(1);
        let jobs = self
            .flows
            .chunks_mut(batch)
            .zip(iterate.points.chunks_mut(batch))
            .zip(anchor.points.chunks(batch))
            .collect();
        stages.workers.map(jobs, |((flows, points), anchors): ((&mut [Flows], &mut [Point]), &[Point])| {
            flows
                .iter_mut()
                .zip(points)
                .zip(anchors)
                .for_each(|((flows, point), anchor)| flows.step(point, anchor, &bought, self.weight, weights));
        });
    }
}

/// How far apart two iterates are: primal, then dual.
fn distances(stages: &Stages, first: &Iterate, second: &Iterate) -> [f64; 2] {
    let mut squares =
        [first.bought.iter().zip(&second.bought).map(|(first, second)| (first - second).powi(2)).sum(), 0.0];
    for ((scenario, first), second) in stages.scenarios.iter().zip(&first.points).zip(&second.points) {
        squares.iter_mut().zip(first.distances(second)).for_each(|(sum, part)| *sum += scenario.probability * part);
    }
    squares.map(f64::sqrt)
}
