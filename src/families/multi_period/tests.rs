//! Plans and bounds against brute force.

use super::*;
use crate::base::{Clock, Settings};
use crate::lp::with_random_failures;
use crate::model::{NodeId, Tree};
use crate::testing::{Shape, all_trees, assert_close, assert_truthful, random_network, seeds};
use crate::{Problem, Status};

fn random_case(random: &mut fastrand::Rng) -> (Network, Horizon) {
    let mut network = random_network(random, Shape { most_nodes: 6, most_edges: 8, signed: false });
    for _ in 0..random.usize(0..3) {
        network.add_root(NodeId::new(random.usize(..network.node_count()))).unwrap();
    }
    let periods = random.usize(1..=3);
    let mut horizon = Horizon::new(periods);
    let values =
        |random: &mut fastrand::Rng, count: usize| (0..count).map(|_| f64::from(random.u32(0..10))).collect::<Vec<_>>();
    if random.bool() {
        let by_period = |random: &mut fastrand::Rng, count| (0..periods).map(|_| values(random, count)).collect();
        let (costs, prizes) = (by_period(random, network.edge_count()), by_period(random, network.node_count()));
        horizon = horizon.with_data(PeriodData { lengths: values(random, network.edge_count()), costs, prizes });
    }
    if random.bool() {
        horizon = horizon.with_length_limits(values(random, periods));
    }
    for _ in 0..random.usize(0..3) {
        let first = random.usize(1..=periods);
        horizon = horizon.with_budget(first..=random.usize(first..=periods), f64::from(random.u32(0..12)));
    }
    (network, horizon)
}

/// Every chain of nested trees of the merged graph, judged by the final audit.
fn brute_force(problem: &FlatProblem) -> f64 {
    fn extend(
        problem: &FlatProblem,
        trees: &[Tree],
        last: &Tree,
        period: usize,
        schedule: &mut schedule::Schedule,
    ) -> f64 {
        if period == problem.periods {
            return Plan::new(problem, schedule).audit(problem.network, problem.horizon).unwrap_or(f64::INFINITY);
        }
        let (before, mut best) = (schedule.steps.len(), f64::INFINITY);
        for tree in trees
            .iter()
            .filter(|tree| {
                last.edges.iter().all(|edge| tree.edges.contains(edge)) && tree.nodes.contains(&schedule.start)
            })
            .collect::<Vec<_>>()
        {
            let new = tree
                .nodes
                .iter()
                .filter(|node| !last.nodes.contains(node))
                .zip(tree.edges.iter().filter(|edge| !last.edges.contains(edge)));
            schedule.steps.extend(new.map(|(&node, &edge)| schedule::Step { node, edge, period }));
            best = best.min(extend(problem, trees, tree, period + 1, schedule));
            schedule.steps.truncate(before);
        }
        best
    }
    let trees = all_trees(problem.graph.node_count(), problem.graph.all_ends());
    let starts = problem.graph.nodes().filter(|&node| problem.root.is_none_or(|root| root == node));
    starts
        .map(|start| {
            extend(problem, &trees, &Tree::single(start), 0, &mut schedule::Schedule { start, steps: Vec::new() })
        })
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn plans_and_bounds_match_brute_force() {
    let mut tight = 0;
    for (seed, mut random) in seeds(300) {
        let (network, horizon) = random_case(&mut random);
        let problem = FlatProblem::new(&network, &horizon);
        let expected = brute_force(&problem);
        let (nested, by_period) = (
            bounds::nested_subsets_bound(&problem, &Clock::default()).unwrap(),
            bounds::lagrangian_bound(&problem, &Clock::default()),
        );
        assert!(nested.max(by_period) <= expected + 1e-9, "seed {seed}: {nested} and {by_period}, above {expected}");
        tight += usize::from(nested >= expected - 1e-9);
        for reductions in [true, false] {
            let options = Options {
                settings: Settings { reductions, ..Settings::MINIATURE },
                ..Options::default().with_threads(1)
            };
            let outcome = solve(&network, &horizon, &options).unwrap();
            assert_eq!(
                outcome.status,
                if expected.is_finite() { Status::Optimal } else { Status::Infeasible },
                "seed {seed}"
            );
            assert_close(outcome.objective.unwrap_or(f64::INFINITY), expected, format!("seed {seed}"));
        }
    }
    assert!(tight > 100);
}

#[test]
fn one_period_without_limits_is_the_ordinary_problem() {
    for (seed, mut random) in seeds(60) {
        let network = random_network(&mut random, Shape::MEDIUM);
        let outcome = solve(&network, &Horizon::new(1), &Options::default()).unwrap();
        let ordinary = crate::solve(&network, &Problem::default(), &Options::default()).unwrap();
        assert_eq!(outcome.status, ordinary.status, "seed {seed}");
        assert_close(outcome.objective.unwrap_or(0.0), ordinary.objective().unwrap_or(0.0), format!("seed {seed}"));
    }
}

/// Limits are needed here: without them the kernel settles a case on one thread.
#[test]
fn the_plan_and_the_search_are_the_same_on_any_number_of_threads() {
    let mut most_nodes = 0;
    for (seed, mut random) in seeds(4) {
        let prizes: Vec<_> = (0..10).map(|_| f64::from(random.u32(1..9))).collect();
        let edge = |index: usize| (index % 10, (index + 1 + index / 10 * 2) % 10, f64::from(random.u32(3..10)));
        let mut network = Network::from_arrays(prizes, (0..18).map(edge)).unwrap();
        network.add_root(NodeId(0)).unwrap();
        let horizon = Horizon::new(3).with_length_limits(vec![12.0]);
        let [alone, three, eight] =
            [1, 3, 8].map(|threads| solve(&network, &horizon, &Options::default().with_threads(threads)).unwrap());
        assert_eq!(alone.status, Status::Optimal, "seed {seed}");
        for other in [three, eight] {
            assert_eq!((&other.plan, &other.effort), (&alone.plan, &alone.effort), "seed {seed}");
        }
        most_nodes = most_nodes.max(alone.effort.nodes);
    }
    assert!(most_nodes > 8, "with {most_nodes} nodes the threads had little to share");
}

#[test]
fn an_edge_that_no_period_can_afford_is_left_out() {
    let network = Network::from_arrays([9.0; 3], [(0, 1, 1.0), (1, 2, 2.0)]).unwrap();
    let horizon = Horizon::new(2).with_budget(1..=1, 1.0).with_budget(2..=2, 1.5);
    assert_eq!(FlatProblem::new(&network, &horizon).graph.edge_count(), 1);
    assert_eq!(solve(&network, &horizon, &Options::default()).unwrap().objective, Some(19.0));
}

#[test]
fn failed_linear_programs_close_no_node() {
    let (mut proved, mut unproved) = (0, 0);
    let settings = Settings { reductions: false, ..Settings::MINIATURE };
    let options = Options { settings, ..Options::default().with_threads(1) };
    for (seed, mut random) in seeds(200) {
        let (network, horizon) = random_case(&mut random);
        let expected = brute_force(&FlatProblem::new(&network, &horizon));
        let outcome = with_random_failures(seed, || solve(&network, &horizon, &options).unwrap());
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], expected, seed);
        proved += usize::from(outcome.status == Status::Optimal && outcome.effort.nodes > 1);
        unproved += usize::from(outcome.status == Status::GapLimit);
    }
    assert!(proved > 5 && unproved > 5, "{proved} proved by branching, {unproved} unproved");
}
