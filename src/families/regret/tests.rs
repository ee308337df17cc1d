use fastrand::Rng;

use super::equilibrium::best_reply;
use super::game::Game;
use super::rival_cut::RivalCuts;
use super::{evaluate, posed, solve};
use crate::base::{Cancel, Clock, Method, Options, Settings, Status, Workers};
use crate::model::{Network, NodeId, Tree};
use crate::testing::{Shape, all_trees, assert_close, assert_truthful, random_network, seeds};

const TINY: Shape = Shape { most_nodes: 6, most_edges: 9, signed: false };

/// In turn with prizes, signed prizes, terminals alone, and nothing, which asks for a spanning tree.
fn instance(seed: u64, random: &mut Rng, shape: Shape) -> Network {
    let given = random_network(random, Shape { signed: seed % 4 == 1, ..shape });
    let mut network = Network::numbered(given.node_count());
    for node in given.nodes() {
        match seed % 4 {
            0 | 1 if given.is_required(node) => network.require(node).unwrap(),
            0 | 1 => network.set_prize(node, given.prize(node)).unwrap(),
            2 if random.bool() => network.require(node).unwrap(),
            _ => {}
        }
    }
    for edge in given.edges() {
        let ([source, target], cost) = (given.ends(edge), given.cost(edge));
        network.add_edge(source, target, (cost.low, cost.high + f64::from(random.u8(..3)))).unwrap();
    }
    posed(&network).unwrap().into_owned()
}

fn feasible_trees(network: &Network) -> Vec<Tree> {
    let mut trees = all_trees(network.node_count(), network.all_ends());
    trees.retain(|tree| network.required_nodes().all(|node| tree.nodes.contains(&node)));
    trees
}

/// Cost less collected prize, in the worst scenario of `regretted`.
fn value(network: &Network, tree: &Tree, regretted: &Tree) -> f64 {
    let cost = |edge| if regretted.edges.contains(edge) { network.cost(*edge).high } else { network.cost(*edge).low };
    let prize =
        |node| if regretted.nodes.contains(node) { network.prize(*node).low } else { network.prize(*node).high };
    tree.edges.iter().map(cost).sum::<f64>() - tree.nodes.iter().map(prize).sum::<f64>()
}

fn regret(network: &Network, trees: &[Tree], tree: &Tree) -> f64 {
    value(network, tree, tree) - trees.iter().map(|rival| value(network, rival, tree)).fold(f64::INFINITY, f64::min)
}

fn least_regret(network: &Network, trees: &[Tree]) -> f64 {
    trees.iter().map(|tree| regret(network, trees, tree)).fold(f64::INFINITY, f64::min)
}

fn options(reductions: bool) -> Options {
    Options { settings: Settings { reductions, ..Settings::default() }, ..Options::default() }.with_threads(1)
}

#[test]
fn every_method_finds_the_least_regret() {
    for (seed, mut random) in seeds(240) {
        let network = instance(seed, &mut random, TINY);
        let trees = feasible_trees(&network);
        let optimum = least_regret(&network, &trees);
        let compact = (seed % 16 == 3).then(|| options(true).with_method(Method::MipFlow));
        for options in [options(true), options(false)].into_iter().chain(compact) {
            let outcome = solve(&network, &options).unwrap();
            assert_truthful(outcome.status, [outcome.bound, outcome.objective], optimum, seed);
            let is_proved = matches!(outcome.status, Status::Optimal | Status::Infeasible);
            assert!(is_proved || options.method == Method::MipFlow, "seed {seed}: {outcome:?}");
            if let Some(plan) = outcome.plan {
                assert_close(regret(&network, &trees, &plan.tree), optimum, seed);
                assert_close(plan.tree_value - plan.rival_value, optimum, seed);
            }
        }
    }
}

#[test]
fn any_tree_is_priced_exactly() {
    for (seed, mut random) in seeds(200) {
        let network = instance(seed, &mut random, TINY);
        let trees = feasible_trees(&network);
        if let Some(tree) = random.choice(&trees) {
            let outcome = evaluate(&network, tree, &options(true)).unwrap();
            assert_eq!(outcome.status, Status::Optimal);
            assert_close(outcome.objective.unwrap(), regret(&network, &trees, tree), seed);
        }
    }
}

