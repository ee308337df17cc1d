//! Very large, very small and very close numbers.

use super::*;

#[test]
fn scaling_all_values_scales_the_optimum() {
    for (seed, mut random) in seeds(300) {
        let (network, problem) =
            random_case(&mut random, Shape::MEDIUM, [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3]);
        let expected = solved(&network, &problem, Method::Auto, Settings::MINIATURE).objective();
        for factor in [1e-6, 1e6] {
            let times = |interval: crate::Interval| (factor * interval.low, factor * interval.high);
            let edges = network
                .edges()
                .map(|edge| (network.ends(edge)[0].index(), network.ends(edge)[1].index(), times(network.cost(edge))));
            let mut scaled =
                Network::from_arrays(network.nodes().map(|node| times(network.prize(node))), edges).unwrap();
            network.required_nodes().for_each(|node| scaled.require(node).unwrap());
            let variant = match problem.variant {
                Variant::Budget(Limit::Absolute(limit)) => Variant::Budget(Limit::Absolute(factor * limit)),
                Variant::Quota(Limit::Absolute(limit)) => Variant::Quota(Limit::Absolute(factor * limit)),
                variant => variant,
            };
            let solution = solved(&scaled, &Problem { variant, ..problem }, Method::Auto, Settings::MINIATURE);
            assert_close(
                solution.objective().map_or(-1.0, |value| value / factor),
                expected.unwrap_or(-1.0),
                format!("seed {seed}"),
            );
            assert!(matches!(solution.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        }
    }
}

#[test]
fn extreme_magnitudes_never_give_a_false_optimum() {
    let (mut proved, mut runs) = (0, 0);
    for (seed, mut random) in seeds(600) {
        let plain = random_network(&mut random, Shape::SMALL);
        let mut extreme = |interval: crate::Interval| match random.u32(0..12) {
            0 => (8e19, 8e19),
            1 => (1e-9, 2e-9),
            2 => (interval.low, 8e19),
            _ => (interval.low, interval.high),
        };
        let prizes: Vec<_> = plain.nodes().map(|node| extreme(plain.prize(node))).collect();
        let network = Network::from_arrays(
            prizes,
            plain
                .edges()
                .map(|edge| (plain.ends(edge)[0].index(), plain.ends(edge)[1].index(), extreme(plain.cost(edge)))),
        )
        .unwrap();
        let problem = Problem::new([Variant::GoemansWilliamson, Variant::NetWorth][seed as usize % 2])
            .with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        let problem = if seed % 3 == 0 { random_limit(&mut random, &network, &problem) } else { problem };
        let expected = optimum(&network, &problem);
        for (method, settings) in
            [(Method::Auto, Settings::MINIATURE), (Method::Lemma, CUTS_ONLY), (Method::MipCompact, NO_DP)]
        {
            let solution = solved(&network, &problem, method, settings);
            runs += 1;
            if solution.status != Status::GapLimit {
                proved += 1;
                let (found, best) = (solution.objective().unwrap_or(-1.0), expected.unwrap_or(-1.0));
                assert!((found - best).abs() <= 1e-9 * best.abs(), "seed {seed}, {method}: {found}, expected {best}");
            }
        }
    }
    assert!(10 * proved > 8 * runs, "only {proved} of {runs} runs were proved");
}

#[test]
fn the_flow_mip_resolves_an_optimum_far_below_the_largest_value() {
    let mut statuses = Vec::new();
    for (seed, mut random) in seeds(40) {
        let edges: Vec<_> = (0..12)
            .map(|edge| {
                (
                    edge % 6,
                    random.usize(..6),
                    (f64::from(random.u32(1..4)) + 1e-5 * random.f64(), if edge == 0 { 5e4 } else { 5.0 }),
                )
            })
            .collect();
        let (network, problem) =
            (Network::from_arrays([9.0; 6], edges).unwrap(), Problem::default().with_gamma(1.0, 0.0));
        let (solution, expected) =
            (solved(&network, &problem, Method::MipFlow, Settings::MINIATURE), optimum(&network, &problem).unwrap());
        // HiGHS's tolerances leave a gap on a few graphs, which must then be a true one.
        if solution.status == Status::GapLimit {
            assert!(solution.bound.unwrap() <= expected, "seed {seed}");
        } else {
            assert_proves(&solution, Some(expected), seed);
        }
        statuses.push(solution.status);
    }
    assert!(50 * statuses.iter().filter(|&&status| status == Status::GapLimit).count() < statuses.len());
}

#[test]
fn net_worth_is_proved_beside_huge_prizes_that_never_pay() {
    for (seed, mut random) in seeds(300) {
        let (mut network, problem) =
            random_case(&mut random, Shape { most_nodes: 6, most_edges: 8, signed: true }, Kind::NetWorth);
        let root = network.node(0).unwrap();
        network.require(root).unwrap();
        let expected = solved(&network, &problem, Method::Auto, Settings::MINIATURE);
        network.add_node("unreachable", 1e15).unwrap();
        let dear = network.add_node("too far", (1e12, 1e20)).unwrap();
        network.add_edge(root, dear, 3e20).unwrap();
        if expected.status == Status::Optimal {
            assert_proves(
                &solved(&network, &problem, Method::Auto, Settings::MINIATURE),
                optimum(&network, &problem),
                seed,
            );
        }
    }
}
