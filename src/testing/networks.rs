//! Random networks with ties, zeros, loops and parallel edges.

use fastrand::Rng;

use crate::model::{Interval, Network, NodeId};
use crate::steiner::{NodePrice, ReducedGraph, Weights};

#[derive(Clone, Copy)]
pub struct Shape {
    pub most_nodes: usize,
    pub most_edges: usize,
    /// Whether prizes may be negative.
    pub signed: bool,
}

impl Shape {
    /// Small enough to list every tree.
    pub const SMALL: Self = Self { most_nodes: 8, most_edges: 13, signed: false };
    pub const SIGNED: Self = Self { signed: true, ..Self::SMALL };
    pub const DENSE: Self = Self { most_nodes: 7, most_edges: 17, signed: false };
    pub const SPARSE: Self = Self { most_nodes: 12, most_edges: 16, signed: false };
    /// Large enough for fractional linear programs.
    pub const MEDIUM: Self = Self { most_nodes: 22, most_edges: 60, signed: false };
}

/// A multigraph with loops, zeros, ties and several components, in one of several styles.
pub fn random_network(random: &mut Rng, shape: Shape) -> Network {
    let node_count = random.usize(1..=shape.most_nodes).max(random.usize(1..=shape.most_nodes));
    let edge_count = random.usize(0..=shape.most_edges).max(random.usize(0..=shape.most_edges));
    let (coarseness, spread) = (random.u32(0..4), [0.0, 0.05, 0.3, 1.0, 3.0][random.usize(..5)]);
    let is_proportional = random.bool();
    let interval = |random: &mut Rng, scale: f64| {
        let mut draw = |scale: f64| match coarseness {
            0 => scale * random.f64(),
            1 => (scale * random.f64()).floor(),
            2 => (scale * random.f64() / 3.0).ceil(),
            _ => (scale * random.f64()).round() / 10.0,
        };
        let low = draw(scale);
        Interval { low, high: low + if is_proportional { spread * low } else { draw(spread * scale) } }
    };
    let (customer_share, prize_scale, required_share) =
        (0.2 + random.f64(), [6.0, 12.0, 40.0][random.usize(..3)], [0.0, 0.0, 0.15, 0.4][random.usize(..4)]);
    let mut network = Network::numbered(node_count);
    for node in network.nodes() {
        if random.f64() < customer_share {
            let prize = interval(random, prize_scale);
            let shift = if shape.signed && random.bool() { interval(random, 2.0 * prize_scale).low } else { 0.0 };
            network.set_prize(node, prize.minus(shift.into())).unwrap();
        }
        if random.f64() < required_share {
            network.require(node).unwrap();
        }
    }
    let cost_scale = if shape.signed && random.bool() { 0.0 } else { 9.0 };
    for _ in 0..edge_count {
        let [source, target] = [(); 2].map(|()| NodeId::new(random.usize(..node_count)));
        network.add_edge(source, target, interval(random, cost_scale)).unwrap();
    }
    network
}

pub fn random_gamma(random: &mut Rng) -> f64 {
    [0.0, 0.4, 1.0, 1.0, 1.5, 2.0, 2.0, 3.0, 5.0, 100.0][random.usize(..10)]
}

/// One scenario within the network's intervals, to be priced on any reduced graph of it.
pub fn random_weights(random: &mut Rng, network: &Network) -> impl Fn(&ReducedGraph) -> Weights + use<> {
    let mut pick = |interval: Interval| {
        [interval.low, interval.high, interval.low + 0.5 * interval.deviation()][random.usize(..3)]
    };
    let costs: Vec<_> = network.edges().map(|edge| pick(network.cost(edge))).collect();
    let prizes: Vec<_> = network.nodes().map(|node| pick(network.prize(node))).collect();
    move |reduced| reduced.weigh(|edge| costs[edge], |node| NodePrice::of(prizes[node]))
}
