//! The Lagrangian bound of any prices, and the arcs that it rules out.
//!
//! Each route pays its prices for the arcs that it uses, and each layer earns them for the arcs that it holds. The worst
//! scenario is replaced by a weighted mean. What is left falls apart: a shortest path for each route, and for each node
//! its best entering arc, upgraded now or in the scenarios where that pays.
//!
//! A path that takes other arcs than the best ones adds their reduced costs, one for each node. So one more search
//! from both ends tells which arcs a route can use below the cutoff.

use super::problem::Problem;
use super::routes::{Leg, Route, Routes};
use crate::base::Clock;
use crate::base::tolerances::ROUNDING;
use crate::graph::Dijkstra;
use crate::model::NodeId;

/// None is negative.
pub struct Prices {
    /// For each leg of each route: by its arc, and then by its layer.
    pub of_legs: Vec<Vec<f64>>,
    /// They add up to at most 1.
    pub of_scenarios: Vec<f64>,
}

/// A bound on the plans below the cutoff, which is infinite if there is none. Routes lose the arcs that such plans
/// cannot use. `None` if the time is up.
pub fn tighten(problem: &Problem, routes: &mut Routes, prices: &Prices, cutoff: f64, clock: &Clock) -> Option<f64> {
    let design = ReducedCosts::new(problem, routes, prices);
    let mut paths = Paths { problem, lengths: [0, 1].map(|_| vec![f64::INFINITY; problem.arcs.len()]) };
    let mut shortest = Vec::new();
    for (route, prices) in routes.all.iter().zip(prices.of_legs.chunks(2)) {
        paths.load(route, prices, |_, _| 0.0);
        shortest.push((!clock.expired()).then(|| paths.distances(problem.root, true)[1][route.sink])?);
    }
    let base = design.bound + shortest.iter().sum::<f64>() * (1.0 - ROUNDING);
    let (mut bound, all) = (base, routes.all.iter_mut().zip(prices.of_legs.chunks(2)).zip(shortest));
    for ((route, prices), shortest) in all.take_while(|_| base < cutoff && !clock.expired()) {
        paths.load(route, prices, |leg, arc| design.of_use(problem, &leg.layers, arc));
        let (others, from_root) = (base - shortest, paths.distances(problem.root, true));
        let to_sink = paths.distances(route.sink, false);
        bound = bound.max(others + from_root[1][route.sink]);
        for (index, leg) in route.legs.iter_mut().enumerate() {
            let (before, lengths, after) = (&from_root[index], &paths.lengths[index], &to_sink[index]);
            let through = |arc: usize| before[problem.arcs[arc].tail] + lengths[arc] + after[problem.arcs[arc].head];
            leg.arcs.retain(|&arc| others + through(arc) < cutoff);
        }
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
        let nothing = vec![f64::INFINITY; problem.arcs.len()];
        let mut earned = vec![vec![0.0; problem.arcs.len()]; problem.early_layer() + 1];
        for (leg, prices) in routes.legs().zip(&prices.of_legs) {
            for (&arc, prices) in leg.arcs.iter().zip(prices.chunks(leg.layers.len())) {
                leg.layers.iter().zip(prices).for_each(|(&layer, price)| earned[layer][arc] += price);
            }
        }
        let if_late = vec![nothing.clone(); problem.scenario_count()];
        let mut own = Self { bound: 0.0, if_early: nothing.clone(), if_not_early: nothing, if_late };
        let mut most_earned = vec![0.0_f64; problem.graph.node_count()];
        for arc in routes.arcs() {
            let built = problem.secondary(arc) - earned[problem.tree_layer()][arc];
            own.if_early[arc] = built + problem.early(arc) - earned[problem.early_layer()][arc];
            own.if_not_early[arc] = built;
            for (scenario, weight) in prices.of_scenarios.iter().enumerate() {
                let net = weight * problem.late(scenario, arc) - earned[scenario][arc];
                own.if_not_early[arc] += net.min(0.0);
                own.if_late[scenario][arc] = net.max(0.0);
            }
            let head = problem.arcs[arc].head;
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
    fn of_use(&self, problem: &Problem, layers: &[usize], arc: usize) -> f64 {
        match *layers {
            [layer] if layer == problem.early_layer() => self.if_early[arc],
            [layer] if layer == problem.tree_layer() => self.if_early[arc].min(self.if_not_early[arc]),
            _ => self.if_not_early[arc] + layers.iter().map(|&layer| self.if_late[layer][arc]).sum::<f64>(),
        }
    }
}

struct Paths<'a> {
    problem: &'a Problem<'a>,
    /// By leg and arc.
    lengths: [Vec<f64>; 2],
}

impl Paths<'_> {
    /// All other arcs are closed.
    fn load(&mut self, route: &Route, prices: &[Vec<f64>], surcharge: impl Fn(&Leg, usize) -> f64) {
        for ((lengths, leg), prices) in self.lengths.iter_mut().zip(&route.legs).zip(prices) {
            lengths.fill(f64::INFINITY);
            for (&arc, prices) in leg.arcs.iter().zip(prices.chunks(leg.layers.len())) {
                lengths[arc] = prices.iter().sum::<f64>() + surcharge(leg, arc);
            }
        }
    }

    /// By leg and node: from the start of the first leg, or else to the end of the second.
    fn distances(&self, start: NodeId, is_forward: bool) -> [Vec<f64>; 2] {
        let graph = &self.problem.graph;
        let run = |search: Dijkstra, leg: usize| {
            let length = |arc| self.lengths[leg][if is_forward { graph.reverse(arc) } else { arc }];
            search.run(f64::INFINITY, |node| graph.arcs(node).map(|(arc, link)| (link.neighbour, length(arc))))
        };
        let mut search = Dijkstra::new(graph.node_count());
        search.add_source(start);
        let near = run(search, usize::from(!is_forward));
        let far = run(Dijkstra::from_distances(near.clone(), f64::INFINITY), usize::from(is_forward));
        if is_forward { [near, far] } else { [far, near] }
    }
}
