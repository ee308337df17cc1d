//! Random instances. A seed gives the same instance on every platform.

mod graphs;
pub mod models;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::model::{Interval, ModelError, Network, NodeId};

/// The share of nodes that are customers.
const CUSTOMER_SHARE: f64 = 0.5;
/// The greatest cost where there are no coordinates, and the greatest prize.
const LARGEST_COST: u32 = 1000;
const LARGEST_PRIZE: u32 = 2000;

/// The shapes that `graphs` can draw.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum GraphKind {
    Tree,
    TwoTree,
    SeriesParallel,
    Geometric,
    Grid,
}

/// The largest deviations, as shares of each cost and each prize.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    pub alpha: f64,
    pub beta: f64,
}

/// Costs and prizes are whole numbers, and deviations have two decimals.
pub fn network(kind: GraphKind, node_count: usize, spread: Spread, seed: u64) -> Result<Network, ModelError> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (edges, positions) = match kind {
        GraphKind::Tree => (graphs::tree(node_count, &mut random), Vec::new()),
        GraphKind::TwoTree => (graphs::two_tree(node_count, &mut random), Vec::new()),
        GraphKind::SeriesParallel => (graphs::series_parallel(node_count, &mut random), Vec::new()),
        GraphKind::Geometric => graphs::geometric(node_count, &mut random),
        GraphKind::Grid => graphs::grid(node_count),
    };
    let uncertain = |low: f64, share: f64, random: &mut ChaCha8Rng| {
        (low, (100.0 * low + (100.0 * low * share * random.random::<f64>()).floor()) / 100.0)
    };
    let mut network = Network::numbered(node_count);
    for ends @ [source, target] in edges {
        let cost = match kind {
            GraphKind::Geometric => graphs::distance(ends.map(|end| positions[end as usize])).round().max(1.0),
            _ => f64::from(random.random_range(1..=LARGEST_COST)),
        };
        network.add_edge(NodeId(source), NodeId(target), uncertain(cost, spread.alpha, &mut random))?;
    }
    for node in network.nodes() {
        if random.random_bool(CUSTOMER_SHARE) {
            network.set_prize(
                node,
                uncertain(f64::from(random.random_range(1..=LARGEST_PRIZE)), spread.beta, &mut random),
            )?;
        }
    }
    network.nodes().zip(positions).try_for_each(|(node, position)| network.set_position(node, position))?;
    Ok(network)
}

/// Gives a network without intervals deviations drawn uniformly up to the spread.
pub fn add_deviations(network: &mut Network, spread: Spread, seed: u64) -> Result<(), ModelError> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    network.widen_each(spread.alpha, spread.beta, |value, share| Interval {
        low: value,
        high: value + share * value.abs() * random.random::<f64>(),
    })
}
