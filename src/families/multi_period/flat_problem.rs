//! The problem in flat arrays, with all roots merged into one node.

use std::ops::Range;

use super::Horizon;
use super::schedule::Schedule;
use crate::graph::Graph;
use crate::model::{EdgeId, Network, NodeId, within_limit};

pub struct FlatProblem<'a> {
    pub network: &'a Network,
    pub horizon: &'a Horizon,
    pub periods: usize,
    /// It has the network's nodes. Roots other than `root` are left without edges or prizes.
    pub graph: Graph,
    /// For each edge of `graph`, the network's.
    pub original: Vec<EdgeId>,
    pub root: Option<NodeId>,
    pub required: Vec<bool>,
    pub lengths: Vec<f64>,
    /// By period.
    pub costs: Vec<Vec<f64>>,
    pub prizes: Vec<Vec<f64>>,
    /// By period, and one more of zeros: what a node earns in all if it is connected then.
    pub earnings: Vec<Vec<f64>>,
    /// The limits, with their tolerance; infinite where there is none.
    pub length_limits: Vec<f64>,
    pub budgets: Vec<(Range<usize>, f64)>,
}

impl<'a> FlatProblem<'a> {
    pub fn new(network: &'a Network, horizon: &'a Horizon) -> Self {
        let (periods, root) = (horizon.periods, network.roots().first().copied());
        let merged = |node: NodeId| root.filter(|_| network.is_root(node)).unwrap_or(node);
        let is_useful = |edge: EdgeId| {
            merged(network.ends(edge)[0]) != merged(network.ends(edge)[1])
                && (0..periods).any(|period| horizon.fits(network, edge, period))
        };
        let original: Vec<_> = network.edges().filter(|&edge| is_useful(edge)).collect();
        let prize = |node: NodeId, period: usize| {
            if network.is_root(node) { 0.0 } else { horizon.prize(network, node, period) }
        };
        let prizes: Vec<Vec<_>> =
            (0..periods).map(|period| network.nodes().map(|node| prize(node, period)).collect()).collect();
        let mut earnings = vec![vec![0.0; network.node_count()]; periods + 1];
        for period in (0..periods).rev() {
            earnings[period] =
                earnings[period + 1].iter().zip(&prizes[period]).map(|(later, now)| later + now).collect();
        }
        Self {
            graph: Graph::new(
                network.node_count(),
                original.iter().map(|&edge| network.ends(edge).map(merged)).collect(),
            ),
            required: network.nodes().map(|node| network.is_required(node) && merged(node) == node).collect(),
            lengths: original.iter().map(|&edge| horizon.length(network, edge)).collect(),
            costs: (0..periods)
                .map(|period| original.iter().map(|&edge| horizon.cost(network, edge, period)).collect())
                .collect(),
            length_limits: (0..periods)
                .map(|period| horizon.length_limits.get(period).map_or(f64::INFINITY, |&limit| within_limit(limit)))
                .collect(),
            budgets: horizon
                .budgets
                .iter()
                .map(|(range, budget)| (range.start() - 1..*range.end(), within_limit(*budget)))
                .collect(),
            network,
            horizon,
            periods,
            original,
            root,
            prizes,
            earnings,
        }
    }

    pub fn is_customer(&self, node: NodeId) -> bool {
        self.earnings[0][node] > 0.0 || self.required[node]
    }

    pub fn has_limits(&self) -> bool {
        !self.budgets.is_empty() || !self.horizon.length_limits.is_empty()
    }

    /// The root, or else the best node to start from.
    pub fn start(&self) -> NodeId {
        let rank = |node: NodeId| (self.required[node], self.earnings[0][node]);
        self.root
            .or_else(|| self.graph.nodes().reduce(|best, node| if rank(node) > rank(best) { node } else { best }))
            .expect("the network has a node")
    }

    /// The plan that builds nothing, if that is allowed.
    pub fn empty_schedule(&self) -> Option<Schedule> {
        let start = self.start();
        self.graph
            .nodes()
            .all(|node| node == start || !self.required[node])
            .then(|| Schedule { start, steps: Vec::new() })
    }

    /// What each edge costs at least, whenever it is built.
    pub fn least_costs(&self) -> Vec<f64> {
        self.graph
            .edges()
            .map(|edge| self.costs.iter().map(|costs| costs[edge]).fold(f64::INFINITY, f64::min))
            .collect()
    }

    /// By period: the most that can have been built by its end, in length and in money.
    pub fn cumulative_limits(&self) -> Vec<[f64; 2]> {
        let (mut length, mut money) = (0.0, vec![0.0; self.periods + 1]);
        let capacity = |period: usize| {
            length += self.length_limits[period];
            let covering = self.budgets.iter().filter(|budget| budget.0.contains(&period));
            money[period + 1] =
                covering.map(|(range, budget)| money[range.start] + budget).fold(f64::INFINITY, f64::min);
            [length, money[period + 1]]
        };
        (0..self.periods).map(capacity).collect()
    }
}
