//! The whole solver against brute force, with its parts switched on and off.

use super::*;
use crate::model::{Limit, Variant};
use crate::nominal::{Kernel, Settings};
use crate::robust::Scenario;
use crate::robust::steiner::Formulation;
use crate::testing::{Shape, assert_close, optimum, random_gamma, random_network, seeds};

const NO_DP: Settings = Settings { reductions: true, dp_finish: false, enumeration: true };
const CUTS_ONLY: Settings = Settings { enumeration: false, ..NO_DP };
const BARE: Settings = Settings { reductions: false, ..CUTS_ONLY };

fn solved(network: &Network, problem: &Problem, method: Method, settings: Settings) -> Solution {
    solve(network, problem, &Options { settings, ..Options::default().with_threads(1).with_method(method) }).unwrap()
}

#[track_caller]
fn assert_proves(solution: &Solution, expected: Option<f64>, seed: u64) {
    assert_eq!(solution.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible }, "seed {seed}");
    assert_close(solution.objective().unwrap_or(0.0), expected.unwrap_or(0.0), format!("seed {seed}"));
}

/// A budget or quota that some tree meets exactly, or just misses, or a share.
fn random_limit(random: &mut fastrand::Rng, network: &Network, problem: &Problem) -> Problem {
    let kind = if random.bool() { Variant::Budget } else { Variant::Quota };
    let mut terminals: Vec<_> = network.required_nodes().collect();
    let component = feasibility::richest_components(network, 0.0).swap_remove(0);
    let share = random.f64();
    terminals.extend(component.into_iter().filter(|_| random.f64() < share));
    let load = price(network, problem, &feasibility::joining(network, &terminals)).load(kind(Limit::Share(0.0)));
    Problem { variant: kind(Limit::Absolute(load * [1.0, 1.0, 0.999, 0.7, 1.2][random.usize(..5)])), ..*problem }
}

#[derive(Clone, Copy)]
enum Kind {
    Plain,
    NetWorth,
    Limited,
}

fn random_case(random: &mut fastrand::Rng, shape: Shape, kind: Kind) -> (Network, Problem) {
    let network = random_network(random, Shape { signed: matches!(kind, Kind::NetWorth), ..shape });
    let problem = Problem::default().with_gamma(random_gamma(random), random_gamma(random));
    let problem = match kind {
        Kind::Plain => problem,
        Kind::NetWorth => Problem { variant: Variant::NetWorth, ..problem },
        Kind::Limited => random_limit(random, &network, &problem),
    };
    (network, problem)
}

fn matches_brute_force(count: u64, kind: Kind, method: Method, settings: &[Settings]) {
    for (seed, mut random) in seeds(count) {
        let (network, problem) = random_case(&mut random, Shape::SMALL, kind);
        let expected = optimum(&network, &problem);
        for &settings in settings {
            assert_proves(&solved(&network, &problem, method, settings), expected, seed);
        }
    }
}

#[test]
fn lemma_one_matches_brute_force() {
    matches_brute_force(2000, Kind::Plain, Method::Lemma, &[Settings::default(), NO_DP]);
}

#[test]
fn net_worth_matches_brute_force() {
    matches_brute_force(2000, Kind::NetWorth, Method::Lemma, &[Settings::default(), NO_DP]);
}

#[test]
fn budgets_and_quotas_match_brute_force() {
    matches_brute_force(3000, Kind::Limited, Method::Lemma, &[Settings::default()]);
}

#[test]
fn branch_and_cut_alone_matches_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
        matches_brute_force(250, kind, Method::Lemma, &[BARE]);
    }
}

#[test]
fn the_dynamic_programs_match_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth] {
        matches_brute_force(2000, kind, Method::Auto, &[Settings::default()]);
    }
}

#[test]
fn the_cut_mips_match_brute_force() {
    for method in [Method::MipCompact, Method::MipCompactCuts, Method::MipRobustCuts] {
        for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
            matches_brute_force(150, kind, method, &[Settings::default(), BARE]);
        }
    }
    matches_brute_force(150, Kind::Limited, Method::MipMixed, &[Settings::default(), BARE]);
}

#[test]
fn the_flow_mip_matches_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
        matches_brute_force(80, kind, Method::MipFlow, &[Settings::default()]);
    }
}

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
fn net_worth_is_gw_when_no_prize_or_every_prize_deviates() {
    let mut differing = 0;
    for (seed, mut random) in seeds(300) {
        let (network, problem) = random_case(&mut random, Shape::MEDIUM, Kind::Plain);
        let value = |variant, gamma_nodes| {
            solved(&network, &Problem { variant, gamma_nodes, ..problem }, Method::Auto, Settings::default())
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
        let (whole, clock) = (Remnant::new(&network), Clock::default());
        let mut best = f64::INFINITY;
        for cell in edges.iter().flat_map(|&edge| nodes.iter().map(move |&node| [edge, node])) {
            let weigh = |remnant: &Remnant| formulation.weigh(remnant, &Scenario::cell(&cell), [1.0; 2]);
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
            let tree = Kernel::new(Settings::default(), &clock).solve(whole.clone(), &weigh, &ordinary);
            best = tree.map_or(best, |tree| best.min(ordinary(&tree)));
        }
        assert_proves(
            &solved(&network, &problem, Method::Lemma, Settings::default()),
            best.is_finite().then_some(best),
            seed,
        );
    }
}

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
        for settings in [BARE, CUTS_ONLY, Settings::default()] {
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
        let solution = solve(&network, &Problem::default(), &Options::default().with_gap(0.01)).unwrap();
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
fn a_sweep_equals_the_single_solves() {
    for (seed, mut random) in seeds(240) {
        let kind = [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3];
        let (network, base) = random_case(&mut random, if seed % 2 == 0 { Shape::MEDIUM } else { Shape::SMALL }, kind);
        let setting = |_| {
            let problem = base.with_gamma(random_gamma(&mut random), random_gamma(&mut random));
            if matches!(kind, Kind::Limited) { random_limit(&mut random, &network, &problem) } else { problem }
        };
        let problems: Vec<_> = (0..8).map(setting).collect();
        let [alone, together] =
            [1, 3].map(|threads| sweep(&network, &problems, &Options::default().with_threads(threads)).unwrap());
        for ((problem, alone), together) in problems.iter().zip(alone).zip(together) {
            assert_proves(&alone, solved(&network, problem, Method::Lemma, Settings::default()).objective(), seed);
            assert_eq!(alone.tree, together.tree, "seed {seed}");
        }
    }
}

#[test]
fn scaling_all_values_scales_the_optimum() {
    for (seed, mut random) in seeds(300) {
        let (network, problem) =
            random_case(&mut random, Shape::MEDIUM, [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3]);
        let expected = solved(&network, &problem, Method::Auto, Settings::default()).objective();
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
            let solution = solved(&scaled, &Problem { variant, ..problem }, Method::Auto, Settings::default());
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
            [(Method::Auto, Settings::default()), (Method::Lemma, CUTS_ONLY), (Method::MipCompact, NO_DP)]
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
        assert_proves(
            &solved(&network, &problem, Method::MipFlow, Settings::default()),
            optimum(&network, &problem),
            seed,
        );
    }
}