#[test]
fn rival_cuts_underprice_every_tree_and_are_exact_at_their_own() {
    let clock = Clock::default();
    for (seed, mut random) in seeds(200) {
        let network = instance(seed, &mut random, TINY);
        let (trees, game) = (feasible_trees(&network), Game::new(&network, Settings::default(), &clock));
        let Some((own, rival)) = random.choice(&trees).zip(random.choice(&trees)) else { continue };
        let estimate = |cuts: &[super::rival_cut::RivalCut], tree: &Tree| {
            let (tree, usage) = (game.own_tree(tree), game.usage(&game.own_tree(tree)));
            let lost = game.optional_nodes().filter(|node| !tree.nodes.contains(node));
            let slopes = cuts.iter().flat_map(|cut| cut.slopes.iter().zip(&usage).map(|(slope, share)| slope * share));
            tree.edges.iter().map(|&edge| game.reduced.cost[edge].high).sum::<f64>()
                + lost.map(|node| network.prize(node).high).sum::<f64>()
                - slopes.chain(cuts.iter().map(|cut| cut.constant)).sum::<f64>()
        };
        let usage: Vec<_> = (0..game.item_count()).map(|_| random.f64()).collect();
        let cuts = RivalCuts::new(&game).at(&usage, &game.own_tree(rival));
        for tree in &trees {
            assert!(estimate(&cuts, tree) <= regret(&network, &trees, tree) + 1e-9, "seed {seed}");
        }
        let least = trees.iter().map(|tree| estimate(&cuts, tree)).fold(f64::INFINITY, f64::min);
        assert_close(best_reply(&game, &cuts, &Workers::Alone).1, least, seed);
        let contest = game.contest(game.own_tree(own), &Workers::Alone);
        let cuts = RivalCuts::new(&game).at(&game.usage(&contest.tree), &contest.rival);
        assert_close(estimate(&cuts, own), regret(&network, &trees, own), seed);
    }
}

#[test]
fn a_stopped_run_gives_a_true_bound_and_the_regret_or_its_range() {
    let mut ranges = 0;
    for (seed, mut random) in seeds(200) {
        let network = instance(seed, &mut random, TINY);
        let (trees, cancel) = (feasible_trees(&network), Cancel::new().with_work_limit(1 << random.u32(8..18)));
        let outcome = solve(&network, &options(random.bool()).with_cancel(cancel)).unwrap();
        assert_truthful(outcome.status, [outcome.bound, outcome.objective], least_regret(&network, &trees), seed);
        let Some(plan) = outcome.plan else { continue };
        let exact = regret(&network, &trees, &plan.tree);
        assert!((plan.regret.low - 1e-9..=plan.regret.high + 1e-9).contains(&exact), "seed {seed}");
        assert_eq!(outcome.objective.is_some(), plan.is_exact());
        ranges += usize::from(!plan.is_exact());
    }
    assert!(ranges > 0);
}

#[test]
fn reductions_and_threads_change_no_optimum_on_larger_graphs() {
    for (seed, mut random) in seeds(16) {
        let network = instance(seed, &mut random, Shape { most_nodes: 13, most_edges: 30, signed: false });
        let [plain, alone, shared] = [options(false), options(true), options(true).with_threads(2)]
            .map(|options| solve(&network, &options).unwrap());
        assert_close(alone.objective.unwrap_or(-1.0), plain.objective.unwrap_or(-1.0), seed);
        assert_eq!(alone.plan.map(|plan| plan.tree), shared.plan.map(|plan| plan.tree), "seed {seed}");
    }
}

#[test]
fn a_steady_edge_beside_an_uncertain_path_is_kept() {
    let mut network = Network::numbered(4);
    (0..3).for_each(|node| _ = network.add_edge(NodeId(node), NodeId(node + 1), (0.0, 3.0)).unwrap());
    let steady = network.add_edge(NodeId(0), NodeId(3), 4.0).unwrap();
    [0, 3].into_iter().for_each(|node| network.require(NodeId(node)).unwrap());
    let outcome = solve(&network, &Options::default()).unwrap();
    assert_eq!((outcome.objective, outcome.plan.unwrap().tree.edges), (Some(4.0), vec![steady]));
}
