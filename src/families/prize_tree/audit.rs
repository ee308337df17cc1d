//! The last checks before an answer leaves the solver.

use super::SolveError;
use crate::base::tolerances::{OPTIMALITY_GAP, TIE};
use crate::graph::DisjointSets;
use crate::model::{Network, Problem, Tree, Valuation};

const NO_TREE: &str = "the answer is not a tree";

/// The tree must be a tree that meets the requirements, and be worth what the search `claimed`.
pub fn check(
    network: &Network,
    problem: &Problem,
    tree: &Tree,
    valuation: &Valuation,
    claimed: f64,
    origin: f64,
) -> Result<(), SolveError> {
    if !problem.is_plain(network) {
        let fault = super::shapes::fault(network, problem, tree);
        fault.map_or(Ok(()), |fault| Err(SolveError::Internal(format!("the answer has the wrong shape: {fault}"))))?;
    } else if !DisjointSets::is_tree(network.node_count(), network.all_ends(), tree) {
        return Err(SolveError::Internal(NO_TREE.to_owned()));
    }
    let load = valuation.load(problem.variant);
    check_requirements(network, problem, tree, load, problem.variant.absolute_limit()).map_err(SolveError::Internal)?;
    if (valuation.objective - claimed).abs() > OPTIMALITY_GAP * valuation.objective.abs().max(origin) {
        let fault = format!("the search valued the tree at {claimed}, but it is worth {}", valuation.objective);
        return Err(SolveError::Internal(fault));
    }
    Ok(())
}

/// All that needs no pass over the edges: a tree's counts, the required nodes, and `load` within the limit.
pub fn check_requirements(
    network: &Network,
    problem: &Problem,
    tree: &Tree,
    load: f64,
    limit: Option<f64>,
) -> Result<(), String> {
    let trees = usize::from(!problem.shape.allows_empty())..=problem.shape.most_trees(network);
    if !tree.nodes.is_sorted() || !trees.contains(&tree.tree_count()) {
        Err(NO_TREE.to_owned())
    } else if !network.required_nodes().all(|node| tree.nodes.binary_search(&node).is_ok()) {
        Err("the tree misses a required node".to_owned())
    } else if limit.is_some_and(|limit| load > limit * (1.0 + TIE)) {
        Err(format!("the tree breaks its limit with {load}"))
    } else {
        Ok(())
    }
}
