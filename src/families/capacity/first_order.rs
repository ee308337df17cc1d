//! The linear relaxation without a simplex method: a primal-dual iteration on the flow model.
//!
//! Cut-set rows alone approach that optimum slowly. Its dual has a potential for each node and scenario, whose
//! differences along an edge add up to at most the edge's cost. The iterates only suggest such potentials: shortest
//! paths make them feasible, which gives a true bound, and their level sets are the cut sets that the optimum needs.
//! Sources: Chambolle and Pock (2011); with restarts, Applegate et al. (2021).

use super::demands::Demands;
use crate::base::Clock;
use crate::base::tolerances::ROUNDING;
use crate::graph::Dijkstra;

/// The iteration restarts from the mean of this many steps.
const EPOCH: usize = 60;
/// Flows move by this share of the step that the scales suggest, and potentials that much faster.
const PRIMAL_WEIGHT: f64 = 0.4;
const MOST_EPOCHS: usize = 60;
/// It ends once the flows cost no more than this share above the bound.
const ACCURACY: f64 = 2e-3;

pub struct Estimate {
    pub bound: f64,
    /// Nearly feasible, by edge.
    pub capacities: Vec<f64>,
    /// By scenario and node.
    pub potentials: Vec<Vec<f64>>,
}

/// Flows by edge and potentials by node, each with the scenarios side by side.
#[derive(Clone)]
struct Iterate {
    flows: Vec<f64>,
    potentials: Vec<f64>,
}

/// `design` has the capacities of a design with a positive cost, which set the scales.
pub fn relax(demands: &Demands, design: &[i64], clock: &Clock) -> Estimate {
    let (graph, count) = (&demands.graph, demands.balances.len());
    let (units, used) = (design.iter().sum::<i64>() as f64, design.iter().filter(|&&units| units > 0).count() as f64);
    let weight = PRIMAL_WEIGHT * (units / used) / (demands.cost(design) / units);
    let zero =
        Iterate { flows: vec![0.0; graph.edge_count() * count], potentials: vec![0.0; graph.node_count() * count] };
    let mut iterate = zero.clone();
    let mut best = iterate.estimate(demands);
    for _ in 0..MOST_EPOCHS.min(graph.node_count().div_ceil(4)) {
        let mut mean = zero.clone();
        for _ in (0..EPOCH).take_while(|_| !clock.expired()) {
            iterate.step(demands, weight);
            let pairs =
                mean.flows.iter_mut().zip(&iterate.flows).chain(mean.potentials.iter_mut().zip(&iterate.potentials));
            pairs.for_each(|(mean, value)| *mean += value / EPOCH as f64);
        }
        clock.spend(EPOCH * mean.flows.len());
        let estimate = mean.estimate(demands);
        let cost: f64 = estimate.capacities.iter().zip(&demands.costs).map(|(capacity, cost)| capacity * cost).sum();
        let is_accurate = (cost - estimate.bound).abs() <= ACCURACY * cost;
        best = if estimate.bound > best.bound { estimate } else { best };
        if is_accurate || clock.expired() {
            break;
        }
        iterate = mean;
    }
    best
}

impl Iterate {
    /// `weight` is the size of a flow over that of a cost.
    fn step(&mut self, demands: &Demands, weight: f64) {
        let (graph, count, step) = (&demands.graph, demands.balances.len(), weight / 2.0);
        let (mut outflows, mut moved) = (vec![0.0; self.potentials.len()], vec![0.0; count]);
        for ((flows, ends), cost) in self.flows.chunks_mut(count).zip(graph.all_ends()).zip(&demands.costs) {
            let [from, to] = ends.map(|end| end.index() * count);
            let differences = self.potentials[from..from + count].iter().zip(&self.potentials[to..to + count]);
            for ((moved, flow), (high, low)) in moved.iter_mut().zip(&*flows).zip(differences) {
                *moved = flow + step * (high - low);
            }
            let level = level(&moved, step * cost);
            for (scenario, (flow, moved)) in flows.iter_mut().zip(&moved).enumerate() {
                let old = std::mem::replace(flow, moved.min(level).max(-level));
                outflows[from + scenario] += 2.0 * *flow - old;
                outflows[to + scenario] -= 2.0 * *flow - old;
            }
        }
        for node in graph.nodes() {
            let step = 1.0 / (weight * graph.links(node).len().max(1) as f64);
            for (place, balances) in (node.index() * count..).zip(&demands.balances) {
                self.potentials[place] += step * (balances[node] as f64 - outflows[place]);
            }
        }
    }

    fn estimate(&self, demands: &Demands) -> Estimate {
        let (graph, count) = (&demands.graph, demands.balances.len());
        let potentials: Vec<Vec<_>> = (0..count)
            .map(|scenario| self.potentials.iter().skip(scenario).step_by(count).copied().collect())
            .collect();
        let difference = |own: &[f64], edge| (own[graph.ends(edge)[0]] - own[graph.ends(edge)[1]]).abs();
        let totals: Vec<f64> =
            graph.edges().map(|edge| potentials.iter().map(|own| difference(own, edge)).sum()).collect();
        let (mut bound, mut size) = (0.0, 0.0);
        for (own, balances) in potentials.iter().zip(&demands.balances) {
            // The scenario's part of an edge's cost.
            let length = |edge| match (demands.costs[edge], totals[edge]) {
                (cost, total) if total > cost => difference(own, edge) * (cost / total),
                (cost, total) => difference(own, edge) + (cost - total) / count as f64,
            };
            let lowest = own.iter().copied().fold(f64::INFINITY, f64::min);
            let search =
                Dijkstra::from_distances(own.iter().map(|potential| potential - lowest).collect(), f64::INFINITY);
            let feasible = search
                .run(f64::INFINITY, |node| graph.links(node).iter().map(|link| (link.neighbour, length(link.edge))));
            for (potential, &balance) in feasible.iter().zip(balances) {
                bound += potential * balance as f64;
                size += potential * balance.abs() as f64;
            }
        }
        let capacities =
            self.flows.chunks(count).map(|flows| flows.iter().fold(0.0, |most, flow| flow.abs().max(most)));
        Estimate {
            bound: bound - ROUNDING * graph.node_count() as f64 * size,
            capacities: capacities.collect(),
            potentials,
        }
    }
}

/// The least level from 0 up above which the sizes of the values add up to at most `allowance` (Michelot 1986).
fn level(values: &[f64], allowance: f64) -> f64 {
    let mut level = 0.0;
    loop {
        let above = values.iter().map(|value| value.abs()).filter(|&size| size > level);
        let (sum, count) = above.fold((0.0, 0.0), |(sum, count), size| (sum + size, count + 1.0));
        let next = (sum - allowance) / count;
        if count == 0.0 || next <= level {
            return level;
        }
        level = next;
    }
}
