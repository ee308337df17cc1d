use fastrand::Rng;

use super::bound::{Prices, tighten};
use super::branching::{self, Subproblem};
use super::design::{Design, Incumbent};
use super::flows::Flows;
use super::problem::Problem;
use super::routes::Routes;
use super::{Plan, Upgrades, solve};
use crate::base::{Cancel, Clock, Method, Options, Settings, Status};
use crate::model::{EdgeId, Network, NodeId, Tree};
use crate::search::{Outcome, SearchContext};
use crate::testing::{Shape, all_trees, assert_close, assert_truthful, random_network, seeds};

const TINY: Shape = Shape { most_nodes: 6, most_edges: 10, signed: false };

fn instance(random: &mut Rng, shape: Shape) -> (Network, Upgrades) {
    let given = random_network(random, shape);
    let mut network = Network::numbered(given.node_count());
    given.edges().for_each(|edge| _ = network.add_edge(given.ends(edge)[0], given.ends(edge)[1], given.cost(edge).low));
    given.required_nodes().for_each(|node| network.require(node).unwrap());
    network.add_root(NodeId(0)).unwrap();
    let early: Vec<_> = given.edges().map(|edge| given.cost(edge).deviation() + f64::from(random.u8(..4))).collect();
    let mut upgrades = Upgrades::new(early.clone());
    for _ in 0..random.usize(..5) {
        let late = early.iter().map(|early| early + f64::from(random.u8(..3) * random.u8(..3))).collect();
        upgrades = upgrades.with_scenario(network.nodes().filter(|_| random.u8(..4) == 0).collect(), late);
    }
    (network, upgrades)
}

/// Each tree with each subtree to upgrade now, at its worst-case cost.
fn all_plans(network: &Network, upgrades: &Upgrades) -> Vec<(f64, Tree)> {
    let mut trees = all_trees(network.node_count(), network.all_ends());
    trees.retain(|tree| tree.nodes[0] == NodeId(0));
    let holds = |tree: &Tree, nodes: &[NodeId]| nodes.iter().all(|node| tree.nodes.contains(node));
    let required: Vec<_> = network.required_nodes().chain(upgrades.primary.concat()).collect();
    let mut plans = Vec::new();
    for tree in trees.iter().filter(|tree| holds(tree, &required)) {
        let parts: Vec<_> =
            trees.iter().filter(|part| part.edges.iter().all(|edge| tree.edges.contains(edge))).collect();
        for early in &parts {
            let late = upgrades.primary.iter().zip(&upgrades.late).map(|(primary, late)| {
                let cost = |part: &&Tree| {
                    part.edges.iter().filter(|edge| !early.edges.contains(edge)).map(|&edge| late[edge]).sum()
                };
                parts.iter().filter(|part| holds(part, primary)).map(cost).fold(f64::INFINITY, f64::min)
            });
            let now = tree
                .edges
                .iter()
                .map(|&edge| network.cost(edge).low)
                .chain(early.edges.iter().map(|&edge| upgrades.early[edge]));
            plans.push((now.sum::<f64>() + late.fold(0.0, f64::max), tree.clone()));
        }
    }
    plans
}

fn optimum(network: &Network, upgrades: &Upgrades) -> f64 {
    all_plans(network, upgrades).iter().map(|plan| plan.0).fold(f64::INFINITY, f64::min)
}

fn options(reductions: bool) -> Options {
    Options { settings: Settings { reductions, ..Settings::default() }, ..Options::default() }.with_threads(1)
}

#[test]
fn every_method_finds_the_cheapest_plan() {
    for (seed, mut random) in seeds(120) {
        let (network, upgrades) = instance(&mut random, TINY);
        let optimum = optimum(&network, &upgrades);
        let compact = (seed % 4 == 0).then(|| options(true).with_method(Method::MipFlow));
        for options in [options(true), options(false)].into_iter().chain(compact) {
            let outcome = solve(&network, &upgrades, &options).unwrap();
            assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible), "seed {seed}: {outcome:?}");
            assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum, seed);
            let savings = outcome.plan.map(|plan| plan.all_early_cost.min(plan.all_late_cost) - optimum);
            assert!(savings.is_none_or(|least| least >= -1e-9), "seed {seed}");
        }
    }
}

