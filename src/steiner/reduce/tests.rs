use super::*;
use crate::model::{Interval, Network, Tree};
use crate::steiner::{NodePrice, Weights, dual_ascent};
use crate::testing::{Shape, all_trees, assert_close, random_network, random_weights, seeds};

fn trees(reduced: &ReducedGraph) -> Vec<Tree> {
    all_trees(reduced.graph.node_count(), reduced.graph.all_ends())
}

fn best(reduced: &ReducedGraph, weights: &Weights) -> f64 {
    trees(reduced).iter().map(|tree| weights.value(tree)).fold(f64::INFINITY, f64::min)
}

fn with_ranges(network: &Network) -> ReducedGraph {
    let mut reduced = ReducedGraph::new(network);
    let weigh = |cost: fn(Interval) -> f64, prize: fn(Interval) -> f64| {
        reduced.weigh(|edge| cost(network.cost(edge)), |node| NodePrice::of(prize(network.prize(node))))
    };
    let (worst, best) = (weigh(|cost| cost.high, |prize| prize.low), weigh(|cost| cost.low, |prize| prize.high));
    reduced.set_ranges(&worst, &best);
    reduced
}

/// The optimum of every scenario must survive, and the test must really remove something.
fn keeps_every_optimum(reduce: impl Fn(&mut ReducedGraph)) {
    let mut changed = 0;
    for (seed, mut random) in seeds(1500) {
        let network = random_network(&mut random, if seed % 3 == 0 { Shape::SIGNED } else { Shape::SMALL });
        let whole = with_ranges(&network);
        let mut reduced = whole.clone();
        reduce(&mut reduced);
        changed += usize::from(reduced.size() < whole.size());
        for _ in 0..3 {
            let weigh = random_weights(&mut random, &network);
            assert_close(best(&reduced, &weigh(&reduced)), best(&whole, &weigh(&whole)), format!("seed {seed}"));
        }
    }
    assert!(changed > 300, "only {changed} graphs shrank");
}

fn once(test: Test) -> impl Fn(&mut ReducedGraph) {
    move |reduced| _ = run(reduced, test, &Clock::default())
}

#[test]
fn degree_test_keeps_every_optimum() {
    keeps_every_optimum(once(DEGREE));
}

#[test]
fn distance_test_keeps_every_optimum() {
    keeps_every_optimum(once(DISTANCE));
}

#[test]
fn walk_test_keeps_every_optimum() {
    keeps_every_optimum(once(WALK));
}

#[test]
fn contraction_keeps_every_optimum() {
    keeps_every_optimum(once(CONTRACTION));
}

#[test]
fn all_tests_together_keep_every_optimum() {
    keeps_every_optimum(|reduced| {
        fast_tests(reduced, &Clock::default());
        all_tests(reduced, &Clock::default());
    });
}

#[test]
fn dual_ascent_bounds_and_its_fixing_keeps_the_optimum() {
    let (mut tight, mut removed) = (0, 0);
    for (seed, mut random) in seeds(3000) {
        let network = random_network(&mut random, if seed % 3 == 0 { Shape::SIGNED } else { Shape::SMALL });
        let whole = with_ranges(&network);
        let weigh = random_weights(&mut random, &network);
        let (weights, leaves) = (weigh(&whole), whole.possible_leaves());
        let optimum = best(&whole, &weights);
        let dual = dual_ascent(&whole.graph, &weights, &leaves, whole.required_nodes().last(), 0, &Clock::default());
        assert!(dual.bound <= optimum + 1e-12, "seed {seed}: {} above {optimum}", dual.bound);
        tight += usize::from(dual.bound >= optimum - 1e-9);
        if optimum.is_finite() {
            let mut reduced = whole.clone();
            let edits = Fixing::new(&whole.graph, &dual, &leaves, optimum + 1e-6).edits(&whole);
            edits.unwrap_or_else(|| panic!("seed {seed}: the optimum was cut off")).apply(&mut reduced);
            removed += whole.size() - reduced.size();
            assert_close(best(&reduced, &weigh(&reduced)), optimum, format!("seed {seed}"));
        }
    }
    assert!(tight > 2000 && removed > 5000, "{tight} tight bounds, {removed} removals");
}
