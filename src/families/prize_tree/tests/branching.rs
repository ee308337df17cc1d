//! Instances whose linear programs are fractional.

use super::*;

/// Customers that each touch a few hubs: a set cover, whose linear programs are fractional.
fn covering_network(random: &mut fastrand::Rng, hubs: usize, customers: usize) -> (Network, f64) {
    let mut network = Network::new();
    let root = network.add_node("root", 0.0).unwrap();
    network.require(root).unwrap();
    let costs: Vec<_> = (0..hubs).map(|_| f64::from(random.u32(20..24))).collect();
    let nodes: Vec<_> = costs.iter().map(|_| network.add_node("hub", 0.0).unwrap()).collect();
    nodes.iter().zip(&costs).for_each(|(&hub, &cost)| _ = network.add_edge(root, hub, cost).unwrap());
    let mut masks = Vec::new();
    for _ in 0..customers {
        let customer = network.add_node("customer", 130.0).unwrap();
        let reached = random.choose_multiple(0..hubs, 3);
        reached.iter().for_each(|&hub| _ = network.add_edge(nodes[hub], customer, 100.0).unwrap());
        masks.push(reached.iter().map(|hub| 1 << hub).sum::<u32>());
    }
    let value = |open: u32| {
        (0..hubs).filter(|hub| open >> hub & 1 == 1).map(|hub| costs[hub]).sum::<f64>()
            + masks.iter().map(|mask| if mask & open == 0 { 130.0 } else { 100.0 }).sum::<f64>()
    };
    (network, (0..1 << hubs).map(value).fold(f64::INFINITY, f64::min))
}

#[test]
fn branching_finds_the_best_cover() {
    let mut most_nodes = 0;
    for (seed, mut random) in seeds(20) {
        let (network, expected) = covering_network(&mut random, 10, 25);
        for settings in [BARE, CUTS_ONLY, Settings::MINIATURE, Settings::default()] {
            let solution = solved(&network, &Problem::default(), Method::Lemma, settings);
            assert_proves(&solution, Some(expected), seed);
            most_nodes = most_nodes.max(solution.effort.nodes);
        }
    }
    assert!(most_nodes > 4, "the search never branched much");
}

#[test]
fn a_gap_gives_a_true_bound_within_it() {
    let mut stopped_early = 0;
    for (seed, mut random) in seeds(20) {
        let (network, expected) = covering_network(&mut random, 12, 40);
        let solution = solve(
            &network,
            &Problem::default(),
            &Options { settings: Settings::MINIATURE, ..Options::default().with_gap(0.01) },
        )
        .unwrap();
        assert!(
            solution.bound.unwrap() <= expected
                && expected <= solution.objective().unwrap()
                && solution.gap().unwrap() <= 0.01,
            "seed {seed}"
        );
        stopped_early += usize::from(solution.status == Status::GapLimit);
    }
    assert!(stopped_early > 0);
}

#[test]
fn one_cell_has_the_same_search_on_any_number_of_threads() {
    let mut most_nodes = 0;
    for (seed, mut random) in seeds(4) {
        let (network, expected) = covering_network(&mut random, 15, 90);
        for (method, settings) in [(Method::Lemma, NO_DP), (Method::Lemma, CUTS_ONLY), (Method::MipCompact, NO_DP)] {
            let [one, three, eight] = [1, 3, 8].map(|threads| {
                let options = Options { settings, ..Options::default().with_threads(threads).with_method(method) };
                solve(&network, &Problem::default(), &options).unwrap()
            });
            assert_proves(&one, Some(expected), seed);
            for other in [three, eight] {
                assert_eq!((&other.tree, &other.effort), (&one.tree, &one.effort), "seed {seed}");
            }
            most_nodes = most_nodes.max(one.effort.nodes);
        }
    }
    assert!(most_nodes > 20, "the threads had little to share");
}
