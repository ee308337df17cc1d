//! The first-order method's flows, with their prices and potentials, for a few routes side by side.

use super::flows::PRICE_ROW;
use super::layer_variables::Exchange;
use super::problem::Problem;
use super::routes::{Leg, Route};
use crate::search::halpern::{Blend, LANES, Lanes, Variable, by_lane};

#[derive(Clone, Copy)]
struct FlowArc {
    arc: u32,
    ends: [u32; 2],
    /// 1 for the routes that may use it, and else 0.
    capacity: Lanes,
    flow: Variable,
}

#[derive(Clone)]
struct LegVariables {
    /// Each route's first layer, then its second, and so on. One with fewer is filled up with the idle layer.
    layers: Vec<[usize; LANES]>,
    arcs: Vec<FlowArc>,
    /// By arc, and then as the layers.
    prices: Vec<Variable>,
    flow_step: Lanes,
    potentials: Vec<Variable>,
    potential_steps: Vec<Lanes>,
}

/// One route a lane.
#[derive(Clone)]
pub struct RouteVariables {
    legs: [LegVariables; 2],
    /// By node: the flow that passes from the first leg to the second there.
    transfers: Vec<Variable>,
}

impl RouteVariables {
    pub fn new(problem: &Problem, routes: &[Route], arcs: &[usize]) -> Self {
        let nodes = vec![Variable::default(); problem.graph.node_count()];
        let flow_arc = |&arc: &usize| {
            let ends = [problem.arcs[arc].tail.0, problem.arcs[arc].head.0];
            FlowArc { arc: arc as u32, ends, capacity: Lanes::ZERO, flow: Variable::default() }
        };
        let leg = |leg: usize| {
            let own = |lane: usize| routes.get(lane).map_or(&[][..], |route| &route.legs[leg].layers);
            let count = (0..LANES).map(|lane| own(lane).len()).max().unwrap_or(0);
            let layer = |rank, lane| own(lane).get(rank).copied().unwrap_or(Exchange::idle_layer(problem));
            LegVariables {
                layers: (0..count).map(|rank| std::array::from_fn(|lane| layer(rank, lane))).collect(),
                arcs: arcs.iter().map(flow_arc).collect(),
                prices: vec![Variable::default(); arcs.len() * count],
                flow_step: by_lane(|lane| 1.0 / (2.0 + PRICE_ROW * own(lane).len() as f32)),
                potentials: nodes.clone(),
                potential_steps: vec![Lanes::ZERO; nodes.len()],
            }
        };
        let mut own = Self { legs: [0, 1].map(leg), transfers: nodes };
        own.follow(routes);
        own
    }

    /// Drops the arcs that the routes have lost.
    pub fn follow(&mut self, routes: &[Route]) {
        for (index, own) in self.legs.iter_mut().enumerate() {
            own.follow(routes.iter().map(|route| &route.legs[index]));
        }
    }

    pub fn pay_prices(&self, exchange: &mut Exchange) {
        for leg in &self.legs {
            for (own, prices) in leg.arcs.iter().zip(leg.prices.chunks_exact(leg.layers.len())) {
                let earned = exchange.of_arc(own.arc as usize).1;
                prices.iter().zip(&leg.layers).for_each(|(price, layers)| pay(earned, layers, price.now));
            }
        }
    }

    /// `lacks` is room for what each leg fails to bring to each node.
    pub fn step(
        &mut self,
        problem: &Problem,
        routes: &[Route],
        exchange: &mut Exchange,
        lacks: &mut [Vec<Lanes>; 2],
        blend: Blend,
    ) {
        let size = Lanes::splat(0.5);
        for (node, transfer) in self.transfers.iter_mut().enumerate() {
            let slope = self.legs[0].potentials[node].now - self.legs[1].potentials[node].now;
            let flow = transfer.step((transfer.now - size * slope).fast_max(Lanes::ZERO).fast_min(Lanes::ONE), blend);
            (lacks[0][node], lacks[1][node]) = (flow, -flow);
        }
        for (lane, route) in routes.iter().enumerate() {
            lacks[0][problem.root].as_array_mut()[lane] -= 1.0;
            lacks[1][route.sink].as_array_mut()[lane] += 1.0;
        }
        for (leg, lacks) in self.legs.iter_mut().zip(lacks) {
            match leg.layers[..] {
                [layers] if layers == [layers[0]; LANES] => leg.step_in_one_layer(layers[0], exchange, lacks, blend),
                _ => leg.step_in_layers(exchange, lacks, blend),
            }
            for ((potential, &size), &lack) in leg.potentials.iter_mut().zip(&leg.potential_steps).zip(&*lacks) {
                potential.step(potential.now + size * lack, blend);
            }
        }
    }

