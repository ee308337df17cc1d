//! Checks capacities: that each scenario's flow meets its balances within them, at the cost that is claimed.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;

use super::index::Index;
use super::{Claim, Rejection, agrees, components};
use crate::io::input::Input;
use crate::io::table::named::{Column, Field, Form, network_of};
use crate::model::Network;

const EDGES: Form = Form::new("edges", &[Field::SOURCE, Field::TARGET, Field::number("cost")]);
const NODES: Form = Form::new("nodes", &[Field::NODE, Field::X, Field::Y, Field::number("balance").by_scenario()]);

#[derive(Default, Deserialize)]
#[serde(default)]
struct Details {
    capacities: Vec<Laid>,
    scenarios: Vec<Scenario>,
}

#[derive(Deserialize)]
struct Laid {
    edge: [String; 2],
    capacity: u64,
    cost: Option<f64>,
}

#[derive(Deserialize)]
struct Scenario {
    flows: Vec<i64>,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, [edges, nodes]) = (claim.details::<Details>()?, input.tables([EDGES, NODES])?);
    let (network, balances) =
        (network_of(&nodes, &edges, "cost")?, nodes.by_scenario("balance", Column::whole_numbers)?);
    if let Some(verdict) = claim.verdict_without_solution(|| infeasibility(&network, &balances))? {
        return Ok(verdict);
    }
    Ok(claim.verdict(
        "capacities for every scenario, at the cost",
        cost(&network, &balances, claim, &details)?,
        0.0,
        false,
    )?)
}

fn cost(network: &Network, balances: &[Vec<i64>], claim: &Claim, details: &Details) -> Result<f64, String> {
    let index = Index::new(network);
    let edges = index.edges(&claim.edges, claim.edge_numbers.as_deref())?;
    if !details.capacities.iter().map(|laid| &laid.edge).eq(&claim.edges)
        || edges.iter().collect::<HashSet<_>>().len() < edges.len()
    {
        return Err("the capacities must be those of the edges, in order and once each".to_owned());
    }
    if details.scenarios.len() != balances.len() {
        return Err(format!(
            "the answer has {} scenarios, but the instance {}",
            details.scenarios.len(),
            balances.len()
        ));
    }
    for ((Scenario { flows }, balances), number) in details.scenarios.iter().zip(balances).zip(1..) {
        if flows.len() != edges.len() {
            return Err(format!("scenario {number} does not have a flow for each edge"));
        }
        let mut sent = vec![0_i128; balances.len()];
        for (&flow, Laid { edge: [from, to], capacity, .. }) in flows.iter().zip(&details.capacities) {
            if flow.unsigned_abs() > *capacity {
                return Err(format!("scenario {number} sends {flow} over {from} - {to}, whose capacity is {capacity}"));
            }
            sent[index.node(from)?] += i128::from(flow);
            sent[index.node(to)?] -= i128::from(flow);
        }
        if let Some(node) = network.nodes().find(|&node| sent[node] != i128::from(balances[node])) {
            let (label, sent, balance) = (network.label(node), sent[node], balances[node]);
            return Err(format!("in scenario {number}, {label} sends {sent}, but its balance is {balance}"));
        }
    }
    edges.iter().zip(&details.capacities).try_fold(0.0, |sum, (&edge, laid)| {
        let cost = network.cost(edge).low * laid.capacity as f64;
        agrees(&format!("the cost of {}", laid.edge.join(" - ")), laid.cost, cost, 0.0).map(|()| sum + cost)
    })
}

fn infeasibility(network: &Network, balances: &[Vec<i64>]) -> Result<String, String> {
    let component = components(network);
    let is_unbalanced = |balances: &Vec<i64>| {
        let mut sums = HashMap::<_, i128>::new();
        component
            .iter()
            .zip(balances)
            .for_each(|(piece, &balance)| *sums.entry(piece).or_default() += i128::from(balance));
        sums.values().any(|&sum| sum != 0)
    };
    match balances.iter().position(is_unbalanced) {
        Some(index) => Ok(format!("infeasible, as a piece of the network does not balance in scenario {}", index + 1)),
        None => Err("the status is infeasible, but every piece of the network balances".to_owned()),
    }
}
