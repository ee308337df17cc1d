//! One scenario as a flow to each terminal, for the first-order method.
//!
//! Flows `f <= z` on each arc, `z_uv + z_vu <= X + w` on each edge. Its duals are node potentials for
//! each terminal. *Any* potentials give a true cut: an arc is loaded with their rises along it, and
//! the terminals' potentials are a bound once every load above the late cost has been taken off.

use std::array::from_fn;

use super::lagrangian::OptimalityCut;
use super::stages::{Stages, weigh};
use crate::graph::Graph;
use crate::model::{EdgeId, NodeId};
use crate::steiner::{ReducedGraph, Slot};

/// Terminals are handled this many at a time, which the compiler turns into vector instructions.
const LANES: usize = 4;
type Lanes = [f64; LANES];

/// The new value of a variable, as weights of the plain step's result, its old value and its anchor.
#[derive(Clone, Copy)]
pub struct HalpernWeights(pub [f64; 3]);

impl HalpernWeights {
    #[inline(always)]
    fn lanes(self, stepped: Lanes, old: Lanes, anchor: Lanes) -> Lanes {
        from_fn(|lane| self.0[0] * stepped[lane] + self.0[1] * old[lane] + self.0[2] * anchor[lane])
    }

    /// Moves `value`, and returns the reflection of the old value in the plain step's result.
    #[inline(always)]
    pub fn apply(self, value: &mut f64, stepped: f64, anchor: f64) -> f64 {
        let old = std::mem::replace(value, self.0[0] * stepped + self.0[1] * *value + self.0[2] * anchor);
        2.0 * stepped - old
    }
}

#[derive(Clone)]
pub struct Point {
    /// By edge, direction and group of terminals: the flow, and the dual of `f <= z`.
    flows: Vec<[Lanes; 2]>,
    /// By edge and direction.
    arcs: Vec<f64>,
    /// By node and group of terminals.
    potentials: Vec<Lanes>,
    /// By link: what the scenario pays for an edge that may be bought now.
    pub prices: Vec<f64>,
}

impl Point {
    /// The squared distances to another point: primal, then dual.
    pub fn distances(&self, other: &Self) -> [f64; 2] {
        let squared =
            |own: &[f64], others: &[f64]| own.iter().zip(others).map(|(own, other)| (own - other).powi(2)).sum::<f64>();
        let side = |side: usize| {
            self.flows.iter().zip(&other.flows).map(|(own, other)| squared(&own[side], &other[side])).sum::<f64>()
        };
        [
            side(0) + squared(&self.arcs, &other.arcs),
            side(1)
                + squared(self.potentials.as_flattened(), other.potentials.as_flattened())
                + squared(&self.prices, &other.prices),
        ]
    }
}

/// An edge that may be bought now, within an edge of the reduced graph.
pub struct Link {
    pub edge: EdgeId,
    late_cost: f64,
}

pub struct Flows {
    graph: Graph,
    root: NodeId,
    terminals: Vec<NodeId>,
    groups: usize,
    /// What each edge costs in any case, and where its links start.
    closed_costs: Vec<f64>,
    first_link: Vec<usize>,
    /// The last ones are in every tree.
    pub links: Vec<Link>,
    offset: f64,
    /// The inflow less the outflow, by node and group.
    balance: Vec<Lanes>,
}

impl Flows {
    pub fn new(stages: &Stages, index: usize) -> Self {
        let (reduced, costs) = (&stages.reduced_graphs[index], &stages.scenarios[index].costs);
        let (graph, root) = (reduced.graph.clone(), stages.root_of(reduced).expect("the root is required"));
        let weights = weigh(reduced, |edge| if stages.is_open[edge] { 0.0 } else { costs[edge] });
        let holder = |slot: Slot| match slot {
            Slot::Edge(holder) => Some(holder.index()),
            Slot::Node(_) => reduced.is_certain(slot).then_some(graph.edge_count()),
        };
        let mut links: Vec<_> = reduced
            .postsolve
            .edges
            .iter()
            .filter(|member| stages.is_open[member.0])
            .filter_map(|&(edge, slot)| Some((holder(slot)?, edge)))
            .collect();
        links.sort_unstable();
        let terminals: Vec<_> = reduced.required_nodes().filter(|&node| node != root).collect();
        let groups = terminals.len().div_ceil(LANES);
        Self {
            first_link: (0..=graph.edge_count()).map(|edge| links.partition_point(|link| link.0 < edge)).collect(),
            links: links.into_iter().map(|(_, edge)| Link { edge, late_cost: costs[edge] }).collect(),
            balance: vec![[0.0; LANES]; groups * graph.node_count()],
            closed_costs: weights.cost,
            offset: weights.offset,
            graph,
            root,
            terminals,
            groups,
        }
    }

    /// The [`size`](Self::size) that a scenario with this graph will have.
    pub fn size_for(reduced: &ReducedGraph) -> usize {
        reduced.graph.arc_count() * (reduced.required_nodes().count() - 1).next_multiple_of(LANES)
    }

    pub fn size(&self) -> usize {
        self.graph.arc_count() * self.groups * LANES
    }

    pub fn start(&self) -> Point {
        let arcs = self.graph.arc_count();
        Point {
            flows: vec![[[0.0; LANES]; 2]; arcs * self.groups],
            arcs: vec![0.0; arcs],
            potentials: self.balance.clone(),
            prices: vec![0.0; self.links.len()],
        }
    }

