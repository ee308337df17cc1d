//! The state that both methods share: each scenario's reduced graph, and the first-stage edges not yet fixed.
//!
//! An edge is *open* while a better plan might buy it in the first stage, and its *late* cost is its
//! second-stage cost. A first stage is *completed* by solving each scenario's Steiner tree problem exactly.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Plan, Scenario};
use crate::base::{Clock, Settings, Workers, tolerances};
use crate::graph::{Detours, Graph};
use crate::model::{EdgeId, Network, NodeId, Tree};
use crate::search::{Candidate, Goal, SearchContext};
use crate::steiner::{Kernel, NodePrice, ReducedGraph, Slot, Weights, granularity, lattice_cutoff, reduce};

pub struct Stages<'a> {
    pub network: &'a Network,
    pub scenarios: &'a [Scenario],
    /// For each scenario: what is left for every first stage that is still possible.
    pub reduced_graphs: Vec<ReducedGraph>,
    /// For each edge, whether a better plan than the incumbent might buy it now.
    pub is_open: Vec<bool>,
    pub settings: Settings,
    pub clock: &'a Clock,
    pub workers: Workers,
    root: NodeId,
    step: Option<f64>,
    /// Lower bounds on each scenario's late cost, exact within the tie, for the first stages tried.
    tried: Mutex<HashMap<Vec<EdgeId>, Arc<[f64]>>>,
}

impl<'a> Stages<'a> {
    pub fn new(
        network: &'a Network,
        scenarios: &'a [Scenario],
        root: NodeId,
        settings: Settings,
        goal: &Goal<'a>,
    ) -> Self {
        // An edge that is no dearer late, on average, can wait in every scenario at no loss.
        let late =
            |edge: EdgeId| scenarios.iter().map(|scenario| scenario.probability * scenario.costs[edge]).sum::<f64>();
        let is_open = network.edges().map(|edge| network.cost(edge).low < late(edge)).collect();
        let (reduced_graphs, workers) =
            (scenarios.iter().map(|own| whole_graph(network, &own.terminals)).collect(), goal.workers.clone());
        let mut stages = Self {
            network,
            scenarios,
            reduced_graphs,
            is_open,
            settings,
            clock: goal.clock,
            workers,
            root,
            step: None,
            tried: Mutex::default(),
        };
        stages.reduce();
        stages
    }

    /// An open edge costs a scenario anything from nothing to its late price, so the interval tests apply.
    pub fn reduce(&mut self) {
        let jobs: Vec<_> = self.reduced_graphs.iter_mut().zip(self.scenarios).collect();
        self.workers.map(jobs, |(reduced, scenario)| {
            let (worst, best) = (
                weigh(reduced, |edge| scenario.costs[edge]),
                weigh(reduced, |edge| if self.is_open[edge] { 0.0 } else { scenario.costs[edge] }),
            );
            reduced.set_ranges(&worst, &best);
            if self.settings.reductions {
                reduce::fast_tests(reduced, self.clock);
                reduce::all_tests(reduced, self.clock);
            }
        });
    }

    /// [`reduce`](Self::reduce), then the extended tests, and the treewidth DP behind separators where no edge is open.
    pub fn reduce_fully(&mut self) {
        self.reduce();
        let reduce =
            |reduced: &mut ReducedGraph| Kernel::new(self.settings, self.clock).reduce_box(reduced, f64::INFINITY);
        self.workers.map(self.reduced_graphs.iter_mut().collect(), reduce);
    }

    /// A scenario that alone makes every edge worth buying now is served by the first stage. Its terminals are then free
    /// for all the others, and requiring them there makes the scenarios' trees agree on the edges' directions.
    pub fn share_served_terminals(&mut self) {
        let network = self.network;
        let is_served =
            |own: &&Scenario| network.edges().all(|edge| own.probability * own.costs[edge] >= network.cost(edge).low);
        let served: Vec<_> = self.scenarios.iter().filter(is_served).flat_map(|own| &own.terminals).collect();
        if !served.is_empty() {
            self.reduced_graphs = self
                .scenarios
                .iter()
                .map(|own| whole_graph(network, own.terminals.iter().chain(served.iter().copied())))
                .collect();
            self.tried = Mutex::default();
        }
    }

    /// Closes the edges beside which an open path costs no more now, as buying that path serves every scenario.
    pub fn close_long_edges(&mut self) {
        let graph = Graph::new(self.network.node_count(), self.network.all_ends().to_vec());
        let cost = |edge: EdgeId| self.network.cost(edge).low;
        let mut detours = Detours::new(&graph);
        for edge in graph.edges().take_while(|edge| !self.clock.expired_at(edge.index())) {
            let length = |other: EdgeId| self.is_open[other].then(|| cost(other));
            self.is_open[edge] = self.is_open[edge] && detours.find(edge, cost(edge), length).is_none();
        }
    }

    /// A bound of at least this shows that no plan beats the incumbent.
    pub fn cutoff(&self, context: &SearchContext<Plan>) -> f64 {
        self.step.map_or(context.cutoff(), |step| lattice_cutoff(context.cutoff(), 0.0, step))
    }

