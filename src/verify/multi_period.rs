//! Checks a build plan: that it is a tree after every period, keeps its limits, and has the value that is claimed.

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::index::Index;
use super::{Claim, HAS_SOLUTION, Rejection, TOLERANCE, agrees, join, read};
use crate::io::Instance;
use crate::io::input::Input;
use crate::model::{EdgeId, Network};

#[derive(Deserialize)]
struct Details {
    horizon: Option<Horizon>,
    net_worth: Option<f64>,
    #[serde(default)]
    periods: Vec<Period>,
}

#[derive(Deserialize)]
struct Period {
    #[serde(default)]
    nodes: Vec<String>,
    edges: Vec<[String; 2]>,
    edge_numbers: Option<Vec<usize>>,
    length: Option<f64>,
    spending: Option<f64>,
    earnings: Option<f64>,
    protection: Option<f64>,
}

#[derive(Deserialize)]
struct Horizon {
    periods: usize,
    length_limits: Vec<f64>,
    budgets: Vec<Budget>,
    #[serde(default)]
    discount_rate: f64,
}

#[derive(Deserialize)]
struct Budget {
    first: usize,
    last: usize,
    budget: f64,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, mut instance) = (claim.details::<Details>()?, read(input, false)?);
    instance.network.root_at_map_sources().map_err(|error| input.fault(None, error))?;
    if let Some(verdict) = claim.verdict_without_solution(|| infeasibility(&instance.network))? {
        return Ok(verdict);
    }
    Ok(claim.verdict("a plan with the objective", objective(&instance, claim, &details)?, 0.0, false)?)
}

/// The objective of a plan that is a tree after every period, and within its limits.
fn objective(instance: &Instance, claim: &Claim, details: &Details) -> Result<f64, String> {
    let (network, data, index) = (&instance.network, &instance.period_data, Index::new(&instance.network));
    let horizon = details
        .horizon
        .as_ref()
        .filter(|horizon| horizon.periods == details.periods.len())
        .ok_or("the plan does not have the periods of its horizon")?;
    let (mut components, mut connected) = (UnionFind::new(network.node_count()), vec![false; network.node_count()]);
    network.roots().iter().for_each(|root| _ = components.union(root.index(), network.roots()[0].index()));
    let (mut objective, mut net_worth, mut usage, mut all_edges) = (0.0, 0.0, Vec::new(), Vec::new());
    for (period, built) in details.periods.iter().enumerate() {
        let (edges, number) = (index.edges(&built.edges, built.edge_numbers.as_deref())?, period + 1);
        built.nodes.iter().try_for_each(|label| index.node(label).map(|node| connected[node] = true))?;
        let is_tree = edges.iter().all(|&edge| {
            network.ends(edge).iter().all(|end| connected[end.index()]) && join(network, edge, &mut components)
        });
        let mut members = network.nodes().filter(|node| connected[node.index()] || network.roots().contains(node));
        if !is_tree
            || !members.clone().next().is_some_and(|first| {
                members.all(|node| connected[node.index()] && components.equiv(first.index(), node.index()))
            })
        {
            return Err(format!("the network is not a tree with its roots after period {number}"));
        }
        let total = |values: Option<&Vec<f64>>| {
            edges
                .iter()
                .map(|&edge| {
                    values.and_then(|values| values.get(edge.index())).copied().unwrap_or(network.cost(edge).low)
                })
                .sum::<f64>()
        };
        let prizes = |inside: bool| {
            network
                .nodes()
                .filter(|node| connected[node.index()] == inside)
                .map(|node| data.prizes.get(period).map_or(network.prize(node).low, |prizes| prizes[node.index()]))
                .sum::<f64>()
        };
        let (length, spending, earnings) = (total(Some(&data.lengths)), total(data.costs.get(period)), prizes(true));
        let protection = protection(network, &edges, claim.gamma_edges);
        check_period(built, number, [length, spending, earnings, protection])?;
        let (worst, divisor) = (spending + protection, (1.0 + horizon.discount_rate).powf(period as f64));
        objective += (worst + prizes(false)) / divisor;
        net_worth += (earnings - worst) / divisor;
        usage.push((length, worst));
        all_edges.extend(edges);
    }
    if let Some(node) = network.nodes().find(|&node| network.is_required(node) && !connected[node.index()]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    if index.edges(&claim.edges, claim.edge_numbers.as_deref())? != all_edges {
        return Err("the edges are not those of the periods".to_owned());
    }
    agrees("net_worth", details.net_worth, net_worth, TOLERANCE * objective)?;
    check_limits(horizon, &usage).map(|()| objective)
}

/// The sum of the `gamma` largest deviations.
fn protection(network: &Network, edges: &[EdgeId], gamma: f64) -> f64 {
    let mut deviations: Vec<_> = edges.iter().map(|&edge| network.cost(edge).high - network.cost(edge).low).collect();
    deviations.sort_by(|first, second| second.total_cmp(first));
    deviations.iter().enumerate().map(|(rank, deviation)| deviation * (gamma - rank as f64).clamp(0.0, 1.0)).sum()
}

fn check_period(built: &Period, number: usize, actual: [f64; 4]) -> Result<(), String> {
    let claimed = [
        ("length", built.length),
        ("spending", built.spending),
        ("earnings", built.earnings),
        ("protection", built.protection),
    ];
    claimed.into_iter().zip(actual).try_for_each(|((name, claimed), actual)| {
        agrees(&format!("the {name} of period {number}"), claimed, actual, 0.0)
    })
}

fn check_limits(horizon: &Horizon, usage: &[(f64, f64)]) -> Result<(), String> {
    if let Some(period) =
        usage.iter().zip(&horizon.length_limits).position(|(used, limit)| used.0 > limit * (1.0 + TOLERANCE))
    {
        return Err(format!("period {} builds more than its length limit", period + 1));
    }
    for budget in &horizon.budgets {
        let spent: f64 = usage
            .get(budget.first.wrapping_sub(1)..budget.last)
            .ok_or("a budget lies outside the horizon")?
            .iter()
            .map(|used| used.1)
            .sum();
        if spent > budget.budget * (1.0 + TOLERANCE) {
            return Err(format!(
                "periods {}-{} spend {spent}, above their budget of {}",
                budget.first, budget.last, budget.budget
            ));
        }
    }
    Ok(())
}

/// With nothing to connect beyond the start, building nothing is a plan.
fn infeasibility(network: &Network) -> Result<String, String> {
    if network.required_nodes().count() <= network.roots().len().max(1) {
        return Err(HAS_SOLUTION.to_owned());
    }
    Ok("no plan is given; that the required nodes cannot be reached within the limits cannot be checked without solving"
        .to_owned())
}
