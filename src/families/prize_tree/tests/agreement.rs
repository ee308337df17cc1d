//! Larger graphs, on which the methods and identities check each other.

use super::*;

#[test]
fn the_methods_agree_on_larger_graphs() {
    for (seed, mut random) in seeds(120) {
        let (network, problem) =
            random_case(&mut random, Shape::MEDIUM, [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3]);
        let expected = solved(&network, &problem, Method::MipCompact, BARE).objective();
        for (method, settings) in
            [(Method::Lemma, NO_DP), (Method::Lemma, CUTS_ONLY), (Method::Lemma, BARE), (Method::MipRobustCuts, NO_DP)]
        {
            assert_proves(&solved(&network, &problem, method, settings), expected, seed);
        }
    }
}

#[test]
fn either_side_of_the_race_decides_a_limit() {
    let cuts_alone = Settings { enumeration: false, ..RACE };
    let enumeration_alone = Settings { first_turn: [1 << 20; 2], ..RACE };
    let mut branched = 0;
    for (seed, mut random) in seeds(300) {
        let (network, problem) = random_case(&mut random, Shape::MEDIUM, Kind::Limited);
        let [by_cuts, by_enumeration, by_both] =
            [cuts_alone, enumeration_alone, RACE].map(|settings| solved(&network, &problem, Method::Lemma, settings));
        assert_proves(&by_enumeration, by_cuts.objective(), seed);
        assert_proves(&by_both, by_cuts.objective(), seed);
        branched += usize::from(by_cuts.effort.nodes > 2 && by_enumeration.effort.nodes == 0);
    }
    assert!(branched > 20, "{branched}");
}

#[test]
fn net_worth_is_gw_when_no_prize_or_every_prize_deviates() {
    let mut differing = 0;
    for (seed, mut random) in seeds(300) {
        let (network, problem) = random_case(&mut random, Shape::MEDIUM, Kind::Plain);
        let value = |variant, gamma_nodes| {
            solved(&network, &Problem { variant, gamma_nodes, ..problem }, Method::Auto, Settings::MINIATURE)
                .objective()
        };
        let (Some(hopeful), all) = (value(Variant::NetWorth, 0.0), network.node_count() as f64) else { continue };
        let [low, high] = [0.0, 1.0].map(|share| {
            network.nodes().map(|node| network.prize(node).low + share * network.prize(node).deviation()).sum::<f64>()
        });
        assert_close(high - hopeful, value(Variant::GoemansWilliamson, all).unwrap(), format!("seed {seed}"));
        assert_close(
            low - value(Variant::NetWorth, all).unwrap(),
            value(Variant::GoemansWilliamson, 0.0).unwrap(),
            format!("seed {seed}"),
        );
        let together = value(Variant::NetWorth, 1.0).unwrap() + value(Variant::GoemansWilliamson, 1.0).unwrap();
        differing += usize::from((together - low).abs() > 1e-6 && (together - high).abs() > 1e-6);
    }
    assert!(differing > 50, "in between, the two are different problems");
}

#[test]
fn a_prize_between_two_tolls_counts_in_full() {
    let mut network = Network::new();
    let weights = [(4.0, 6.0), (1.0, 5.0), (0.0, 2.0), (-5.0, -3.0), (-4.0, -2.0), (1.0, 5.0)];
    let nodes = weights.map(|weight| network.add_node("", weight).unwrap());
    for (first, second) in [(0, 1), (1, 3), (3, 2), (2, 4), (4, 5)] {
        network.add_edge(nodes[first], nodes[second], 0.0).unwrap();
    }
    assert_proves(
        &solved(&network, &Problem::new(Variant::NetWorth).with_gamma(0.0, 1.5), Method::Lemma, NO_DP),
        Some(7.0),
        0,
    );
}

#[test]
fn pruning_matches_the_unpruned_grid() {
    for (seed, mut random) in seeds(40) {
        let network = random_network(&mut random, Shape { most_nodes: 14, most_edges: 30, signed: false });
        let problem = Problem::default().with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        let formulation = Formulation::new(&network, &problem);
        let [edges, nodes] = [0, 1].map(|axis| [&formulation.grid.axes[axis].deviations[..], &[0.0]].concat());
        let (whole, clock) = (ReducedGraph::new(&network), Clock::default());
        let mut best = f64::INFINITY;
        for cell in edges.iter().flat_map(|&edge| nodes.iter().map(move |&node| [edge, node])) {
            let weigh = |reduced: &ReducedGraph| formulation.weigh(reduced, &Scenario::cell(&cell), [1.0; 2]);
            let ordinary = |tree: &Tree| {
                let excess = |axis: usize, item: usize| formulation.grid.axes[axis].excess(item, cell[axis]);
                let cost: f64 = tree.edges.iter().map(|&edge| network.cost(edge).low + excess(0, edge.index())).sum();
                let lost: f64 = network
                    .nodes()
                    .filter(|node| !tree.nodes.contains(node))
                    .map(|node| network.prize(node).low + excess(1, node.index()))
                    .sum();
                cost + lost + (0..2).map(|axis| formulation.grid.axes[axis].gamma * cell[axis]).sum::<f64>()
            };
            let tree = Kernel::new(Settings::MINIATURE, &clock).solve(whole.clone(), &weigh, &ordinary);
            best = tree.map_or(best, |tree| best.min(ordinary(&tree)));
        }
        assert_proves(
            &solved(&network, &problem, Method::Lemma, Settings::MINIATURE),
            best.is_finite().then_some(best),
            seed,
        );
    }
}

#[test]
fn a_sweep_equals_the_single_solves() {
    for (seed, mut random) in seeds(240) {
        let kind = [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3];
        let (network, base) = random_case(&mut random, if seed % 2 == 0 { Shape::MEDIUM } else { Shape::SMALL }, kind);
        let setting = |_| {
            let problem = base.with_gamma(random_gamma(&mut random), random_gamma(&mut random));
            if matches!(kind, Kind::Limited) { random_limit(&mut random, &network, &problem) } else { problem }
        };
        let problems: Vec<_> = (0..8).map(setting).collect();
        let [alone, together] = [1, 3].map(|threads| {
            sweep(
                &network,
                &problems,
                &Options { settings: Settings::MINIATURE, ..Options::default().with_threads(threads) },
            )
            .unwrap()
        });
        for ((problem, alone), together) in problems.iter().zip(alone).zip(together) {
            assert_proves(&alone, solved(&network, problem, Method::Lemma, Settings::MINIATURE).objective(), seed);
            assert_eq!(alone.tree, together.tree, "seed {seed}");
        }
    }
}
