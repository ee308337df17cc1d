//! Linear programs that fail at random may cost the proof, but never the truth.

use super::*;
use crate::lp::with_random_failures;
use crate::steiner::{NodePrice, ReducedGraph};
use crate::testing::assert_truthful;

#[test]
fn failed_linear_programs_close_no_node() {
    let (mut proved, mut unproved) = (0, 0);
    for (seed, mut random) in seeds(72) {
        let kind = [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3];
        let (network, problem) = random_case(&mut random, Shape::SMALL, kind);
        let sign = if problem.variant == Variant::NetWorth { -1.0 } else { 1.0 };
        let expected = optimum(&network, &problem).map_or(f64::INFINITY, |optimum| sign * optimum);
        for (method, settings) in
            [(Method::Lemma, BARE), (Method::MipCompact, CUTS_ONLY), (Method::MipRobustCuts, BARE)]
        {
            let solution = with_random_failures(seed, || solved(&network, &problem, method, settings));
            let values = [solution.bound, solution.objective()].map(|value| Some(sign * value?));
            assert_truthful(solution.status, values, expected, seed);
            proved += usize::from(solution.status == Status::Optimal && solution.effort.nodes > 1);
            unproved += usize::from(solution.status == Status::GapLimit);
        }
    }
    assert!(proved > 10 && unproved > 10, "{proved} proved by branching, {unproved} unproved");
}

#[test]
fn the_kernel_returns_no_tree_that_it_has_not_proved() {
    let mut withheld = 0;
    for (seed, mut random) in seeds(60) {
        let (network, problem, clock) =
            (random_network(&mut random, Shape::SMALL), Problem::default(), Clock::default());
        let weigh = |reduced: &ReducedGraph| {
            reduced.weigh(|edge| network.cost(edge).low, |node| NodePrice::of(network.prize(node).low))
        };
        let value = |tree: &Tree| price(&network, &problem, tree).objective;
        let Some(expected) = optimum(&network, &problem) else { continue };
        match with_random_failures(seed, || {
            Kernel::new(BARE, &clock).solve(ReducedGraph::new(&network), &weigh, &value)
        }) {
            Some(tree) => assert_close(value(&tree), expected, format!("seed {seed}")),
            None => withheld += 1,
        }
    }
    assert!(withheld > 0);
}
