use super::*;
use crate::graph::DisjointSets;
use crate::model::Network;
use crate::steiner::dual_ascent;
use crate::testing::{
    Shape, all_trees, assert_close, best_value, keeps_every_optimum, random_network, random_scenario, random_weights,
    seeds, with_ranges,
};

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
        let optimum = best_value(&whole, &weights);
        let dual = dual_ascent(&whole.graph, &weights, &leaves, whole.required_nodes().last(), 0, &Clock::default());
        assert!(dual.bound <= optimum + 1e-12, "seed {seed}: {} above {optimum}", dual.bound);
        tight += usize::from(dual.bound >= optimum - 1e-9);
        if optimum.is_finite() {
            let mut reduced = whole.clone();
            let edits = Fixing::new(&whole.graph, &dual, &leaves, optimum + 1e-6).edits(&whole);
            edits.unwrap_or_else(|| panic!("seed {seed}: the optimum was cut off")).apply(&mut reduced);
            removed += whole.size() - reduced.size();
            assert_close(best_value(&reduced, &weigh(&reduced)), optimum, format!("seed {seed}"));
        }
    }
    assert!(tight > 2000 && removed > 5000, "{tight} tight bounds, {removed} removals");
}

#[test]
fn short_links_keep_every_optimum() {
    keeps_every_optimum(once(SHORT_LINKS));
    keeps_every_optimum(once(SPECIAL_VERTICES));
}

#[test]
fn extended_tests_keep_every_optimum() {
    for reach in [Reach::SHORT, Reach::LONG] {
        keeps_every_optimum(|reduced| extended_tests(reduced, reach, &Workers::Alone, &Clock::default()));
    }
}

#[test]
fn node_replacement_keeps_the_optimum_and_lifts_every_tree() {
    let mut replaced = 0;
    for (seed, mut random) in seeds(4000) {
        let network = random_network(&mut random, Shape { signed: seed % 3 == 0, ..Shape::SPARSE });
        let (whole, weigh) = random_scenario(&mut random, &network);
        let mut reduced = whole.clone();
        for _ in 0..3 {
            extended_tests_replacing(&mut reduced, Reach::LONG, &Workers::Alone, &Clock::default());
            run(&mut reduced, [DEGREE, CONTRACTION][random.usize(..2)], &Clock::default());
        }
        replaced += usize::from(!reduced.postsolve.shared.is_empty());
        let weights = weigh(&reduced);
        assert_close(best_value(&reduced, &weights), best_value(&whole, &weigh(&whole)), format!("seed {seed}"));
        for tree in all_trees(reduced.graph.node_count(), reduced.graph.all_ends()) {
            assert!(
                DisjointSets::is_tree(network.node_count(), network.all_ends(), &reduced.lift(&tree)),
                "seed {seed}"
            );
        }
    }
    assert!(replaced > 200, "only {replaced} graphs had a node replaced");
}

/// The path of 3 + 3 is no shorter than the edge of 5, but saves the customer's other edge of 3 for one of 1.
#[test]
fn an_implied_prize_lets_the_walk_test_delete_more() {
    let edges = [(0, 1, 5.0), (0, 2, 3.0), (2, 1, 3.0), (2, 3, 1.0), (3, 4, 3.0)];
    let mut reduced = with_ranges(&Network::from_arrays([0.0, 0.0, 0.0, 9.0, 0.0], edges).unwrap());
    once(WALK)(&mut reduced);
    assert!(reduced.cost.iter().map(|cost| cost.low).eq([3.0, 3.0, 1.0, 3.0]));
}

/// Sums of such tolls depend on their order.
#[test]
fn extended_tests_keep_the_optimum_with_free_edges_and_decimal_tolls() {
    for (seed, mut random) in seeds(1500) {
        let count = random.usize(7..12);
        let weight = |node| if node % 5 == 0 { 3.0 } else { -f64::from(random.u32(1..999)) / 1000.0 };
        let weights: Vec<_> = (0..count).map(weight).collect();
        let ring = (0..count).map(|node| (node, (node + 1) % count, 0.0));
        let chords: Vec<_> = (0..2).map(|_| (random.usize(..count), random.usize(..count), 0.0)).collect();
        let (whole, weigh) = random_scenario(&mut random, &Network::from_arrays(weights, ring.chain(chords)).unwrap());
        let mut reduced = whole.clone();
        extended_tests_replacing(&mut reduced, Reach::LONG, &Workers::Alone, &Clock::default());
        assert_close(
            best_value(&reduced, &weigh(&reduced)),
            best_value(&whole, &weigh(&whole)),
            format!("seed {seed}"),
        );
    }
}

#[test]
fn two_customers_do_not_imply_prizes_for_each_other() {
    let edges = [(0, 1, 10.0), (1, 2, 0.0), (1, 3, 1.0), (3, 2, 1.0), (2, 4, 10.0), (0, 4, 16.5)];
    // The required nodes' own implied prizes go to two leaves.
    let leaves = [(0, 5, 9.0), (4, 6, 9.0)];
    let mut network =
        Network::from_arrays([0.0, 1.0, 1.0, 2.0, 0.0, 0.0, 0.0], edges.into_iter().chain(leaves)).unwrap();
    [0, 4].into_iter().for_each(|node| network.require(network.node(node).unwrap()).unwrap());
    let (mut reduced, weigh) = random_scenario(&mut fastrand::Rng::with_seed(0), &network);
    once(WALK)(&mut reduced);
    assert_eq!(best_value(&reduced, &weigh(&reduced)), 20.5);
}

#[test]
fn fixing_and_the_extended_tests_hold_together() {
    let (workers, clock, mut replaced) = (Workers::Alone, Clock::default(), 0);
    for (seed, mut random) in seeds(3000) {
        let network = random_network(&mut random, Shape { signed: seed % 3 == 0, ..Shape::SPARSE });
        let (mut reduced, weigh) = random_scenario(&mut random, &network);
        let (weights, leaves) = (weigh(&reduced), reduced.possible_leaves());
        let optimum = best_value(&reduced, &weights);
        let cutoff = optimum + [1e-6, 3.0, 100.0][random.usize(..3)];
        extended_tests_beside(&mut reduced, Reach::SHORT, &workers, &clock, |reduced| {
            let dual = dual_ascent(&reduced.graph, &weights, &leaves, reduced.required_nodes().last(), 0, &clock);
            (
                (),
                optimum
                    .is_finite()
                    .then(|| Fixing::new(&reduced.graph, &dual, &leaves, cutoff).edits(reduced).unwrap()),
            )
        });
        replaced += usize::from(!reduced.postsolve.shared.is_empty());
        assert_close(best_value(&reduced, &weigh(&reduced)), optimum, format!("seed {seed}"));
    }
    assert!(replaced > 100, "only {replaced} graphs had a node replaced");
}

#[test]
fn renumbering_and_a_short_postsolve_map_keep_every_optimum() {
    keeps_every_optimum(|reduced| {
        reduced.renumber();
        degree_test(reduced, &Clock::default());
        reduced.renumber();
        reduced.reduce_by(|reduced| local_tests(reduced, &Clock::default()));
    });
}
