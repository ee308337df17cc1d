//! What planning for uncertainty gains: the plan for the mean scenario, and the value with perfect foresight.
//!
//! The optimum lies between the two, so they also give the search its first plan and its first bound.
//!
//! Source: Birge (1982), for the value of the stochastic solution.

use super::stages::{Stages, whole_graph};
use super::{Plan, Scenario};
use crate::base::tolerances::{ROUNDING, TIE};
use crate::model::{EdgeId, Network};
use crate::search::SearchContext;

/// The first stage that is best for the mean scenario, in which every edge has its expected late cost and a node is a
/// terminal if that is at least as likely as not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanPlan {
    /// The edges bought now, ascending.
    pub first_stage: Vec<EdgeId>,
    /// Their cost, plus the expected cost of the best recourse in the true scenarios.
    pub expected_cost: f64,
}

/// Each figure is missing if the run was stopped before it was proved.
#[derive(Default)]
pub struct Gains {
    pub mean_plan: Option<MeanPlan>,
    pub perfect_foresight: Option<f64>,
}

impl Gains {
    /// Comes before any edge is closed for the sake of a better plan. `None` if time has run out.
    pub fn find(&mut self, stages: &Stages, context: &mut SearchContext<Plan>) -> Option<()> {
        let (network, scenarios) = (stages.network, stages.scenarios);
        let mean = mean_scenario(network, scenarios);
        let price = |edge: EdgeId| network.cost(edge).low.min(mean.costs[edge]);
        let (_, mut first_stage) = stages.best_tree(whole_graph(network, &mean.terminals), price)?;
        first_stage.retain(|&edge| network.cost(edge).low < mean.costs[edge]);
        first_stage.sort_unstable();
        let late = stages.complete(first_stage.clone(), context)?;
        let now: f64 = first_stage.iter().map(|&edge| network.cost(edge).low).sum();
        self.mean_plan = Some(MeanPlan { first_stage, expected_cost: now + expected(scenarios, &late) });
        let total: f64 = scenarios.iter().map(|scenario| scenario.probability).sum();
        let solved = stages.workers.map(scenarios.iter().collect(), |scenario| {
            // Probabilities may miss 1 a little, but what is bought now is paid once.
            stages.best_tree(whole_graph(network, &scenario.terminals), |edge| {
                (network.cost(edge).low / total).min(scenario.costs[edge])
            })
        });
        let (costs, trees): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Option<_>>()?;
        context.solved += 1 + scenarios.len();
        stages.offer(trees, context);
        self.perfect_foresight = Some(expected(scenarios, &costs));
        if stages.settings.reductions {
            context.raise(expected(scenarios, &costs) * (1.0 - TIE - ROUNDING));
        }
        Some(())
    }
}

fn expected(scenarios: &[Scenario], costs: &[f64]) -> f64 {
    scenarios.iter().zip(costs).map(|(scenario, cost)| scenario.probability * cost).sum()
}

fn mean_scenario(network: &Network, scenarios: &[Scenario]) -> Scenario {
    let (mut chances, mut costs) = (vec![0.0; network.node_count()], vec![0.0; network.edge_count()]);
    for scenario in scenarios {
        let mut terminals = scenario.terminals.clone();
        terminals.sort_unstable();
        terminals.dedup();
        terminals.into_iter().for_each(|node| chances[node] += scenario.probability);
        costs.iter_mut().zip(&scenario.costs).for_each(|(sum, cost)| *sum += scenario.probability * cost);
    }
    Scenario::new(1.0, network.nodes().filter(|&node| chances[node] >= 0.5 - ROUNDING).collect(), costs)
}
