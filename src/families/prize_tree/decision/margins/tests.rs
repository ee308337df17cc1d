//! Margins and alternatives against the enumeration of all forests, and the two methods against each other.

use super::{Explanation, Margin, explain};
use crate::base::{Cancel, Settings};
use crate::decision::Inquiry;
use crate::families::prize_tree::shapes::tests::{optimum, random_case};
use crate::testing::{Shape, assert_close, random_gamma, random_network, seeds};
use crate::{Network, NodeId, Options, Problem, Status, Variant};

fn options(has_tables: bool) -> Options {
    Options { settings: Settings { dp_finish: has_tables, ..Settings::default() }, ..Options::default() }
        .with_threads(1)
}

fn all_margins(explanation: &Explanation) -> Vec<Margin> {
    let edges = explanation.edge_margins.iter().map(|entry| entry.1);
    edges.chain(explanation.customer_margins.iter().map(|entry| entry.1)).collect()
}

/// By the definition, in the order of [`all_margins`].
fn true_margins(network: &Network, problem: &Problem, explanation: &Explanation) -> Vec<f64> {
    let (tree, limit) = (explanation.solution.tree.as_ref().unwrap(), explanation.solution.limit);
    let problem =
        Problem { variant: limit.map_or(problem.variant, |limit| problem.variant.limited_to(limit)), ..*problem };
    let best = optimum(network, &problem);
    let margin = |change: &dyn Fn(&mut Network)| {
        let mut changed = network.clone();
        change(&mut changed);
        // The enumeration does not look for an item that is both required and forbidden.
        let is_torn = changed.nodes().any(|node| changed.is_required(node) && changed.is_forbidden(node));
        if is_torn { f64::INFINITY } else { optimum(&changed, &problem) - best }
    };
    let edges = tree.edges.iter().map(|&edge| margin(&|network| network.forbid_edge(edge).unwrap()));
    let reverse = |node: NodeId, network: &mut Network| match tree.nodes.contains(&node) {
        true => network.forbid(node).unwrap(),
        false => network.require(node).unwrap(),
    };
    let customers = network.nodes().filter(|&node| network.prize(node).high > 0.0);
    edges.chain(customers.map(|node| margin(&|network| reverse(node, network)))).collect()
}

/// Every other case has no limit, count or arc, and so suits the tables.
fn case(seed: u64, random: &mut fastrand::Rng) -> (Network, Problem) {
    loop {
        let (network, mut problem) = random_case(random, 7, 10);
        if seed.is_multiple_of(2) {
            return (network, problem);
        }
        (problem.shape.size, problem.shape.max_size, problem.shape.trees) = (None, None, None);
        if problem.variant.limit().is_none() && !network.has_arcs() {
            return (network, problem);
        }
    }
}

#[test]
fn margins_equal_brute_force_for_every_variant_and_shape() {
    for (seed, mut random) in seeds(400) {
        let (network, problem) = case(seed, &mut random);
        let explanation = explain(&network, &problem, &Inquiry::default(), &options(seed % 8 != 1)).unwrap();
        if explanation.status == Status::Infeasible {
            assert!(optimum(&network, &problem).is_infinite() && all_margins(&explanation).is_empty(), "seed {seed}");
            continue;
        }
        assert_eq!(explanation.status, Status::Optimal, "seed {seed}");
        let (found, expected) = (all_margins(&explanation), true_margins(&network, &problem, &explanation));
        assert_eq!(found.len(), expected.len(), "seed {seed}");
        for (margin, expected) in found.into_iter().zip(expected) {
            assert_eq!(margin.at_most.is_finite(), expected.is_finite(), "seed {seed}");
            assert_close(margin.exact().unwrap(), expected, format!("seed {seed}"));
        }
    }
}

