//! Checks a robust tree or forest: that it has its shape, keeps its limit, and has the worst case that is claimed.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::index::Index;
use super::shapes::Shape;
use super::{Claim, HAS_SOLUTION, NOT_CONNECTED, Rejection, TOLERANCE, agrees, components, read};
use crate::io::input::Input;
use crate::model::{Interval, Network, NodeId};

#[derive(Clone, Copy, Default, Deserialize, Eq, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum Variant {
    #[default]
    Gw,
    NetWorth,
    Budget,
    Quota,
    Prize,
}

impl Variant {
    fn is_maximised(self) -> bool {
        matches!(self, Self::NetWorth | Self::Prize)
    }

    /// In a minimum, a prize that is never positive is a cost.
    fn cost_and_prize(self, network: &Network, node: NodeId) -> (f64, Interval) {
        let (cost, prize) = (network.node_cost(node), network.prize(node));
        if self.is_maximised() || prize.low >= 0.0 { (cost, prize) } else { (cost - prize.low, Interval::default()) }
    }
}

#[derive(Deserialize)]
struct Details {
    #[serde(default)]
    variant: Variant,
    limit: Option<f64>,
    nominal_cost: Option<f64>,
    node_cost: Option<f64>,
    edge_protection: Option<f64>,
    lost_prize: Option<f64>,
    collected_prize: Option<f64>,
    node_protection: Option<f64>,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, network) = (claim.details::<Details>()?, read(input, false)?.network);
    let shape = claim.details::<Shape>()?;
    let has_tolls = network.nodes().any(|node| details.variant.cost_and_prize(&network, node).0 > 0.0);
    let infeasibility = || match shape.is_plain(&network) && !has_tolls {
        true => infeasibility(&network, claim, &details),
        false => infeasibility_of_shape(&network, claim, &details, &shape),
    };
    if let Some(verdict) = claim.verdict_without_solution(infeasibility)? {
        return Ok(verdict);
    }
    // Signed prizes can cancel, and leave rounding that is large beside the result.
    let is_maximised = details.variant.is_maximised();
    let noise = if is_maximised {
        1e-12 * network.nodes().map(|node| network.prize(node).high.abs()).sum::<f64>()
    } else {
        0.0
    };
    let objective = worst_case(&network, claim, &details, &shape, noise)?;
    let what = format!("a {} with the worst-case objective", if shape.is_forest(&network) { "forest" } else { "tree" });
    Ok(claim.verdict(&what, objective, noise, is_maximised)?)
}

/// The objective of a tree that is valid and has the parts that are claimed.
fn worst_case(network: &Network, claim: &Claim, details: &Details, shape: &Shape, noise: f64) -> Result<f64, String> {
    let (inside, built) = resolve(network, claim, shape)?;
    let terms = |node| details.variant.cost_and_prize(network, node);
    let node_cost: f64 = network.nodes().filter(|&node| inside[node]).map(|node| terms(node).0).sum();
    let tree_cost = shape.cost_per_tree.unwrap_or(0.0) * (claim.nodes.len() - built.len()) as f64;
    let prizes = |wanted: bool| -> Vec<_> {
        network.nodes().filter(|node| inside[node.index()] == wanted).map(|node| terms(node).1).collect()
    };
    let (collected, lost) = (prizes(true), prizes(false));
    let exposed = if details.variant.is_maximised() { &collected } else { &lost };
    let (nominal_cost, edge_protection) =
        (network.fixed_cost() + low_sum(&built) + node_cost + tree_cost, protection(&built, claim.gamma_edges));
    let (lost_prize, node_protection) = (low_sum(&lost), protection(exposed, claim.gamma_nodes));
    let collected_prize: f64 = collected.iter().map(|prize| prize.high).sum();
    let (cost, loss) = (nominal_cost + edge_protection, lost_prize + node_protection);
    agrees("nominal_cost", details.nominal_cost, nominal_cost, 0.0)?;
    agrees("node_cost", details.node_cost, node_cost, 0.0)?;
    agrees("edge_protection", details.edge_protection, edge_protection, 0.0)?;
    agrees("lost_prize", details.lost_prize, lost_prize, noise)?;
    agrees("collected_prize", details.collected_prize, collected_prize, noise)?;
    agrees("node_protection", details.node_protection, node_protection, 0.0)?;
    match details.variant {
        Variant::NetWorth => Ok(collected_prize - node_protection - cost),
        Variant::Budget => within(details, "budget", cost).map(|()| loss),
        Variant::Quota => within(details, "quota", loss).map(|()| cost),
        Variant::Prize if details.limit.is_none() => Ok(collected_prize - node_protection),
        Variant::Prize => within(details, "budget", cost).map(|()| collected_prize - node_protection),
        Variant::Gw => Ok(cost + loss),
    }
}

