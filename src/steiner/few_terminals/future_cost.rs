//! A lower bound on the rest of a tree, from the dual's cuts that the rest must enter.

use super::{Potentials, Terminals, members};
use crate::graph::{Dijkstra, Graph};
use crate::model::NodeId;

pub struct FutureCost {
    potentials: Potentials,
    /// By terminal: the value of all its cuts.
    totals: Vec<f64>,
    /// By terminal: its potentials at the others, falling.
    at_others: Vec<Vec<(usize, f64)>>,
    /// By node: what a label's excess must be raised by, if its set lacks the root and if it has it.
    entry: Vec<[f64; 2]>,
    bound: f64,
}

impl FutureCost {
    pub fn new(graph: &Graph, potentials: Potentials) -> Self {
        let (Potentials { terminals, dual, .. }, at) = (&potentials, |node| potentials.at(node));
        let totals: Vec<_> = terminals.iter().enumerate().map(|(terminal, &node)| at(node)[terminal]).collect();
        let at_others = (0..terminals.len()).map(|own| {
            let mut others: Vec<_> =
                terminals.iter().map(|&node| at(node)[own]).enumerate().filter(|other| other.1 > 0.0).collect();
            others.sort_by(|first, second| second.1.total_cmp(&first.1));
            others
        });
        let arc_cost = &dual.arc_cost;
        let from_root = Dijkstra::from_distances(dual.root_cost.clone(), f64::INFINITY).run(f64::INFINITY, |node| {
            graph.arcs(node).map(move |(arc, link)| (link.neighbour, arc_cost[graph.reverse(arc)]))
        });
        let bound: f64 = totals.iter().sum();
        let entry = graph.nodes().map(|node| [bound + from_root[node], bound - at(node).iter().sum::<f64>()]).collect();
        Self { at_others: at_others.collect(), potentials, totals, entry, bound }
    }

    /// By terminal: the value of its cuts that hold a terminal outside `set`.
    pub fn outstanding(&self, set: Terminals, values: &mut Vec<f64>) {
        values.clone_from(&self.totals);
        for terminal in members(set) {
            values[terminal] =
                self.at_others[terminal].iter().find(|other| set >> other.0 & 1 == 0).map_or(0.0, |other| other.1);
        }
    }

    /// The least that joins `node` to the terminals outside `set`. If the root is one of those, the rest
    /// is directed away from it, and otherwise away from `node`.
    #[inline]
    pub fn of(&self, set: Terminals, outstanding: &[f64], node: NodeId) -> f64 {
        let (lanes, tail) = outstanding.as_chunks::<4>();
        let (own_lanes, own_tail) = self.potentials.at(node).as_chunks::<4>();
        let larger = |first: f64, second: f64| if first > second { first } else { second };
        let sums = lanes.iter().zip(own_lanes).fold([0.0; 4], |sums: [f64; 4], (values, own)| {
            std::array::from_fn(|lane| sums[lane] + larger(values[lane], own[lane]))
        });
        let entered =
            sums.iter().sum::<f64>() + tail.iter().zip(own_tail).map(|(&value, &own)| larger(value, own)).sum::<f64>();
        entered + self.entry(set, node) - self.bound
    }

    /// What a label costs beyond the cuts that it must enter. This adds up when labels merge.
    pub fn excess(&self, set: Terminals, node: NodeId, cost: f64) -> f64 {
        cost - members(set).map(|terminal| self.totals[terminal] - self.potentials.at(node)[terminal]).sum::<f64>()
    }

    /// With a label's excess, this bounds every tree that holds the label.
    #[inline]
    pub fn entry(&self, set: Terminals, node: NodeId) -> f64 {
        self.entry[node][(set & 1) as usize]
    }
}
