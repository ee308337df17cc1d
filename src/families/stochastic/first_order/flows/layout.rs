//! Where the flows and the potentials of the regions lie in flat arrays.
//!
//! A node has a potential for each region that holds it, and each arc into it has a flow for each, in the same order.

use std::ops::Range;

use super::super::regions::Regions;
use super::Point;
use crate::graph::Graph;
use crate::model::NodeId;

/// The potential of all nodes outside a region, which stays 0.
pub const OUTSIDE: usize = 0;

#[derive(Clone)]
pub struct Layout {
    first_potential: Vec<usize>,
    first_flow: Vec<usize>,
    /// For each flow, the potential at its tail.
    pub tails: Vec<u32>,
    /// For each terminal, its own potential.
    pub sinks: Vec<usize>,
    /// For each potential, its step size at a primal weight of 1.
    pub steps: Vec<f64>,
}

impl Layout {
    pub fn new(graph: &Graph, regions: &Regions, is_alive: &[bool], strides: &[f64]) -> Self {
        let mut first_potential = vec![OUTSIDE + 1];
        regions
            .holders
            .iter()
            .for_each(|own| first_potential.push(first_potential[first_potential.len() - 1] + own.len()));
        let (mut first_flow, mut tails) = (vec![0], Vec::new());
        let (mut sums, mut at_tail) =
            (vec![0.0; first_potential[graph.node_count()]], vec![OUTSIDE; graph.node_count()]);
        for (head, (arc, link)) in graph.nodes().flat_map(|head| graph.arcs(head).map(move |arc| (head, arc))) {
            if is_alive[arc] {
                let held = &regions.holders[link.neighbour];
                held.iter()
                    .zip(first_potential[link.neighbour]..)
                    .for_each(|(&holder, potential)| at_tail[holder] = potential);
                for (&holder, potential) in regions.holders[head].iter().zip(first_potential[head]..) {
                    tails.push(at_tail[holder] as u32);
                    sums[potential] += strides[link.edge];
                    sums[at_tail[holder]] += strides[link.edge];
                }
                held.iter().for_each(|&holder| at_tail[holder] = OUTSIDE);
            }
            first_flow.push(tails.len());
        }
        sums[OUTSIDE] = 0.0;
        let sink = |&terminal: &NodeId| first_potential[terminal];
        let steps = sums.into_iter().map(|sum| if sum > 0.0 { 1.0 / sum } else { 0.0 }).collect();
        Self { sinks: regions.terminals.iter().map(sink).collect(), first_potential, first_flow, tails, steps }
    }

    #[inline]
    pub fn potentials_of(&self, node: NodeId) -> Range<usize> {
        self.first_potential[node]..self.first_potential[node.index() + 1]
    }

    #[inline]
    pub fn flows_of(&self, arc: usize) -> Range<usize> {
        self.first_flow[arc]..self.first_flow[arc + 1]
    }

    /// A point of the `earlier` layout in this one. What is new starts at 0.
    pub fn carry_over(&self, earlier: &Self, point: &Point) -> Point {
        let moved = |values: &[f64], from: &[usize], to: &[usize]| {
            let mut moved = vec![0.0; to[to.len() - 1]];
            for (from, to) in from.windows(2).zip(to.windows(2)) {
                moved[to[0]..to[1]].iter_mut().zip(&values[from[0]..from[1]]).for_each(|(new, old)| *new = *old);
            }
            moved
        };
        Point {
            flows: moved(&point.flows, &earlier.first_flow, &self.first_flow),
            potentials: moved(&point.potentials, &earlier.first_potential, &self.first_potential),
            capacities: point.capacities.clone(),
            prices: point.prices.clone(),
        }
    }
}
