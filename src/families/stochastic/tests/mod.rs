//! Both methods against brute force, and against each other.

mod first_order;

use super::*;
use crate::base::Settings;
use crate::graph::DisjointSets;
use crate::lp::with_random_failures;
use crate::testing::{assert_close, assert_truthful, seeds};
use crate::{EdgeId, NodeId, Status};

const BARE: Settings = Settings { reductions: false, dp_finish: false, enumeration: false, ..Settings::MINIATURE };

/// Late costs range from half the early ones to three times, and some scenarios have no terminals.
fn random_case(random: &mut fastrand::Rng, node_count: usize, edge_count: usize) -> (Network, Vec<Scenario>) {
    let edges: Vec<_> = (0..edge_count)
        .map(|edge| (edge % node_count, random.usize(..node_count), f64::from(random.u32(0..9))))
        .collect();
    let mut network = Network::from_arrays(vec![0.0; node_count], edges).unwrap();
    network.add_root(NodeId(0)).unwrap();
    let weights: Vec<_> =
        (0..random.usize(1..5)).map(|index| f64::from(random.u32(u32::from(index == 0)..5))).collect();
    let scenario = |weight: &f64| {
        let costs = network.edges().map(|edge| network.cost(edge).low * f64::from(random.u32(1..7)) / 2.0).collect();
        Scenario::new(
            weight / weights.iter().sum::<f64>(),
            network.nodes().filter(|_| random.u32(0..5) < 2).collect(),
            costs,
        )
    };
    let scenarios = weights.iter().map(scenario).collect();
    (network, scenarios)
}

fn edges_of(network: &Network, set: usize) -> impl Iterator<Item = EdgeId> {
    network.edges().filter(move |edge| set >> edge.index() & 1 == 1)
}

/// For every first stage, as a bit set: the cost of the cheapest further edges that join the terminals.
fn recourse_costs(network: &Network, scenario: &Scenario) -> Vec<f64> {
    let mut late = vec![f64::INFINITY; 1 << network.edge_count()];
    for set in (0..late.len()).rev() {
        let mut components = DisjointSets::new(network.node_count());
        edges_of(network, set)
            .for_each(|edge| _ = components.merge(network.ends(edge)[0].index(), network.ends(edge)[1].index()));
        let is_joined = scenario.terminals.iter().all(|node| components.find(node.index()) == components.find(0));
        let with_one_more = edges_of(network, !set).map(|edge| scenario.costs[edge] + late[set | 1 << edge.index()]);
        late[set] = if is_joined { 0.0 } else { with_one_more.fold(f64::INFINITY, f64::min) };
    }
    late
}

/// For every first stage, as a bit set.
fn expected_costs(network: &Network, scenarios: &[Scenario]) -> Vec<f64> {
    let mut totals: Vec<f64> = (0..1 << network.edge_count())
        .map(|set| edges_of(network, set).map(|edge| network.cost(edge).low).sum())
        .collect();
    for scenario in scenarios {
        for (total, late) in totals.iter_mut().zip(recourse_costs(network, scenario)) {
            *total += if late.is_finite() { scenario.probability * late } else { f64::INFINITY };
        }
    }
    totals
}

fn brute_force(network: &Network, scenarios: &[Scenario]) -> f64 {
    expected_costs(network, scenarios).into_iter().fold(f64::INFINITY, f64::min)
}

fn solved(
    network: &Network,
    scenarios: &[Scenario],
    method: Method,
    settings: Settings,
    threads: usize,
) -> Outcome<Plan> {
    solve(network, scenarios, &Options { settings, ..Options::default().with_method(method).with_threads(threads) })
        .unwrap()
}

#[test]
fn both_methods_match_brute_force() {
    let mut in_pieces = 0;
    for (seed, mut random) in seeds(250) {
        let (network, scenarios) = random_case(&mut random, 6, 10);
        let expected = brute_force(&network, &scenarios);
        for (method, settings) in [Method::TwoStage, Method::Extensive]
            .into_iter()
            .flat_map(|method| [(method, Settings::MINIATURE), (method, BARE)])
        {
            let outcome = solved(&network, &scenarios, method, settings, 1);
            assert_eq!(
                outcome.status,
                if expected.is_finite() { Status::Optimal } else { Status::Infeasible },
                "seed {seed}"
            );
            assert_close(outcome.objective.unwrap_or(f64::INFINITY), expected, format!("seed {seed}, {method}"));
            let misses_root = |plan: Plan| {
                !plan.first_stage.is_empty()
                    && plan.first_stage.iter().all(|&edge| !network.ends(edge).contains(&NodeId(0)))
            };
            in_pieces += usize::from(outcome.plan.is_some_and(misses_root));
        }
    }
    assert!(in_pieces > 0, "no first stage lay apart from the root");
}

