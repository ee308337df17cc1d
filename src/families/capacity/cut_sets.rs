//! Cut-set rows: the capacity across a set of nodes must carry the largest balance that the set has in any scenario.
//!
//! They describe the feasible capacities completely (Gale 1957), and one maximum flow for each scenario finds a
//! violated one. Growing sets greedily finds many more at once, and nearly tight ones for the zero-half cuts.

use std::sync::Arc;

use super::demands::Demands;
use super::growth::Growth;
use super::partitions::Partitions;
use super::zero_half::ZeroHalf;
use crate::base::Clock;
use crate::graph::FlowNetwork;
use crate::lp::Row;
use crate::model::NodeId;
use crate::search::branch_and_cut::{Cuts, INTEGRALITY, Separator, VIOLATION};

/// A set is grown to at most this many nodes.
const LARGEST_GROWN: usize = 12;
/// Rows with less slack than this are offered to the zero-half cuts.
const NEARLY_TIGHT: f64 = 0.3;
/// The nodes of a region for zero-half cuts. It doubles until there is a cut for each so many nodes.
const SMALLEST_REGION: usize = 10;
const LARGEST_REGION: usize = 200;
const NODES_PER_CUT: usize = 5;

pub struct CutSets<'a> {
    demands: &'a Demands,
    clock: &'a Clock,
    /// Two arcs for each edge, and then one from a last, artificial node to each other.
    network: FlowNetwork,
    is_inside: Vec<bool>,
    nearly_tight: Vec<Row>,
    partitions: Partitions<'a>,
}

impl<'a> CutSets<'a> {
    pub fn new(demands: &'a Demands, clock: &'a Clock) -> Self {
        let (graph, source) = (&demands.graph, NodeId::new(demands.graph.node_count()));
        let arcs = graph.all_ends().iter().flat_map(|&[first, second]| [[first, second], [second, first]]);
        let network =
            FlowNetwork::new(source.index() + 1, arcs.chain(graph.nodes().map(|node| [source, node])).collect());
        Self {
            demands,
            clock,
            network,
            is_inside: vec![false; source.index()],
            nearly_tight: Vec::new(),
            partitions: Partitions::new(demands),
        }
    }

    pub fn row(&mut self, set: &[NodeId]) -> Row {
        let Demands { graph, balances, .. } = self.demands;
        set.iter().for_each(|&node| self.is_inside[node] = true);
        let across = set.iter().flat_map(|&node| graph.links(node)).filter(|link| !self.is_inside[link.neighbour]);
        let terms = across.map(|link| (link.edge.index(), 1.0)).collect();
        set.iter().for_each(|&node| self.is_inside[node] = false);
        let sums = balances.iter().map(|balances| set.iter().map(|&node| balances[node]).sum::<i64>().abs());
        Row::at_least(terms, sums.max().unwrap_or(0) as f64)
    }

    /// Sends the supplies, or with a `sign` of -1 the demands. Each node that gets too little lies in a violated set.
    fn by_flow(&mut self, balances: &[i64], sign: i64, point: &[f64], cuts: &mut Cuts) -> bool {
        let (graph, source) = (&self.demands.graph, NodeId::new(balances.len()));
        self.network.reset();
        let edges = point[..graph.edge_count()].iter().flat_map(|&capacity| [capacity.max(0.0); 2]);
        let supplies = balances.iter().map(|balance| (sign * balance).max(0) as f64);
        edges.chain(supplies).enumerate().for_each(|(arc, capacity)| self.network.set_capacity(arc, capacity));
        let mut is_short = false;
        for sink in in_time(graph.nodes().filter(|&node| sign * balances[node] < 0), self.clock) {
            if self.network.push(|node| node == source, sink, balances[sink].abs() as f64) > 0.0 {
                let set = self.network.back_side().to_vec();
                let row = self.row(&set);
                is_short |= row.violation(point) > VIOLATION;
                cuts.add_if_violated("cut-set", row, point);
            }
        }
        is_short
    }

    /// Adds to a set the neighbour that leaves its row the least slack, again and again.
    fn by_growth(&mut self, start: NodeId, degrees: &[f64], point: &[f64], cuts: &mut Cuts) {
        let Demands { graph, balances, .. } = self.demands;
        let (mut growth, mut sums, mut across) = (Growth::new(graph, start, point), vec![0; balances.len()], 0.0);
        let mut most_violated = (-VIOLATION, 0);
        while growth.set.len() < LARGEST_GROWN.min(graph.node_count() / 2) {
            let slack = |node: NodeId, shared: f64| {
                let need =
                    sums.iter().zip(balances).map(|(sum, balances): (&i64, _)| (sum + balances[node]).abs()).max();
                across + degrees[node] - 2.0 * shared - need.unwrap_or(0) as f64
            };
            let Some((node, shared, slack)) = growth.take_least(slack) else { break };
            across += degrees[node] - 2.0 * shared;
            sums.iter_mut().zip(balances).for_each(|(sum, balances)| *sum += balances[node]);
            if slack < most_violated.0 {
                most_violated = (slack, growth.set.len());
            } else if (-VIOLATION..NEARLY_TIGHT).contains(&slack) {
                let row = self.row(&growth.set);
                self.nearly_tight.push(row);
            }
        }
        cuts.add_if_violated("cut-set", self.row(&growth.set[..most_violated.1]), point);
    }
}

impl Separator for CutSets<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        let (graph, before) = (&self.demands.graph, cuts.len());
        let degree = |node| graph.links(node).iter().map(|link| point[link.edge]).sum();
        let degrees: Vec<_> = graph.nodes().map(degree).collect();
        self.nearly_tight.clear();
        for node in in_time(graph.nodes().filter(|&node| degrees[node] > 0.0), self.clock) {
            self.by_growth(node, &degrees, point, cuts);
            match self.partitions.grow(node, &degrees, point, NEARLY_TIGHT) {
                Some(row) if row.violation(point) > VIOLATION => _ = cuts.add("partition", row),
                row => self.nearly_tight.extend(row),
            }
        }
        for balances in &self.demands.balances {
            if cuts.len() - before < graph.node_count() && self.by_flow(balances, 1, point, cuts) {
                self.by_flow(balances, -1, point, cuts);
            }
        }
    }

    /// Small regions go first, as their cuts are sparse.
    fn derive(&mut self, rows: &[Arc<Row>], point: &[f64], cuts: &mut Cuts) {
        let (graph, before) = (&self.demands.graph, cuts.len());
        if before > graph.node_count() / 2 {
            return;
        }
        let zero_half = ZeroHalf::new(rows.iter().map(AsRef::as_ref).chain(&self.nearly_tight), point);
        let (mut size, enough) = (SMALLEST_REGION, before + graph.node_count() / NODES_PER_CUT);
        while size < graph.node_count().min(LARGEST_REGION) && cuts.len() <= enough {
            for node in in_time(graph.nodes().step_by(size / SMALLEST_REGION), self.clock) {
                zero_half.separate(Growth::region(graph, node, size, point), 1, cuts);
            }
            size *= 2;
        }
        if cuts.len() <= enough && graph.node_count() <= LARGEST_REGION {
            zero_half.separate(
                (0..point.len()).filter(|&edge| point[edge] > INTEGRALITY).collect(),
                SMALLEST_REGION,
                cuts,
            );
        }
    }
}

/// The nodes until the time is up. A whole point that then escapes separation still cannot close its node.
fn in_time(nodes: impl Iterator<Item = NodeId>, clock: &Clock) -> impl Iterator<Item = NodeId> {
    nodes.enumerate().take_while(|entry| !clock.expired_at(entry.0)).map(|entry| entry.1)
}
