//! The rows that concern one node or one edge.

use super::Model;
use super::inherited_cuts::NodeCut;
use crate::graph::Graph;
use crate::lp::Row;
use crate::model::{EdgeId, NodeId};
use crate::search::branch_and_cut::{Cuts, Separator, VIOLATION};
use crate::steiner::{Dual, Weights};

/// An arc whose reduced cost is at most this share of its cost is all but saturated.
const NEARLY_SATURATED: f64 = 0.2;

/// The two-node cuts by which an arc that `dual` has all but saturated is used no more than its tail.
///
/// With many ties, separation finds these a few at a time, over dozens of rounds that leave the
/// bound where it is.
pub fn likely_pairs(graph: &Graph, weights: &Weights, dual: &Dual) -> Vec<NodeCut> {
    let mut pairs = Vec::new();
    for head in graph.nodes() {
        for (arc, link) in graph.arcs(head) {
            // At a required tail the cut says less than that of the opposite arc.
            let is_useful = !weights.is_required(link.neighbour) || weights.is_required(head);
            if is_useful && dual.arc_cost[arc] <= NEARLY_SATURATED * weights.cost[link.edge] {
                pairs.push((head, vec![head, link.neighbour]));
            }
        }
    }
    pairs
}

pub struct LocalRows<'a>(pub &'a Model<'a>);

impl LocalRows<'_> {
    /// For each customer with many equally cheap edges: one of those neighbours is in the tree, or
    /// it is entered otherwise. Two-cycle rows imply this, but only once all of them are found.
    pub fn neighbourhoods(&self, costs: &[f64]) -> Vec<Row> {
        let model = self.0;
        model
            .graph
            .nodes()
            .filter(|&node| model.possible_leaves[node])
            .filter_map(move |customer| {
                let cost = |arc: usize| {
                    Some(model.arcs[arc].edge)
                        .filter(|&edge| edge != EdgeId::NONE)
                        .map_or(f64::INFINITY, |edge| costs[edge])
                };
                let cheapest = model.arcs_into(customer).map(cost).fold(f64::MAX, f64::min);
                let (cheap, others): (Vec<_>, Vec<_>) =
                    model.arcs_into(customer).partition(|&arc| cost(arc) == cheapest);
                let mut columns: Vec<_> =
                    cheap.iter().map(|&arc| model.node_column(model.arcs[arc].tail)).chain(others).collect();
                columns.sort_unstable();
                columns.dedup();
                let terms =
                    columns.into_iter().map(|column| (column, 1.0)).chain([(model.node_column(customer), -1.0)]);
                (cheap.len() > 2).then(|| Row::at_least(terms.collect(), 0.0))
            })
            .collect()
    }

    /// The flow-balance rows, and the two-cycle rows of each node's cheapest edges.
    pub fn initial(&self, costs: &[f64]) -> Vec<Row> {
        let graph = self.0.graph;
        let cheapest = |node: NodeId| {
            graph
                .links(node)
                .iter()
                .map(|link| link.edge)
                .min_by(|&first, &second| costs[first].total_cmp(&costs[second]))
        };
        let two_cycles = graph
            .nodes()
            .filter_map(|node| cheapest(node).map(|edge| self.two_cycle(edge, graph.opposite(edge, node))));
        self.inner_nodes().map(|node| self.flow_balance(node)).chain(two_cycles).collect()
    }

    /// An edge is used, in either direction, no more than its `end` is.
    fn two_cycle(&self, edge: EdgeId, end: NodeId) -> Row {
        Row::at_most(
            self.0.edge_columns(edge).map(|arc| (arc, 1.0)).chain([(self.0.node_column(end), -1.0)]).collect(),
            0.0,
        )
    }

    /// A node that cannot be a leaf is left as often as it is entered.
    fn flow_balance(&self, node: NodeId) -> Row {
        Row::at_least(self.leaving(node).map(|arc| (arc, 1.0)).chain([(self.0.node_column(node), -1.0)]).collect(), 0.0)
    }

    fn leaving(&self, node: NodeId) -> impl Iterator<Item = usize> {
        self.0.graph.links(node).iter().filter_map(move |link| self.0.arc(link.edge, node, link.neighbour))
    }

    fn inner_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.graph.nodes().filter(|&node| !self.0.possible_leaves[node])
    }
}

impl Separator for LocalRows<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let model = self.0;
        for (edge, usage) in model.graph.edges().zip(model.usage(point)).filter(|&(_, usage)| usage > VIOLATION) {
            for end in
                model.graph.ends(edge).into_iter().filter(|&end| usage > point[model.node_column(end)] + VIOLATION)
            {
                cuts.add("two-cycle", self.two_cycle(edge, end));
            }
        }
        for node in self.inner_nodes() {
            if self.leaving(node).map(|arc| point[arc]).sum::<f64>() + VIOLATION < point[model.node_column(node)] {
                cuts.add("flow-balance", self.flow_balance(node));
            }
        }
    }
}
