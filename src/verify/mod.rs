//! Checks a saved answer against its instance.
//!
//! It reads the [`Network`] and shares nothing else with the solver: petgraph tests the tree, and
//! the worst case is priced by a plain sort. It confirms that the tree is valid and worth what is
//! claimed, and that the bound is consistent. It cannot confirm that no better tree exists.

mod claim;
mod infeasibility;
mod plans;
mod tree;

pub use claim::Claim;
use claim::{Status, Variant};

use crate::Instance;
use crate::model::{Interval, Network};

/// Saved numbers may have been rounded in transit by this share.
const TOLERANCE: f64 = 1e-9;

/// A sentence on what was confirmed, or on what is wrong.
pub fn verify(instance: &Instance, claim: &Claim) -> Result<String, String> {
    if instance.scenarios.is_empty() == (claim.variant == Variant::Stochastic) {
        return Err("only one of the answer and the instance has scenarios".to_owned());
    }
    if claim.gamma_edges < 0.0 || claim.gamma_nodes < 0.0 {
        return Err("Gamma is negative".to_owned());
    }
    if claim.objective.is_none() || claim.status == Status::Infeasible {
        return match claim.status {
            _ if claim.objective.is_some() || !claim.nodes.is_empty() || !claim.edges.is_empty() => {
                Err("a tree needs an objective, and a status other than infeasible".to_owned())
            }
            Status::Infeasible => infeasibility::confirm(instance, claim),
            Status::TimeLimit | Status::Interrupted => {
                Ok("the run stopped without a tree, so there is nothing to check".to_owned())
            }
            Status::Optimal | Status::GapLimit => Err("the status promises a tree, but there is none".to_owned()),
        };
    }
    let network = &instance.network;
    // Signed prizes can cancel, and leave rounding that is large beside the result.
    let noise = if claim.variant == Variant::NetWorth {
        1e-12 * network.nodes().map(|node| network.prize(node).high.abs()).sum::<f64>()
    } else {
        0.0
    };
    let (what, objective) = match claim.variant {
        Variant::Stochastic => ("a plan with the expected cost", plans::stochastic(instance, claim)?),
        Variant::MultiPeriod => ("a plan with the objective", plans::multi_period(instance, claim)?),
        _ => ("a tree with the worst-case objective", worst_case(network, claim, noise)?),
    };
    agrees("objective", claim.objective, objective, noise)?;
    match claim.bound {
        Some(bound) if agrees("", Some(bound), objective, noise).is_ok() => {}
        Some(bound) if (bound > objective) != (claim.variant == Variant::NetWorth) => {
            return Err(format!("the answer's own value {objective} contradicts the bound {bound}"));
        }
        _ if claim.status == Status::Optimal => {
            return Err("the status is optimal, but the bound does not meet the objective".to_owned());
        }
        _ => {}
    }
    Ok(format!("{what} {}", claim.objective.unwrap_or(objective)))
}

/// The objective of a tree that is valid and has the parts that are claimed.
fn worst_case(network: &Network, claim: &Claim, noise: f64) -> Result<f64, String> {
    let (inside, built) = tree::resolve(network, claim)?;
    let prizes = |wanted: bool| -> Vec<_> {
        network.nodes().filter(|node| inside[node.index()] == wanted).map(|node| network.prize(node)).collect()
    };
    let (collected, lost) = (prizes(true), prizes(false));
    let exposed = if claim.variant == Variant::NetWorth { &collected } else { &lost };
    let (nominal_cost, edge_protection) =
        (network.fixed_cost() + low_sum(&built), protection(&built, claim.gamma_edges));
    let (lost_prize, node_protection) = (low_sum(&lost), protection(exposed, claim.gamma_nodes));
    let collected_prize: f64 = collected.iter().map(|prize| prize.high).sum();
    let (cost, loss) = (nominal_cost + edge_protection, lost_prize + node_protection);
    agrees("nominal_cost", claim.nominal_cost, nominal_cost, 0.0)?;
    agrees("edge_protection", claim.edge_protection, edge_protection, 0.0)?;
    agrees("lost_prize", claim.lost_prize, lost_prize, noise)?;
    agrees("collected_prize", claim.collected_prize, collected_prize, noise)?;
    agrees("node_protection", claim.node_protection, node_protection, 0.0)?;
    match claim.variant {
        Variant::NetWorth => Ok(collected_prize - node_protection - cost),
        Variant::Budget => within(claim, "budget", cost).map(|()| loss),
        Variant::Quota => within(claim, "quota", loss).map(|()| cost),
        _ => Ok(cost + loss),
    }
}

fn agrees(name: &str, claimed: Option<f64>, actual: f64, noise: f64) -> Result<(), String> {
    let is_close = |claimed: &f64| (claimed - actual).abs() <= TOLERANCE * claimed.abs().max(actual.abs()) + noise;
    claimed
        .filter(|claimed| !is_close(claimed))
        .map_or(Ok(()), |claimed| Err(format!("{name} is given as {claimed}, but the tree has {actual}")))
}

fn within(claim: &Claim, name: &str, load: f64) -> Result<(), String> {
    let limit = claim.limit.ok_or(format!("the {name} is missing"))?;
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
