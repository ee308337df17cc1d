//! The multipliers of the Lagrangian bound, moved by projected subgradient steps with momentum.
//!
//! A multiplier is the price that one scenario pays for one edge.

use super::stages::Stages;
use crate::model::EdgeId;

/// How much of the previous direction each step keeps.
const MOMENTUM: f64 = 0.7;

pub struct Multipliers {
    /// By scenario, then by edge.
    pub values: Vec<Vec<f64>>,
    /// How much each scenario has used each edge of late, from 0 to 1.
    usage: Vec<Vec<f64>>,
    mean_usage: Vec<f64>,
}

impl Multipliers {
    pub fn new(stages: &Stages) -> Self {
        let zeros = vec![0.0; stages.network.edge_count()];
        Self {
            values: stages.scenarios.iter().map(|scenario| scenario.costs.clone()).collect(),
            usage: vec![zeros.clone(); stages.scenarios.len()],
            mean_usage: zeros,
        }
    }

    pub fn observe(&mut self, stages: &Stages, trees: &[Vec<EdgeId>]) {
        self.mean_usage.fill(0.0);
        for ((scenario, tree), usage) in stages.scenarios.iter().zip(trees).zip(&mut self.usage) {
            usage.iter_mut().for_each(|part| *part *= MOMENTUM);
            tree.iter().for_each(|&edge| usage[edge] += 1.0 - MOMENTUM);
            self.mean_usage.iter_mut().zip(usage.iter()).for_each(|(mean, part)| *mean += scenario.probability * part);
        }
    }

    /// The open edges that more than this share of the scenarios use.
    pub fn rounded_usage(&self, stages: &Stages, share: f64) -> Vec<EdgeId> {
        stages.network.edges().filter(|&edge| stages.is_open[edge] && self.mean_usage[edge] > share).collect()
    }

    /// Raises the prices of the edges that a scenario uses and lowers the others, by `step`
    /// times their cost now. Together the scenarios pay an edge's cost now.
    pub fn advance(&mut self, stages: &Stages, step: f64) {
        let (network, scenarios) = (stages.network, stages.scenarios);
        for edge in network.edges() {
            let cost = network.cost(edge).low;
            let wished: Vec<_> = (0..scenarios.len())
                .map(|index| self.values[index][edge] + step * cost * self.usage[index][edge])
                .collect();
            let price = |index: usize, shift: f64| (wished[index] - shift).clamp(0.0, scenarios[index].costs[edge]);
            // Bisection for the shift at which the scenarios pay the cost.
            let (mut low, mut high) = (-cost, wished.iter().copied().fold(0.0, f64::max));
            for _ in 0..if stages.is_open[edge] { 12 } else { 0 } {
                let paid: f64 = scenarios
                    .iter()
                    .enumerate()
                    .map(|(index, scenario)| scenario.probability * price(index, low.midpoint(high)))
                    .sum();
                *if paid > cost { &mut low } else { &mut high } = low.midpoint(high);
            }
            for (index, values) in self.values.iter_mut().enumerate() {
                values[edge] = if stages.is_open[edge] { price(index, high) } else { scenarios[index].costs[edge] };
            }
        }
    }
}
