//! Bounding before any reduction, for a graph with few customers.
//!
//! In a knowledge graph every node is a few steps from every other. Dual ascent then reads only the surroundings of the
//! customers and is nearly exact, while the reduction tests pass over everything several times and remove little.
//! The best tree then tends to lie among the few arcs that the dual has saturated, and those can be searched exactly.
//!
//! Source: the ascend-and-prune heuristic of Polzin and Vahdati Daneshmand (2001).

use super::reduce::Fixing;
use super::schedule::FOR_RECOMBINATION;
use super::{Dual, IncumbentCallback, Kernel, ReducedGraph, Round, ScenarioIncumbent, Search, Weigh};
use crate::model::Tree;

/// With fewer nodes for each customer, the reduction tests do better.
const NODES_PER_CUSTOMER: usize = 8;
/// So they do with fewer edges for each node, as on streets.
const EDGES_PER_NODE: usize = 2;
/// A path counts as saturated if its reduced cost is below this share of the gap.
const SATURATED: f64 = 0.01;

impl Kernel<'_> {
    /// Gives the last round if that settles the scenario.
    pub(super) fn bound_early(
        &mut self,
        reduced: &mut ReducedGraph,
        weigh: Weigh,
        callback: &mut dyn IncumbentCallback,
    ) -> Option<Round> {
        let (node_count, size) = (reduced.graph.node_count(), reduced.size());
        if !self.settings.bounds_first || reduced.graph.edge_count() < EDGES_PER_NODE * node_count {
            return None;
        }
        for search in [Search::Plain, Search::Perturbed] {
            let weights = weigh(reduced);
            let customers = weights.prize.iter().filter(|&&prize| prize > 0.0).count();
            if 4 * reduced.size() < size || NODES_PER_CUSTOMER * customers > node_count {
                break;
            }
            reduced.set_ranges(&weights, &weights);
            let leaves = reduced.possible_leaves();
            let (mut round, dual) = self.ascend_and_search(reduced, &weights, &leaves, search, callback);
            if let Some((dual, cutoff)) = dual.filter(|_| !self.is_over(&round, false, callback)) {
                self.search_saturated(reduced, weigh, (&dual, &leaves, cutoff), callback);
                let incumbent = ScenarioIncumbent::new(reduced, &weights, None, callback);
                let (cutoff, concluded) = (incumbent.cutoff(), incumbent.conclude(dual.bound));
                round = self.fix(reduced, &dual, &leaves, cutoff, concluded);
            }
            if self.is_over(&round, false, callback) {
                return Some(round);
            }
        }
        None
    }

    /// Offers the trees that reductions and tables find among the saturated arcs.
    fn search_saturated(
        &self,
        reduced: &ReducedGraph,
        weigh: Weigh,
        (dual, leaves, cutoff): (&Dual, &[bool], f64),
        callback: &mut dyn IncumbentCallback,
    ) {
        let guess = dual.bound + SATURATED * (cutoff - dual.bound);
        if let Some(edits) = Fixing::new(&reduced.graph, dual, leaves, guess).edits(reduced) {
            let mut part = reduced.clone();
            edits.apply(&mut part);
            self.helper().run_steps(FOR_RECOMBINATION, &mut part, weigh, false, &mut TreesOnly(callback));
        }
    }
}

/// A bound on a part of the graph says nothing of the whole.
struct TreesOnly<'a>(&'a mut dyn IncumbentCallback);

impl IncumbentCallback for TreesOnly<'_> {
    fn cutoff(&self) -> f64 {
        self.0.cutoff()
    }

    fn submit(&mut self, tree: Tree) {
        self.0.submit(tree);
    }

    fn raise_bound(&mut self, bound: f64) -> bool {
        bound >= self.cutoff()
    }
}