    /// One primal-dual step. `bought` is the reflected first stage, and `weight` the ratio of the
    /// dual's scale to the primal's. Each step size is one over the variable's count of coefficients.
    pub fn step(&mut self, point: &mut Point, anchor: &Point, bought: &[f64], weight: f64, weights: HalpernWeights) {
        let (groups, flow_step, dual_step) = (self.groups, 1.0 / (3.0 * weight), weight / 2.0);
        let unit = |value: f64| positive(if value < 1.0 { value } else { 1.0 });
        self.balance.fill([0.0; LANES]);
        for (edge, ends) in self.graph.all_ends().iter().enumerate() {
            let links = self.first_link[edge]..self.first_link[edge + 1];
            let (cost, arc_step) = (
                self.closed_costs[edge] + point.prices[links.clone()].iter().sum::<f64>(),
                1.0 / (weight * (groups * LANES + links.len()).max(1) as f64),
            );
            let mut usage = 0.0;
            for direction in 0..2 {
                let (arc, [tail, head]) =
                    (2 * edge + direction, [direction, 1 - direction].map(|end| ends[end].index() * groups));
                let (flows, anchors) =
                    (&mut point.flows[arc * groups..][..groups], &anchor.flows[arc * groups..][..groups]);
                let paid: f64 = flows.iter().map(|[_, duals]| (duals[0] + duals[2]) + (duals[1] + duals[3])).sum();
                let stepped = unit(point.arcs[arc] - arc_step * (cost - paid));
                let capacity = weights.apply(&mut point.arcs[arc], stepped, anchor.arcs[arc]);
                usage += capacity;
                for (group, (pair, anchor)) in flows.iter_mut().zip(anchors).enumerate() {
                    let ([flow, dual], from, to) =
                        (*pair, point.potentials[tail + group], point.potentials[head + group]);
                    let stepped: Lanes =
                        from_fn(|lane| positive(flow[lane] - flow_step * (dual[lane] - (to[lane] - from[lane]))));
                    let sent: Lanes = from_fn(|lane| 2.0 * stepped[lane] - flow[lane]);
                    let raised: Lanes = from_fn(|lane| positive(dual[lane] + dual_step * (sent[lane] - capacity)));
                    *pair = [weights.lanes(stepped, flow, anchor[0]), weights.lanes(raised, dual, anchor[1])];
                    let (entering, leaving) = (self.balance[head + group], self.balance[tail + group]);
                    self.balance[head + group] = from_fn(|lane| entering[lane] + sent[lane]);
                    self.balance[tail + group] = from_fn(|lane| leaving[lane] - sent[lane]);
                }
            }
            self.step_prices(point, anchor, links, |edge| weight / 3.0 * (usage - bought[edge]), weights);
        }
        self.step_prices(
            point,
            anchor,
            self.first_link[self.graph.edge_count()]..self.links.len(),
            |edge| weight * (1.0 - bought[edge]),
            weights,
        );
        for (position, terminal) in self.terminals.iter().enumerate() {
            self.balance[terminal.index() * groups + position / LANES][position % LANES] -= 1.0;
        }
        for node in self.graph.nodes().filter(|&node| node != self.root) {
            let (step, range) = (
                weight / (2 * self.graph.links(node).len()).max(1) as f64,
                node.index() * groups..(node.index() + 1) * groups,
            );
            let others =
                anchor.potentials[range.clone()].as_flattened().iter().zip(self.balance[range.clone()].as_flattened());
            for (potential, (&anchor, surplus)) in point.potentials[range].as_flattened_mut().iter_mut().zip(others) {
                weights.apply(potential, *potential - step * surplus, anchor);
            }
        }
    }

    /// The cut of the point's potentials.
    pub fn cut(&self, point: &Point, edge_count: usize) -> OptimalityCut {
        let potential = |node: NodeId, position: usize| {
            point.potentials[node.index() * self.groups + position / LANES][position % LANES]
        };
        let heights: Vec<_> = self
            .terminals
            .iter()
            .enumerate()
            .map(|(position, &terminal)| positive(potential(terminal, position)))
            .collect();
        let mut cut =
            OptimalityCut { constant: self.offset + heights.iter().sum::<f64>(), slopes: vec![0.0; edge_count] };
        for (edge, &[source, target]) in self.graph.all_ends().iter().enumerate() {
            // Keeping potentials between the root's and the terminal's only lowers loads.
            let rises = heights.iter().enumerate().map(|(position, &height)| {
                potential(target, position).clamp(0.0, height) - potential(source, position).clamp(0.0, height)
            });
            let (up, down) = rises.fold((0.0, 0.0), |(up, down), rise| (up + positive(rise), down + positive(-rise)));
            let (mut excess, links) =
                (positive(up.max(down) - self.closed_costs[edge]), self.first_link[edge]..self.first_link[edge + 1]);
            // The links share the load as their prices do, and then as far as their late costs allow.
            let share = (excess / point.prices[links.clone()].iter().sum::<f64>()).min(1.0);
            for index in links.clone() {
                cut.slopes[self.links[index].edge] = share * point.prices[index];
                excess -= share * point.prices[index];
            }
            for link in &self.links[links] {
                let more = positive(excess).min(link.late_cost - cut.slopes[link.edge]);
                cut.slopes[link.edge] += more;
                excess -= more;
            }
            cut.constant -= positive(excess);
        }
        for index in self.first_link[self.graph.edge_count()]..self.links.len() {
            cut.slopes[self.links[index].edge] = point.prices[index];
            cut.constant += point.prices[index];
        }
        cut
    }

    #[inline(always)]
    fn step_prices(
        &self,
        point: &mut Point,
        anchor: &Point,
        links: std::ops::Range<usize>,
        change: impl Fn(EdgeId) -> f64,
        weights: HalpernWeights,
    ) {
        for index in links {
            let stepped =
                (point.prices[index] + change(self.links[index].edge)).clamp(0.0, self.links[index].late_cost);
            weights.apply(&mut point.prices[index], stepped, anchor.prices[index]);
        }
    }
}

#[inline(always)]
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}