/// Which nodes the claimed tree holds and what its edges cost, if it is a tree of the network.
fn resolve(network: &Network, claim: &Claim, shape: &Shape) -> Result<(Vec<bool>, Vec<Interval>), String> {
    let (index, mut inside) = (Index::new(network), vec![false; network.node_count()]);
    let nodes = claim.nodes.iter().map(|label| index.node(label)).collect::<Result<Vec<_>, _>>()?;
    for (&node, label) in nodes.iter().zip(&claim.nodes) {
        if std::mem::replace(&mut inside[node], true) {
            return Err(format!("node {label} is listed twice"));
        }
    }
    if let Some(node) = network.nodes().find(|&node| network.is_required(node) && !inside[node.index()]) {
        return Err(format!("the required node {} is missing", network.label(node)));
    }
    let (edges, mut components) =
        (index.edges(&claim.edges, claim.edge_numbers.as_deref())?, UnionFind::new(network.node_count()));
    for (&edge, [first, second]) in edges.iter().zip(&claim.edges) {
        let [source, target] = network.ends(edge).map(|end| end.index());
        if !inside[source] || !inside[target] {
            return Err(format!("edge {first} - {second} has an end that is not among the nodes"));
        }
        if !components.union(source, target) {
            return Err(format!("edge {first} - {second} closes a cycle"));
        }
    }
    shape.check(network, &nodes, &edges, &components)?;
    Ok((inside, edges.into_iter().map(|edge| network.cost(edge)).collect()))
}

/// Checks the claim that no tree exists, as far as that can be done without a search.
fn infeasibility(network: &Network, claim: &Claim, details: &Details) -> Result<String, String> {
    let (component, required): (_, Vec<_>) = (components(network), network.required_nodes().collect());
    let needed: BTreeSet<_> = required.iter().map(|node| component[node.index()]).collect();
    if needed.len() > 1 {
        return Ok(NOT_CONNECTED.to_owned());
    }
    match (details.variant, details.limit) {
        (Variant::Budget | Variant::Prize, Some(_)) if required.len() > 1 => {
            Ok("no tree is given; that the required nodes cost more than the budget cannot be checked without solving"
                .to_owned())
        }
        (Variant::Quota, Some(quota)) => {
            let customers: Vec<_> = network.nodes().filter(|&node| network.prize(node).high > 0.0).collect();
            let choices = if needed.is_empty() {
                customers.iter().map(|node| component[node.index()]).chain([component[0]]).collect()
            } else {
                needed
            };
            let loss = |chosen: usize| {
                let lost: Vec<_> = customers
                    .iter()
                    .filter(|node| component[node.index()] != chosen)
                    .map(|&node| network.prize(node))
                    .collect();
                low_sum(&lost) + protection(&lost, claim.gamma_nodes)
            };
            match choices.into_iter().map(loss).find(|&loss| loss <= quota) {
                Some(loss) => Err(format!("the status is infeasible, but a tree that loses {loss} meets the quota")),
                None => Ok("infeasible, as no component holds enough prize".to_owned()),
            }
        }
        _ => Err(HAS_SOLUTION.to_owned()),
    }
}

/// Only a solution of no node or of one can refute the claim without a search.
fn infeasibility_of_shape(
    network: &Network,
    claim: &Claim,
    details: &Details,
    shape: &Shape,
) -> Result<String, String> {
    let terms = |node| details.variant.cost_and_prize(network, node);
    let prizes: Vec<_> = network.nodes().map(|node| terms(node).1).collect();
    let loss = low_sum(&prizes) + protection(&prizes, claim.gamma_nodes);
    let is_affordable = |node: Option<NodeId>| match (details.variant, details.limit) {
        (_, None) => true,
        (Variant::Quota, Some(quota)) => loss - node.map_or(0.0, |node| terms(node).1.low) < quota * (1.0 - TOLERANCE),
        (_, Some(budget)) => node.map_or(0.0, |node| terms(node).0 + shape.cost_per_tree.unwrap_or(0.0)) <= budget,
    };
    match shape.has_trivial_solution(network, is_affordable) {
        true => Err(HAS_SOLUTION.to_owned()),
        false => Ok("no tree is given; that none has this shape cannot be checked without solving".to_owned()),
    }
}

fn within(details: &Details, name: &str, load: f64) -> Result<(), String> {
    let limit = details.limit.ok_or(format!("the {name} is missing"))?;
    if load <= limit * (1.0 + TOLERANCE) {
        Ok(())
    } else {
        Err(format!("the tree needs {load}, above the {name} of {limit}"))
    }
}

fn low_sum(intervals: &[Interval]) -> f64 {
    intervals.iter().map(|interval| interval.low).sum()
}

fn protection(intervals: &[Interval], gamma: f64) -> f64 {
    let mut deviations: Vec<_> = intervals.iter().map(|interval| interval.high - interval.low).collect();
    deviations.sort_by(f64::total_cmp);
    deviations.iter().rev().enumerate().map(|(rank, deviation)| deviation * (gamma - rank as f64).clamp(0.0, 1.0)).sum()
}
