//! Beam search over the order in which nodes are connected, for dense graphs.
//!
//! A partial plan grows by a *star*: one node beside its tree, and the best few customers around that. Partial plans that
//! have used about as much of the limits compete with each other, and the best go on.

use std::collections::BTreeMap;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::Plan;
use super::flat_problem::FlatProblem;
use super::schedule::{ListScheduler, Load};
use crate::base::Clock;
use crate::model::{EdgeId, NodeId};
use crate::search::SearchContext;

/// Partial plans compete if their progress falls into the same one of so many parts of a period.
const LEVELS_PER_PERIOD: f64 = 32.0;
/// All runs together may look at this many links for each arc and period.
const WORK_PER_ARC: usize = 1000;
/// Each run is this many times as wide as the one before, and a level is thinned once it has so many times too many.
const GROWTH: usize = 4;

/// Offers the plans of ever wider beams. Says whether the work is over.
pub fn search(problem: &FlatProblem, context: &mut SearchContext<Plan>) -> bool {
    let mut beam = Beam::new(problem, context.goal.clock);
    loop {
        let may_widen = beam.run();
        let mut order = beam.best.1.clone();
        beam.scheduler.run(&mut order);
        beam.scheduler.schedule(order[0]).inspect(|schedule| Plan::offer(problem, schedule, context));
        if context.raise(0.0) || beam.clock.expired() {
            return true;
        }
        if !may_widen {
            return false;
        }
        beam.width *= GROWTH;
    }
}

#[derive(Default)]
struct Partial {
    order: Vec<NodeId>,
    load: Load,
    /// The same for the same set of nodes.
    key: u64,
}

/// A partial plan that is not written out yet.
#[derive(Clone, Copy)]
struct Extension {
    worth: f64,
    key: u64,
    parent: usize,
    /// The star's centre, and the edge to it unless it starts the tree.
    centre: (NodeId, Option<EdgeId>),
    customers: usize,
}

#[derive(Default)]
struct Level {
    extensions: Vec<Extension>,
    /// The worth to beat, once the level is full.
    floor: Option<f64>,
}

struct Beam<'a> {
    problem: &'a FlatProblem<'a>,
    scheduler: ListScheduler<'a>,
    clock: &'a Clock,
    costs: Vec<f64>,
    keys: Vec<u64>,
    /// The customers beside each node, the most profitable first.
    customers: Vec<Vec<(NodeId, EdgeId)>>,
    is_inside: Vec<bool>,
    /// The cheapest edge from the tree to each node beside it.
    entries: Vec<Option<EdgeId>>,
    levels: BTreeMap<usize, Level>,
    width: usize,
    work_left: usize,
    best: (f64, Vec<NodeId>),
}

impl<'a> Beam<'a> {
    fn new(problem: &'a FlatProblem<'a>, clock: &'a Clock) -> Self {
        let (graph, costs, scheduler) = (&problem.graph, problem.least_costs(), ListScheduler::new(problem));
        let around = |node: NodeId| {
            let links = graph.links(node).iter().filter(|link| problem.is_customer(link.neighbour));
            let mut links: Vec<_> = links.map(|link| (link.neighbour, link.edge)).collect();
            let profit = |&(node, edge): &(NodeId, EdgeId)| scheduler.earnings(node, 0) - costs[edge];
            links.sort_by(|first, second| profit(second).total_cmp(&profit(first)));
            let mut seen = FxHashSet::default();
            links.retain(|link| seen.insert(link.0));
            links
        };
        let mut random = Rng::with_seed(1);
        Self {
            keys: graph.nodes().map(|_| random.u64(..)).collect(),
            customers: graph.nodes().map(around).collect(),
            is_inside: vec![false; graph.node_count()],
            entries: vec![None; graph.node_count()],
            levels: BTreeMap::new(),
            width: 1,
            work_left: WORK_PER_ARC * problem.periods * graph.arc_count(),
            best: (f64::NEG_INFINITY, vec![problem.start()]),
            problem,
            scheduler,
            clock,
            costs,
        }
    }

