//! The problem in flat arrays, with all roots merged into one node.

use std::ops::Range;

use super::Horizon;
use super::reduce::needed_edges;
use super::schedule::Schedule;
use crate::base::Clock;
use crate::base::tolerances::FINEST_STEP;
use crate::graph::Graph;
use crate::model::{EdgeId, Network, NodeId, within_limit};
use crate::steiner::{granularity, lattice_cutoff};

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
    /// Empty unless Gamma is positive.
    pub deviations: Vec<f64>,
    /// By period. Prizes are discounted, but costs are not, as budgets limit them too.
    pub costs: Vec<Vec<f64>>,
    pub prizes: Vec<Vec<f64>>,
    pub discounts: Vec<f64>,
    fits: Vec<Vec<bool>>,
    /// By period, and for never: what a node misses if it is connected then.
    pub missed: Vec<Vec<f64>>,
    /// By period, and one more of zeros: what a node earns in all if it is connected then.
    pub earnings: Vec<Vec<f64>>,
    /// The limits, with their tolerance; infinite where there is none.
    pub length_limits: Vec<f64>,
    pub budgets: Vec<(Range<usize>, f64)>,
    /// More than any plan is worth.
    pub ceiling: f64,
    /// A step of which all plans' values are multiples.
    pub step: Option<f64>,
}

impl<'a> FlatProblem<'a> {
    pub fn new(network: &'a Network, horizon: &'a Horizon) -> Self {
        Self::on_edges(network, horizon, network.edges())
    }

    /// Without the edges that some best plan does without.
    pub fn reduced(self, clock: &Clock) -> Self {
        let is_needed = needed_edges(self.network, self.horizon, &self.graph, &self.original, clock);
        Self::on_edges(
            self.network,
            self.horizon,
            self.graph.edges().filter(|&edge| is_needed[edge]).map(|edge| self.original[edge]),
        )
    }

    fn on_edges(network: &'a Network, horizon: &'a Horizon, edges: impl Iterator<Item = EdgeId>) -> Self {
        let (periods, root) = (horizon.periods, network.roots().first().copied());
        let merged = |node: NodeId| root.filter(|_| network.is_root(node)).unwrap_or(node);
        let is_useful = |edge: EdgeId| {
            merged(network.ends(edge)[0]) != merged(network.ends(edge)[1])
                && (0..periods).any(|period| horizon.fits(network, edge, period))
        };
        let original: Vec<_> = edges.filter(|&edge| is_useful(edge)).collect();
        let prize = |node: NodeId, period: usize| {
            if network.is_root(node) { 0.0 } else { horizon.discount(period) * horizon.prize(network, node, period) }
        };
        let prizes: Vec<Vec<_>> =
            (0..periods).map(|period| network.nodes().map(|node| prize(node, period)).collect()).collect();
        let mut earnings = vec![vec![0.0; network.node_count()]; periods + 1];
        for period in (0..periods).rev() {
            earnings[period] =
                earnings[period + 1].iter().zip(&prizes[period]).map(|(later, now)| later + now).collect();
        }
        let mut missed = vec![vec![0.0; network.node_count()]];
        for own in &prizes {
            missed.push(missed[missed.len() - 1].iter().zip(own).map(|(before, now)| before + now).collect());
        }
        let dearest = |&edge: &EdgeId| {
            (0..periods).map(|period| horizon.cost(network, edge, period)).fold(0.0, f64::max)
                + network.cost(edge).deviation()
        };
        let exposed = original.iter().filter(|_| horizon.gamma > 0.0);
        Self {
            ceiling: 1.0 + 2.0 * (earnings[0].iter().sum::<f64>() + original.iter().map(dearest).sum::<f64>()),
            step: None,
            deviations: exposed.map(|&edge| network.cost(edge).deviation()).collect(),
            discounts: (0..periods).map(|period| horizon.discount(period)).collect(),
            fits: (0..periods)
                .map(|period| original.iter().map(|&edge| horizon.fits(network, edge, period)).collect())
                .collect(),
            missed,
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

    /// Whether the edge alone is within the period's limits.
    pub fn fits(&self, edge: EdgeId, period: usize) -> bool {
        self.fits[period][edge]
    }

    /// Whether it has more edges than a street network or a triangulation can.
    pub fn is_dense(&self) -> bool {
        self.graph.edge_count() > 3 * self.graph.nodes().filter(|&node| !self.graph.links(node).is_empty()).count()
    }

    pub fn is_robust(&self) -> bool {
        !self.deviations.is_empty()
    }

    /// What the edge adds to the objective, without protection.
    pub fn discounted_cost(&self, edge: EdgeId, period: usize) -> f64 {
        self.discounts[period] * self.costs[period][edge]
    }

    /// Looks for a common step of all plans' values, which are about `scale`.
    pub fn find_step(&mut self, scale: f64) {
        let costs = (0..self.periods).flat_map(|period| self.graph.edges().map(move |edge| (edge, period)));
        let values =
            costs.map(|(edge, period)| self.discounted_cost(edge, period)).chain(self.prizes.iter().flatten().copied());
        self.step = granularity(values, FINEST_STEP * scale, scale).filter(|_| !self.is_robust());
    }

    /// A bound of at least this shows that no plan is below `cutoff`.
    pub fn cutoff(&self, cutoff: f64) -> f64 {
        self.step
            .filter(|_| cutoff.is_finite())
            .map_or(cutoff, |step| lattice_cutoff(cutoff, 0.0, step))
            .min(self.ceiling)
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

    /// What each edge adds to the objective at least, whenever it is built. No spending on it is less.
    pub fn least_costs(&self) -> Vec<f64> {
        let least =
            |edge| (0..self.periods).map(|period| self.discounted_cost(edge, period)).fold(f64::INFINITY, f64::min);
        self.graph.edges().map(least).collect()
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