    /// Raises the bound, and says whether the work is over.
    pub fn is_done(&self, bound: f64, context: &mut SearchContext<Plan>) -> bool {
        context.raise(if bound >= self.cutoff(context) { f64::INFINITY } else { bound }) || self.clock.expired()
    }

    /// Looks for a common step of all plans' values, which are about `scale`.
    pub fn find_step(&mut self, scale: f64) {
        let late =
            self.scenarios.iter().flat_map(|scenario| scenario.costs.iter().map(|cost| scenario.probability * cost));
        self.step = granularity(
            self.network.edges().map(|edge| self.network.cost(edge).low).chain(late),
            tolerances::FINEST_EXPECTED_STEP * scale,
            scale,
        );
    }

    pub fn open_count(&self) -> usize {
        self.is_open.iter().filter(|&&is_open| is_open).count()
    }

    /// The root within a scenario's reduced graph.
    pub fn root_of(&self, reduced: &ReducedGraph) -> Option<NodeId> {
        match reduced.postsolve.slot_of(self.root) {
            Some(Slot::Node(node)) => Some(node),
            _ => None,
        }
    }

    /// The cheapest tree at these prices, with its value. `None` without a proof.
    pub fn best_tree(&self, reduced: ReducedGraph, price: impl Fn(EdgeId) -> f64 + Sync) -> Option<(f64, Vec<EdgeId>)> {
        let value = |tree: &Tree| tree.edges.iter().map(|&edge| price(edge)).sum();
        let mut kernel = Kernel::new(Settings { reductions: true, ..self.settings }, self.clock);
        let tree = kernel.solve(reduced, &|reduced| weigh(reduced, &price), &value)?;
        Some((value(&tree), tree.edges))
    }

    /// Records the best plan around these trees, and returns the open edges of its first stage.
    pub fn offer(&self, trees: Vec<Vec<EdgeId>>, context: &mut SearchContext<Plan>) -> Vec<EdgeId> {
        let plan = Plan::around(self.network, self.scenarios, trees);
        let (mut first_stage, value) = (plan.first_stage.clone(), plan.expected_cost(self.scenarios));
        if value < context.best_value() {
            context.record(Candidate { solution: plan, value });
        }
        first_stage.retain(|&edge| self.is_open[edge]);
        first_stage
    }

    /// Solves every scenario exactly after `first_stage`, then tries the first stage that suits those
    /// trees, and so on. Returns the late costs after `first_stage`, or `None` if one was not proved.
    pub fn complete(&self, first_stage: Vec<EdgeId>, context: &mut SearchContext<Plan>) -> Option<Arc<[f64]>> {
        let mut tried = self.tried.lock().unwrap_or_else(PoisonError::into_inner);
        let mut next = first_stage.clone();
        while !tried.contains_key(&next) {
            let solved = self.workers.map((0..self.scenarios.len()).collect(), |index| {
                let late = |edge: EdgeId| {
                    if next.binary_search(&edge).is_ok() { 0.0 } else { self.scenarios[index].costs[edge] }
                };
                self.best_tree(self.reduced_graphs[index].clone(), late)
            });
            let (costs, trees): (Vec<_>, Vec<_>) = solved.into_iter().collect::<Option<_>>()?;
            context.solved += costs.len();
            let following = self.offer(trees, context);
            tried.insert(std::mem::replace(&mut next, following), costs.into());
        }
        tried.get(&first_stage).cloned()
    }

    /// Completes the first stage of the trees that are best when each edge is free as far as it is `bought`.
    pub fn round(&self, bought: &[f64], context: &mut SearchContext<Plan>) -> Option<()> {
        let trees =
            self.workers.map(self.reduced_graphs.iter().zip(self.scenarios).collect(), |(reduced, scenario)| {
                Some(
                    self.best_tree(reduced.clone(), |edge| {
                        scenario.costs[edge] * (1.0 - bought[edge]).clamp(0.0, 1.0)
                    })?
                    .1,
                )
            });
        context.solved += trees.len();
        let first_stage = self.offer(trees.into_iter().collect::<Option<_>>()?, context);
        self.complete(first_stage, context).map(drop)
    }

    /// Whether [`complete`](Self::complete) has proved the late costs after `first_stage`.
    pub fn is_completed(&self, first_stage: &[EdgeId]) -> bool {
        self.tried.lock().unwrap_or_else(PoisonError::into_inner).contains_key(first_stage)
    }
}

/// The network with these terminals.
pub fn whole_graph<'a>(network: &Network, terminals: impl IntoIterator<Item = &'a NodeId>) -> ReducedGraph {
    let mut reduced = ReducedGraph::new(network);
    terminals.into_iter().for_each(|&node| reduced.prize[node] = f64::INFINITY.into());
    reduced
}

pub fn weigh(reduced: &ReducedGraph, cost: impl Fn(EdgeId) -> f64) -> Weights {
    reduced.weigh(cost, |_| NodePrice::default())
}
