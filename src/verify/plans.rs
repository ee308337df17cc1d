//! Checks stochastic and multi-period plans.

use petgraph::unionfind::UnionFind;

use super::claim::{Built, Claim, Horizon};
use super::tree::Index;
use super::{TOLERANCE, agrees};
use crate::Instance;
use crate::model::{EdgeId, Network};

/// The expected cost of a plan that joins every scenario's terminals to the root.
pub fn stochastic(instance: &Instance, claim: &Claim) -> Result<f64, String> {
    let (network, index) = (&instance.network, Index::new(&instance.network));
    if claim.scenarios.len() != instance.scenarios.len() {
        return Err(format!(
            "the plan has {} scenarios, but the instance {}",
            claim.scenarios.len(),
            instance.scenarios.len()
        ));
    }
    let early = index.edges(&claim.edges, claim.edge_numbers.as_deref())?;
    let mut expected: f64 = early.iter().map(|&edge| network.cost(edge).low).sum();
    agrees("first_stage_cost", claim.first_stage_cost, expected, 0.0)?;
    for (position, (scenario, built)) in instance.scenarios.iter().zip(&claim.scenarios).enumerate() {
        let late = index.edges(&built.edges, built.edge_numbers.as_deref())?;
        let cost = late.iter().map(|edge| scenario.costs[edge.index()]).sum();
        agrees(&format!("the cost of scenario {}", position + 1), built.cost, cost, 0.0)?;
        expected += scenario.probability * cost;
        let mut components = UnionFind::new(network.node_count());
        early.iter().chain(&late).for_each(|&edge| _ = join(network, edge, &mut components));
        let mut terminals =
            network.nodes().filter(|&node| network.is_required(node)).chain(scenario.terminals.iter().copied());
        if let Some(node) =
            terminals.find(|node| network.roots().iter().any(|root| !components.equiv(root.index(), node.index())))
        {
            return Err(format!("scenario {} leaves terminal {} unconnected", position + 1, network.label(node)));
        }
    }
    Ok(expected)
}

/// The objective of a plan that is a tree after every period, and within its limits.
pub fn multi_period(instance: &Instance, claim: &Claim) -> Result<f64, String> {
    let (network, data, index) = (&instance.network, &instance.period_data, Index::new(&instance.network));
    let horizon = claim
        .horizon
        .as_ref()
        .filter(|horizon| horizon.periods == claim.periods.len())
        .ok_or("the plan does not have the periods of its horizon")?;
    let (mut components, mut connected) = (UnionFind::new(network.node_count()), vec![false; network.node_count()]);
    network.roots().iter().for_each(|root| _ = components.union(root.index(), network.roots()[0].index()));
    let (mut objective, mut net_worth, mut usage, mut all_edges) = (0.0, 0.0, Vec::new(), Vec::new());
    for (period, built) in claim.periods.iter().enumerate() {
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
        check_period(built, number, [length, spending, earnings])?;
        (objective, net_worth) = (objective + spending + prizes(false), net_worth + earnings - spending);
        usage.push((length, spending));
        all_edges.extend(edges);
    }
    if let Some(node) = network.nodes().find(|&node| network.is_required(node) && !connected[node.index()]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    if index.edges(&claim.edges, claim.edge_numbers.as_deref())? != all_edges {
        return Err("the edges are not those of the periods".to_owned());
    }
    agrees("net_worth", claim.net_worth, net_worth, TOLERANCE * objective)?;
    check_limits(horizon, &usage).map(|()| objective)
}

fn check_period(built: &Built, number: usize, actual: [f64; 3]) -> Result<(), String> {
    let claimed = [("length", built.length), ("spending", built.spending), ("earnings", built.earnings)];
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

fn join(network: &Network, edge: EdgeId, components: &mut UnionFind<usize>) -> bool {
    components.union(network.ends(edge)[0].index(), network.ends(edge)[1].index())
}
