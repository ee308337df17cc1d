//! The multipliers of the Lagrangian bound, moved by projected subgradient steps with momentum.
//!
//! A multiplier is the price that one scenario pays for one edge.

use super::stages::Stages;
use crate::model::EdgeId;

/// How much of the previous direction each step keeps.
const MOMENTUM: f64 = 0.7;
const BISECTIONS: usize = 12;
/// Edges go to the workers in batches of about this many prices.
const BATCH_PRICES: usize = 4000;

pub struct Multipliers {
    /// By scenario, then by edge.
    pub values: Vec<Vec<f64>>,
    /// How much each scenario has used each edge of late, from 0 to 1.
    usage: Vec<Vec<f64>>,
}

impl Multipliers {
    pub fn new(stages: &Stages) -> Self {
        let zeros = vec![0.0; stages.network.edge_count()];
        Self {
            values: stages.scenarios.iter().map(|scenario| scenario.costs.clone()).collect(),
            usage: vec![zeros; stages.scenarios.len()],
        }
    }

    pub fn observe(&mut self, trees: &[Vec<EdgeId>]) {
        for (tree, usage) in trees.iter().zip(&mut self.usage) {
            usage.iter_mut().for_each(|part| *part *= MOMENTUM);
            tree.iter().for_each(|&edge| usage[edge] += 1.0 - MOMENTUM);
        }
    }

    /// Raises the prices of the edges that a scenario uses and lowers the others, by `step`
    /// times their cost now. Together the scenarios pay an edge's cost now.
    pub fn advance(&mut self, stages: &Stages, step: f64) {
        let edges: Vec<_> = stages.network.edges().collect();
        let batches = edges.chunks(BATCH_PRICES.div_ceil(self.values.len())).collect();
        let moved = stages
            .workers
            .map(batches, |batch| batch.iter().map(|&edge| self.moved(stages, edge, step)).collect::<Vec<_>>());
        for (edge, prices) in moved.into_iter().flatten().enumerate() {
            self.values.iter_mut().zip(prices).for_each(|(values, price)| values[edge] = price);
        }
    }

    /// The edge's next price in each scenario.
    fn moved(&self, stages: &Stages, edge: EdgeId, step: f64) -> Vec<f64> {
        let (scenarios, cost) = (stages.scenarios, stages.network.cost(edge).low);
        let late: Vec<_> = scenarios.iter().map(|scenario| scenario.costs[edge]).collect();
        if !stages.is_open[edge] {
            return late;
        }
        let wished: Vec<_> = self
            .values
            .iter()
            .zip(&self.usage)
            .map(|(values, usage)| values[edge] + step * cost * usage[edge])
            .collect();
        let prices =
            |shift: f64| wished.iter().zip(&late).map(move |(wished, &late)| (wished - shift).clamp(0.0, late));
        // Bisection for the shift at which the scenarios pay the cost.
        let (mut low, mut high) = (-cost, wished.iter().copied().fold(0.0, f64::max));
        for _ in 0..BISECTIONS {
            let paid: f64 = scenarios
                .iter()
                .zip(prices(low.midpoint(high)))
                .map(|(scenario, price)| scenario.probability * price)
                .sum();
            *if paid > cost { &mut low } else { &mut high } = low.midpoint(high);
        }
        prices(high).collect()
    }
}
