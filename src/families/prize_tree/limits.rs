//! Budgets and quotas before the search: whether any tree meets them, and a first one that does.

use super::shares::{self, Draft};
use super::{Options, SolveError, Status, feasibility};
use crate::base::Clock;
use crate::model::{Network, Problem, Tree, Variant, price, within_limit};
use crate::steiner::heuristics::joining;

pub enum Prepared {
    /// The limit is absolute, and if there is one the tree meets it. No tree is below the bound.
    Ready(Problem, Option<Tree>, f64),
    /// The absolute limit if it is known, and why.
    Infeasible(Option<f64>, String),
    /// With a draft if that was before a share was known.
    Stopped(Option<Draft>),
}

pub fn prepare(network: &Network, problem: &Problem, options: &Options, clock: &Clock) -> Result<Prepared, SolveError> {
    if let Some(reason) = feasibility::obstacle(network) {
        return Ok(Prepared::Infeasible(problem.variant.absolute_limit(), reason));
    }
    let (problem, draft) = shares::resolve(network, problem, options, clock)?;
    let Some(problem) = problem else { return Ok(Prepared::Stopped(draft)) };
    if let Some(Draft { tree: Some(tree), bound, .. }) = draft {
        return Ok(Prepared::Ready(problem, Some(tree), bound));
    }
    let Some(limit) = problem.variant.absolute_limit() else { return Ok(Prepared::Ready(problem, None, 0.0)) };
    let load = |tree: &Tree| price(network, &problem, tree).load(problem.variant);
    let (tree, is_least, shortage) = if matches!(problem.variant, Variant::Quota(_)) {
        let component = feasibility::richest_components(network, problem.gamma_nodes).swap_remove(0);
        (joining(network, &component), true, "not all prizes can be connected")
    } else {
        let required: Vec<_> = network.required_nodes().collect();
        let (mut tree, mut is_least) = (joining(network, &required), false);
        if load(&tree) > within_limit(limit) {
            let cheapest =
                shares::steiner_tree(network, &required, &problem, &Options { gap: 0.0, ..options.clone() }, clock)?;
            (tree, is_least) = (cheapest.tree.unwrap_or(tree), cheapest.status == Status::Optimal);
        }
        (tree, is_least, "the required nodes cannot be connected for that")
    };
    let name = problem.variant.name();
    Ok(match load(&tree) {
        least if least <= within_limit(limit) => Prepared::Ready(problem, Some(tree), 0.0),
        least if is_least => Prepared::Infeasible(
            Some(limit),
            format!(
                "no tree meets the {name} of {}: {shortage}; the least feasible {name} is {}",
                rounded(limit),
                rounded(least)
            ),
        ),
        _ => Prepared::Stopped(None),
    })
}

/// Fourteen digits hide rounding, and are still within the tolerance of a limit.
fn rounded(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
