//! Every method and variant against the list of all trees.

use super::*;

fn matches_brute_force(count: u64, kind: Kind, method: Method, settings: &[Settings]) {
    for (seed, mut random) in seeds(count) {
        let (network, problem) = random_case(&mut random, Shape::SMALL, kind);
        let expected = optimum(&network, &problem);
        for &settings in settings {
            assert_proves(&solved(&network, &problem, method, settings), expected, seed);
        }
    }
}

#[test]
fn lemma_one_matches_brute_force() {
    matches_brute_force(2000, Kind::Plain, Method::Lemma, &[Settings::MINIATURE, NO_DP]);
}

#[test]
fn net_worth_matches_brute_force() {
    matches_brute_force(2000, Kind::NetWorth, Method::Lemma, &[Settings::MINIATURE, NO_DP]);
}

#[test]
fn budgets_and_quotas_match_brute_force() {
    matches_brute_force(3000, Kind::Limited, Method::Lemma, &[Settings::default(), Settings::MINIATURE, NO_DP, RACE]);
    matches_brute_force(1000, Kind::Limited, Method::Dp, &[Settings::MINIATURE]);
}

#[test]
fn branch_and_cut_alone_matches_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
        matches_brute_force(250, kind, Method::Lemma, &[BARE]);
    }
}

#[test]
fn the_dynamic_programs_match_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth] {
        matches_brute_force(2000, kind, Method::Auto, &[Settings::default()]);
    }
}

#[test]
fn the_cut_mips_match_brute_force() {
    for method in [Method::MipCompact, Method::MipCompactCuts, Method::MipRobustCuts] {
        for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
            matches_brute_force(150, kind, method, &[Settings::MINIATURE, BARE]);
        }
    }
    matches_brute_force(150, Kind::Limited, Method::MipMixed, &[Settings::MINIATURE, BARE]);
}

#[test]
fn the_flow_mip_matches_brute_force() {
    for kind in [Kind::Plain, Kind::NetWorth, Kind::Limited] {
        matches_brute_force(80, kind, Method::MipFlow, &[Settings::MINIATURE]);
    }
}

#[test]
fn no_method_leaves_a_leaf_that_earns_nothing() {
    for (seed, mut random) in seeds(90) {
        let kind = [Kind::Plain, Kind::NetWorth, Kind::Limited][seed as usize % 3];
        let (network, problem) = random_case(&mut random, Shape::SMALL, kind);
        for method in [Method::MipFlow, Method::Auto, Method::Lemma, Method::MipCompact] {
            let Some(tree) = solved(&network, &problem, method, Settings::default()).tree else { continue };
            let degree = |node| tree.edges.iter().filter(|&&edge| network.ends(edge).contains(&node)).count();
            let is_useless =
                |&node: &_| degree(node) == 1 && !network.is_required(node) && network.prize(node).high <= 0.0;
            assert!(!tree.nodes.iter().any(is_useless), "seed {seed}, {method}");
            assert_eq!(tree.nodes.len(), tree.edges.len() + 1, "seed {seed}, {method}");
        }
    }
}
