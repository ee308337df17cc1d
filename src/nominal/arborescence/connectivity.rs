//! Separation of the directed cuts by maximum flow, with nested, back and minimum-cardinality cuts.
//!
//! Source: Koch and Martin, *Solving Steiner tree problems in graphs to optimality* (1998).

use super::Model;
use crate::branch_and_cut::{Cuts, Separator, VIOLATION};
use crate::graph::FlowNetwork;
use crate::model::{Clock, EdgeId, NodeId};

/// A little capacity on every arc makes the least cut one with few arcs.
const CREEP: f64 = 1e-6;
const NESTED_CUTS: usize = 4;
/// Front cuts cost a search of the whole graph, so only a round's first cuts get one.
const FRONT_CUTS: usize = 20;
/// A round ends after this many cuts; the next one goes on with the customers that it missed.
const CUTS_PER_ROUND: usize = 400;

pub struct Connectivity<'a> {
    model: &'a Model<'a>,
    clock: &'a Clock,
    /// Every arc, with creep. Searches start on the support alone, which is far smaller.
    whole: FlowNetwork,
    inside: Vec<bool>,
}

impl<'a> Connectivity<'a> {
    pub fn new(model: &'a Model<'a>, clock: &'a Clock) -> Self {
        let node_count = model.graph.node_count();
        let whole = FlowNetwork::new(node_count + 1, model.arcs.iter().map(|arc| [arc.tail, arc.head]).collect());
        Self { model, clock, whole, inside: vec![false; node_count] }
    }

    /// The nodes whose connection matters, in the order of the heads, then by falling value.
    fn customers(&self, point: &[f64]) -> Vec<NodeId> {
        let model = self.model;
        let value = |node: NodeId| point[model.node_column(node)];
        let mut customers: Vec<_> = model.graph.nodes().filter(|&node| value(node) > 10.0 * VIOLATION).collect();
        customers.sort_by(|&first, &second| {
            let order = |node: NodeId| (model.rank[node], !model.possible_leaves[node]);
            order(first).cmp(&order(second)).then(value(second).total_cmp(&value(first)))
        });
        customers
    }

    /// Adds the cut if the point violates it, and saturates its arcs so that the next one differs.
    fn take(&mut self, flows: &mut Flows, customer: NodeId, set: &[NodeId], kind: &'static str, cuts: &mut Cuts) {
        cuts.add_if_violated(kind, self.model.cut(customer, set, &mut self.inside), flows.point);
        set.iter().for_each(|&node| self.inside[node] = true);
        for arc in set.iter().flat_map(|&node| self.model.arcs_into(node)) {
            if self.model.arcs[arc].edge != EdgeId::NONE && !self.inside[self.model.arcs[arc].tail] {
                self.whole.set_capacity(arc, 2.0);
            }
        }
        set.iter().for_each(|&node| self.inside[node] = false);
    }
}

/// The state of one round.
struct Flows<'a> {
    point: &'a [f64],
    support: FlowNetwork,
    /// The flow that each node is known to receive. No violated cut for a customer that needs no
    /// more can hold the node, so it serves as a source and keeps the search local.
    assured: Vec<f64>,
}

impl Separator for Connectivity<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let model = self.model;
        let used: Vec<_> = (0..model.arcs.len()).filter(|&arc| point[arc] > 1e-9).collect();
        let support = FlowNetwork::new(
            model.graph.node_count() + 1,
            used.iter().map(|&arc| [model.arcs[arc].tail, model.arcs[arc].head]).collect(),
        );
        let mut flows = Flows { point, support, assured: vec![0.0; model.graph.node_count() + 1] };
        flows.assured[model.root()] = f64::INFINITY;
        self.whole.reset();
        for (index, arc) in model.arcs.iter().enumerate() {
            self.whole.set_capacity(index, if arc.edge == EdgeId::NONE { 0.0 } else { point[index].max(0.0) + CREEP });
        }
        for (index, &arc) in used.iter().enumerate().filter(|&(_, &arc)| model.arcs[arc].edge != EdgeId::NONE) {
            flows.support.set_capacity(index, point[arc]);
        }
        let (mut opened, most_cuts) = (0, cuts.len() + CUTS_PER_ROUND);
        for customer in self.customers(point) {
            let is_minor = !model.possible_leaves[customer];
            if cuts.len() >= most_cuts || (is_minor && cuts.len() + CUTS_PER_ROUND > most_cuts) || self.clock.expired()
            {
                break;
            }
            flows.support.reset();
            self.whole.reset();
            while let Some(&(_, arc)) = model.heads.get(opened).filter(|_| opened <= model.rank[customer]) {
                self.whole.set_capacity(arc, point[arc].max(0.0));
                if let Ok(index) = used.binary_search(&arc) {
                    flows.support.set_capacity(index, point[arc]);
                }
                opened += 1;
            }
            let demand = point[model.node_column(customer)];
            let assured = std::mem::take(&mut flows.assured);
            let is_source = |node: NodeId| assured[node] >= demand - VIOLATION;
            let shortfall = flows.support.push(is_source, customer, demand);
            if shortfall > 10.0 * VIOLATION {
                let (mut missing, found_before) = (demand, cuts.len());
                for depth in 0..NESTED_CUTS {
                    missing = self.whole.push(is_source, customer, missing);
                    if missing <= VIOLATION {
                        break;
                    }
                    let back = self.whole.back_side().to_vec();
                    let front = (depth == 0 && cuts.len() < FRONT_CUTS).then(|| self.whole.front_side(is_source));
                    self.take(&mut flows, customer, &back, if depth == 0 { "back" } else { "nested" }, cuts);
                    if let Some(front) = front {
                        cuts.add_if_violated("front", model.cut(customer, &front, &mut self.inside), point);
                    }
                }
                if cuts.len() == found_before && cuts.len() + CUTS_PER_ROUND == most_cuts {
                    // Creep can hide a small violation.
                    cuts.add_if_violated(
                        "back",
                        model.cut(customer, flows.support.back_side(), &mut self.inside),
                        point,
                    );
                }
            }
            flows.assured = assured;
            flows.assured[customer] = demand - shortfall;
        }
    }
}
