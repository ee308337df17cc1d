//! The whole solver against brute force, with its parts switched on and off.

use super::*;
use crate::nominal::{Kernel, Remnant};
use crate::robust::Scenario;
use crate::testing::{PlainJudge, Shape, assert_close, optimum, random_gamma, random_network, seeds};

const NO_DP: Settings = Settings { reductions: true, dp_finish: false };
const BARE: Settings = Settings { reductions: false, dp_finish: false };

fn solved(network: &Network, problem: &Problem, method: Method, settings: Settings) -> Solution {
    solve(network, problem, &Options { settings, ..Options::default().with_threads(1).with_method(method) }).unwrap()
}

#[track_caller]
fn assert_proves(solution: &Solution, expected: Option<f64>, seed: u64) {
    assert_eq!(solution.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible }, "seed {seed}");
    assert_close(solution.objective().unwrap_or(0.0), expected.unwrap_or(0.0), format!("seed {seed}"));
}

fn matches_brute_force(count: u64, shape: Shape, variant: Variant, settings: Settings) {
    for (seed, mut random) in seeds(count) {
        let network = random_network(&mut random, shape);
        let problem = Problem::new(variant).with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        assert_proves(&solved(&network, &problem, Method::Lemma, settings), optimum(&network, &problem), seed);
    }
}

#[test]
fn lemma_one_matches_brute_force() {
    matches_brute_force(2000, Shape::SMALL, Variant::GoemansWilliamson, Settings::default());
    matches_brute_force(2000, Shape::SMALL, Variant::GoemansWilliamson, NO_DP);
}

#[test]
fn branch_and_cut_alone_matches_brute_force() {
    matches_brute_force(400, Shape::SMALL, Variant::GoemansWilliamson, BARE);
    matches_brute_force(400, Shape::SIGNED, Variant::NetWorth, BARE);
}

#[test]
fn net_worth_matches_brute_force() {
    matches_brute_force(2000, Shape::SIGNED, Variant::NetWorth, Settings::default());
    matches_brute_force(2000, Shape::SIGNED, Variant::NetWorth, NO_DP);
}

#[test]
fn reductions_change_no_optimum_of_larger_graphs() {
    for (seed, mut random) in seeds(200) {
        let signed = random.bool();
        let network = random_network(&mut random, Shape { signed, ..Shape::MEDIUM });
        let problem = Problem::new(if signed { Variant::NetWorth } else { Variant::GoemansWilliamson })
            .with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        assert_proves(
            &solved(&network, &problem, Method::Lemma, NO_DP),
            solved(&network, &problem, Method::Lemma, BARE).objective(),
            seed,
        );
    }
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
            let (mut judge, mut remnant) = (PlainJudge { value: ordinary, best: f64::INFINITY }, whole.clone());
            let mut kernel = Kernel::new(Settings::default(), &clock);
            if kernel.presolve(&mut remnant, &weigh, false, &mut judge).bound.is_finite() {
                kernel.search(remnant, &weigh, false, &mut judge);
            }
            best = best.min(judge.best);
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
        for settings in [BARE, Settings::default()] {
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
