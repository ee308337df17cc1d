//! Where each terminal's flow runs. Everything outside a terminal's region counts as the root, which relaxes the flow
//! model to the cuts within the regions.
//!
//! Regions start as the sets of a dual ascent, and grow by the cuts that an iterate violates. A cut is needed for only
//! one of its terminals, so all regions together are a few times the graph, however many terminals there are.

use crate::base::Clock;
use crate::graph::{FlowNetwork, Graph};
use crate::model::NodeId;
use crate::steiner::{Weights, dual_ascent_by_terminal};

/// Smaller capacities are left out of the maximum flows, as a share of the violation that is sought.
const NEGLIGIBLE: f64 = 0.02;

#[derive(Clone)]
pub struct Regions {
    /// Those with the largest first regions come first.
    pub terminals: Vec<NodeId>,
    /// For each node, the terminals whose regions hold it. A terminal is its own first, and new ones come last.
    pub holders: Vec<Vec<NodeId>>,
}

impl Regions {
    /// Also gives the ascent's potentials, in the order of the holders.
    pub fn of_dual_ascent(graph: &Graph, weights: &Weights, root: NodeId, clock: &Clock) -> (Self, Vec<Vec<f64>>) {
        let (mut holders, mut potentials) =
            (vec![Vec::new(); graph.node_count()], vec![Vec::new(); graph.node_count()]);
        let mut sizes = vec![0; graph.node_count()];
        dual_ascent_by_terminal(graph, weights, root, clock, |terminal, node, value| {
            match holders[node].iter().rposition(|&holder| holder == terminal) {
                Some(position) => potentials[node][position] += value,
                None => {
                    holders[node].push(terminal);
                    potentials[node].push(value);
                    sizes[terminal] += 1;
                }
            }
        });
        let mut terminals: Vec<_> = graph.nodes().filter(|&node| sizes[node] > 0).collect();
        terminals.sort_by_key(|&terminal| std::cmp::Reverse(sizes[terminal]));
        (Self { terminals, holders }, potentials)
    }

    /// Takes in the cuts that the `capacities` of the graph's arcs miss by more than `violation`.
    pub fn grow(&mut self, graph: &Graph, root: NodeId, capacities: &[f64], violation: f64, clock: &Clock) {
        let arcs =
            graph.nodes().flat_map(|head| graph.arcs(head).map(move |(arc, link)| (arc, [link.neighbour, head])));
        let (used, ends): (Vec<_>, Vec<_>) = arcs.filter(|&(arc, _)| capacities[arc] > NEGLIGIBLE * violation).unzip();
        let mut network = FlowNetwork::new(graph.node_count(), ends);
        used.into_iter().enumerate().for_each(|(own, arc)| network.set_capacity(own, capacities[arc]));
        let mut is_source = vec![false; graph.node_count()];
        is_source[root] = true;
        for &terminal in self.terminals.iter().take_while(|_| !clock.expired()) {
            network.reset();
            if network.push(|node| is_source[node], terminal, 1.0 - violation) > 0.0 {
                for &node in network.back_side() {
                    if !self.holders[node].contains(&terminal) {
                        self.holders[node].push(terminal);
                    }
                }
            }
            is_source[terminal] = true;
        }
    }
}
