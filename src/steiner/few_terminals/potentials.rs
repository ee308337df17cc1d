//! A dual solution of the multi-commodity flow model of a Steiner tree, with one commodity a terminal.
//!
//! A terminal's *potential* is 0 at the root and greatest at the terminal. On each arc the rises of all
//! potentials together are within its cost. So the level sets are nested cuts, as dual ascent raises them.

use super::MOST_TERMINALS;
use super::flows::Flows;
use crate::base::tolerances::ROUNDING;
use crate::base::{Clock, Workers};
use crate::graph::{Dijkstra, Graph};
use crate::model::NodeId;
use crate::steiner::{Dual, Weights, dual_ascent, dual_ascent_with_potentials};

/// The most arcs times terminals: about 100 MB.
const MOST_VALUES: usize = 8_000_000;
/// The iterations before the first look at the bound. Each further look comes after half as many again.
const FIRST_LOOK: usize = 50;
/// The method has stalled once two looks close less than this share of the gap.
const LEAST_GAIN: f64 = 0.05;

pub struct Potentials {
    /// The root comes first.
    pub terminals: Vec<NodeId>,
    /// By node, then by terminal.
    pub values: Vec<f64>,
    pub dual: Dual,
}

impl Potentials {
    /// From the best of so many `roots`. `None` unless there are no prizes and from 3 to 128 required nodes.
    pub fn by_dual_ascent(
        graph: &Graph,
        weights: &Weights,
        roots: usize,
        workers: &Workers,
        clock: &Clock,
    ) -> Option<Self> {
        let mut terminals: Vec<_> = graph.nodes().filter(|&node| weights.prize[node] != 0.0).collect();
        let count = terminals.len();
        let applies = (3..=MOST_TERMINALS).contains(&count)
            && count * graph.arc_count() <= MOST_VALUES
            && terminals.iter().all(|&node| weights.is_required(node));
        if !applies {
            return None;
        }
        if roots > 1 {
            let bound =
                |index: usize| (dual_ascent(graph, weights, &[], Some(terminals[index]), 0, clock).bound, index);
            let tried = workers.map((0..count).step_by(count.div_ceil(roots)).collect(), bound);
            terminals.swap(0, tried.into_iter().max_by(|first, second| first.0.total_cmp(&second.0))?.1);
        }
        let (dual, values) = dual_ascent_with_potentials(graph, weights, &terminals, clock);
        dual.bound.is_finite().then_some(Self { terminals, values, dual })
    }

    pub fn at(&self, node: NodeId) -> &[f64] {
        &self.values[node.index() * self.terminals.len()..][..self.terminals.len()]
    }

    /// Raises the bound towards that of the linear program, for so many `iterations` or until it stalls or
    /// meets `cutoff`. Returns how much of each edge that program uses.
    pub fn improve_by_flows(
        &mut self,
        graph: &Graph,
        weights: &Weights,
        iterations: usize,
        cutoff: f64,
        clock: &Clock,
    ) -> Vec<f64> {
        let (mut flows, mut done) = (Flows::new(graph, weights, self, cutoff), 0);
        // The bound two looks ago, and one.
        let mut earlier = [f64::NEG_INFINITY; 2];
        while done < iterations && self.dual.bound < cutoff && !clock.expired() {
            let count = FIRST_LOOK.max(done / 2);
            let metered = clock.with_work_per_look(self.values.len());
            (0..count).take_while(|_| !metered.expired()).for_each(|_| flows.iterate());
            done += count;
            let next = self.priced(graph, weights, flows.shares(weights), clock);
            let reached = next.dual.bound.max(earlier[1]);
            if next.dual.bound > self.dual.bound && !clock.expired() {
                *self = next;
            }
            if reached - earlier[0] < LEAST_GAIN * (cutoff - reached) {
                break;
            }
            earlier = [earlier[1], reached];
        }
        flows.usage()
    }

    /// The potentials that follow from a split of the arcs' costs, by terminal and then by arc. Each terminal
    /// in turn takes its shortest paths under its own share and all that is unused, and gives back what it can.
    fn priced(&self, graph: &Graph, weights: &Weights, mut shares: Vec<Vec<f64>>, clock: &Clock) -> Self {
        let count = self.terminals.len();
        let mut unused: Vec<_> =
            graph.nodes().flat_map(|node| graph.links(node)).map(|link| weights.cost[link.edge]).collect();
        for own in &shares {
            unused.iter_mut().zip(own).for_each(|(unused, share)| *unused -= share);
        }
        let (mut values, mut total) = (vec![0.0; self.values.len()], 0.0);
        for (index, own) in shares.iter_mut().enumerate().skip(1).take_while(|_| !clock.expired()) {
            unused.iter_mut().zip(own.iter()).for_each(|(unused, share)| *unused = (*unused + share).max(0.0));
            let (mut search, mut inside) = (Dijkstra::new(graph.node_count()), Vec::new());
            search.add_source(self.terminals[index]);
            while let Some((distance, node)) = search.pop().filter(|&(_, node)| node != self.terminals[0]) {
                inside.push(node);
                graph.arcs(node).for_each(|(arc, link)| _ = search.relax(link.neighbour, distance + unused[arc]));
            }
            let (distance, radius) = (&search.distance, search.distance[self.terminals[0]]);
            for node in inside {
                values[node.index() * count + index] = radius - distance[node];
                for (arc, link) in graph.arcs(node) {
                    unused[arc] =
                        (unused[arc] - (distance[link.neighbour].min(radius) - distance[node]).max(0.0)).max(0.0);
                }
            }
            total += radius;
        }
        let dual = Dual { bound: weights.offset + total * (1.0 - ROUNDING), arc_cost: unused, ..self.dual.clone() };
        Self { terminals: self.terminals.clone(), values, dual }
    }
}
