//! A solution: what each period builds, with its audit.

use super::Horizon;
use super::flat_problem::FlatProblem;
use super::schedule::Schedule;
use crate::graph::DisjointSets;
use crate::model::{EdgeId, Network, NodeId, within_limit, worst_case};
use crate::search::{Candidate, SearchContext};

/// What to build in each period.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The periods in order.
    pub periods: Vec<Period>,
}

/// One period of a plan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Period {
    /// The edges built, ascending.
    pub edges: Vec<EdgeId>,
    /// The nodes connected, ascending. The first period has the roots, or the starting node.
    pub nodes: Vec<NodeId>,
    /// The length built.
    pub length: f64,
    /// The cost of building.
    pub spending: f64,
    /// What all connected nodes earn in this period.
    pub earnings: f64,
    /// What the worst overruns add to the spending.
    pub protection: f64,
    /// What a unit of this period's money counts in the objective.
    pub discount_factor: f64,
}

impl Default for Period {
    fn default() -> Self {
        let (edges, nodes) = Default::default();
        Self { edges, nodes, length: 0.0, spending: 0.0, earnings: 0.0, protection: 0.0, discount_factor: 1.0 }
    }
}

impl Period {
    fn worst_spending(&self) -> f64 {
        self.spending + self.protection
    }
}

impl Plan {
    /// All earnings less all spending and protection, discounted.
    pub fn net_worth(&self) -> f64 {
        self.periods.iter().map(|period| period.discount_factor * (period.earnings - period.worst_spending())).sum()
    }

    pub(super) fn new(problem: &FlatProblem, schedule: &Schedule) -> Self {
        let (network, horizon) = (problem.network, problem.horizon);
        let mut periods = vec![Period::default(); problem.periods];
        periods[0].nodes = if network.roots().is_empty() { vec![schedule.start] } else { network.roots().to_vec() };
        for step in &schedule.steps {
            periods[step.period].nodes.push(step.node);
            periods[step.period].edges.push(problem.original[step.edge]);
        }
        let mut connected = Vec::new();
        for (index, period) in periods.iter_mut().enumerate() {
            period.nodes.sort_unstable();
            period.edges.sort_unstable();
            connected.extend_from_slice(&period.nodes);
            period.length = period.edges.iter().fold(0.0, |sum, &edge| sum + horizon.length(network, edge));
            period.spending = period.edges.iter().fold(0.0, |sum, &edge| sum + horizon.cost(network, edge, index));
            let deviations = period.edges.iter().map(|&edge| (edge, network.cost(edge).deviation()));
            period.protection = worst_case(deviations, horizon.gamma).iter().fold(0.0, |sum, taken| sum + taken.1);
            period.discount_factor = horizon.discount(index);
            period.earnings = connected.iter().fold(0.0, |sum, &node| sum + horizon.prize(network, node, index));
        }
        Self { periods }
    }

    /// Records the schedule's plan, if it is valid and better.
    pub(super) fn offer(problem: &FlatProblem, schedule: &Schedule, context: &mut SearchContext<Self>) {
        let plan = Self::new(problem, schedule);
        if let Some(value) =
            plan.audit(problem.network, problem.horizon).ok().filter(|&value| value < context.best_value())
        {
            context.record(Candidate { solution: plan, value });
        }
    }

    /// The objective, if the plan is connected after every period and within all limits.
    pub(super) fn audit(&self, network: &Network, horizon: &Horizon) -> Result<f64, String> {
        let (mut components, mut connected) =
            (DisjointSets::new(network.node_count()), vec![false; network.node_count()]);
        network.roots().windows(2).for_each(|pair| _ = components.merge(pair[0].index(), pair[1].index()));
        let (anchor, mut objective) = (self.periods[0].nodes[0].index(), 0.0);
        for (index, period) in self.periods.iter().enumerate() {
            period.nodes.iter().for_each(|&node| connected[node] = true);
            let joins = |[source, target]: [NodeId; 2]| {
                connected[source] && connected[target] && components.merge(source.index(), target.index())
            };
            if !period.edges.iter().map(|&edge| network.ends(edge)).all(joins)
                || period.nodes.iter().any(|node| components.find(node.index()) != components.find(anchor))
            {
                return Err(format!("the network is not a tree after period {}", index + 1));
            }
            let missed =
                network.nodes().filter(|&node| !connected[node]).map(|node| horizon.prize(network, node, index));
            objective += period.discount_factor * (period.worst_spending() + missed.sum::<f64>());
        }
        let is_short = self
            .periods
            .iter()
            .zip(&horizon.length_limits)
            .all(|(period, &limit)| period.length <= within_limit(limit));
        let is_cheap = horizon.budgets.iter().all(|(range, budget)| {
            self.periods[range.start() - 1..*range.end()].iter().map(Period::worst_spending).sum::<f64>()
                <= within_limit(*budget)
        });
        if is_short && is_cheap && network.required_nodes().all(|node| connected[node]) {
            Ok(objective)
        } else {
            Err("the plan breaks a limit or misses a required node".to_owned())
        }
    }
}
