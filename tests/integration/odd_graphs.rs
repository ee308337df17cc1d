//! Degenerate instances, each with an optimum worked out by reasoning.

use crate::common::*;
use serde_json::json;

fn solved(nodes: usize, edges: &str, terminals: &str, flags: &str) -> serde_json::Value {
    solve(&Scratch::new().stp(nodes, edges, terminals), &format!("{flags} --method lemma"))
}

#[test]
fn the_best_component_is_chosen() {
    let answer = solved(5, "E 1 2 1, E 3 4 1", "TP 1 5, TP 2 5, TP 3 6, TP 4 6, TP 5 10", "");
    assert_optimum(&answer, 21.0);
    assert_eq!(answer["nodes"], json!(["3", "4"]));
}

#[test]
fn an_isolated_prize_can_be_the_tree() {
    let answer = solved(3, "E 1 2 1", "TP 1 5, TP 2 5, TP 3 20", "");
    assert_optimum(&answer, 10.0);
    assert_eq!((&answer["nodes"], &answer["edges"]), (&json!(["3"]), &json!([])));
}

#[test]
fn no_prizes_give_one_node() {
    let answer = solved(3, "E 1 2 1, E 2 3 1", "", "");
    assert_optimum(&answer, 0.0);
    assert_eq!(answer["nodes"].as_array().unwrap().len(), 1);
}

#[test]
fn gamma_decides_between_parallel_edges() {
    let (edges, prizes) = ("E 1 1 0, E 1 2 2 10, E 2 1 5 6", "TP 1 50, TP 2 50");
    for (gamma, optimum, number) in [("0", 2.0, 2), ("0.25", 4.0, 2), ("1", 6.0, 3), ("1e9", 6.0, 3)] {
        let answer = solved(2, edges, prizes, &format!("--gamma-edges {gamma}"));
        assert_optimum(&answer, optimum);
        assert_eq!(answer["edge_numbers"], json!([number]));
    }
}

#[test]
fn free_cycles_give_a_tree() {
    let answer =
        solved(4, "E 1 2 0, E 2 3 0, E 3 1 0, E 3 4 0, E 4 1 0, E 2 4 0", "TP 1 1, TP 2 1, TP 3 1, TP 4 1", "");
    assert_optimum(&answer, 0.0);
    assert_eq!(answer["edges"].as_array().unwrap().len(), 3);
}

#[test]
fn required_nodes_make_a_robust_steiner_tree() {
    let edges = "E 1 4 2 9, E 2 4 2 3, E 3 4 2 3, E 1 2 4 4, E 2 3 5 5";
    assert_optimum(&solved(4, edges, "T 1, T 2, T 3", ""), 6.0);
    assert_optimum(&solved(4, edges, "T 1, T 2, T 3", "--gamma-edges 1"), 9.0);
}

#[test]
fn a_root_comes_from_the_file_or_the_flag() {
    assert_optimum(&solved(2, "E 1 2 7", "TP 2 5", ""), 0.0);
    assert_optimum(&solved(2, "E 1 2 7", "TP 2 5", "--root 1"), 5.0);
    assert_optimum(&solved(2, "E 1 2 7", "Root 1, TP 2 5", ""), 5.0);
    assert_optimum(&solved(2, "E 1 2 7", "RootP 1, TP 2 5 9", "--gamma-nodes 1"), 7.0);
}

#[test]
fn required_nodes_that_cannot_meet_are_named() {
    let answer = solved(3, "E 1 2 1", "T 1, T 3", "");
    assert_eq!(
        (&answer["status"], &answer["objective"], &answer["bound"]),
        (&json!("infeasible"), &json!(null), &json!(null))
    );
    assert!(answer["reason"].as_str().unwrap().contains("1 and 3"));
}

#[test]
fn huge_and_tiny_values_stand_beside_ordinary_ones() {
    let edges = "E 1 2 6, E 2 3 6, E 1 3 8e19, E 3 4 1e-9, E 1 4 13, E 2 4 7";
    assert_optimum(&solved(4, edges, "TP 1 8e19, TP 2 1, TP 4 8e19", ""), 12.000000001);
}
