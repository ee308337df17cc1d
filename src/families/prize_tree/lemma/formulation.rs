//! A variant of the robust tree problem as a grid, and the weights of its scenarios.

use rayon::iter::Either;

use super::Prior;
use crate::gamma::{Axis, BoxTask, Exposure, Grid, Priced, Region, Scenario};
use crate::model::{EdgeId, Interval, Network, NodeId, Problem, Tree, Variant, within_limit};
use crate::search::{Candidate, Task};
use crate::steiner::{Knapsack, NodePrice, ReducedGraph, Weights};

/// The axes of the grid.
pub const EDGES: usize = 0;
pub const NODES: usize = 1;

/// A problem as a minimisation of non-negative terms over a grid.
///
/// Net worth becomes the sum of the positive high prizes, less the net worth.
pub struct Formulation {
    pub variant: Variant,
    pub grid: Grid,
    /// The values that deviations start from.
    pub costs: Vec<f64>,
    pub prizes: Vec<f64>,
    /// Empty if there are none. The undirected kernel takes them only without a limit.
    node_costs: Vec<f64>,
    pub tree_cost: f64,
    pub priors: Vec<Prior>,
}

impl Formulation {
    /// Any limit must be absolute.
    pub fn new(network: &Network, problem: &Problem) -> Self {
        Self::in_order(network, problem, network.edges(), network.nodes())
    }

    /// Numbers the edges and nodes by their position in the given orders.
    pub fn in_order(
        network: &Network,
        problem: &Problem,
        edges: impl Iterator<Item = EdgeId>,
        nodes: impl Iterator<Item = NodeId> + Clone,
    ) -> Self {
        let variant = problem.variant;
        let counts = f64::from(variant != Variant::Prize(None));
        let (costs, cost_deviations) =
            edges.map(|edge| network.cost(edge)).map(|cost| (counts * cost.low, counts * cost.deviation())).unzip();
        let start = |prize: Interval| if variant.is_maximised() { prize.high } else { prize.low };
        let terms = nodes.map(|node| variant.node_terms(network, node));
        let (prizes, prize_deviations) = terms.clone().map(|(_, prize)| (start(prize), prize.deviation())).unzip();
        let node_costs = terms.map(|(cost, _)| counts * cost);
        let node_costs = if node_costs.clone().any(|cost| cost > 0.0) { node_costs.collect() } else { Vec::new() };
        let axes = vec![
            Axis::new(cost_deviations, problem.gamma_edges, usize::from(variant.budget().is_some())),
            Axis::new(prize_deviations, problem.gamma_nodes, usize::from(matches!(variant, Variant::Quota(_)))),
        ];
        Self {
            variant,
            grid: Grid { axes, limits: variant.absolute_limit().map(within_limit).into_iter().collect() },
            costs,
            prizes,
            node_costs,
            tree_cost: counts * problem.shape.tree_cost.unwrap_or(0.0),
            priors: Vec::new(),
        }
    }

    /// The whole grid as a task. No value is negative.
    pub fn root<State>(&self, state: State) -> BoxTask<State> {
        let region = self.grid.whole_region();
        Task { bound: self.prior_bound(&region), ..Task::new((region, state)) }
    }

    /// What other settings have proved about a box.
    pub fn prior_bound(&self, region: &Region) -> f64 {
        self.priors.iter().map(|prior| prior.bound_on(self, region)).fold(0.0, f64::max)
    }

    /// A proved `bound` of this problem, for other settings.
    pub fn prior(&self, bound: f64) -> Prior {
        Prior {
            bound,
            gammas: [EDGES, NODES].map(|axis| self.grid.axes[axis].gamma),
            limit: self.grid.limits.first().copied().unwrap_or(f64::INFINITY),
        }
    }

    /// The value of a tree whose objective is 0.
    pub fn origin(&self) -> f64 {
        if self.exposes_inside() { self.prizes.iter().map(|prize| prize.max(0.0)).sum() } else { 0.0 }
    }

    /// Whether the adversary lowers prizes inside the tree, rather than raising those outside.
    #[inline]
    pub fn exposes_inside(&self) -> bool {
        self.variant.is_maximised()
    }

    /// The factors for [`weigh`](Self::weigh) that give the objective (row 0) or the limited sum.
    pub fn factors(&self, row: usize) -> [f64; 2] {
        [EDGES, NODES].map(|axis| f64::from(self.grid.axes[axis].row == row))
    }

    /// The price of a node on which the adversary has `extra` to take.
    #[inline]
    pub fn node_price(&self, node: NodeId, extra: f64) -> NodePrice {
        let NodePrice { inside, outside } = self.prize_price(node, extra);
        NodePrice { inside: inside + self.node_cost(node), outside }
    }

    #[inline]
    pub fn node_cost(&self, node: NodeId) -> f64 {
        self.node_costs.get(node.index()).copied().unwrap_or(0.0)
    }

