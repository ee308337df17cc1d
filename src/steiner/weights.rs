//! The costs and prizes of one scenario.

use crate::model::{NodeId, Tree};

/// One ordinary problem on a reduced graph.
///
/// A tree is worth `offset`, plus its edges' costs, plus the positive prizes outside it, plus the
/// magnitudes of the negative prizes inside it. A required node has an infinite prize.
#[derive(Clone, Debug)]
pub struct Weights {
    pub cost: Vec<f64>,
    pub prize: Vec<f64>,
    pub offset: f64,
}

impl Weights {
    pub fn value(&self, tree: &Tree) -> f64 {
        let inside = tree.membership(self.prize.len());
        let nodes: f64 =
            self.prize.iter().zip(inside).map(|(&prize, inside)| if inside { -prize } else { prize }.max(0.0)).sum();
        self.offset + nodes + tree.edges.iter().map(|&edge| self.cost[edge]).sum::<f64>()
    }

    /// These weights plus `factor` times others on the same reduced graph; neither has negative prizes.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        let add = |own: &[f64], others: &[f64]| {
            own.iter()
                .zip(others)
                .map(|(&own, other)| if own.is_finite() { own + factor * other } else { own })
                .collect()
        };
        Self {
            cost: add(&self.cost, &other.cost),
            prize: add(&self.prize, &other.prize),
            offset: self.offset + factor * other.offset,
        }
    }

    #[inline]
    pub fn is_required(&self, node: NodeId) -> bool {
        self.prize[node] == f64::INFINITY
    }

    /// What passing through a node costs.
    #[inline]
    pub fn toll(&self, node: NodeId) -> f64 {
        (-self.prize[node]).max(0.0)
    }
}
