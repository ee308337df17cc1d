use rayon::iter::Either;

use crate::model::{EdgeId, Interval, Network, NodeId, Problem, Tree, Variant, within_limit};
use crate::nominal::{NodePrice, Remnant, Weights};
use crate::robust::{Axis, Candidate, Exposure, Grid, Region, Scenario};

/// The axes of the grid.
pub const EDGES: usize = 0;
pub const NODES: usize = 1;

/// A problem as a minimisation of non-negative terms over a grid.
///
/// Net worth becomes the sum of the positive high prizes, less the net worth.
pub struct Formulation<'a> {
    pub network: &'a Network,
    pub variant: Variant,
    pub grid: Grid,
}

impl<'a> Formulation<'a> {
    /// Any limit must be absolute.
    pub fn new(network: &'a Network, problem: &Problem) -> Self {
        let axis = |deviations: Vec<f64>, gamma: f64, is_limited: bool| Axis {
            gamma: gamma.min(deviations.len() as f64),
            deviations,
            row: usize::from(is_limited),
        };
        let edges = axis(
            network.edges().map(|edge| network.cost(edge).deviation()).collect(),
            problem.gamma_edges,
            matches!(problem.variant, Variant::Budget(_)),
        );
        let nodes = axis(
            network.nodes().map(|node| network.prize(node).deviation()).collect(),
            problem.gamma_nodes,
            matches!(problem.variant, Variant::Quota(_)),
        );
        let limits = problem.variant.absolute_limit().map(within_limit).into_iter().collect();
        Self { network, variant: problem.variant, grid: Grid { axes: vec![edges, nodes], limits } }
    }

    /// The value of a tree whose objective is 0.
    pub fn origin(&self) -> f64 {
        if self.exposes_inside() {
            self.network.nodes().map(|node| self.nominal_price(node).outside).sum()
        } else {
            0.0
        }
    }

    /// Whether the adversary lowers prizes inside the tree, rather than raising those outside.
    #[inline]
    pub fn exposes_inside(&self) -> bool {
        self.variant == Variant::NetWorth
    }

    #[inline]
    pub fn nominal_price(&self, node: NodeId) -> NodePrice {
        let prize = self.network.prize(node);
        NodePrice::of(if self.exposes_inside() { prize.high } else { prize.low })
    }

    pub fn candidate(&self, tree: Tree) -> Candidate<Tree> {
        let network = self.network;
        let inside = tree.membership(network.node_count());
        let mut nominal = vec![0.0; 1 + self.grid.limits.len()];
        nominal[self.grid.axes[EDGES].row] += tree.edges.iter().map(|&edge| network.cost(edge).low).sum::<f64>();
        let node_price = |node: NodeId| {
            if inside[node] { self.nominal_price(node).inside } else { self.nominal_price(node).outside }
        };
        nominal[self.grid.axes[NODES].row] += network.nodes().map(node_price).sum::<f64>();
        let edges: Vec<_> = tree.edges.iter().map(|edge| edge.index()).collect();
        self.grid.price(tree, nominal, |axis| match axis {
            EDGES => Either::Left(edges.iter().copied()),
            _ => Either::Right((0..inside.len()).filter(|&node| inside[node] == self.exposes_inside())),
        })
    }

    /// The items of an axis that some tree of the remnant exposes.
    pub fn exposures<'b>(&self, remnant: &'b Remnant, axis: usize) -> impl Iterator<Item = Exposure> + use<'b> {
        let (members, inside) = (&remnant.members, self.exposes_inside());
        if axis == EDGES {
            return Either::Left(
                members
                    .edges
                    .iter()
                    .map(|&(edge, slot)| Exposure { item: edge.0, is_certain: remnant.is_certain(slot) }),
            );
        }
        let kept =
            members.nodes.iter().map(|&(node, slot)| Exposure { item: node.0, is_certain: remnant.is_certain(slot) });
        let dropped = if inside { &[][..] } else { &members.dropped }
            .iter()
            .map(|node| Exposure { item: node.0, is_certain: true });
        Either::Right(kept.filter(move |exposure| inside || !exposure.is_certain).chain(dropped))
    }

    /// The weights of a scenario, with the edges' and the nodes' terms multiplied by `factors`.
    pub fn weigh(&self, remnant: &Remnant, scenario: &Scenario, factors: [f64; 2]) -> Weights {
        let grid = &self.grid;
        let edge_cost =
            |edge: EdgeId| factors[EDGES] * (self.network.cost(edge).low + scenario.extra(grid, EDGES, edge.index()));
        let node_price = |node: NodeId| {
            let (NodePrice { inside, outside }, extra) =
                (self.nominal_price(node), scenario.extra(grid, NODES, node.index()));
            let (inside, outside) =
                if self.exposes_inside() { (inside + extra, outside) } else { (inside, outside + extra) };
            NodePrice { inside: factors[NODES] * inside, outside: factors[NODES] * outside }
        };
        let mut weights = remnant.weigh(edge_cost, node_price);
        weights.offset +=
            factors[EDGES] * scenario.constant(grid, EDGES) + factors[NODES] * scenario.constant(grid, NODES);
        weights
    }

    /// Gives the remnant the ranges that its weights have over a box.
    pub fn set_ranges(&self, remnant: &mut Remnant, region: &Region) {
        let (edges, nodes) = (region[EDGES], region[NODES]);
        let (poor, rich) = if self.exposes_inside() { (nodes.low, nodes.high) } else { (nodes.high, nodes.low) };
        let weigh = |cell: [f64; 2], factors| self.weigh(remnant, &Scenario::cell(&cell), factors);
        if self.grid.limits.is_empty() {
            let (worst, best) = (weigh([edges.low, poor], [1.0; 2]), weigh([edges.high, rich], [1.0; 2]));
            return remnant.set_ranges(&worst, &best);
        }
        // Under a limit no cost is worth a prize, and no prize is worth a cost.
        let (worst, best, prizes) = (
            weigh([edges.low, poor], [1.0, 0.0]),
            weigh([edges.high, rich], [1.0, 0.0]),
            weigh([edges.high, rich], [0.0, 1.0]),
        );
        remnant.set_ranges(&worst, &best);
        for (range, prize) in remnant.prize.iter_mut().zip(prizes.prize).filter(|(_, prize)| prize.is_finite()) {
            *range = Interval { low: 0.0, high: if prize > 0.0 { f64::INFINITY } else { 0.0 } };
        }
    }
}
