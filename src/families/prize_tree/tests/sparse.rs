//! Street-like graphs, too large for brute force, on which presolving has work to do.

use super::*;

/// A grid with holes and ties. Its customers are required, or have prizes, or some of each.
fn random_streets(random: &mut fastrand::Rng) -> Network {
    let (width, count, most_cost) = (random.usize(4..9), random.usize(40..90), [2, 5, 100][random.usize(..3)]);
    let (required_share, customer_share) = [(0.25, 0.0), (0.0, 0.5), (0.1, 0.3)][random.usize(..3)];
    let value = |random: &mut fastrand::Rng, scale: u32| {
        let low = f64::from(random.u32(1..=scale * most_cost));
        (low, if random.u32(..8) == 0 { 1.5 * low } else { low })
    };
    let prizes: Vec<_> =
        (0..count).map(|_| if random.f64() < customer_share { value(random, 2) } else { (0.0, 0.0) }).collect();
    let mut edges = Vec::new();
    for node in 1..count {
        edges.push((node - 1, node, value(random, 1)));
        if node >= width && random.u32(..5) > 0 {
            edges.push((node - width, node, value(random, 1)));
        }
    }
    let mut network = Network::from_arrays(prizes, edges).unwrap();
    network.nodes().filter(|_| random.f64() < required_share).for_each(|node| network.require(node).unwrap());
    network
}

#[test]
fn every_way_to_finish_agrees_with_plain_branch_and_cut() {
    let labels = Settings { few_terminals: true, ..NO_DP };
    for (seed, mut random) in seeds(120) {
        let network = random_streets(&mut random);
        let gamma = [0.0, 2.0][seed as usize % 2];
        let problem = Problem::default().with_gamma(gamma, gamma);
        let expected = solved(&network, &problem, Method::MipCompact, BARE).objective();
        for (method, settings) in
            [(Method::Auto, Settings::MINIATURE), (Method::Dp, Settings::default()), (Method::Lemma, labels)]
        {
            let solution = solved(&network, &problem, method, settings);
            assert_proves(&solution, expected, seed);
            assert!(
                method != Method::Dp || (solution.method == "treewidth-dp" && solution.effort.nodes == 0),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_core_agrees_with_the_race_under_a_limit() {
    for (seed, mut random) in seeds(100) {
        let (network, gamma) = (random_streets(&mut random), [0.0, 2.0][seed as usize % 2]);
        let problem = random_limit(&mut random, &network, &Problem::default().with_gamma(gamma, gamma));
        let expected = solved(&network, &problem, Method::Lemma, NO_DP).objective();
        for (method, settings) in [(Method::Auto, Settings::MINIATURE), (Method::Dp, Settings::default())] {
            assert_proves(&solved(&network, &problem, method, settings), expected, seed);
        }
    }
}
