//! The search, its cuts, its bounds and its reduction against all capacities and all cut sets.

use std::sync::Arc;

use super::annealing::Annealing;
use super::construction::construct;
use super::cut_sets::CutSets;
use super::demands::{Demands, useful_edges};
use super::{Plan, first_order, solve};
use crate::base::{Cancel, Clock};
use crate::lp::with_random_failures;
use crate::search::branch_and_cut::{Cuts, Separator};
use crate::testing::{assert_close, assert_truthful, seeds};
use crate::{Method, Network, NodeId, Options, Status};

type Case = (Network, Vec<Vec<i64>>);

/// Each scenario moves `units` between random nodes. Loops and parallel edges occur.
fn random_case(random: &mut fastrand::Rng, nodes: usize, edges: usize, units: usize) -> Case {
    let unit = random.choice([1.0, 1.0, 0.7e-7, 1.3e9]).unwrap();
    let edge = |index: usize| {
        let source = if index + 1 < nodes { index + 1 } else { random.usize(..nodes) };
        let target =
            if index + 1 < nodes && random.u32(0..30) > 0 { random.usize(..source) } else { random.usize(..nodes) };
        (source, target, unit * random.choice([0.0, 2.0, 3.0, 3.0, 4.0, 4.0, 5.0, 5.5]).unwrap())
    };
    let network = Network::from_arrays(vec![0.0; nodes], (0..edges).map(edge).collect::<Vec<_>>()).unwrap();
    let mut balances = vec![vec![0; nodes]; random.usize(1..6)];
    for (own, sign) in (0..balances.len() * units).flat_map(|index| [(index / units, 1), (index / units, -1)]) {
        balances[own][random.usize(..nodes)] += sign;
    }
    (network, balances)
}

fn small_case(random: &mut fastrand::Rng) -> Case {
    let nodes = random.usize(1..6);
    random_case(random, nodes, 6, 2)
}

fn demands((network, balances): &Case) -> Demands {
    Demands::new(network, balances, network.edges().collect())
}

/// All capacities up to the largest supply that every cut set allows.
fn feasible(demands: &Demands) -> Vec<Vec<i64>> {
    let (graph, base) = (&demands.graph, demands.most + 1);
    let cut = |set: u32| {
        let is_inside = |node: NodeId| set >> node.index() & 1 == 1;
        let sum =
            |balances: &Vec<i64>| graph.nodes().filter(|&node| is_inside(node)).map(|node| balances[node]).sum::<i64>();
        let across = graph.edges().filter(|&edge| is_inside(graph.ends(edge)[0]) != is_inside(graph.ends(edge)[1]));
        (across.collect::<Vec<_>>(), demands.balances.iter().map(|balances| sum(balances).abs()).max().unwrap())
    };
    let (cuts, count) = (Vec::from_iter((0..1 << (graph.node_count() - 1)).map(cut)), graph.edge_count() as u32);
    let all = (0..base.pow(count)).map(|code| Vec::from_iter((0..count).map(|edge| code / base.pow(edge) % base)));
    all.filter(|own| cuts.iter().all(|(edges, need)| edges.iter().map(|&edge| own[edge]).sum::<i64>() >= *need))
        .collect()
}

fn optimum(demands: &Demands) -> f64 {
    feasible(demands).iter().map(|capacities| demands.cost(capacities)).fold(f64::INFINITY, f64::min)
}

#[test]
fn every_method_agrees_with_enumeration_also_when_it_is_stopped() {
    for (seed, mut random) in seeds(120) {
        let (case, options) = (small_case(&mut random), Options::default().with_threads(1));
        let (optimum, exact) = (optimum(&demands(&case)), solve(&case.0, &case.1, &options).unwrap());
        assert_eq!(exact.status, if optimum.is_finite() { Status::Optimal } else { Status::Infeasible }, "seed {seed}");
        assert!(exact.objective.is_none_or(|cost| (cost - optimum).abs() <= 1e-9 * optimum), "seed {seed}");
        let method = if seed % 2 == 0 { Method::Heuristic } else { Method::MipFlow };
        let other = solve(&case.0, &case.1, &options.clone().with_method(method)).unwrap();
        let options = options.with_cancel(Cancel::new().with_work_limit(random.u64(..100_000)));
        let stopped = with_random_failures(seed, || solve(&case.0, &case.1, &options)).unwrap();
        for outcome in [other, stopped] {
            assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum, seed);
            assert_eq!(outcome.plan.is_some(), optimum.is_finite());
        }
    }
}

