//! The arcs that each required node's path from the root may still use.

use super::problem::Problem;
use crate::model::NodeId;

/// A part of a path.
#[derive(Clone)]
pub struct Leg {
    /// Those that must hold it.
    pub layers: Vec<usize>,
    /// Those that it may use, ascending.
    pub arcs: Vec<usize>,
}

/// The path from the root to one required node.
#[derive(Clone)]
pub struct Route {
    pub sink: NodeId,
    /// It starts on early upgrades, and ends on the late ones of each scenario in which the sink is primary. If the sink
    /// never is, the first leg has no arcs, and the second is in the tree's layer.
    pub legs: [Leg; 2],
}

impl Route {
    /// Those of both legs, ascending.
    pub fn arcs(&self) -> Vec<usize> {
        let mut arcs = [&self.legs[0].arcs[..], &self.legs[1].arcs].concat();
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }
}

/// What a plan below the cutoff may use, if it builds and upgrades nothing in vain.
#[derive(Clone)]
pub struct Routes {
    /// Those with more scenarios come first, so that neighbours in the list take about the same work.
    pub all: Vec<Route>,
}

impl Routes {
    pub fn new(problem: &Problem) -> Self {
        let (useful, mut sinks) = (problem.useful_arcs(), problem.sinks().collect::<Vec<_>>());
        sinks.sort_by_key(|&sink| std::cmp::Reverse(problem.scenarios_of[sink].len()));
        let route = |sink: NodeId| {
            let arcs: Vec<_> = useful.iter().copied().filter(|&arc| problem.arcs[arc].tail != sink).collect();
            let (early_arcs, layers) = match &problem.scenarios_of[sink][..] {
                [] => (Vec::new(), vec![problem.tree_layer()]),
                scenarios => (arcs.clone(), scenarios.to_vec()),
            };
            Route { sink, legs: [Leg { layers: vec![problem.early_layer()], arcs: early_arcs }, Leg { layers, arcs }] }
        };
        Self { all: sinks.into_iter().map(route).collect() }
    }

    pub fn legs(&self) -> impl Iterator<Item = &Leg> {
        self.all.iter().flat_map(|route| &route.legs)
    }

    /// By layer and arc: how many legs of the layer may use the arc.
    pub fn counts(&self, problem: &Problem) -> Vec<Vec<u32>> {
        let mut counts = vec![vec![0; problem.arcs.len()]; problem.early_layer() + 1];
        for leg in self.legs() {
            leg.layers.iter().for_each(|&layer| leg.arcs.iter().for_each(|&arc| counts[layer][arc] += 1));
        }
        counts
    }

    /// The arcs of any route, ascending.
    pub fn arcs(&self) -> Vec<usize> {
        let mut is_used = vec![false; self.legs().filter_map(|leg| leg.arcs.last()).max().map_or(0, |last| last + 1)];
        self.legs().flat_map(|leg| &leg.arcs).for_each(|&arc| is_used[arc] = true);
        (0..is_used.len()).filter(|&arc| is_used[arc]).collect()
    }

    pub fn size(&self) -> usize {
        self.legs().map(|leg| leg.arcs.len() * leg.layers.len()).sum()
    }
}
