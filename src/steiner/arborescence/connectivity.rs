//! Separation for the whole model: the local rows, then the directed cuts by maximum flow, with
//! nested, back and minimum-cardinality cuts.
//!
//! Source: Koch and Martin, *Solving Steiner tree problems in graphs to optimality* (1998).

use super::inherited_cuts::NodeCut;
use super::{LocalRows, Model};
use crate::base::Clock;
use crate::graph::FlowNetwork;
use crate::lp::Row;
use crate::model::{EdgeId, NodeId};
use crate::search::branch_and_cut::{Cuts, Separator, VIOLATION};

/// A little capacity on every arc makes the least cut one with few arcs.
const CREEP: f64 = 1e-6;
/// Each arc of such a cut takes an augmenting path, which only sparse models can afford.
const CREEP_ARCS_PER_NODE: f64 = 4.5;
/// A round goes on without creep once its searches amount to this many passes over the arcs.
const CREEP_PASSES: usize = 100;
const NESTED_CUTS: usize = 3;
/// Front cuts cost a search of the whole graph, so only a round's first customers get one.
const FRONT_CUTS: usize = 10;
/// A round ends after this many cuts.
const CUTS_PER_ROUND: usize = 500;
/// The most nodes, in all, of the cuts that are kept for [`Connectivity::tight_cuts`].
const HISTORY_NODES: usize = 1_000_000;

pub struct Connectivity<'a> {
    model: &'a Model<'a>,
    clock: &'a Clock,
    creep: f64,
    /// Every arc. Violations are found on the point's support alone, which is far smaller.
    whole: FlowNetwork,
    inside: Vec<bool>,
    history: Vec<NodeCut>,
    history_nodes: usize,
}

impl<'a> Connectivity<'a> {
    pub fn new(model: &'a Model<'a>, clock: &'a Clock) -> Self {
        let node_count = model.graph.node_count();
        let whole = FlowNetwork::new(node_count + 1, model.arcs.iter().map(|arc| [arc.tail, arc.head]).collect());
        let creep = if model.arcs.len() as f64 <= CREEP_ARCS_PER_NODE * node_count as f64 { CREEP } else { 0.0 };
        Self { model, clock, creep, whole, inside: vec![false; node_count + 1], history: Vec::new(), history_nodes: 0 }
    }

    /// The distinct rows of known cuts.
    pub fn seed(&mut self, known: &[NodeCut]) -> Vec<Row> {
        let mut seeds = Cuts::default();
        for (_, (customer, set)) in known.iter().enumerate().take_while(|&(step, _)| !self.clock.expired_at(step)) {
            if seeds.add("seed", self.model.cut(*customer, set, &mut self.inside)) {
                self.remember(*customer, set);
            }
        }
        seeds.into_rows()
    }

    /// The cuts found since this was last called.
    pub fn take_history(&mut self) -> Vec<NodeCut> {
        self.history_nodes = 0;
        std::mem::take(&mut self.history)
    }

    /// The cuts so far, and those of two nodes, that `point` holds with no slack.
    pub fn tight_cuts(mut self, point: &[f64]) -> Vec<NodeCut> {
        let model = self.model;
        if point.is_empty() {
            return self.history;
        }
        for (edge, _) in model.graph.edges().zip(model.usage(point)).filter(|&(_, usage)| usage > VIOLATION) {
            let ends = model.graph.ends(edge);
            self.history.extend(ends.map(|end| (end, ends.to_vec())));
        }
        self.history.retain(|(customer, set)| {
            point[model.node_column(*customer)] > VIOLATION
                && !self.clock.expired()
                && model.cut(*customer, set, &mut self.inside).violation(point) > -VIOLATION
        });
        self.history
    }

    /// The nodes whose connection matters, in the order of the heads, then by falling value.
    fn customers(&self, point: &[f64]) -> Vec<NodeId> {
        let model = self.model;
        let value = |node: NodeId| point[model.node_column(node)];
        let order = |node: NodeId| (model.rank[node], !model.possible_leaves[node]);
        let mut customers: Vec<_> = model.graph.nodes().filter(|&node| value(node) > 10.0 * VIOLATION).collect();
        customers
            .sort_by(|&first, &second| order(first).cmp(&order(second)).then(value(second).total_cmp(&value(first))));
        customers
    }

    /// Makes the point the capacities of the edges' arcs.
    fn load(&mut self, point: &[f64], creep: f64) {
        self.whole.reset();
        for (index, _) in self.model.arcs.iter().enumerate().filter(|(_, arc)| arc.edge != EdgeId::NONE) {
            self.whole.set_capacity(index, point[index].max(0.0) + creep);
        }
    }

