//! A first-order method for the linear program of the multi-commodity flow model.
//!
//! An arc is paid for by the largest of its flows. The primal-dual hybrid gradient method moves the flows
//! along the potentials' slopes and the potentials against the flows' imbalance, all commodities of an arc
//! in vector lanes. It only suggests how to split each cost among the commodities; the bound comes from
//! exact shortest paths, so single precision is enough here.
//!
//! Source: Pock and Chambolle, *Diagonal preconditioning for first order primal-dual algorithms* (2011).

use super::Potentials;
use crate::graph::Graph;
use crate::model::NodeId;
use crate::steiner::Weights;

/// A flow moves by this much under a slope of one typical cost.
const FLOW_STEP: f64 = 0.15;
/// Over a node's degree. The method converges up to a quarter, as a flow has two ends and an edge two arcs.
const POTENTIAL_STEP: f32 = 0.25;
const NEWTON_STEPS: usize = 6;
const LANES: usize = 8;
type Lanes = [f32; LANES];

pub struct Flows<'a> {
    graph: &'a Graph,
    terminals: Vec<NodeId>,
    /// The groups of lanes that all commodities take.
    groups: usize,
    /// By node: the cost of its cheapest arc if it is a terminal. That much is the terminal's own.
    entry: Vec<f64>,
    /// Costs and potentials are multiplied by this, which is the step of the flows.
    scale: f64,
    /// By arc: its cost, and the largest of its flows.
    costs: Vec<f32>,
    largest: Vec<f32>,
    flows: Vec<Lanes>,
    /// By node.
    potentials: Vec<Lanes>,
    imbalance: Vec<Lanes>,
    trial: Vec<Lanes>,
}

impl<'a> Flows<'a> {
    pub fn new(graph: &'a Graph, weights: &Weights, start: &Potentials, cutoff: f64) -> Self {
        let (terminals, mut entry) = (start.terminals.clone(), vec![0.0; graph.node_count()]);
        for &terminal in &terminals {
            entry[terminal] =
                graph.links(terminal).iter().map(|link| weights.cost[link.edge]).fold(f64::INFINITY, f64::min);
        }
        let arcs = graph.nodes().flat_map(|node| graph.links(node).iter().map(move |link| (node, link)));
        let costs = arcs.clone().map(|(node, link)| weights.cost[link.edge] - entry[node]);
        // The arcs that the start has saturated are those that matter.
        let is_typical = |arc: usize, tail: NodeId| start.dual.arc_cost[arc] == 0.0 && tail != terminals[0];
        let typical = arcs
            .zip(costs.clone())
            .enumerate()
            .filter(|&(arc, ((_, link), cost))| cost > 0.0 && is_typical(arc, link.neighbour));
        let mut typical: Vec<_> = typical.map(|(_, (_, cost))| cost).chain([cutoff - start.dual.bound]).collect();
        let middle = typical.len() / 2;
        let scale = FLOW_STEP / *typical.select_nth_unstable_by(middle, f64::total_cmp).1;
        let costs = costs.map(|cost| (scale * cost).min(1e30) as f32).collect();
        let groups = terminals.len().div_ceil(LANES);
        let mut potentials = vec![[0.0; LANES]; groups * graph.node_count()];
        for node in graph.nodes() {
            for (index, &value) in start.at(node).iter().enumerate() {
                let own = if terminals[index] == node && index > 0 { entry[node] } else { 0.0 };
                let peak = start.at(terminals[index])[index] - if index > 0 { entry[terminals[index]] } else { 0.0 };
                potentials[node.index() * groups + index / LANES][index % LANES] =
                    (scale * (value - own - peak)) as f32;
            }
        }
        Self {
            graph,
            terminals,
            groups,
            costs,
            entry,
            scale,
            largest: vec![0.0; graph.arc_count()],
            flows: vec![[0.0; LANES]; groups * graph.arc_count()],
            imbalance: vec![[0.0; LANES]; potentials.len()],
            potentials,
            trial: vec![[0.0; LANES]; groups],
        }
    }