#[test]
fn tables_and_solves_agree_on_larger_graphs() {
    for (seed, mut random) in seeds(40) {
        let shape = Shape { most_nodes: 22, most_edges: 40, signed: seed % 4 == 0 };
        let network = random_network(&mut random, shape);
        let variant = if seed % 2 == 0 { Variant::NetWorth } else { Variant::GoemansWilliamson };
        let problem = Problem::new(variant).with_gamma(random_gamma(&mut random), random_gamma(&mut random));
        let by_tables = explain(&network, &problem, &Inquiry::default(), &options(true)).unwrap();
        let by_solves = explain(&network, &problem, &Inquiry::default(), &options(false)).unwrap();
        if by_tables.solution.tree == by_solves.solution.tree {
            for (first, second) in all_margins(&by_tables).into_iter().zip(all_margins(&by_solves)) {
                assert_eq!(first.at_most.is_finite(), second.at_most.is_finite(), "seed {seed}");
                assert_close(first.exact().unwrap(), second.exact().unwrap(), format!("seed {seed}"));
            }
        }
    }
}

#[test]
fn near_solutions_share_the_items_with_greater_margins() {
    for (seed, mut random) in seeds(150) {
        let ((network, problem), share) = (case(seed, &mut random), [0.0, 0.1, 0.5][random.usize(..3)]);
        let explanation = explain(&network, &problem, &Inquiry::default().with_within(share), &options(true)).unwrap();
        let Some(objective) = explanation.solution.objective() else { continue };
        assert_eq!(explanation.status, Status::Optimal, "seed {seed}");
        let customers = [&explanation.essential_customers[..], &explanation.excluded_customers].concat();
        let edges = explanation.edge_margins.iter().map(|entry| explanation.essential_edges.contains(&entry.0));
        let listed = edges.chain(explanation.customer_margins.iter().map(|entry| customers.contains(&entry.0)));
        let expected = true_margins(&network, &problem, &explanation);
        assert!(listed.eq(expected.iter().map(|&margin| margin > share * objective.abs() + 1e-9)), "seed {seed}");
        assert_bounded(&explanation, &expected, seed);
    }
}

fn assert_bounded(explanation: &Explanation, expected: &[f64], seed: u64) {
    for (margin, &expected) in all_margins(explanation).iter().zip(expected) {
        assert!(margin.at_least <= expected + 1e-9 && expected <= margin.at_most + 1e-9, "seed {seed}: {margin:?}");
    }
}

#[test]
fn a_stopped_run_has_true_bounds_and_says_so() {
    let mut stopped_among_margins = 0;
    for (seed, mut random) in seeds(200) {
        let (network, problem) = case(seed, &mut random);
        let options = options(true).with_cancel(Cancel::new().with_work_limit(1000 << random.u32(..8)));
        let explanation = explain(&network, &problem, &Inquiry::default(), &options).unwrap();
        if explanation.solution.status == Status::Optimal {
            let is_exact = all_margins(&explanation).iter().all(|margin| margin.exact().is_some());
            assert_eq!(explanation.status, if is_exact { Status::Optimal } else { Status::Interrupted }, "seed {seed}");
            assert_bounded(&explanation, &true_margins(&network, &problem, &explanation), seed);
            stopped_among_margins += usize::from(!is_exact);
        }
    }
    assert!(stopped_among_margins > 10, "{stopped_among_margins}");
}

#[test]
fn alternatives_are_distinct_solutions_with_their_true_values() {
    let mut count = 0;
    for (seed, mut random) in seeds(60) {
        let ((network, problem), options) = (case(seed, &mut random), options(true));
        let explanation = explain(&network, &problem, &Inquiry::default().with_alternatives(2), &options).unwrap();
        let mut trees = Vec::from_iter(&explanation.solution.tree);
        for alternative in &explanation.alternatives {
            let evaluation = crate::decision::evaluate(&network, &problem, &alternative.tree, &options).unwrap();
            assert!(evaluation.keeps_limit == Some(true) && alternative.difference >= 0.1, "seed {seed}");
            assert_close(alternative.excess, evaluation.excess().unwrap(), format!("seed {seed}"));
            assert!(!trees.contains(&&alternative.tree), "seed {seed}");
            trees.push(&alternative.tree);
        }
        count += explanation.alternatives.len();
    }
    assert!(count > 40, "{count}");
}