    /// Takes the back cut, saturates it so that the next one lies beyond it, and repeats.
    fn nested_cuts(
        &mut self,
        customer: NodeId,
        is_source: impl Fn(NodeId) -> bool + Copy,
        wants_front: bool,
        point: &[f64],
        cuts: &mut Cuts,
    ) {
        let mut missing = point[self.model.node_column(customer)];
        for depth in 0..NESTED_CUTS {
            missing = self.whole.push(is_source, customer, missing);
            if missing <= VIOLATION {
                return;
            }
            let back = self.whole.back_side().to_vec();
            let row = self.model.cut(customer, &back, &mut self.inside);
            let longest_front = 2 * row.terms.len() + 10;
            if cuts.add_if_violated(if depth == 0 { "back" } else { "nested" }, row, point) {
                self.remember(customer, &back);
            }
            if depth == 0 && wants_front {
                let front = self.whole.front_side(is_source);
                let row = self.model.cut(customer, &front, &mut self.inside);
                // In a dense graph it is often a long row, which slows the program more than it helps.
                if row.terms.len() <= longest_front && cuts.add_if_violated("front", row, point) {
                    self.remember(customer, &front);
                }
            }
            back.iter().for_each(|&node| self.inside[node] = true);
            for arc in back.iter().flat_map(|&node| self.model.arcs_into(node)) {
                if self.model.arcs[arc].edge != EdgeId::NONE && !self.inside[self.model.arcs[arc].tail] {
                    self.whole.set_capacity(arc, 2.0);
                }
            }
            back.iter().for_each(|&node| self.inside[node] = false);
        }
    }

    fn remember(&mut self, customer: NodeId, set: &[NodeId]) {
        self.history_nodes += set.len();
        if self.history_nodes <= HISTORY_NODES {
            self.history.push((customer, set.to_vec()));
        }
    }
}

impl Separator for Connectivity<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let model = self.model;
        LocalRows(model).separate(point, cuts);
        let used: Vec<_> = (0..model.arcs.len()).filter(|&arc| point[arc] > 1e-9).collect();
        let mut support = FlowNetwork::new(
            self.inside.len(),
            used.iter().map(|&arc| [model.arcs[arc].tail, model.arcs[arc].head]).collect(),
        );
        for (index, &arc) in used.iter().enumerate().filter(|&(_, &arc)| model.arcs[arc].edge != EdgeId::NONE) {
            support.set_capacity(index, point[arc]);
        }
        self.load(point, self.creep);
        model.heads.iter().for_each(|&(_, arc)| self.whole.set_capacity(arc, 0.0));
        let mut creep_until = self.whole.scanned + CREEP_PASSES * model.arcs.len();
        // The flow that each node is known to receive. No violated cut for a customer that needs
        // no more can hold the node, so it serves as a source and keeps the search local.
        let mut assured = vec![0.0; self.inside.len()];
        assured[model.root()] = f64::INFINITY;
        let (mut opened, mut violated, earlier) = (0, 0, cuts.len());
        for customer in self.customers(point) {
            let found = cuts.len() - earlier;
            self.clock.spend(point.len());
            if found >= CUTS_PER_ROUND || (found > 0 && !model.possible_leaves[customer]) || self.clock.expired() {
                return;
            }
            if self.whole.scanned > creep_until && self.creep > 0.0 {
                self.load(point, 0.0);
                creep_until = usize::MAX;
            }
            support.reset();
            self.whole.reset();
            while let Some(&(_, arc)) = model.heads.get(opened).filter(|_| opened <= model.rank[customer]) {
                self.whole.set_capacity(arc, point[arc].max(0.0));
                if let Ok(index) = used.binary_search(&arc) {
                    support.set_capacity(index, point[arc]);
                }
                opened += 1;
            }
            let demand = point[model.node_column(customer)];
            let is_source = |node: NodeId| assured[node] >= demand - VIOLATION;
            let shortfall = support.push(is_source, customer, demand);
            if shortfall > 10.0 * VIOLATION {
                violated += 1;
                self.nested_cuts(customer, is_source, violated <= FRONT_CUTS, point, cuts);
                if cuts.len() == earlier {
                    // Creep can hide a small violation.
                    let back = support.back_side();
                    if cuts.add_if_violated("back", model.cut(customer, back, &mut self.inside), point) {
                        self.remember(customer, back);
                    }
                }
            }
            assured[customer] = demand - shortfall;
        }
    }
}