    /// The same without the node's cost.
    #[inline]
    pub fn prize_price(&self, node: NodeId, extra: f64) -> NodePrice {
        let NodePrice { inside, outside } = NodePrice::of(self.prizes[node]);
        if self.exposes_inside() {
            NodePrice { inside: inside + extra, outside }
        } else {
            NodePrice { inside, outside: outside + extra }
        }
    }

    pub fn candidate(&self, tree: Tree) -> Candidate<Priced<Tree>> {
        let inside = tree.membership(self.prizes.len());
        let mut nominal = vec![0.0; 1 + self.grid.limits.len()];
        nominal[self.grid.axes[EDGES].row] += tree.edges.iter().map(|&edge| self.costs[edge]).sum::<f64>();
        nominal[self.grid.axes[EDGES].row] += self.tree_cost * tree.tree_count() as f64
            + self.node_costs.iter().zip(&inside).map(|(cost, &inside)| cost * f64::from(inside)).sum::<f64>();
        let paid = |(&prize, &inside): (&f64, &bool)| if inside { -prize } else { prize }.max(0.0);
        nominal[self.grid.axes[NODES].row] += self.prizes.iter().zip(&inside).map(paid).sum::<f64>();
        let exposed = vec![
            self.grid.axes[EDGES].at_risk(tree.edges.iter().map(|edge| edge.index())),
            self.grid.axes[NODES].at_risk((0..inside.len()).filter(|&node| inside[node] == self.exposes_inside())),
        ];
        self.grid.price(tree, nominal, exposed)
    }

    /// The items of an axis that some tree of the reduced graph exposes.
    pub fn exposures<'a>(&self, reduced: &'a ReducedGraph, axis: usize) -> impl Iterator<Item = Exposure> + use<'a> {
        let (postsolve, inside) = (&reduced.postsolve, self.exposes_inside());
        if axis == EDGES {
            return Either::Left(
                postsolve
                    .edges
                    .iter()
                    .map(|&(edge, slot)| Exposure { item: edge.0, is_certain: reduced.is_certain(slot) }),
            );
        }
        let kept =
            postsolve.nodes.iter().map(|&(node, slot)| Exposure { item: node.0, is_certain: reduced.is_certain(slot) });
        let dropped = if inside { &[][..] } else { &postsolve.dropped }
            .iter()
            .map(|node| Exposure { item: node.0, is_certain: true });
        Either::Right(kept.filter(move |exposure| inside || !exposure.is_certain).chain(dropped))
    }

    /// The weights of a scenario, with the edges' and the nodes' terms multiplied by `factors`.
    pub fn weigh(&self, reduced: &ReducedGraph, scenario: &Scenario, factors: [f64; 2]) -> Weights {
        let [edges, nodes] = [EDGES, NODES].map(|axis| scenario.extras(&self.grid, axis));
        let edge_cost = |edge: EdgeId| factors[EDGES] * (self.costs[edge] + edges.of(edge.index()));
        let node_price = |node: NodeId| {
            let NodePrice { inside, outside } = self.node_price(node, nodes.of(node.index()));
            NodePrice { inside: factors[NODES] * inside, outside: factors[NODES] * outside }
        };
        let mut weights = reduced.weigh(edge_cost, node_price);
        weights.offset += factors[EDGES] * edges.constant + factors[NODES] * nodes.constant;
        weights
    }

    /// The objective and the limit of a scenario. The loads' step can grow as the reduced graph shrinks, so the limit is
    /// tightened afresh.
    pub fn weigh_limited(&self, reduced: &ReducedGraph, scenario: &Scenario) -> (Weights, Knapsack) {
        let [objective, load] = [0, 1].map(|row| self.weigh(reduced, scenario, self.factors(row)));
        (objective, Knapsack { load, capacity: self.grid.limits[0] }.tightened())
    }

    /// Gives the reduced graph the ranges that its weights have over a box.
    pub fn set_ranges(&self, reduced: &mut ReducedGraph, region: &Region) {
        let (edges, nodes) = (region[EDGES], region[NODES]);
        let (poor, rich) = if self.exposes_inside() { (nodes.low, nodes.high) } else { (nodes.high, nodes.low) };
        let weigh = |cell: [f64; 2], factors| self.weigh(reduced, &Scenario::cell(&cell), factors);
        let is_limited = !self.grid.limits.is_empty();
        let (worst, best) =
            (weigh([edges.low, poor], [1.0, f64::from(!is_limited)]), weigh([edges.high, rich], [1.0; 2]));
        reduced.set_ranges(&worst, &best);
        if is_limited {
            // Under a limit no cost is worth a prize, and no prize is worth a cost.
            for range in reduced.prize.iter_mut().filter(|range| range.low.is_finite()) {
                *range = Interval { low: 0.0, high: if range.high > 0.0 { f64::INFINITY } else { 0.0 } };
            }
        }
    }
}
