//! The problem as both methods see it, and the plans that they both look for.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Plan, Scenario};
use crate::model::{Clock, EdgeId, Network, NodeId, Workers};
use crate::nominal::{Kernel, NodePrice, Remnant, Settings, Slot, Weights, reduce};
use crate::robust::{Candidate, Goal, Scout};

pub struct Stages<'a> {
    pub network: &'a Network,
    pub scenarios: &'a [Scenario],
    /// For each scenario: what is left for every first stage that is still possible.
    pub remnants: Vec<Remnant>,
    /// For each edge, whether a better plan than the incumbent might buy it now.
    pub is_open: Vec<bool>,
    pub settings: Settings,
    pub clock: &'a Clock,
    pub workers: Workers,
    root: NodeId,
    /// Lower bounds on each scenario's late cost, exact within the tie, for the first stages tried.
    tried: Mutex<HashMap<Vec<EdgeId>, Arc<[f64]>>>,
}

impl<'a> Stages<'a> {
    pub fn new(
        network: &'a Network,
        scenarios: &'a [Scenario],
        root: NodeId,
        settings: Settings,
        goal: &Goal<'a>,
    ) -> Self {
        let whole = Remnant::new(network);
        let remnant = |scenario: &Scenario| {
            let mut remnant = whole.clone();
            scenario.terminals.iter().for_each(|&node| remnant.prize[node] = f64::INFINITY.into());
            remnant
        };
        // An edge that is no dearer late, on average, can wait in every scenario at no loss.
        let late =
            |edge: EdgeId| scenarios.iter().map(|scenario| scenario.probability * scenario.costs[edge]).sum::<f64>();
        let is_open = network.edges().map(|edge| network.cost(edge).low < late(edge)).collect();
        let (remnants, workers) = (scenarios.iter().map(remnant).collect(), Workers::new(goal.threads));
        let mut stages = Self {
            network,
            scenarios,
            remnants,
            is_open,
            settings,
            clock: goal.clock,
            workers,
            root,
            tried: Mutex::default(),
        };
        stages.reduce();
        stages
    }

    /// An open edge costs a scenario anything from nothing to its late price, so the interval tests apply.
    pub fn reduce(&mut self) {
        let jobs: Vec<_> = self.remnants.iter_mut().zip(self.scenarios).collect();
        self.workers.map(jobs, |(remnant, scenario)| {
            let (worst, best) = (
                weigh(remnant, |edge| scenario.costs[edge]),
                weigh(remnant, |edge| if self.is_open[edge] { 0.0 } else { scenario.costs[edge] }),
            );
            remnant.set_ranges(&worst, &best);
            if self.settings.reductions {
                reduce::quickly(remnant, self.clock);
                reduce::thoroughly(remnant, self.clock);
            }
        });
    }

    /// The root within a scenario's remnant.
    pub fn root_of(&self, remnant: &Remnant) -> Option<NodeId> {
        match remnant.members.slot_of(self.root) {
            Some(Slot::Node(node)) => Some(node),
            _ => None,
        }
    }

    /// Records the best plan around these trees, and returns its first stage.
    pub fn offer(&self, trees: Vec<Vec<EdgeId>>, scout: &mut Scout<Plan>) -> Vec<EdgeId> {
        let plan = Plan::around(self.network, self.scenarios, trees);
        let (first_stage, value) = (plan.first_stage.clone(), plan.expected_cost(self.scenarios));
        if value < scout.best_value() {
            scout.record(Candidate::certain(plan, value));
        }
        first_stage
    }

    /// Solves every scenario exactly after `first_stage`, then tries the first stage that suits those
    /// trees, and so on. Returns the late costs after `first_stage`, or `None` if time ran out.
    pub fn complete(&self, first_stage: Vec<EdgeId>, scout: &mut Scout<Plan>) -> Option<Arc<[f64]>> {
        let mut tried = self.tried.lock().unwrap_or_else(PoisonError::into_inner);
        let mut next = first_stage.clone();
        while !tried.contains_key(&next) {
            let solved = self.workers.map((0..self.scenarios.len()).collect(), |index| {
                let late = |edge: EdgeId| {
                    if next.binary_search(&edge).is_ok() { 0.0 } else { self.scenarios[index].costs[edge] }
                };
                let settings = Settings { reductions: true, ..self.settings };
                let tree = Kernel::new(settings, self.clock).solve(
                    self.remnants[index].clone(),
                    &|remnant| weigh(remnant, late),
                    &|tree| tree.edges.iter().map(|&edge| late(edge)).sum(),
                )?;
                Some((tree.edges.iter().map(|&edge| late(edge)).sum::<f64>(), tree.edges))
            });
            let (costs, trees): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Option<_>>()?;
            scout.solved += costs.len();
            let following = self.offer(trees, scout).into_iter().filter(|&edge| self.is_open[edge]).collect();
            tried.insert(std::mem::replace(&mut next, following), costs.into());
        }
        tried.get(&first_stage).cloned()
    }
}

pub fn weigh(remnant: &Remnant, cost: impl Fn(EdgeId) -> f64) -> Weights {
    remnant.weigh(cost, |_| NodePrice::default())
}