#[test]
fn any_prices_give_a_bound_and_keep_a_best_tree() {
    let mut removed = 0;
    for (seed, mut random) in seeds(300) {
        let (network, upgrades) = instance(&mut random, TINY);
        let (problem, optimum) = (Problem::new(&network, &upgrades, NodeId(0)), optimum(&network, &upgrades));
        if optimum.is_infinite() {
            continue;
        }
        let (mut routes, count) = (Routes::new(&problem), upgrades.late.len());
        let size = routes.size();
        for _ in 0..3 {
            let scale = random.f64();
            let mut draw = |count: usize, scale: f64| (0..count).map(|_| scale * random.f64()).collect::<Vec<_>>();
            let of_legs = routes.legs().map(|leg| draw(leg.arcs.len() * leg.layers.len(), scale)).collect();
            let prices = Prices { of_legs, of_scenarios: draw(count, 1.0 / count as f64) };
            let bound = tighten(&problem, &mut routes, &prices, optimum + 1e-6, &Clock::default()).unwrap();
            assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} is above {optimum}");
        }
        removed += size - routes.size();
        let left: Vec<EdgeId> = routes.arcs().into_iter().map(|arc| problem.arcs[arc].edge).collect();
        let kept = all_plans(&network, &upgrades)
            .into_iter()
            .filter(|plan| plan.1.edges.iter().all(|edge| left.contains(edge)));
        assert_close(kept.map(|plan| plan.0).fold(f64::INFINITY, f64::min), optimum, seed);
    }
    assert!(removed > 100, "{removed}");
}

/// From a root with no steps taken and a poor incumbent, so that the splits must do the work.
#[test]
fn branching_on_the_flow_bound_loses_no_plan() {
    let mut nodes = 0;
    for (seed, mut random) in seeds(150) {
        let (network, upgrades) = instance(&mut random, TINY);
        let (problem, optimum) = (Problem::new(&network, &upgrades, NodeId(0)), optimum(&network, &upgrades));
        if optimum.is_infinite() || optimum == 0.0 {
            continue;
        }
        let work = |context: &mut SearchContext<Plan>| {
            let (mut incumbent, mut routes) =
                (Incumbent::new(&problem, Design::cheapest_tree(&problem), context), Routes::new(&problem));
            let mut flows = Flows::new(&problem, &routes, incumbent.unit, f64::MAX);
            let bound = flows.tighten(&mut routes, 8, f64::MAX, &Clock::default()).unwrap();
            branching::search(Subproblem { routes, flows, bound }, 0, &mut incumbent);
        };
        let outcome = Outcome::of("", &options(true), work, || None, |plan| plan.audit(&network, &upgrades)).unwrap();
        assert_eq!(outcome.status, Status::Optimal, "seed {seed}");
        assert_close(outcome.objective.unwrap(), optimum, seed);
        nodes += outcome.effort.nodes;
    }
    assert!(nodes > 50, "{nodes}");
}

#[test]
fn a_stopped_run_gives_a_plan_and_a_true_bound() {
    for (seed, mut random) in seeds(100) {
        let (network, upgrades) = instance(&mut random, TINY);
        let options = options(random.bool()).with_cancel(Cancel::new().with_work_limit(1 << random.u32(8..16)));
        let outcome = solve(&network, &upgrades, &options).unwrap();
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum(&network, &upgrades), seed);
        assert_eq!(outcome.plan.is_none(), outcome.status == Status::Infeasible);
    }
}

#[test]
fn presolving_and_threads_change_no_optimum_on_larger_graphs() {
    for (seed, mut random) in seeds(12) {
        let (network, upgrades) = instance(&mut random, Shape { most_nodes: 14, most_edges: 36, signed: false });
        let [plain, alone, shared] = [options(false), options(true), options(true).with_threads(2)]
            .map(|options| solve(&network, &upgrades, &options).unwrap());
        assert_close(alone.objective.unwrap_or(-1.0), plain.objective.unwrap_or(-1.0), seed);
        let [alone, shared] = [alone, shared].map(|outcome| outcome.plan.map(|plan| (plan.tree, plan.early)));
        assert_eq!(alone, shared, "seed {seed}");
    }
}
