//! One scenario as a flow to each terminal within its region, for the first-order method.
//!
//! Flows `f <= z` on each arc, and `z_uv + z_vu <= X + w` on each edge. The duals are potentials by node and terminal, and a
//! price for each edge that may be bought now. Step sizes follow the edges' costs, so that short and long edges
//! converge alike.
//!
//! Source: Pock and Chambolle, *Diagonal preconditioning for first order primal-dual algorithms* (2011).

mod cut;
mod layout;
mod step;

pub use step::HalpernWeights;

use std::ops::Range;

use super::regions::Regions;
use crate::base::Clock;
use crate::families::stochastic::stages::{Stages, weigh};
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId};
use crate::steiner::Slot;
use layout::Layout;

/// An unused arc takes part in the steps if its load is this share of its cost.
const WAKING_LOAD: f64 = 0.65;

#[derive(Clone, Default)]
struct Point {
    flows: Vec<f64>,
    /// By arc: `z`.
    capacities: Vec<f64>,
    potentials: Vec<f64>,
    /// By link.
    prices: Vec<f64>,
}

/// An edge that may be bought now, within an edge of the reduced graph.
#[derive(Clone)]
struct Link {
    edge: EdgeId,
    late_cost: f64,
}

#[derive(Clone)]
pub struct Flows {
    graph: Graph,
    root: NodeId,
    /// What each edge costs in any case, and where its links start.
    closed_costs: Vec<f64>,
    first_link: Vec<usize>,
    /// The last ones are in every tree.
    links: Vec<Link>,
    offset: f64,
    /// By edge: the primal step size at a primal weight of 1.
    strides: Vec<f64>,
    /// By arc: whether a better plan may use it.
    is_alive: Vec<bool>,
    /// By arc: whether the steps move it. The others are unused and far from tight, and are looked at again at each restart.
    is_awake: Vec<bool>,
    regions: Regions,
    layout: Layout,
    point: Point,
    /// The point at the last restart.
    anchor: Point,
    /// By potential: the inflow less the outflow and the demand.
    surplus: Vec<f64>,
}

impl Flows {
    /// Starts from a dual ascent at these `prices` of the network's edges. `stride` gives the step size for a cost.
    pub fn new(stages: &Stages, index: usize, prices: &[f64], stride: impl Fn(f64) -> f64) -> Self {
        let (reduced, costs) = (&stages.reduced_graphs[index], &stages.scenarios[index].costs);
        let (graph, root) = (reduced.graph.clone(), stages.root_of(reduced).expect("the root is required"));
        let closed = weigh(reduced, |edge| if stages.is_open[edge] { 0.0 } else { costs[edge] });
        let mut weights = weigh(reduced, |edge| if stages.is_open[edge] { prices[edge] } else { costs[edge] });
        weights.prize.iter_mut().for_each(|prize| *prize = prize.max(0.0));
        let holder = |slot: Slot| match slot {
            Slot::Edge(holder) => Some(holder.index()),
            Slot::Node(_) => reduced.is_certain(slot).then_some(graph.edge_count()),
        };
        let open = reduced.postsolve.edges.iter().filter(|member| stages.is_open[member.0]);
        let mut links: Vec<_> = open.filter_map(|&(edge, slot)| Some((holder(slot)?, edge))).collect();
        links.sort_unstable();
        let (regions, potentials) = Regions::of_dual_ascent(&graph, &weights, root, stages.clock);
        let is_alive: Vec<_> =
            graph.nodes().flat_map(|head| graph.arcs_into(head).map(move |_| head != root)).collect();
        let strides: Vec<_> = weights.cost.iter().map(|&cost| stride(cost)).collect();
        let layout = Layout::new(&graph, &regions, &is_alive, &strides);
        let point = Point {
            flows: vec![0.0; layout.tails.len()],
            capacities: vec![0.0; graph.arc_count()],
            potentials: [0.0].into_iter().chain(potentials.into_iter().flatten()).collect(),
            prices: links.iter().map(|link| prices[link.1]).collect(),
        };
        Self {
            first_link: (0..=graph.edge_count()).map(|edge| links.partition_point(|link| link.0 < edge)).collect(),
            links: links.into_iter().map(|(_, edge)| Link { edge, late_cost: costs[edge] }).collect(),
            closed_costs: closed.cost,
            offset: closed.offset,
            anchor: point.clone(),
            surplus: Vec::new(),
            graph,
            root,
            strides,
            is_awake: is_alive.clone(),
            is_alive,
            regions,
            layout,
            point,
        }
    }

