//! A solution: the first stage and the recourse of each scenario, with its audit.

use super::{MeanPlan, Scenario};
use crate::graph::DisjointSets;
use crate::model::{EdgeId, Network, NodeId};
use crate::steiner::heuristics::joining;

/// What to buy now, and what in each scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The edges bought now, ascending.
    pub first_stage: Vec<EdgeId>,
    /// What they cost.
    pub first_stage_cost: f64,
    /// By scenario.
    pub recourse: Vec<Recourse>,
    /// For comparison, the plan for the mean scenario. `None` if the run was stopped before it was known.
    pub mean_plan: Option<MeanPlan>,
    /// For comparison, the expected cost if the scenario were known at once. `None` likewise.
    pub perfect_foresight: Option<f64>,
}

/// What one scenario buys late.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recourse {
    /// The extra edges, ascending.
    pub edges: Vec<EdgeId>,
    /// What they cost in that scenario.
    pub cost: f64,
}

impl Plan {
    /// The best plan in which each scenario uses the given edges: an edge is bought now if that is
    /// cheaper than the expected cost of buying it late.
    pub(super) fn around(network: &Network, scenarios: &[Scenario], trees: Vec<Vec<EdgeId>>) -> Self {
        let mut expected = vec![0.0; network.edge_count()];
        for (scenario, tree) in scenarios.iter().zip(&trees) {
            tree.iter().for_each(|&edge| expected[edge] += scenario.probability * scenario.costs[edge]);
        }
        let is_early = |edge: EdgeId| network.cost(edge).low < expected[edge];
        let first_stage: Vec<_> = network.edges().filter(|&edge| is_early(edge)).collect();
        let recourse = |(scenario, mut edges): (&Scenario, Vec<EdgeId>)| {
            edges.retain(|&edge| !is_early(edge));
            edges.sort_unstable();
            Recourse { cost: edges.iter().fold(0.0, |sum, &edge| sum + scenario.costs[edge]), edges }
        };
        let first_stage_cost = first_stage.iter().fold(0.0, |sum, &edge| sum + network.cost(edge).low);
        let recourse = scenarios.iter().zip(trees).map(recourse).collect();
        Self { first_stage, first_stage_cost, recourse, mean_plan: None, perfect_foresight: None }
    }

    pub(super) fn without_search(network: &Network, scenarios: &[Scenario]) -> Self {
        let tree = |scenario: &Scenario| joining(network, &scenario.all_terminals(network).collect::<Vec<_>>()).edges;
        Self::around(network, scenarios, scenarios.iter().map(tree).collect())
    }

    pub(super) fn expected_cost(&self, scenarios: &[Scenario]) -> f64 {
        self.first_stage_cost
            + scenarios
                .iter()
                .zip(&self.recourse)
                .map(|(scenario, recourse)| scenario.probability * recourse.cost)
                .sum::<f64>()
    }

    /// The expected cost, if every scenario's terminals reach the root.
    pub(super) fn audit(&self, network: &Network, scenarios: &[Scenario], root: NodeId) -> Result<f64, String> {
        for (index, (scenario, recourse)) in scenarios.iter().zip(&self.recourse).enumerate() {
            let mut components = DisjointSets::new(network.node_count());
            for [source, target] in self.first_stage.iter().chain(&recourse.edges).map(|&edge| network.ends(edge)) {
                components.merge(source.index(), target.index());
            }
            if scenario
                .all_terminals(network)
                .any(|node| components.find(node.index()) != components.find(root.index()))
            {
                return Err(format!("the plan leaves a terminal of scenario {} unconnected", index + 1));
            }
        }
        Ok(self.expected_cost(scenarios))
    }
}