    /// Those of one leg of a route, by its arcs and then by its layers.
    pub fn prices(&self, lane: usize, leg: usize, layer_count: usize) -> impl Iterator<Item = f32> {
        let leg = &self.legs[leg];
        let arcs = leg.arcs.iter().zip(leg.prices.chunks_exact(leg.layers.len()));
        let own = arcs.filter(move |entry| entry.0.capacity.to_array()[lane] > 0.0);
        own.flat_map(move |entry| &entry.1[..layer_count]).map(move |price| price.now.to_array()[lane])
    }
}

impl LegVariables {
    fn follow<'a>(&mut self, legs: impl Iterator<Item = &'a Leg>) {
        for (lane, leg) in legs.enumerate() {
            let mut left = leg.arcs.iter().peekable();
            self.arcs.iter_mut().for_each(|own| {
                own.capacity.as_array_mut()[lane] = left.next_if_eq(&&(own.arc as usize)).is_some().into()
            });
        }
        let is_kept = |own: &FlowArc| own.capacity.reduce_add() > 0.0;
        let kept = self.arcs.iter().zip(self.prices.chunks_exact(self.layers.len())).filter(|entry| is_kept(entry.0));
        self.prices =
            kept.flat_map(|(own, prices)| prices.iter().map(|price| Variable::at(price.now * own.capacity))).collect();
        self.arcs.retain(is_kept);
        // The transfer counts towards a node's degree.
        self.potential_steps.fill(Lanes::ONE);
        for own in &mut self.arcs {
            own.flow = Variable::at(own.flow.now * own.capacity);
            own.ends.into_iter().for_each(|end| self.potential_steps[end as usize] += own.capacity);
        }
        self.potential_steps.iter_mut().for_each(|degree| *degree = Lanes::ONE / *degree);
    }

    /// The common case of [`step_in_layers`](Self::step_in_layers), which need not take the lanes apart.
    fn step_in_one_layer(&mut self, layer: usize, exchange: &mut Exchange, lacks: &mut [Lanes], blend: Blend) {
        let size = Lanes::splat(0.5 * PRICE_ROW);
        for (own, price) in self.arcs.iter_mut().zip(&mut self.prices) {
            let flow = own.step(price.now, self.flow_step, &self.potentials, lacks, blend);
            let (held, earned) = exchange.of_arc(own.arc as usize);
            price.step(
                (price.now + size * (flow - Lanes::splat(held[layer]))).fast_max(Lanes::ZERO) * own.capacity,
                blend,
            );
            earned[layer] += price.now.reduce_add();
        }
    }

    fn step_in_layers(&mut self, exchange: &mut Exchange, lacks: &mut [Lanes], blend: Blend) {
        let size = Lanes::splat(0.5 * PRICE_ROW);
        for (own, prices) in self.arcs.iter_mut().zip(self.prices.chunks_exact_mut(self.layers.len())) {
            let length = prices.iter().fold(Lanes::ZERO, |length, price| length + price.now);
            let flow = own.step(length, self.flow_step, &self.potentials, lacks, blend);
            let (held, earned) = exchange.of_arc(own.arc as usize);
            for (price, layers) in prices.iter_mut().zip(&self.layers) {
                let excess = flow - Lanes::new([held[layers[0]], held[layers[1]], held[layers[2]], held[layers[3]]]);
                price.step((price.now + size * excess).fast_max(Lanes::ZERO) * own.capacity, blend);
                pay(earned, layers, price.now);
            }
        }
    }
}

impl FlowArc {
    /// Gives the reflected flow.
    #[inline(always)]
    fn step(
        &mut self,
        length: Lanes,
        size: Lanes,
        potentials: &[Variable],
        lacks: &mut [Lanes],
        blend: Blend,
    ) -> Lanes {
        let [tail, head] = [self.ends[0] as usize, self.ends[1] as usize];
        let slope = length + potentials[tail].now - potentials[head].now;
        let flow = self.flow.step((self.flow.now - size * slope).fast_max(Lanes::ZERO).fast_min(self.capacity), blend);
        lacks[tail] += flow;
        lacks[head] -= flow;
        flow
    }
}

#[inline(always)]
fn pay(earned: &mut [f32], layers: &[usize; LANES], prices: Lanes) {
    layers.iter().zip(prices.to_array()).for_each(|(&layer, price)| earned[layer] += price);
}
