//! The Lagrangian bound of any prices, and the arcs that it rules out.
//!
//! Each route pays its prices for the arcs that it uses, and each layer earns them for the arcs that it holds. The worst
//! scenario is replaced by a weighted mean. What is left falls apart: a shortest path for each route, and for each node
//! its best entering arc, upgraded now or in the scenarios where that pays.
//!
//! A path that takes other arcs than the best ones adds their reduced costs, one for each node. So one more search
//! from both ends tells which arcs a route can use below the cutoff.

use super::problem::{Problem, Route, Routes};
use crate::base::Clock;
use crate::base::tolerances::ROUNDING;
use crate::graph::Dijkstra;
use crate::model::NodeId;

/// None is negative.
pub struct Prices {
    /// For each route: by its arc, and then by its layer.
    pub of_routes: Vec<Vec<f64>>,
    /// They add up to at most 1.
    pub of_scenarios: Vec<f64>,
}

/// A bound on the plans below the cutoff, which is infinite if there is none. Routes lose the arcs that such plans
/// cannot use. `None` if the time is up.
pub fn tighten(problem: &Problem, routes: &mut Routes, prices: &Prices, cutoff: f64, clock: &Clock) -> Option<f64> {
    let design = ReducedCosts::new(problem, routes, prices);
    let mut paths = Paths { problem, lengths: vec![f64::INFINITY; problem.arcs.len()] };
    let own_lengths = |index: usize, route: &Route| {
        prices.of_routes[index].chunks(route.layers.len()).map(|prices| prices.iter().sum::<f64>())
    };
    let mut shortest = Vec::new();
    for (index, route) in routes.all.iter().enumerate() {
        paths.load(&route.arcs, own_lengths(index, route));
        shortest.push((!clock.expired()).then(|| paths.distances(problem.root, true)[route.sink])?);
    }
    let total: f64 = shortest.iter().sum();
    let base = design.bound + total * (1.0 - ROUNDING);
    let mut bound = base;
    for (index, route) in routes.all.iter_mut().enumerate().take_while(|_| base < cutoff && !clock.expired()) {
        let surcharges = route.arcs.iter().map(|&arc| design.of_use(&route.layers, arc));
        paths.load(&route.arcs, own_lengths(index, route).zip(surcharges).map(|(own, surcharge)| own + surcharge));
        let (others, from_root) = (base - shortest[index], paths.distances(problem.root, true));
        let to_sink = paths.distances(route.sink, false);
        bound = bound.max(others + from_root[route.sink]);
        let through =
            |arc: usize| from_root[problem.arcs[arc].tail] + paths.lengths[arc] + to_sink[problem.arcs[arc].head];
        route.arcs.retain(|&arc| others + through(arc) < cutoff);
    }
    // The early upgrades hang together from the root.
    let early: Vec<_> = routes.arcs().into_iter().filter(|&arc| routes.may_be_early[arc]).collect();
    paths.load(&early, early.iter().map(|&arc| design.if_early[arc]));
    let from_root = paths.distances(problem.root, true);
    for (arc, may_be_early) in routes.may_be_early.iter_mut().enumerate() {
        *may_be_early = base + from_root[problem.arcs[arc].tail] + paths.lengths[arc] < cutoff;
    }
    Some(bound)
}

/// The part of the relaxation that chooses each node's entering arc.
struct ReducedCosts {
    bound: f64,
    /// By arc: what building it adds to the bound, if it is upgraded now, and if it is not.
    if_early: Vec<f64>,
    if_not_early: Vec<f64>,
    /// By scenario and arc: what a late upgrade adds to that.
    if_late: Vec<Vec<f64>>,
}

impl ReducedCosts {
    fn new(problem: &Problem, routes: &Routes, prices: &Prices) -> Self {
        let (count, nothing) = (problem.scenario_count(), vec![f64::INFINITY; problem.arcs.len()]);
        let mut earned = vec![vec![0.0; problem.arcs.len()]; count + 1];
        for (route, prices) in routes.all.iter().zip(&prices.of_routes) {
            for (&arc, prices) in route.arcs.iter().zip(prices.chunks(route.layers.len())) {
                route.layers.iter().zip(prices).for_each(|(&layer, price)| earned[layer][arc] += price);
            }
        }
        let mut own = Self {
            bound: 0.0,
            if_early: nothing.clone(),
            if_not_early: nothing.clone(),
            if_late: vec![nothing; count],
        };
        let mut most_earned = vec![0.0_f64; problem.graph.node_count()];
        for arc in routes.arcs() {
            let (mut early, mut late) = (problem.early(arc), 0.0);
            for (scenario, weight) in prices.of_scenarios.iter().enumerate() {
                let cost = if routes.may_be_late[arc] { weight * problem.late(scenario, arc) } else { f64::INFINITY };
                let net = cost - earned[scenario][arc];
                (early, late) = (early - earned[scenario][arc], late + net.min(0.0));
                own.if_late[scenario][arc] = net.max(0.0);
            }
            let (built, head) = (problem.secondary(arc) - earned[count][arc], problem.arcs[arc].head);
            own.if_early[arc] = if routes.may_be_early[arc] { built + early } else { f64::INFINITY };
            own.if_not_early[arc] = built + late;
            most_earned[head] = most_earned[head].max(earned.iter().map(|layer| layer[arc]).sum());
        }
        for node in problem.graph.nodes().filter(|&node| node != problem.root) {
            let (arcs, without) =
                (problem.graph.arcs_into(node), if problem.is_required[node] { f64::MAX } else { 0.0 });
            let least = arcs.clone().map(|arc| own.if_early[arc].min(own.if_not_early[arc])).fold(without, f64::min);
            own.bound += least - ROUNDING * (least.abs() + most_earned[node]);
            for arc in arcs {
                (own.if_early[arc], own.if_not_early[arc]) = (own.if_early[arc] - least, own.if_not_early[arc] - least);
            }
        }
        own
    }

    /// What it adds to the bound if these layers hold the arc.
    fn of_use(&self, layers: &[usize], arc: usize) -> f64 {
        let late: f64 = layers.iter().filter_map(|&layer| Some(self.if_late.get(layer)?[arc])).sum();
        self.if_early[arc].min(self.if_not_early[arc] + late)
    }
}

struct Paths<'a> {
    problem: &'a Problem<'a>,
    lengths: Vec<f64>,
}

impl Paths<'_> {
    /// All other arcs are closed.
    fn load(&mut self, arcs: &[usize], lengths: impl Iterator<Item = f64>) {
        self.lengths.fill(f64::INFINITY);
        arcs.iter().zip(lengths).for_each(|(&arc, length)| self.lengths[arc] = length);
    }

    /// From the node, or else to it.
    fn distances(&self, start: NodeId, is_forward: bool) -> Vec<f64> {
        let (graph, mut search) = (&self.problem.graph, Dijkstra::new(self.problem.graph.node_count()));
        search.add_source(start);
        let length = |arc| self.lengths[if is_forward { graph.reverse(arc) } else { arc }];
        search.run(f64::INFINITY, |node| graph.arcs(node).map(|(arc, link)| (link.neighbour, length(arc))))
    }
}
