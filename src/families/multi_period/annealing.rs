//! Simulated annealing over the order in which nodes are connected. List scheduling gives an order its value.
//!
//! A move shifts or removes a few consecutive nodes, or inserts a neighbour or a path to a customer.
//! Source: Kirkpatrick, Gelatt and Vecchi (1983).

use fastrand::Rng;

use super::Plan;
use super::flat_problem::FlatProblem;
use super::schedule::{ListScheduler, Schedule};
use crate::base::{Clock, Workers};
use crate::graph::Dijkstra;
use crate::model::NodeId;
use crate::search::{Goal, SearchContext};

/// Independent Markov chains in each run. Their number is fixed, so the result does not depend on threads.
const CHAINS: usize = 4;
const FIRST_MOVES: usize = 2000;
/// Before branch-and-cut, each chain gets up to this many moves for each column of its program.
const MOVES_PER_COLUMN: usize = 15;
/// The temperature falls between these shares of the mean prize.
const FIRST_TEMPERATURE: f64 = 0.6;
const LAST_TEMPERATURE: f64 = 0.12;

pub struct Annealing<'a> {
    problem: &'a FlatProblem<'a>,
    scheduler: ListScheduler<'a>,
    workers: Workers,
    clock: &'a Clock,
    runs: u64,
}

impl<'a> Annealing<'a> {
    pub fn new(problem: &'a FlatProblem<'a>, goal: &Goal<'a>) -> Self {
        Self {
            problem,
            scheduler: ListScheduler::new(problem),
            workers: goal.workers.clone(),
            clock: goal.clock,
            runs: 0,
        }
    }

    /// Ever longer runs, for about as long as the first linear programs would take.
    pub fn run_first(&mut self, context: &mut SearchContext<Plan>) -> bool {
        let most = MOVES_PER_COLUMN * self.problem.periods * self.problem.graph.arc_count();
        (1..)
            .map(|doublings| FIRST_MOVES << doublings)
            .take_while(|&moves| moves <= most)
            .any(|moves| self.run(moves, context))
            || self.clock.expired()
    }

    /// Anneals from scratch, and says whether the work is over.
    pub fn run(&mut self, moves: usize, context: &mut SearchContext<Plan>) -> bool {
        self.run_from(&[self.problem.start()], moves, FIRST_TEMPERATURE, context)
    }

    /// Anneals from an order that a linear program suggests, at a temperature low enough to keep most of it.
    pub fn polish(&mut self, order: &[NodeId], moves: usize, context: &mut SearchContext<Plan>) -> bool {
        self.run_from(order, moves, 2.0 * LAST_TEMPERATURE, context)
    }

    fn run_from(
        &mut self,
        order: &[NodeId],
        moves: usize,
        first_temperature: f64,
        context: &mut SearchContext<Plan>,
    ) -> bool {
        self.runs += 1;
        let seeds = (0..CHAINS as u64).map(|chain| self.runs * CHAINS as u64 + chain).collect();
        let found = self.workers.map(seeds, |seed| {
            let chain = (!self.clock.expired()).then(|| Chain::new(self.problem, self.scheduler.clone(), seed))?;
            chain.anneal(order.to_vec(), moves.max(FIRST_MOVES), first_temperature, self.clock)
        });
        found.into_iter().flatten().for_each(|schedule| Plan::offer(self.problem, &schedule, context));
        context.raise(0.0) || self.clock.expired()
    }
}

struct Chain<'a> {
    problem: &'a FlatProblem<'a>,
    scheduler: ListScheduler<'a>,
    random: Rng,
    customers: Vec<NodeId>,
    costs: Vec<f64>,
    /// Each node's place in the order being changed; `usize::MAX` outside it.
    place: Vec<usize>,
    /// In the path search, each labelled node's predecessor.
    previous: Vec<NodeId>,
    touched: Vec<NodeId>,
    search: Dijkstra,
}

impl<'a> Chain<'a> {
    fn new(problem: &'a FlatProblem<'a>, scheduler: ListScheduler<'a>, seed: u64) -> Self {
        let count = problem.graph.node_count();
        Self {
            problem,
            scheduler,
            random: Rng::with_seed(seed),
            customers: problem.graph.nodes().filter(|&node| problem.is_customer(node)).collect(),
            costs: problem.least_costs(),
            place: vec![usize::MAX; count],
            previous: vec![NodeId::NONE; count],
            touched: Vec::new(),
            search: Dijkstra::new(count),
        }
    }

