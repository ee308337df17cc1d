//! What the balances must satisfy to make sense, and to be feasible.

use super::demands::supply;
use crate::graph::DisjointSets;
use crate::model::{ModelError, Network, SolveError};

/// The integer columns of branch-and-cut have 32 bits.
const MOST_SUPPLY: i64 = 1_000_000_000;
/// A reason names this many nodes of a piece.
const NAMED_NODES: usize = 5;

pub fn check(network: &Network, balances: &[Vec<i64>]) -> Result<(), SolveError> {
    network.check_is_not_presolved()?;
    if let Some(feature) = network.feature().or(network.has_uncertain_costs().then_some("intervals of costs")) {
        return Err(ModelError::Unsupported { feature, model: "the capacity model" }.into());
    }
    for (index, balances) in balances.iter().enumerate() {
        if balances.len() != network.node_count() {
            return Err(ModelError::Length { expected: network.node_count(), found: balances.len() }.into());
        }
        check_scenario(index, balances).map_err(SolveError::Unsuitable)?;
    }
    Ok(())
}

pub fn check_scenario(index: usize, balances: &[i64]) -> Result<(), String> {
    let (sum, number) = (balances.iter().map(|&balance| i128::from(balance)).sum::<i128>(), index + 1);
    if sum != 0 {
        return Err(format!("the balances of scenario {number} add up to {sum}, not to 0"));
    }
    if supply(balances) > MOST_SUPPLY {
        return Err(format!("the supplies of scenario {number} add up to more than {MOST_SUPPLY}; use a larger unit"));
    }
    Ok(())
}

/// The first scenario in which a piece of the network does not balance, with the smallest such piece.
pub fn obstacle(network: &Network, balances: &[Vec<i64>]) -> Option<String> {
    let (mut components, mut pieces) = (DisjointSets::components(network), vec![Vec::new(); network.node_count()]);
    network.nodes().for_each(|node| pieces[components.find(node.index())].push(node));
    pieces.retain(|piece| !piece.is_empty());
    pieces.sort_by_key(|piece| (piece.len(), piece[0]));
    balances.iter().zip(1..).find_map(|(balances, number)| {
        let mut sums = pieces.iter().map(|piece| (piece, piece.iter().map(|&node| balances[node]).sum::<i64>()));
        let (piece, sum) = sums.find(|entry| entry.1 != 0)?;
        let labels: Vec<_> = piece.iter().take(NAMED_NODES).map(|&node| network.label(node)).collect();
        let more =
            if piece.len() > NAMED_NODES { format!(" and {} more", piece.len() - NAMED_NODES) } else { String::new() };
        Some(format!(
            "in scenario {number}, the piece with {}{more} has a balance of {sum}, and no edge to the other nodes",
            labels.join(", ")
        ))
    })
}
