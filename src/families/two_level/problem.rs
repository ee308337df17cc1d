//! The problem on arcs that point away from the root.

use super::Upgrades;
use crate::graph::Graph;
use crate::model::{EdgeId, Network, NodeId};

#[derive(Clone, Copy)]
pub struct Arc {
    pub tail: NodeId,
    pub head: NodeId,
    pub edge: EdgeId,
}

pub struct Problem<'a> {
    pub network: &'a Network,
    pub upgrades: &'a Upgrades,
    pub root: NodeId,
    pub graph: Graph,
    /// As the graph numbers them.
    pub arcs: Vec<Arc>,
    /// By node: the scenarios in which it is primary. The root needs no upgrade, and has none.
    pub scenarios_of: Vec<Vec<usize>>,
    pub is_required: Vec<bool>,
    pub is_reached: Vec<bool>,
}

impl<'a> Problem<'a> {
    pub fn new(network: &'a Network, upgrades: &'a Upgrades, root: NodeId) -> Self {
        let graph = Graph::new(network.node_count(), network.all_ends().to_vec());
        let into = |head| graph.links(head).iter().map(move |link| Arc { tail: link.neighbour, head, edge: link.edge });
        let (arcs, mut scenarios_of) = (graph.nodes().flat_map(into).collect(), vec![Vec::new(); graph.node_count()]);
        for (scenario, primary) in upgrades.primary.iter().enumerate() {
            primary.iter().filter(|&&node| node != root).for_each(|&node| scenarios_of[node].push(scenario));
        }
        scenarios_of.iter_mut().for_each(Vec::dedup);
        let is_required =
            graph.nodes().map(|node| network.is_required(node) || !scenarios_of[node].is_empty()).collect();
        let is_reached = graph.reach(root, |_, _| true).membership(graph.node_count());
        Self { network, upgrades, root, graph, arcs, scenarios_of, is_required, is_reached }
    }

    pub fn scenario_count(&self) -> usize {
        self.upgrades.late.len()
    }

    /// A *layer* is a set of arcs that a plan pays for. First come the late upgrades of each scenario, and then the tree.
    pub fn tree_layer(&self) -> usize {
        self.scenario_count()
    }

    /// The early upgrades are the last layer.
    pub fn early_layer(&self) -> usize {
        self.scenario_count() + 1
    }

    #[inline]
    pub fn secondary(&self, arc: usize) -> f64 {
        self.network.cost(self.arcs[arc].edge).low
    }

    #[inline]
    pub fn early(&self, arc: usize) -> f64 {
        self.upgrades.early[self.arcs[arc].edge]
    }

    #[inline]
    pub fn late(&self, scenario: usize, arc: usize) -> f64 {
        self.upgrades.late[scenario][self.arcs[arc].edge]
    }

    pub fn arcs_out_of(&self, node: NodeId) -> impl Iterator<Item = usize> {
        self.graph.arcs_into(node).map(|arc| self.graph.reverse(arc))
    }

    /// The required nodes but the root.
    pub fn sinks(&self) -> impl Iterator<Item = NodeId> {
        self.graph.nodes().filter(|&node| self.is_required[node] && node != self.root)
    }

    /// The arcs that a best tree can need: no loop, none into the root or a dead end, and none that a parallel one beats.
    pub fn useful_arcs(&self) -> Vec<usize> {
        let costs = |arc| {
            (0..self.scenario_count()).map(move |one| self.late(one, arc)).chain([self.secondary(arc), self.early(arc)])
        };
        let is_no_dearer = |own, other| costs(own).zip(costs(other)).all(|(own, other)| own <= other);
        let mut useful = Vec::new();
        for head in self.graph.nodes().filter(|&head| self.is_reached[head] && head != self.root) {
            let mut into: Vec<_> = self.graph.arcs_into(head).filter(|&arc| self.arcs[arc].tail != head).collect();
            into.sort_by_key(|&arc| self.arcs[arc].tail);
            let bundles = into.chunk_by(|&first, &second| self.arcs[first].tail == self.arcs[second].tail);
            if self.is_required[head] || bundles.clone().count() > 1 {
                for bundle in bundles {
                    let beats = |other, arc| is_no_dearer(other, arc) && (other < arc || !is_no_dearer(arc, other));
                    useful.extend(bundle.iter().filter(|&&arc| !bundle.iter().any(|&other| beats(other, arc))));
                }
            }
        }
        useful.sort_unstable();
        useful
    }
}
