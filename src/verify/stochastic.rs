//! Checks a two-stage plan: that it serves every scenario, at the expected cost that is claimed.

use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::index::Index;
use super::{Claim, HAS_SOLUTION, NOT_CONNECTED, Rejection, TOLERANCE, agrees, components, join, read};
use crate::io::Instance;
use crate::io::input::Input;

#[derive(Deserialize)]
struct Details {
    first_stage_cost: Option<f64>,
    perfect_foresight_cost: Option<f64>,
    #[serde(default)]
    scenarios: Vec<Recourse>,
}

#[derive(Deserialize)]
struct Recourse {
    edges: Vec<[String; 2]>,
    edge_numbers: Option<Vec<usize>>,
    cost: Option<f64>,
}

pub fn check(input: &mut Input, claim: &Claim) -> Result<String, Rejection> {
    let (details, instance) = (claim.details::<Details>()?, read(input, true)?);
    if let Some(verdict) = claim.verdict_without_solution(|| infeasibility(&instance))? {
        return Ok(verdict);
    }
    Ok(claim.verdict("a plan with the expected cost", expected_cost(&instance, claim, &details)?, 0.0, false)?)
}

/// The expected cost of a plan that joins every scenario's terminals to the root.
fn expected_cost(instance: &Instance, claim: &Claim, details: &Details) -> Result<f64, String> {
    let (network, index) = (&instance.network, Index::new(&instance.network));
    if details.scenarios.len() != instance.scenarios.len() {
        return Err(format!(
            "the plan has {} scenarios, but the instance {}",
            details.scenarios.len(),
            instance.scenarios.len()
        ));
    }
    let early = index.edges(&claim.edges, claim.edge_numbers.as_deref())?;
    let mut expected: f64 = early.iter().map(|&edge| network.cost(edge).low).sum();
    agrees("first_stage_cost", details.first_stage_cost, expected, 0.0)?;
    for (position, (scenario, built)) in instance.scenarios.iter().zip(&details.scenarios).enumerate() {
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
    if let Some(foreseen) = details.perfect_foresight_cost.filter(|&foreseen| foreseen > expected * (1.0 + TOLERANCE)) {
        return Err(format!("perfect foresight cannot cost {foreseen}, as this plan costs {expected}"));
    }
    Ok(expected)
}

fn infeasibility(instance: &Instance) -> Result<String, String> {
    let component = components(&instance.network);
    let terminals = instance.scenarios.iter().flat_map(|scenario| scenario.terminals.iter().copied());
    let needed: BTreeSet<_> =
        instance.network.required_nodes().chain(terminals).map(|node| component[node.index()]).collect();
    if needed.len() > 1 { Ok(NOT_CONNECTED.to_owned()) } else { Err(HAS_SOLUTION.to_owned()) }
}