#[test]
fn the_gains_match_brute_force() {
    let mut apart = 0;
    for (seed, mut random) in seeds(120) {
        let (network, scenarios) = random_case(&mut random, 6, 9);
        let Some(plan) = solved(&network, &scenarios, Method::TwoStage, Settings::MINIATURE, 1).plan else { continue };
        let alone = |scenario: &Scenario| [Scenario { probability: 1.0, ..scenario.clone() }];
        let foreseen = scenarios.iter().map(|own| own.probability * brute_force(&network, &alone(own))).sum();
        assert_close(plan.perfect_foresight.unwrap(), foreseen, format!("seed {seed}"));
        let mean_plan = plan.mean_plan.unwrap();
        let set: usize = mean_plan.first_stage.iter().map(|edge| 1 << edge.index()).sum();
        assert_close(mean_plan.expected_cost, expected_costs(&network, &scenarios)[set], format!("seed {seed}"));
        let chance =
            |node| scenarios.iter().filter(|own| own.terminals.contains(&node)).map(|own| own.probability).sum::<f64>();
        let late = |edge| scenarios.iter().map(|own| own.probability * own.costs[edge]).sum();
        let mean = [Scenario::new(
            1.0,
            network.nodes().filter(|&node| chance(node) > 0.4999).collect(),
            network.edges().map(late).collect(),
        )];
        assert_close(expected_costs(&network, &mean)[set], brute_force(&network, &mean), format!("seed {seed}"));
        apart += usize::from(mean_plan.expected_cost > brute_force(&network, &scenarios) + 1e-6);
    }
    assert!(apart > 10, "the mean plan was worse in only {apart} cases");
}

/// With late costs five times the early ones, a likely scenario is served at once.
#[test]
fn terminals_that_the_first_stage_serves_are_shared_at_no_loss() {
    for (seed, mut random) in seeds(100) {
        let (network, mut scenarios) = random_case(&mut random, 7, 10);
        scenarios.iter_mut().flat_map(|scenario| &mut scenario.costs).for_each(|cost| *cost *= 5.0);
        let outcome = solved(&network, &scenarios, Method::TwoStage, Settings::MINIATURE, 1);
        assert_close(
            outcome.objective.unwrap_or(f64::INFINITY),
            brute_force(&network, &scenarios),
            format!("seed {seed}"),
        );
    }
}

#[test]
fn the_methods_and_thread_counts_agree_on_larger_graphs() {
    for (seed, mut random) in seeds(30) {
        let (network, scenarios) = random_case(&mut random, 18, 50);
        let [alone, together] =
            [1, 3].map(|threads| solved(&network, &scenarios, Method::TwoStage, Settings::MINIATURE, threads));
        assert_eq!(alone.plan, together.plan, "seed {seed}");
        assert_close(
            alone.objective.unwrap_or(0.0),
            solved(&network, &scenarios, Method::Extensive, BARE, 1).objective.unwrap_or(0.0),
            format!("seed {seed}"),
        );
    }
}

/// Three hubs each reach two of three terminals. Half of every hub costs 3 + 30, but a tree needs two.
#[test]
fn a_fractional_scenario_needs_an_integer_l_shaped_cut() {
    let edges = [
        (0, 1, 2.0),
        (0, 2, 2.0),
        (0, 3, 2.0),
        (1, 4, 10.0),
        (1, 5, 10.0),
        (2, 5, 10.0),
        (2, 6, 10.0),
        (3, 6, 10.0),
        (3, 4, 10.0),
    ];
    let mut network =
        Network::from_arrays([0.0; 7], edges.map(|(source, target, cost)| (source, target, 1.5 * cost))).unwrap();
    network.add_root(NodeId(0)).unwrap();
    let scenarios = [Scenario::new(1.0, [4, 5, 6].map(NodeId).to_vec(), edges.map(|edge| edge.2).to_vec())];
    let outcome = solved(&network, &scenarios, Method::TwoStage, BARE, 1);
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(34.0)));
    assert!(outcome.effort.cuts.contains_key("integer-l-shaped"));
}

#[test]
fn prohibitive_late_costs_do_not_spoil_the_scale() {
    for (seed, mut random) in seeds(60) {
        let (network, mut scenarios) = random_case(&mut random, 6, 10);
        scenarios
            .iter_mut()
            .flat_map(|scenario| &mut scenario.costs)
            .filter(|_| random.bool())
            .for_each(|cost| *cost = 1e12);
        let outcome = solved(&network, &scenarios, Method::TwoStage, BARE, 1);
        assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        assert_close(
            outcome.objective.unwrap_or(f64::INFINITY),
            brute_force(&network, &scenarios),
            format!("seed {seed}"),
        );
    }
}

#[test]
fn failed_linear_programs_close_no_node() {
    let (mut proved, mut unproved) = (0, 0);
    for (seed, mut random) in seeds(120) {
        let (network, scenarios) = random_case(&mut random, 6, 10);
        let expected = brute_force(&network, &scenarios);
        for method in [Method::TwoStage, Method::Extensive] {
            let outcome = with_random_failures(seed, || solved(&network, &scenarios, method, BARE, 1));
            assert_truthful(outcome.status, [outcome.bound, outcome.objective], expected, seed);
            proved += usize::from(outcome.status == Status::Optimal && outcome.effort.nodes > 1);
            unproved += usize::from(outcome.status == Status::GapLimit);
        }
    }
    assert!(proved > 5 && unproved > 5, "{proved} proved by branching, {unproved} unproved");
}
