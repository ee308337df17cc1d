//! Net worth beside huge prizes that no good tree collects.
//!
//! The search minimises the total prize less the net worth. A huge prize that stays outside is in
//! both terms, and its rounding drowns the rest. Once it is proved to be in no best tree, it can be
//! set to 0 and the problem solved again.

use super::{Solution, solve_once};
use crate::base::{Clock, Options, Status};
use crate::graph::DisjointSets;
use crate::model::{Network, NodeId, Problem, SolveError, price};

/// The prizes within this factor of the largest uncollected one are tried together.
const SAME_MAGNITUDE: f64 = 1e3;

/// Narrows the gap of a net-worth `solution` that rounding has left open, as far as that is possible.
pub fn resolve(
    network: &Network,
    problem: &Problem,
    mut solution: Solution,
    options: &Options,
    clock: &Clock,
) -> Result<Solution, SolveError> {
    let (mut lowered, quiet) = (network.clone(), Options { progress: None, ..options.clone() });
    while solution.status == Status::GapLimit && !clock.expired() {
        let outside = never_collected(&lowered, problem, &solution, &quiet, clock)?;
        if outside.is_empty() {
            break;
        }
        // Trees that hold these nodes only get worse, and the others keep their value.
        outside.into_iter().try_for_each(|node| lowered.set_prize(node, network.prize(node).low.min(0.0)))?;
        let next = solve_once(&lowered, problem, &quiet, clock)?;
        if next.status != Status::Optimal && next.objective() < solution.objective() {
            continue;
        }
        let valuation = next.tree.as_ref().map(|tree| price(network, problem, tree));
        solution =
            Solution { valuation, cells: solution.cells, subproblems: solution.subproblems + next.subproblems, ..next };
    }
    Ok(solution)
}

/// Those of the largest prizes outside the tree that only worse trees hold.
fn never_collected(
    network: &Network,
    problem: &Problem,
    solution: &Solution,
    options: &Options,
    clock: &Clock,
) -> Result<Vec<NodeId>, SolveError> {
    let Some((tree, objective)) = solution.tree.as_ref().zip(solution.objective()) else { return Ok(Vec::new()) };
    let inside = tree.membership(network.node_count());
    let outside = network.nodes().filter(|&node| !inside[node]);
    let largest = outside.clone().map(|node| network.prize(node).high).fold(0.0, f64::max);
    let (mut components, root) = (DisjointSets::components(network), network.required_nodes().next());
    let mut found = Vec::new();
    for node in outside.filter(|&node| network.prize(node).high > largest / SAME_MAGNITUDE) {
        if root.is_none_or(|root| components.find(root.index()) == components.find(node.index())) {
            let mut forced = network.clone();
            forced.require(node)?;
            if clock.expired()
                || solve_once(&forced, problem, options, clock)?.bound.is_some_and(|bound| bound >= objective)
            {
                return Ok(Vec::new());
            }
        }
        found.push(node);
    }
    Ok(found)
}
