//! Whether a MIP solver can take the flow model: its size, and the range of its numbers.

use super::formulation::{commodities, heads};
use crate::base::memory;
use crate::model::{Interval, Network};

/// Values this much smaller than the largest would vanish in a solver's tolerances.
const WIDEST_RANGE: f64 = 1e8;
/// Assumed where the system does not say what is free.
const DEFAULT_MEMORY: u64 = 8 << 30;

/// The least and the greatest magnitude of the data, zeros aside, or a sentence if they are too far apart.
pub fn value_range(network: &Network) -> Result<[f64; 2], String> {
    let magnitudes = intervals(network).flat_map(|interval| [interval.low.abs(), interval.high.abs()]);
    let [smallest, largest] = magnitudes
        .filter(|&value| value > 0.0)
        .fold([f64::INFINITY, 0.0], |[smallest, largest], value| [value.min(smallest), value.max(largest)]);
    if largest > WIDEST_RANGE * smallest {
        return Err(format!("the flow model cannot tell {smallest:e} from 0 beside {largest:e}"));
    }
    Ok([smallest, largest])
}

/// Fails with a sentence if the model does not fit the memory, at this many bytes for each variable.
pub fn check_size(network: &Network, bytes_per_variable: u64) -> Result<(), String> {
    let flows = commodities(network).count() as u64 * (2 * network.edge_count() + heads(network).len() / 2) as u64;
    let variables = flows + (network.node_count() + 2 * network.edge_count()) as u64;
    let (needed, available) =
        (variables.saturating_mul(bytes_per_variable), memory::available().unwrap_or(DEFAULT_MEMORY));
    if needed <= available {
        return Ok(());
    }
    Err(memory::shortage(format_args!("the flow model would have {variables} variables and"), needed, available))
}

pub(super) fn intervals(network: &Network) -> impl Iterator<Item = Interval> {
    network.edges().map(|edge| network.cost(edge)).chain(network.nodes().map(|node| network.prize(node)))
}
