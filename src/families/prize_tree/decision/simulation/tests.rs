//! Simulations against exact distributions, and against the binomial bound.

use super::{Simulation, simulate};
use crate::decision::{Draw, Sampling};
use crate::families::prize_tree::shapes::tests::random_case;
use crate::testing::{assert_close, seeds};
use crate::{Limit, Network, Options, Problem, Tree, Variant, solve};

/// Two edges in a row, which cost from 1 to 2 each, and a customer that the tree leaves out.
fn path() -> (Network, Tree) {
    let prizes = [(9.0, 9.0), (0.0, 0.0), (9.0, 9.0), (3.0, 3.0)];
    let network = Network::from_arrays(prizes, [(0, 1, (1.0, 2.0)), (1, 2, (1.0, 2.0))]).unwrap();
    let tree = Tree::from_edges(&network, network.edges()).unwrap();
    (network, tree)
}

fn on_path(problem: Problem, draw: Draw) -> Simulation {
    let ((network, tree), sampling) = (path(), Sampling::default().with_samples(40_000).with_draw(draw));
    simulate(&network, &problem, &tree, &sampling, &Options::default()).unwrap()
}

#[test]
fn each_draw_has_its_distribution() {
    // The sum of the two deviations passes 1.5 with these probabilities.
    for (draw, mean, risk) in
        [(Draw::Uniform, 6.0, 0.125), (Draw::Triangular, 6.0, 1.0 / 24.0), (Draw::Chance(0.3), 5.6, 0.09)]
    {
        let simulation = on_path(Problem::default().with_gamma(1.5, 0.0), draw);
        assert!((simulation.objective.mean - mean).abs() < 0.01 && (simulation.exceeds - risk).abs() < 0.005, "{draw}");
        assert!(simulation.objective.min >= 5.0 && simulation.objective.max <= 7.0, "{draw}");
        assert_eq!(simulation.exceeds_bound.is_some(), draw == Draw::Chance(0.3));
    }
    let worth = on_path(Problem::new(Variant::NetWorth).with_gamma(1.5, 0.0), Draw::Uniform);
    assert!((worth.objective.mean - 15.0).abs() < 0.01 && (worth.exceeds - 0.125).abs() < 0.005);
}

#[test]
fn a_budget_is_broken_by_the_cost_alone() {
    let simulation = on_path(Problem::new(Variant::Budget(Limit::Absolute(3.5))), Draw::Uniform);
    assert_eq!((simulation.objective.max, simulation.exceeds_limit), (3.0, Some(simulation.exceeds)));
    assert!((simulation.exceeds - 0.125).abs() < 0.005 && (simulation.load.unwrap().p50 - 3.0).abs() < 0.01);
}

#[test]
fn all_trees_and_thread_counts_meet_the_same_draws() {
    let ((network, whole), sampling) = (path(), Sampling::default().with_samples(1500).with_seed(7));
    let mean = |tree: &Tree, sampling: &Sampling, threads: usize| {
        let (problem, options) = (Problem::new(Variant::Quota(Limit::Absolute(99.0))), Options::default());
        simulate(&network, &problem, tree, sampling, &options.with_threads(threads)).unwrap().objective.mean
    };
    let parts = network.edges().map(|edge| mean(&Tree::from_edges(&network, [edge]).unwrap(), &sampling, 1));
    assert_close(parts.sum(), mean(&whole, &sampling, 1), "the two edges");
    assert_eq!(mean(&whole, &sampling, 1), mean(&whole, &sampling, 3));
    assert_ne!(mean(&whole, &sampling, 1), mean(&whole, &sampling.with_seed(8), 1));
}

#[test]
fn the_binomial_bound_holds_for_every_variant_and_shape() {
    let mut near_bound = 0;
    for (seed, mut random) in seeds(150) {
        let ((network, problem), options) = (random_case(&mut random, 8, 12), Options::default().with_threads(1));
        let Some(tree) = solve(&network, &problem, &options).unwrap().tree else { continue };
        let chance = [0.1, 0.5, 1.0][random.usize(..3)];
        let sampling = Sampling::default().with_samples(1000).with_seed(seed).with_draw(Draw::Chance(chance));
        let Simulation { exceeds, exceeds_bound, .. } =
            simulate(&network, &problem, &tree, &sampling, &options).unwrap();
        let bound = exceeds_bound.unwrap();
        let noise = 5.0 * (bound * (1.0 - bound) / 1000.0).sqrt() + if bound > 0.0 { 0.002 } else { 0.0 };
        assert!(exceeds <= bound + noise, "seed {seed}: {exceeds} is above {bound}");
        near_bound += usize::from(exceeds > 0.9 * bound);
    }
    assert!(near_bound > 10, "{near_bound}");
}