    /// One pass at the present width. Says whether a wider one could differ and has work left.
    fn run(&mut self) -> bool {
        let (problem, work_before, mut was_thinned) = (self.problem, self.work_left, false);
        let mut partials = vec![Partial::default()];
        partials[0].load.clear(problem);
        let starts = problem.graph.nodes().filter(|&node| problem.root.is_none_or(|root| root == node));
        let start = |node: NodeId| {
            let worth = self.scheduler.earnings(node, 0);
            Extension { worth, key: self.keys[node], parent: 0, centre: (node, None), customers: 0 }
        };
        self.levels.insert(0, Level { extensions: starts.map(start).collect(), floor: None });
        while let Some((position, mut level)) = self.levels.pop_first() {
            // A good start need not be a customer.
            if position > 0 {
                level.thin(self.width);
            }
            was_thinned |= level.floor.is_some();
            for extension in level.extensions {
                if self.work_left == 0 || self.clock.expired() {
                    return false;
                }
                let partial = self.write_out(&partials[extension.parent], extension);
                if extension.worth > self.best.0 {
                    self.best = (extension.worth, partial.order.clone());
                }
                self.extend(&partial, partials.len(), extension.worth, position);
                partial.order.iter().for_each(|&node| self.is_inside[node] = false);
                partials.push(partial);
            }
        }
        was_thinned && work_before - self.work_left <= self.work_left
    }

    /// Leaves its nodes marked as inside.
    fn write_out(&mut self, parent: &Partial, extension: Extension) -> Partial {
        let (centre, entry) = extension.centre;
        let mut partial = Partial { order: parent.order.clone(), load: parent.load.clone(), key: extension.key };
        partial.order.push(centre);
        partial.order.iter().for_each(|&node| self.is_inside[node] = true);
        let spurs: Vec<_> = self.outside_customers(centre).take(extension.customers).collect();
        for edge in entry.into_iter().chain(spurs.iter().map(|spur| spur.1)) {
            partial.load.add(self.problem, edge);
        }
        for (node, _) in spurs {
            partial.order.push(node);
            self.is_inside[node] = true;
        }
        partial
    }

    /// Offers every star that fits, and ends at a customer, to the level that it reaches.
    fn extend(&mut self, partial: &Partial, index: usize, worth: f64, position: usize) {
        let (problem, mut load, mut levels) = (self.problem, Load::default(), std::mem::take(&mut self.levels));
        let mut work = 0;
        for (centre, entry) in self.frontier(&partial.order) {
            load.copy_from(&partial.load);
            let mut extension =
                Extension { worth, key: partial.key, parent: index, centre: (centre, Some(entry)), customers: 0 };
            for (node, edge) in [(centre, entry)].into_iter().chain(self.outside_customers(centre)) {
                let Some(cost) = load.add(problem, edge).filter(|_| load.period < problem.periods) else { break };
                extension.worth += self.scheduler.earnings(node, load.period) - problem.discounts[load.period] * cost;
                extension.key ^= self.keys[node];
                if problem.is_customer(node) {
                    let reached = (LEVELS_PER_PERIOD * load.progress(problem)).round() as usize;
                    levels.entry(reached.max(position + 1)).or_default().offer(extension, self.width);
                }
                extension.customers += 1;
            }
            work += 1 + self.customers[centre].len();
        }
        (self.levels, self.work_left) = (levels, self.work_left.saturating_sub(work));
    }

    fn frontier(&mut self, order: &[NodeId]) -> Vec<(NodeId, EdgeId)> {
        let mut found = Vec::new();
        for link in order.iter().flat_map(|&node| self.problem.graph.links(node)) {
            let entry = &mut self.entries[link.neighbour];
            if !self.is_inside[link.neighbour] && entry.is_none_or(|entry| self.costs[link.edge] < self.costs[entry]) {
                found.extend(entry.replace(link.edge).is_none().then_some(link.neighbour));
            }
            self.work_left = self.work_left.saturating_sub(1);
        }
        found.into_iter().filter_map(|node| Some((node, self.entries[node].take()?))).collect()
    }

    fn outside_customers(&self, centre: NodeId) -> impl Iterator<Item = (NodeId, EdgeId)> {
        self.customers[centre].iter().copied().filter(|link| !self.is_inside[link.0])
    }
}

impl Level {
    fn offer(&mut self, extension: Extension, width: usize) {
        if self.floor.is_none_or(|floor| extension.worth > floor) {
            self.extensions.push(extension);
            if self.extensions.len() > GROWTH * width {
                self.thin(width);
            }
        }
    }

    /// Keeps the best for each set of nodes, and `width` of those.
    fn thin(&mut self, width: usize) {
        let better = |first: &Extension, second: &Extension| second.worth.total_cmp(&first.worth);
        self.extensions.sort_by(|first, second| first.key.cmp(&second.key).then(better(first, second)));
        self.extensions.dedup_by_key(|extension| extension.key);
        self.extensions.sort_by(better);
        if self.extensions.len() > width {
            self.extensions.truncate(width);
            self.floor = self.extensions.last().map(|extension| extension.worth);
        }
    }
}