    pub fn iterate(&mut self) {
        let groups = self.groups;
        for head in self.graph.nodes() {
            for (arc, link) in self.graph.arcs(head) {
                let was_idle = self.largest[arc] == 0.0;
                self.step_arc(arc, link.neighbour, head);
                let cap = self.largest[arc];
                if was_idle && cap == 0.0 {
                    continue;
                }
                for group in 0..groups {
                    let (flow, trial) = (&mut self.flows[arc * groups + group], self.trial[group]);
                    let next = lanes(|lane| smaller(trial[lane], cap));
                    let ahead = lanes(|lane| 2.0 * next[lane] - flow[lane]);
                    *flow = next;
                    let into = &mut self.imbalance[head.index() * groups + group];
                    *into = lanes(|lane| into[lane] - ahead[lane]);
                    let out = &mut self.imbalance[link.neighbour.index() * groups + group];
                    *out = lanes(|lane| out[lane] + ahead[lane]);
                }
            }
        }
        for (index, terminal) in self.terminals.iter().enumerate() {
            self.imbalance[terminal.index() * groups + index / LANES][index % LANES] += 1.0;
            self.imbalance[self.terminals[0].index() * groups + index / LANES][index % LANES] -= 1.0;
        }
        for (node, (potentials, imbalance)) in
            self.potentials.chunks_mut(groups).zip(self.imbalance.chunks_mut(groups)).enumerate()
        {
            let step = POTENTIAL_STEP / self.graph.links(NodeId::new(node)).len().max(1) as f32;
            for (potential, imbalance) in potentials.iter_mut().zip(imbalance) {
                *potential = lanes(|lane| potential[lane] + step * imbalance[lane]);
                *imbalance = [0.0; LANES];
            }
        }
    }

    /// Moves the arc's flows up their slopes into `trial`, and finds the cap at which what is cut off equals its cost.
    #[inline]
    fn step_arc(&mut self, arc: usize, tail: NodeId, head: NodeId) {
        let groups = self.groups;
        let [low, high] = [tail, head].map(|node| &self.potentials[node.index() * groups..][..groups]);
        let (mut total, flows) = ([0.0; LANES], &self.flows[arc * groups..][..groups]);
        for (((trial, flow), low), high) in self.trial.iter_mut().zip(flows).zip(low).zip(high) {
            *trial = lanes(|lane| larger(flow[lane] + high[lane] - low[lane], 0.0));
            total = lanes(|lane| total[lane] + trial[lane]);
        }
        let (cost, mut cap) = (self.costs[arc], self.largest[arc]);
        if sum(total) <= cost {
            return self.largest[arc] = 0.0;
        }
        // Newton's method on a convex, falling, piecewise linear function.
        let mut last_count = 0.0;
        for _ in 0..NEWTON_STEPS {
            let (mut excess, mut count) = ([0.0; LANES], [0.0; LANES]);
            for trial in &self.trial {
                excess = lanes(|lane| excess[lane] + larger(trial[lane] - cap, 0.0));
                count = lanes(|lane| count[lane] + f32::from(trial[lane] > cap));
            }
            let count = sum(count);
            if count == 0.0 {
                cap = larger(self.trial.as_flattened().iter().copied().fold(0.0, larger) - cost, 0.0);
            } else {
                cap = larger(cap + (sum(excess) - cost) / count, 0.0);
            }
            if count == last_count {
                break;
            }
            last_count = count;
        }
        self.largest[arc] = cap;
    }

    /// By edge: the largest flows of its two arcs.
    pub fn usage(&self) -> Vec<f64> {
        let mut usage = vec![0.0; self.graph.edge_count()];
        for (arc, link) in self.graph.nodes().flat_map(|node| self.graph.arcs(node)) {
            usage[link.edge] += f64::from(self.largest[arc]);
        }
        usage
    }

    /// By terminal and then by arc. The shares of an arc are within its cost.
    pub fn shares(&mut self, weights: &Weights) -> Vec<Vec<f64>> {
        let mut shares = vec![vec![0.0; self.graph.arc_count()]; self.terminals.len()];
        for head in self.graph.nodes() {
            let own = self.terminals.iter().position(|&terminal| self.entry[head] > 0.0 && terminal == head);
            for (arc, link) in self.graph.arcs(head) {
                let before = self.largest[arc];
                self.step_arc(arc, link.neighbour, head);
                let cap = std::mem::replace(&mut self.largest[arc], before);
                let wanted =
                    self.trial.as_flattened().iter().map(|&trial| f64::from(larger(trial - cap, 0.0)) / self.scale);
                let (total, room) = (wanted.clone().sum::<f64>(), weights.cost[link.edge] - self.entry[head]);
                if total > 0.0 && total.is_finite() {
                    let factor = (room / total).min(1.0);
                    shares.iter_mut().zip(wanted).skip(1).for_each(|(shares, wanted)| shares[arc] = factor * wanted);
                }
                own.filter(|&own| own > 0).inspect(|&own| shares[own][arc] += self.entry[head]);
            }
        }
        shares
    }
}

#[inline]
fn lanes(value: impl Fn(usize) -> f32) -> Lanes {
    std::array::from_fn(value)
}

#[inline]
fn sum(values: Lanes) -> f32 {
    let half: [f32; 4] = std::array::from_fn(|lane| values[lane] + values[lane + 4]);
    (half[0] + half[2]) + (half[1] + half[3])
}

/// Unlike `max` and `min`, these are one vector instruction.
#[inline]
fn larger(first: f32, second: f32) -> f32 {
    if first > second { first } else { second }
}

#[inline]
fn smaller(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}