#[test]
fn larger_instances_agree_with_the_compact_model_on_any_threads() {
    for (seed, mut random) in seeds(8) {
        let (network, balances) = random_case(&mut random, 12, 30, 3);
        let [one, two, compact] =
            [(Method::Auto, 1), (Method::Auto, 2), (Method::MipFlow, 1)].map(|(method, threads)| {
                solve(&network, &balances, &Options::default().with_method(method).with_threads(threads)).unwrap()
            });
        assert!(matches!(one.status, Status::Optimal | Status::Infeasible) && one.plan == two.plan, "seed {seed}");
        assert_truthful(
            compact.status,
            [compact.bound, compact.objective],
            one.objective.unwrap_or(f64::INFINITY),
            seed,
        );
    }
}

#[test]
fn the_reduction_and_the_cheap_bounds_keep_the_optimum_and_annealing_stays_feasible() {
    for (seed, mut random) in seeds(100) {
        let (case, clock) = (small_case(&mut random), Clock::default());
        let (best, reduced) = (optimum(&demands(&case)), Demands::new(&case.0, &case.1, useful_edges(&case.0, &clock)));
        assert_close(optimum(&reduced), best, format!("seed {seed}"));
        let Some(design) = (best.is_finite() && best > 0.0).then(|| construct(&reduced, &clock).unwrap()) else {
            continue;
        };
        let bound = first_order::relax(&reduced, &design.capacities, &clock).bound.max(reduced.degree_bound());
        assert!(bound > 0.0 && bound <= best * (1.0 + 1e-12), "seed {seed}");
        let design = Annealing::new(&reduced).run(design, 1.0, 10_000, &clock);
        let cost = Plan::new(&case.0, &reduced, &design).audit(&case.0, &case.1).unwrap();
        assert!(
            cost <= reduced.cost(&design.capacities) && feasible(&reduced).contains(&design.capacities),
            "seed {seed}"
        );
    }
}

#[test]
fn cuts_hold_for_all_feasible_capacities_and_refuse_all_others() {
    let (mut derived, clock) = (0, Clock::default());
    for (seed, mut random) in seeds(60) {
        let (network, balances) = random_case(&mut random, 5, 7, 2);
        let without_loops = network.edges().filter(|&edge| network.ends(edge)[0] != network.ends(edge)[1]);
        let demands = Demands::new(&network, &balances, without_loops.collect());
        let (all, mut separator, mut rows) = (feasible(&demands), CutSets::new(&demands, &clock), Vec::new());
        for round in 0..20 {
            let whole: Vec<_> = demands.costs.iter().map(|_| random.i64(0..=demands.most)).collect();
            let parts = [1.0, 2.0, 2.0, 3.0][round % 4];
            let (point, mut cuts) = (Vec::from_iter(whole.iter().map(|&units| units as f64 / parts)), Cuts::default());
            separator.separate(&point, &mut cuts);
            assert!(parts > 1.0 || cuts.is_empty() == all.contains(&whole), "seed {seed}");
            let mut rounded = Cuts::default();
            separator.derive(&rows, &point, &mut rounded);
            derived += rounded.len();
            rows.extend(cuts.into_rows().into_iter().chain(rounded.into_rows()).map(Arc::new));
        }
        for capacities in all.iter().step_by(1 + all.len() / 200) {
            let point: Vec<_> = capacities.iter().map(|&units| units as f64).collect();
            assert!(rows.iter().all(|row| row.violation(&point) <= 0.0), "seed {seed}");
        }
    }
    assert!(derived > 100);
}
