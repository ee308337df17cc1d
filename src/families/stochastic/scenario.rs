//! The checks that a problem with scenarios must pass, and what the methods ask of a scenario.

use crate::model::{Interval, Network, NodeId, Scenario, Subnetwork, check_probabilities};

impl Scenario {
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

/// The root, or a sentence on what is wrong.
pub fn check(network: &Network, scenarios: &[Scenario]) -> Result<NodeId, String> {
    check_probabilities(scenarios.iter().map(|scenario| scenario.probability))?;
    network.check_is_plain("the stochastic model").map_err(|error| error.to_string())?;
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
