//! Uncertainty as a list of futures, each with its probability, its terminals and its costs.

use super::NodeId;
use crate::base::tolerances;

/// One possible future.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// How likely it is.
    pub probability: f64,
    /// The nodes that must then be joined to the root.
    pub terminals: Vec<NodeId>,
    /// What each edge costs then, in the network's order.
    pub costs: Vec<f64>,
}

impl Scenario {
    /// A scenario; [`solve`](crate::stochastic::solve) checks it against the network.
    pub fn new(probability: f64, terminals: Vec<NodeId>, costs: Vec<f64>) -> Self {
        Self { probability, terminals, costs }
    }
}

pub fn check_probabilities(probabilities: impl Iterator<Item = f64> + Clone) -> Result<(), String> {
    if let Some(probability) = probabilities.clone().find(|probability| !(0.0..=1.0).contains(probability)) {
        return Err(format!("the probability {probability} is not between 0 and 1"));
    }
    match probabilities.sum::<f64>() {
        total if (total - 1.0).abs() <= tolerances::PROBABILITY_SUM * (1.0 + 1e-9) => Ok(()),
        total => Err(format!("the probabilities add up to {}, not 1", (total * 1e9).round() / 1e9)),
    }
}