    fn anneal(
        mut self,
        mut order: Vec<NodeId>,
        moves: usize,
        first_temperature: f64,
        clock: &Clock,
    ) -> Option<Schedule> {
        let mean_prize =
            self.problem.earnings[0].iter().sum::<f64>() / (self.customers.len().max(1) * self.problem.periods) as f64;
        let (worth, lookahead) = self.scheduler.run(&mut order);
        let (mut score, mut best) = (worth + lookahead, (worth, self.scheduler.schedule(order[0])));
        let mut changed = Vec::new();
        for step in (0..moves).take_while(|_| !clock.expired()) {
            changed.clone_from(&order);
            self.change(&mut changed);
            let (worth, lookahead) = self.scheduler.run(&mut changed);
            if worth > best.0 {
                best = (worth, self.scheduler.schedule(changed[0]));
            }
            let temperature =
                mean_prize * (first_temperature + (LAST_TEMPERATURE - first_temperature) * step as f64 / moves as f64);
            if worth + lookahead >= score + temperature * self.random.f64().max(f64::MIN_POSITIVE).ln() {
                score = worth + lookahead;
                std::mem::swap(&mut order, &mut changed);
            }
        }
        best.1
    }

    fn change(&mut self, order: &mut Vec<NodeId>) {
        let fixed = usize::from(self.problem.root.is_some());
        let kind = self.random.u32(0..100);
        let start = if order.len() > 1 { self.random.usize(fixed..order.len()) } else { 1 };
        let end = (start + self.random.usize(1..=if kind < 35 { 6 } else { 2 })).min(order.len());
        if kind < 35 {
            let block: Vec<_> = order.drain(start..end).collect();
            let place = self.random.usize(fixed.min(order.len())..=order.len());
            order.splice(place..place, block);
            return;
        }
        if kind < 70 && end - start < order.len() {
            order.drain(start..end);
        }
        if kind >= 40 {
            self.insert(order, (kind < 70).then_some(start));
        }
    }

    /// Puts in a node beside the tree, or a path to a customer, with the customers next to it.
    fn insert(&mut self, order: &mut Vec<NodeId>, gap: Option<usize>) {
        order.iter().enumerate().for_each(|(place, &node)| self.place[node] = place);
        let found = if self.random.bool() { self.neighbour(order) } else { self.path() };
        let insertion = found.map(|(anchor, mut block)| {
            let earliest = if self.random.u32(0..8) == 0 { 1 } else { self.place[anchor] + 1 };
            let place = gap
                .filter(|_| self.random.bool())
                .map_or_else(|| self.random.usize(earliest..=order.len()), |gap| gap.clamp(1, order.len()));
            for index in 0..block.len() {
                for link in self.problem.graph.links(block[index]) {
                    let node = link.neighbour;
                    if self.place[node] >= place
                        && self.problem.earnings[0][node] > self.costs[link.edge]
                        && !block.contains(&node)
                        && self.random.u32(0..8) > 0
                    {
                        block.push(node);
                    }
                }
            }
            (place, block)
        });
        order.iter().for_each(|&node| self.place[node] = usize::MAX);
        // A node that now comes twice counts at its first place.
        if let Some((place, block)) = insertion {
            order.splice(place..place, block);
        }
    }

    /// The outside node, of a few beside the tree, that has the most prize around it.
    fn neighbour(&mut self, order: &[NodeId]) -> Option<(NodeId, Vec<NodeId>)> {
        let (graph, earnings) = (&self.problem.graph, &self.problem.earnings[0]);
        let mut best = (-1.0, None);
        for _ in 0..self.random.u32(1..8) {
            let anchor = order[self.random.usize(..order.len())];
            let node = self.random.choice(graph.links(anchor))?.neighbour;
            let around = graph.links(node).iter().map(|link| {
                earnings[link.neighbour] * if self.place[link.neighbour] == usize::MAX { 1.0 } else { 0.5 }
            });
            let merit = earnings[node] + around.sum::<f64>();
            if self.place[node] == usize::MAX && merit > best.0 {
                best = (merit, Some((anchor, node)));
            }
        }
        best.1.map(|(anchor, node)| (anchor, vec![node]))
    }

    /// A nearly shortest path from the tree to a random customer outside it.
    fn path(&mut self) -> Option<(NodeId, Vec<NodeId>)> {
        let customer = (0..4)
            .filter_map(|_| self.random.choice(&self.customers).copied())
            .find(|&node| self.place[node] == usize::MAX)?;
        self.search.reset(self.touched.drain(..));
        self.previous[customer] = NodeId::NONE;
        self.touched.push(customer);
        self.search.add_source(customer);
        // Stopping at the first edge into the tree saves scanning the nodes within one more edge.
        while let Some((distance, node)) = self.search.pop() {
            let links = self.problem.graph.links(node);
            if let Some(link) = links.iter().find(|link| self.place[link.neighbour] != usize::MAX) {
                let path = std::iter::successors(Some(node), |&node| {
                    Some(self.previous[node]).filter(|&next| next != NodeId::NONE)
                });
                return Some((link.neighbour, path.collect()));
            }
            for link in links {
                let arrival = distance + self.costs[link.edge] * (0.7 + 0.6 * self.random.f64());
                if self.search.relax(link.neighbour, arrival) {
                    self.previous[link.neighbour] = node;
                    self.touched.push(link.neighbour);
                }
            }
        }
        None
    }
}
