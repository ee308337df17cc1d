//! Plans and bounds against brute force.

use super::schedule::{Schedule, Step};
use super::*;
use crate::base::{Clock, Settings};
use crate::lp::with_random_failures;
use crate::model::{EdgeId, NodeId};
use crate::testing::{Shape, assert_close, assert_truthful, random_network, seeds};
use crate::{Problem, Status};

pub fn random_case(random: &mut fastrand::Rng) -> (Network, Horizon) {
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
    let (gamma, rate) = ([0.0, 0.0, 0.5, 1.0, 2.0][random.usize(..5)], [0.0, 0.0, 0.25][random.usize(..3)]);
    (network, horizon.with_gamma(gamma).with_discount_rate(rate))
}

/// Every tree of the merged graph from every start, with every order of periods along it.
pub fn all_schedules(problem: &FlatProblem) -> Vec<Schedule> {
    /// Decides the first edge that leaves the tree and has not been `passed` over.
    fn extend(problem: &FlatProblem, schedule: &mut Schedule, passed: &mut Vec<EdgeId>, found: &mut Vec<Schedule>) {
        let (times, never) = (schedule.times(problem), problem.periods);
        let links =
            problem.graph.nodes().flat_map(|node| problem.graph.links(node).iter().map(move |link| (node, link)));
        let mut leaving = links.filter(|(node, link)| times[*node] < never && times[link.neighbour] == never);
        let Some((parent, link)) = leaving.find(|(_, link)| !passed.contains(&link.edge)) else {
            return found.push(schedule.clone());
        };
        for period in times[parent]..never {
            schedule.steps.push(Step { node: link.neighbour, edge: link.edge, period });
            extend(problem, schedule, passed, found);
            schedule.steps.pop();
        }
        passed.push(link.edge);
        extend(problem, schedule, passed, found);
        passed.pop();
    }
    let mut found = Vec::new();
    for start in problem.graph.nodes().filter(|&node| problem.root.is_none_or(|root| root == node)) {
        extend(problem, &mut Schedule { start, steps: Vec::new() }, &mut Vec::new(), &mut found);
    }
    found
}

/// The best of all schedules, judged by the final audit.
fn brute_force(problem: &FlatProblem) -> f64 {
    let value = |schedule: &Schedule| Plan::new(problem, schedule).audit(problem.network, problem.horizon).ok();
    all_schedules(problem).iter().filter_map(value).fold(f64::INFINITY, f64::min)
}

#[test]
fn plans_and_bounds_match_brute_force() {
    let (mut tight, mut reduced) = (0, 0);
    for (seed, mut random) in seeds(400) {
        let (network, horizon) = random_case(&mut random);
        let problem = FlatProblem::new(&network, &horizon);
        let (expected, size) = (brute_force(&problem), problem.graph.edge_count());
        let nested = bounds::nested_subsets_bound(&problem, &Clock::default()).unwrap();
        assert!(nested <= expected + 1e-9, "seed {seed}: {nested} is above {expected}");
        let smaller = problem.reduced(&Clock::default());
        assert_close(brute_force(&smaller), expected, format!("seed {seed}, reduced"));
        (tight, reduced) =
            (tight + usize::from(nested >= expected - 1e-9), reduced + size - smaller.graph.edge_count());
        // The tables, branching alone, and linear programs alone.
        for (reductions, dp_finish) in [(true, true), (true, false), (false, true)] {
            let settings = Settings { reductions, dp_finish, ..Settings::MINIATURE };
            let outcome =
                solve(&network, &horizon, &Options { settings, ..Options::default().with_threads(1) }).unwrap();
            let status = if expected.is_finite() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(outcome.status, status, "seed {seed}");
            assert_close(outcome.objective.unwrap_or(f64::INFINITY), expected, format!("seed {seed}"));
        }
    }
    assert!(tight > 100 && reduced > 100, "{tight} bounds were tight, and {reduced} edges went");
}

#[test]
fn the_beam_keeps_the_limits_and_mostly_finds_the_optimum() {
    let (mut feasible, mut optimal) = (0, 0);
    for (seed, mut random) in seeds(200) {
        let (network, horizon) = random_case(&mut random);
        let horizon = horizon.with_gamma(0.0);
        let problem = FlatProblem::new(&network, &horizon);
        let work = |context: &mut SearchContext<Plan>| _ = beam::search(&problem, context);
        let audit = |plan: &Plan| plan.audit(&network, &horizon);
        let found = Outcome::of(METHOD, &Options::default().with_threads(1), work, || None, audit).unwrap().objective;
        let (found, expected) = (found.unwrap_or(f64::INFINITY), brute_force(&problem));
        assert!(found >= expected - 1e-9, "seed {seed}: {found} is below {expected}");
        feasible += usize::from(expected.is_finite());
        optimal += usize::from(expected.is_finite() && found <= expected + 1e-9);
    }
    assert!(10 * optimal > 7 * feasible, "{optimal} of {feasible} were optimal");
}

/// Beyond brute force, the method with multipliers must agree with the linear programs.
#[test]
fn the_methods_agree_on_larger_graphs() {
    for (seed, mut random) in seeds(25) {
        let mut network = random_network(&mut random, Shape::SPARSE);
        (0..random.usize(0..2)).for_each(|_| network.add_root(NodeId(0)).unwrap());
        let total: f64 = network.edges().map(|edge| network.cost(edge).low).sum();
        let horizon =
            (1..=3).fold(Horizon::new(3), |own, period| own.with_budget(period..=period, 0.2 * total * random.f64()));
        let [first, second] = [true, false].map(|reductions| {
            let settings = Settings { reductions, ..Settings::default() };
            solve(&network, &horizon, &Options { settings, ..Options::default().with_threads(1) }).unwrap()
        });
        assert_eq!(first.status, second.status, "seed {seed}");
        assert_close(first.objective.unwrap_or(0.0), second.objective.unwrap_or(0.0), format!("seed {seed}"));
    }
}

#[test]
fn one_period_without_limits_is_the_main_problem() {
    for (seed, mut random) in seeds(60) {
        let network = random_network(&mut random, Shape::MEDIUM);
        let gamma = f64::from(random.u32(0..3));
        let outcome = solve(&network, &Horizon::new(1).with_gamma(gamma), &Options::default()).unwrap();
        let ordinary = crate::solve(&network, &Problem::default().with_gamma(gamma, 0.0), &Options::default()).unwrap();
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
        let settings = Settings { reductions: seed % 2 == 0, dp_finish: false, ..Settings::default() };
        let options = |threads| Options { settings, ..Options::default().with_threads(threads) };
        let [alone, three, eight] = [1, 3, 8].map(|threads| solve(&network, &horizon, &options(threads)).unwrap());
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
        let horizon = horizon.with_gamma(0.0);
        let expected = brute_force(&FlatProblem::new(&network, &horizon));
        let outcome = with_random_failures(seed, || solve(&network, &horizon, &options).unwrap());
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], expected, seed);
        proved += usize::from(outcome.status == Status::Optimal && outcome.effort.nodes > 1);
        unproved += usize::from(outcome.status == Status::GapLimit);
    }
    assert!(proved > 5 && unproved > 5, "{proved} proved by branching, {unproved} unproved");
}
