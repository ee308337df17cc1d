//! What every reduction must keep.

use fastrand::Rng;

use super::{Shape, all_trees, assert_close, random_network, random_weights, seeds};
use crate::model::{Interval, Network};
use crate::steiner::{NodePrice, ReducedGraph, Weights};

pub fn best_value(reduced: &ReducedGraph, weights: &Weights) -> f64 {
    let trees = all_trees(reduced.graph.node_count(), reduced.graph.all_ends());
    trees.iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min)
}

/// The whole network, with its intervals as ranges.
pub fn with_ranges(network: &Network) -> ReducedGraph {
    let mut reduced = ReducedGraph::new(network);
    let weigh = |cost: fn(Interval) -> f64, prize: fn(Interval) -> f64| {
        reduced.weigh(|edge| cost(network.cost(edge)), |node| NodePrice::of(prize(network.prize(node))))
    };
    let (worst, best) = (weigh(|cost| cost.high, |prize| prize.low), weigh(|cost| cost.low, |prize| prize.high));
    reduced.set_ranges(&worst, &best);
    reduced
}

/// The whole network with the ranges of one scenario, and that scenario.
pub fn random_scenario(
    random: &mut Rng,
    network: &Network,
) -> (ReducedGraph, impl Fn(&ReducedGraph) -> Weights + use<>) {
    let (mut reduced, weigh) = (ReducedGraph::new(network), random_weights(random, network));
    let weights = weigh(&reduced);
    reduced.set_ranges(&weights, &weights);
    (reduced, weigh)
}

/// The optimum of every scenario must survive, and the reduction must really remove something.
pub fn keeps_every_optimum(reduce: impl Fn(&mut ReducedGraph)) {
    let mut changed = 0;
    for (seed, mut random) in seeds(2000) {
        let network =
            random_network(&mut random, [Shape::SIGNED, Shape::SMALL, Shape::SMALL, Shape::SPARSE][seed as usize % 4]);
        let whole = with_ranges(&network);
        let mut reduced = whole.clone();
        reduce(&mut reduced);
        changed += usize::from(reduced.size() < whole.size());
        for _ in 0..3 {
            let weigh = random_weights(&mut random, &network);
            assert_close(
                best_value(&reduced, &weigh(&reduced)),
                best_value(&whole, &weigh(&whole)),
                format!("seed {seed}"),
            );
        }
    }
    assert!(changed > 200, "only {changed} graphs shrank");
}
