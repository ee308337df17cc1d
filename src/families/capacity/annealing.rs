//! Simulated annealing on designs. A move adds capacity along a short walk, or takes it from a few neighbouring edges
//! and buys what the scenarios then lack elsewhere. Then it trims the edges around the change.

use super::demands::Demands;
use super::design::Design;
use super::purchase::Purchaser;
use super::trimming::Trimmer;
use crate::base::Clock;
use crate::model::{EdgeId, NodeId};

/// The first temperature, as a share of the mean cost of a unit of the design's capacity.
const HEAT: f64 = 0.15;
/// This share of the moves add capacity, which needs no shortest path, on at most so many edges.
const ADDING_SHARE: f64 = 0.75;
const MOST_ADDED: usize = 2;
/// Trimming seldom saves more than this share of a unit's mean cost, so a repair that needs more is given up.
const TRIMMING_GAIN: f64 = 0.3;
/// A move cuts at most this many edges.
const MOST_CUT: usize = 3;
/// It trims about this many.
const TRIMMED: usize = 10;

pub struct Annealing<'a> {
    demands: &'a Demands,
    purchaser: Purchaser<'a>,
    trimmer: Trimmer<'a>,
    random: fastrand::Rng,
    moves: usize,
}

impl<'a> Annealing<'a> {
    pub fn new(demands: &'a Demands) -> Self {
        let random = fastrand::Rng::with_seed(0);
        Self { demands, purchaser: Purchaser::new(demands), trimmer: Trimmer::new(demands), random, moves: 0 }
    }

    /// About the links that were looked at so far.
    pub fn work(&self) -> usize {
        self.purchaser.work + self.trimmer.work + self.moves * (50 + self.demands.costs.len() / 8)
    }

    /// Cools down from a `share` of the full heat within so much work, and returns the best design on the way.
    pub fn run(&mut self, mut design: Design, share: f64, work: usize, clock: &Clock) -> Design {
        let (mut cost, end) = (self.demands.cost(&design.capacities), self.work() + work);
        let (mut best, unit) = ((cost, design.clone()), cost / design.capacities.iter().sum::<i64>() as f64);
        while self.work() < end && cost > 0.0 && !clock.expired() {
            let temperature = share * HEAT * unit * (end - self.work()) as f64 / work as f64;
            let limit = cost - temperature * self.random.f64().max(f64::MIN_POSITIVE).ln();
            let start = NodeId::new(self.random.usize(..self.demands.graph.node_count()));
            let has_moved = if self.random.f64() < ADDING_SHARE {
                self.add(&mut design, start)
            } else {
                self.cut(&mut design, start, limit + TRIMMING_GAIN * unit, clock)
            };
            self.moves += 1;
            let moved = has_moved.then(|| self.demands.cost(&design.capacities));
            match moved.filter(|&moved| moved <= limit) {
                Some(moved) => cost = moved,
                None => design.undo(),
            }
            design.commit();
            if cost < best.0 {
                best = (cost, design.clone());
            }
        }
        best.1
    }

    /// Each step takes the cheaper of two random edges. False if `start` has none.
    fn add(&mut self, design: &mut Design, start: NodeId) -> bool {
        let (Demands { graph, costs, .. }, mut nodes) = (self.demands, vec![start]);
        if graph.links(start).is_empty() {
            return false;
        }
        for step in 0..self.random.usize(1..=MOST_ADDED) {
            let links = graph.links(nodes[step]);
            let [first, second] = [(); 2].map(|()| links[self.random.usize(..links.len())]);
            let link = if costs[first.edge] < costs[second.edge] { first } else { second };
            design.set_capacity(link.edge, design.capacities[link.edge] + 1);
            nodes.push(link.neighbour);
        }
        let mut near = self.edges_around(design, nodes, TRIMMED);
        near.retain(|&edge| design.changed_edges().all(|added| added != edge));
        self.trim(design, near);
        true
    }

    /// False if the design is left infeasible, as it is once a repair costs more than `most`.
    fn cut(&mut self, design: &mut Design, start: NodeId, most: f64, clock: &Clock) -> bool {
        let mut cut = self.edges_around(design, vec![start], 2 * MOST_CUT);
        self.random.shuffle(&mut cut);
        cut.truncate(self.random.usize(1..=MOST_CUT));
        for &edge in &cut {
            let capacity = design.capacities[edge];
            let loss = if self.random.bool() { 1 } else { self.random.i64(1..=capacity) };
            design.set_capacity(edge, capacity - loss);
            self.purchaser.prices[edge] = f64::INFINITY;
        }
        let mut scenarios: Vec<_> = (0..design.flows.len()).collect();
        self.random.shuffle(&mut scenarios);
        let is_repaired = scenarios.into_iter().all(|scenario| self.repair(design, scenario, &cut, most, clock));
        cut.iter().for_each(|&edge| self.purchaser.prices[edge] = self.demands.costs[edge]);
        if is_repaired {
            let changed = design.changed_edges().flat_map(|edge| self.demands.graph.ends(edge)).collect();
            self.trim(design, self.edges_around(design, changed, TRIMMED));
        }
        is_repaired
    }

    /// The dearest go first.
    fn trim(&mut self, design: &mut Design, mut edges: Vec<EdgeId>) {
        edges.sort_by(|&first, &second| self.demands.costs[second].total_cmp(&self.demands.costs[first]));
        edges.into_iter().for_each(|edge| _ = self.trimmer.trim(design, edge));
    }

    /// Brings a scenario's flow within the capacities of the edges that were cut.
    fn repair(&mut self, design: &mut Design, scenario: usize, cut: &[EdgeId], most: f64, clock: &Clock) -> bool {
        let mut balances = Vec::new();
        for &edge in cut {
            let ([first, second], capacity) = (self.demands.graph.ends(edge), design.capacities[edge]);
            self.trimmer.relieve(design, scenario, edge, capacity);
            let flow = design.flows[scenario][edge];
            let overflow = flow - flow.clamp(-capacity, capacity);
            if overflow != 0 {
                design.send(self.demands, scenario, second, edge, overflow);
                balances.extend([(first, overflow), (second, -overflow)]);
            }
        }
        balances.is_empty()
            || (self.purchaser.route(design, scenario, &balances, clock)
                && self.demands.cost(&design.capacities) <= most)
    }

    /// The edges with capacity at `nodes`, and then breadth first until there are `count`.
    fn edges_around(&self, design: &Design, mut nodes: Vec<NodeId>, count: usize) -> Vec<EdgeId> {
        let (mut edges, given, mut next) = (Vec::new(), nodes.len(), 0);
        while let Some(&node) = nodes.get(next).filter(|_| next < given.min(count) || edges.len() < count) {
            next += 1;
            for link in self.demands.graph.links(node).iter().filter(|link| design.capacities[link.edge] > 0) {
                if edges.len() < 3 * count && !edges.contains(&link.edge) {
                    edges.push(link.edge);
                    nodes.push(link.neighbour);
                }
            }
        }
        edges
    }
}