    /// About how long a step takes.
    pub fn size(&self) -> usize {
        self.point.flows.len() + self.graph.arc_count() + self.links.len()
    }

    /// What the scenario pays for each edge that may be bought now.
    pub fn prices(&self) -> impl Iterator<Item = (EdgeId, f64)> {
        self.links.iter().map(|link| link.edge).zip(self.point.prices.iter().copied())
    }

    /// The late cost of the iterate's capacities after a first stage. It is only an estimate, as they may miss a cut.
    pub fn late_cost(&self, bought: &[f64]) -> f64 {
        let mut usage = vec![0.0; self.graph.edge_count()];
        self.graph
            .nodes()
            .flat_map(|head| self.graph.arcs(head))
            .for_each(|(arc, link)| usage[link.edge] += self.point.capacities[arc]);
        let late = |links: Range<usize>, usage: f64| {
            self.links[links].iter().map(|link| link.late_cost * (usage - bought[link.edge]).max(0.0)).sum::<f64>()
        };
        let edges = self
            .graph
            .edges()
            .map(|edge| self.closed_costs[edge] * usage[edge] + late(self.links_of(edge), usage[edge]));
        self.offset + late(self.certain_links(), 1.0) + edges.sum::<f64>()
    }

    fn links_of(&self, edge: EdgeId) -> Range<usize> {
        self.first_link[edge]..self.first_link[edge.index() + 1]
    }

    #[inline]
    fn cost(&self, edge: EdgeId, point: &Point) -> f64 {
        self.closed_costs[edge] + point.prices[self.links_of(edge)].iter().sum::<f64>()
    }

    /// The links that are in every tree.
    fn certain_links(&self) -> Range<usize> {
        self.first_link[self.graph.edge_count()]..self.links.len()
    }

    /// The squared distances from the anchor, in the norms of the step sizes: primal, then dual.
    fn movement(&self) -> [f64; 2] {
        let squared =
            |own: &[f64], other: &[f64]| own.iter().zip(other).map(|(own, other)| (own - other).powi(2)).sum::<f64>();
        let (point, anchor, mut primal) = (&self.point, &self.anchor, 0.0);
        for (arc, link) in self.graph.nodes().flat_map(|head| self.graph.arcs(head)) {
            let flows = self.layout.flows_of(arc);
            let moved = 2.0 * squared(&point.flows[flows.clone()], &anchor.flows[flows]);
            primal += (moved + (point.capacities[arc] - anchor.capacities[arc]).powi(2)) / self.strides[link.edge];
        }
        let potentials = point.potentials.iter().zip(&anchor.potentials).zip(&self.layout.steps);
        let dual: f64 =
            potentials.filter(|entry| *entry.1 > 0.0).map(|((own, other), step)| (own - other).powi(2) / step).sum();
        [primal, dual]
    }

    /// Grows the regions, drops the flows of dead arcs, and anchors the iteration at the present point. Returns the
    /// [`movement`](Self::movement) since the last restart.
    pub fn restart(&mut self, violation: f64, clock: &Clock) -> [f64; 2] {
        let movement = self.movement();
        self.regions.grow(&self.graph, self.root, &self.point.capacities, violation, clock);
        let layout = Layout::new(&self.graph, &self.regions, &self.is_alive, &self.strides);
        self.point = layout.carry_over(&self.layout, &self.point);
        self.point
            .capacities
            .iter_mut()
            .zip(&self.is_alive)
            .for_each(|(capacity, &is_alive)| *capacity *= f64::from(is_alive));
        (self.layout, self.anchor) = (layout, self.point.clone());
        let loads = self.loads().1;
        for (arc, link) in self.graph.nodes().flat_map(|head| self.graph.arcs(head)) {
            let cost = self.cost(link.edge, &self.point);
            self.is_awake[arc] =
                self.is_alive[arc] && (self.point.capacities[arc] > 0.0 || loads[arc] >= WAKING_LOAD * cost);
        }
        movement
    }
}
