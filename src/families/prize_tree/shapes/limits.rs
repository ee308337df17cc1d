//! Budgets and quotas before the search: what a share amounts to, and whether any solution meets the limit.
//!
//! Both take solves of the same shape with only the costs or only the prizes.

use super::Run;
use crate::base::{Clock, Method, Options, Status};
use crate::families::prize_tree::{Solution, solve_within};
use crate::model::{Interval, Limit, Network, Problem, SolveError, Variant, within_limit};

/// The problem with an absolute limit, or else the solve that was stopped or infeasible.
pub fn resolve_share(
    network: &Network,
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Result<Problem, Solution>, SolveError> {
    let Some(Limit::Share(share)) = problem.variant.limit() else { return Ok(Ok(*problem)) };
    let limited = |whole: f64| Ok(Ok(Problem { variant: problem.variant.limited_to(share * whole), ..*problem }));
    if problem.variant.budget().is_none() {
        return limited(network.nodes().map(|node| network.prize(node).low.max(0.0)).sum());
    }
    let (losses, loss_problem) = part(network, problem, [false, true])?;
    let richest = solve_within(&losses, &loss_problem, &helping(options, 0.0), clock)?;
    let Some((tree, loss)) =
        richest.tree.as_ref().zip(richest.objective()).filter(|_| richest.status == Status::Optimal)
    else {
        return Ok(Err(richest));
    };
    // If no customer is left out by choice, the cheapest solution is a Steiner tree, which is far easier to find.
    let (inside, is_usable) = (tree.membership(network.node_count()), super::rooting::usable_nodes(network, problem));
    let customers = || network.nodes().filter(|&node| network.prize(node).high > 0.0 && is_usable[node]);
    let holds_all = customers().all(|node| inside[node] && network.prize(node).low > 0.0);
    let (mut own, mut cheapest) = part(network, problem, [true, !holds_all])?;
    if holds_all {
        customers().try_for_each(|node| own.require(node))?;
    } else {
        cheapest.variant = Variant::Quota(Limit::Absolute(loss));
    }
    match solve_within(&own, &cheapest, &helping(options, 0.0), clock)? {
        Solution { status: Status::Optimal, valuation: Some(valuation), .. } => limited(valuation.objective),
        unsolved => Ok(Err(unsolved)),
    }
}

/// Offers the run a solution within its limit, or gives the reason why there is none. A stopped run may get neither.
pub fn find_first_solution(run: &mut Run) -> Result<Option<String>, SolveError> {
    let (variant, is_budget) = (run.problem.variant, run.problem.variant.budget().is_some());
    let Some(limit) = variant.absolute_limit() else { return Ok(None) };
    let (network, problem) = part(run.network, run.problem, [is_budget, !is_budget])?;
    // A gap of 100% takes the first solution that is found.
    for gap in [1.0, 0.0] {
        let least = solve_within(&network, &problem, &helping(run.options, gap), run.goal.clock)?;
        let (Some(load), Some(tree)) = (least.objective(), least.tree) else { return Ok(least.reason) };
        if run.offer(tree).is_finite() {
            break;
        }
        if least.status == Status::Optimal && load > within_limit(limit) {
            let (name, [limit, load]) = (variant.limit_name(), [limit, load].map(rounded));
            return Ok(Some(format!(
                "no solution of this shape meets the {name} of {limit}; the least feasible {name} is {load}"
            )));
        }
    }
    Ok(None)
}

/// The least cost plus lost prize of the same shape, with only the costs, only the positive prizes, or both.
fn part(
    network: &Network,
    problem: &Problem,
    [has_costs, has_prizes]: [bool; 2],
) -> Result<(Network, Problem), SolveError> {
    let (mut own, mut shape) = (network.clone(), problem.shape);
    for node in network.nodes() {
        let (cost, Interval { low, high }) = problem.variant.node_terms(network, node);
        own.set_node_cost(node, if has_costs { cost } else { 0.0 })?;
        own.set_prize(node, if has_prizes { (low.max(0.0), high.max(0.0)) } else { (0.0, 0.0) })?;
    }
    if !has_costs {
        own.clear_edge_costs();
        shape.tree_cost = shape.tree_cost.map(|_| 0.0);
    }
    Ok((own, Problem { variant: Variant::GoemansWilliamson, shape, ..*problem }))
}

fn helping(options: &Options, gap: f64) -> Options {
    Options { method: Method::Auto, gap, progress: None, ..options.clone() }
}

/// Fourteen digits hide rounding, and are still within the tolerance of a limit.
fn rounded(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}
