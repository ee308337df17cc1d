use std::collections::BTreeSet;

use petgraph::unionfind::UnionFind;

use super::claim::{Claim, Variant};
use super::{low_sum, protection};
use crate::Instance;

/// Checks the claim that no tree exists, as far as that can be done without a search.
pub fn confirm(instance: &Instance, claim: &Claim) -> Result<String, String> {
    let network = &instance.network;
    let mut components = UnionFind::new(network.node_count());
    for [source, target] in network.edges().map(|edge| network.ends(edge)) {
        components.union(source.index(), target.index());
    }
    let component = components.into_labeling();
    let required: Vec<_> = network
        .nodes()
        .filter(|&node| network.is_required(node))
        .chain(instance.scenarios.iter().flat_map(|scenario| scenario.terminals.clone()))
        .collect();
    let needed: BTreeSet<_> = required.iter().map(|node| component[node.index()]).collect();
    if claim.variant == Variant::MultiPeriod && required.len() > network.roots().len().max(1) {
        return Ok("no plan is given; that the required nodes cannot be reached within the limits cannot be checked without solving".to_owned());
    }
    if needed.len() > 1 && claim.variant != Variant::MultiPeriod {
        return Ok("infeasible, as the required nodes are not connected".to_owned());
    }
    match (claim.variant, claim.limit) {
        (Variant::Budget, Some(_)) if required.len() > 1 => {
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
        _ => Err("the status is infeasible, but the instance has a tree".to_owned()),
    }
}
