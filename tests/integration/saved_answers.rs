//! `--output` and `verify`, which is itself tested on wrong answers.

use crate::common::*;
use serde_json::{Value, json};

#[test]
fn a_saved_answer_verifies_without_flags() {
    let scratch = Scratch::new();
    let saved = scratch.path("tree.json");
    let printed = solve(
        "data/grid.stp",
        &format!("--alpha 0.3 --beta 0.2 --gamma-edges 2.5 --gamma-nodes 1 --root 1 --output {saved}"),
    );
    assert_eq!(serde_json::from_slice::<Value>(&std::fs::read(&saved).unwrap()).unwrap(), printed);
    assert!(run(&["verify", "data/grid.stp", &saved]).succeeds().stdout.starts_with("valid"));
    assert_eq!(std::fs::read_dir(scratch.folder()).unwrap().count(), 1, "a draft was left behind");
}

#[test]
fn the_parts_and_the_deviations_add_up() {
    let answer = solve(TOWN, "--gamma-edges 2.5 --gamma-nodes 2");
    let number = |key: &str| answer[key].as_f64().unwrap();
    let total =
        |key: &str| answer[key].as_array().unwrap().iter().map(|item| item["deviation"].as_f64().unwrap()).sum::<f64>();
    assert_eq!(
        number("objective"),
        ["nominal_cost", "edge_protection", "lost_prize", "node_protection"].map(number).iter().sum::<f64>()
    );
    assert_eq!(
        (total("deviating_edges"), total("deviating_nodes")),
        (number("edge_protection"), number("node_protection"))
    );
    assert_eq!(answer["deviating_edges"].as_array().unwrap().len(), 3);
}

#[test]
fn wrong_answers_exit_one() {
    let scratch = Scratch::new();
    let instance = scratch.stp(4, "E 1 2 1 3, E 2 3 1 2, E 1 3 5 5, E 3 4 9 9", "Root 1, TP 2 4, TP 3 6, TP 4 2 3");
    let right = json!({
        "status": "optimal", "gamma_edges": 1, "gamma_nodes": 1, "objective": 7, "bound": 7,
        "nodes": ["1", "2", "3"], "edges": [["1", "2"], ["3", "2"]],
    });
    let verify = |changes: Value| {
        let mut answer = right.clone();
        answer.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        run(&["verify", &instance, &scratch.write("answer.json", answer.to_string())])
    };
    verify(json!({})).succeeds();
    verify(json!({"status": "time-limit", "bound": 5})).succeeds();
    let wrong = [
        (json!({"objective": 6.9999}), "objective is given as"),
        (json!({"gamma_edges": 2}), "the tree has 8"),
        (json!({"bound": 6}), "does not meet the objective"),
        (json!({"status": "time-limit", "bound": 8}), "contradicts the bound"),
        (json!({"nominal_cost": 3}), "nominal_cost"),
        (json!({"edges": [["1", "2"]]}), "do not connect"),
        (json!({"edges": [["1", "2"], ["2", "3"], ["1", "3"]]}), "closes a cycle"),
        (json!({"edges": [["1", "2"], ["2", "4"]]}), "no edge 2 - 4"),
        (json!({"edges": [["1", "2"], ["3", "4"]]}), "not among the nodes"),
        (json!({"edge_numbers": [1, 3]}), "edge number 3"),
        (json!({"nodes": ["2", "3"], "edges": [["2", "3"]]}), "required node 1"),
        (json!({"nodes": ["1", "2", "2"]}), "listed twice"),
        (json!({"nodes": ["1", "2", "9"]}), "no node \"9\""),
        (json!({"variant": "budget", "limit": 3.9, "objective": 3, "bound": 3}), "above the budget"),
        (json!({"variant": "quota", "limit": 2.9, "objective": 4, "bound": 4}), "above the quota"),
        (json!({"status": "infeasible", "objective": null, "nodes": [], "edges": []}), "has a tree"),
    ];
    for (changes, message) in wrong {
        verify(changes).fails(1, message);
    }
    verify(json!({"format_version": 99})).fails(2, "needs a newer hedgerow");
    run(&["verify", &instance, &scratch.write("answer.json", "{\n\"status\"")]).fails(2, "answer.json:2:");
}

#[test]
fn nothing_written_is_lost() {
    let scratch = Scratch::new();
    let (instance, earlier) = (scratch.stp(1, "", ""), scratch.write("earlier.json", "earlier"));
    run(&["solve", &instance, "--output", &instance]).fails(2, "will not be overwritten");
    run(&["solve", &instance, "--output", &scratch.path("no/such/folder.json")]).fails(2, "cannot write");
    run(&["solve", &instance, "--root", "7", "--output", &earlier]).fails(2, "not a node");
    assert_eq!(std::fs::read_to_string(earlier).unwrap(), "earlier");
}
