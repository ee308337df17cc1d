//! The data of the second stage, and the checks that a problem with scenarios must pass.

use crate::base::tolerances;
use crate::model::{Interval, Network, NodeId, Subnetwork};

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
    /// A scenario; [`solve`](super::solve) checks it against the network.
    pub fn new(probability: f64, terminals: Vec<NodeId>, costs: Vec<f64>) -> Self {
        Self { probability, terminals, costs }
    }

    pub(super) fn within(&self, part: &Subnetwork) -> Self {
        Self::new(
            self.probability,
            self.terminals.iter().map(|&node| part.node_for(node)).collect(),
            self.costs.clone(),
        )
    }

    /// With the root and the other required nodes.
    pub(super) fn all_terminals(&self, network: &Network) -> impl Iterator<Item = NodeId> {
        network.required_nodes().chain(self.terminals.iter().copied())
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

/// The root, or a sentence on what is wrong.
pub fn check(network: &Network, scenarios: &[Scenario]) -> Result<NodeId, String> {
    check_probabilities(scenarios.iter().map(|scenario| scenario.probability))?;
    network.check_is_not_presolved().map_err(|error| error.to_string())?;
    if network.has_uncertain_costs() || network.nodes().any(|node| network.prize(node) != Interval::default()) {
        return Err("a problem with scenarios cannot have prizes or intervals".to_owned());
    }
    for (index, scenario) in scenarios.iter().enumerate() {
        let is_cost = |&cost: &f64| cost >= 0.0 && Interval::from(cost).checked().is_ok();
        if scenario.costs.len() != network.edge_count() || !scenario.costs.iter().all(is_cost) {
            return Err(format!(
                "scenario {} needs a cost between 0 and 1e100 for each of the {} edges",
                index + 1,
                network.edge_count()
            ));
        }
        if scenario.terminals.iter().any(|node| node.index() >= network.node_count()) {
            return Err(format!("scenario {} has a terminal that is not in the network", index + 1));
        }
    }
    match network.roots() {
        [root] => Ok(*root),
        roots => Err(format!("a problem with scenarios needs exactly one root, but this has {}", roots.len())),
    }
}
