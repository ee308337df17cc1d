//! Budgets and quotas before the search: what a share amounts to, and whether any tree meets it.

use super::{Method, Options, Solution, SolveError, Status, feasibility, solve_within};
use crate::base::Clock;
use crate::model::{Limit, Network, NodeId, Problem, Tree, Variant, price, within_limit};
use crate::steiner::heuristics::joining;

pub enum Prepared {
    /// The limit is absolute, and if there is one the tree meets it.
    Ready(Problem, Option<Tree>),
    /// The absolute limit if it is known, and why.
    Infeasible(Option<f64>, String),
    Stopped,
}

pub fn prepare(network: &Network, problem: &Problem, options: &Options, clock: &Clock) -> Result<Prepared, SolveError> {
    if let Some(reason) = feasibility::obstacle(network) {
        return Ok(Prepared::Infeasible(problem.variant.absolute_limit(), reason));
    }
    let Some(problem) = resolve_share(network, problem, options, clock)? else { return Ok(Prepared::Stopped) };
    let Some(limit) = problem.variant.absolute_limit() else { return Ok(Prepared::Ready(problem, None)) };
    let load = |tree: &Tree| price(network, &problem, tree).load(problem.variant);
    let (tree, is_least, shortage) = if matches!(problem.variant, Variant::Quota(_)) {
        let component = feasibility::richest_components(network, problem.gamma_nodes).swap_remove(0);
        (joining(network, &component), true, "not all prizes can be connected")
    } else {
        let required: Vec<_> = network.required_nodes().collect();
        let (mut tree, mut is_least) = (joining(network, &required), false);
        if load(&tree) > within_limit(limit) {
            let cheapest = steiner_tree(network, &required, &problem, options, clock)?;
            (tree, is_least) = (cheapest.tree.unwrap_or(tree), cheapest.status == Status::Optimal);
        }
        (tree, is_least, "the required nodes cannot be connected for that")
    };
    let name = problem.variant.name();
    Ok(match load(&tree) {
        least if least <= within_limit(limit) => Prepared::Ready(problem, Some(tree)),
        least if is_least => Prepared::Infeasible(
            Some(limit),
            format!(
                "no tree meets the {name} of {}: {shortage}; the least feasible {name} is {}",
                rounded(limit),
                rounded(least)
            ),
        ),
        _ => Prepared::Stopped,
    })
}

/// `None` if the clock stopped the solve that a share of a budget needs.
pub fn resolve_share(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Option<Problem>, SolveError> {
    let variant = match problem.variant {
        Variant::Quota(Limit::Share(share)) => {
            Variant::Quota(Limit::Absolute(share * network.nodes().map(|node| network.prize(node).low).sum::<f64>()))
        }
        Variant::Budget(Limit::Share(share)) => {
            let mut least = f64::INFINITY;
            for customers in feasibility::richest_components(network, problem.gamma_nodes) {
                if least > 0.0 {
                    let solution = steiner_tree(network, &customers, problem, options, clock)?;
                    let Some(cost) = solution.objective().filter(|_| solution.status == Status::Optimal) else {
                        return Ok(None);
                    };
                    least = least.min(cost);
                }
            }
            Variant::Budget(Limit::Absolute(share * least))
        }
        variant => variant,
    };
    Ok(Some(Problem { variant, ..*problem }))
}

/// The tree of least worst-case cost that holds these nodes.
fn steiner_tree(
    network: &Network,
    terminals: &[NodeId],
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Solution, SolveError> {
    let mut plain = network.clone();
    network.nodes().try_for_each(|node| plain.set_prize(node, 0.0))?;
    terminals.iter().try_for_each(|&node| plain.require(node))?;
    let options = Options { method: Method::Auto, gap: 0.0, progress: None, ..options.clone() };
    solve_within(&plain, &Problem::default().with_gamma(problem.gamma_edges, 0.0), &options, clock)
}

/// Fourteen digits hide rounding, and are still within the tolerance of a limit.
fn rounded(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
