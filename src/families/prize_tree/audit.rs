//! The last checks before an answer leaves the solver.

use super::SolveError;
use crate::base::tolerances::{OPTIMALITY_GAP, TIE};
use crate::graph::DisjointSets;
use crate::model::{Network, Problem, Tree, Valuation};

/// The tree must be a tree that meets the requirements, and be worth what the search `claimed`.
pub fn check(
    network: &Network,
    problem: &Problem,
    tree: &Tree,
    valuation: &Valuation,
    claimed: f64,
    origin: f64,
) -> Result<(), SolveError> {
    let inside = tree.membership(network.node_count());
    let is_tree = tree.nodes.is_sorted() && DisjointSets::is_tree(network.node_count(), network.all_ends(), tree);
    let load = valuation.load(problem.variant);
    let fault = if !is_tree {
        "the answer is not a tree".to_owned()
    } else if !network.required_nodes().all(|node| inside[node]) {
        "the tree misses a required node".to_owned()
    } else if problem.variant.absolute_limit().is_some_and(|limit| load > limit * (1.0 + TIE)) {
        format!("the tree breaks its limit with {load}")
    } else if (valuation.objective - claimed).abs() > OPTIMALITY_GAP * valuation.objective.abs().max(origin) {
        format!("the search valued the tree at {claimed}, but it is worth {}", valuation.objective)
    } else {
        return Ok(());
    };
    Err(SolveError::Internal(fault))
}
