//! The costs and prizes of one scenario.

use crate::base::tolerances::{DOMINANCE, STEP_ROUNDING};
use crate::model::{NodeId, Tree};

/// Weights have a unit if they add up to at most so many, and their remainders to at most this share.
const MOST_UNITS: f64 = 1e7;
const MOST_REMAINDERS: f64 = 0.06;
/// The least weight is at most so many units.
const MOST_DIVISOR: u8 = 4;
/// A weight within this share of a multiple counts as one.
const NEAR_MULTIPLE: f64 = 1e-4;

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

    /// By how much the prizes of a tree that is worth `value` exceed its costs, less any rounding. Infinite if a node is
    /// required.
    pub fn gain(&self, value: f64) -> f64 {
        (self.offset + self.prize.iter().map(|prize| prize.max(0.0)).sum::<f64>()) * (1.0 - DOMINANCE) - value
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

    /// The positive weights that a tree may pay.
    pub fn terms(&self) -> impl Iterator<Item = f64> + Clone {
        self.cost.iter().chain(&self.prize).copied().filter(|&weight| weight > 0.0 && weight.is_finite())
    }

    /// A unit that the weights are nearly multiples of, though not exactly.
    pub fn unit(&self) -> Option<f64> {
        let (least, total) = (self.terms().reduce(f64::min)?, self.terms().sum::<f64>());
        // The least weight has a remainder too, which would put others just below a multiple.
        let lowered = |unit: f64| {
            let own_units = self.terms().map(|weight| weight / (weight / unit).round());
            own_units.filter(|&own| own > (1.0 - NEAR_MULTIPLE) * unit).fold(unit, f64::min)
        };
        let units = (1..=MOST_DIVISOR).map(|divisor| least / f64::from(divisor));
        let (unit, remainders) = units
            .filter(|&unit| total <= MOST_UNITS * unit)
            .map(lowered)
            .map(|unit| (unit, total - self.rounded_down(unit).terms().sum::<f64>()))
            .find(|&(_, remainders)| remainders <= MOST_REMAINDERS * total)?;
        (remainders > DOMINANCE * total).then_some(unit)
    }

    /// Each weight, which must not be negative, without its remainder. A multiple stays one despite rounding.
    pub fn rounded_down(&self, unit: f64) -> Self {
        let round = |weights: &[f64]| {
            weights.iter().map(|weight| unit * (weight / unit * (1.0 + STEP_ROUNDING)).floor()).collect()
        };
        Self { cost: round(&self.cost), prize: round(&self.prize), offset: self.offset }
    }

    /// Nodes join an edge only if it costs more than they bring, so a negative cost is rounding.
    pub fn floored(mut self) -> Self {
        self.cost.iter_mut().for_each(|cost| *cost = cost.max(0.0));
        self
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
