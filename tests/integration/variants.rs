//! Budget, quota, net worth and node weights from the command line.

use crate::common::*;
use serde_json::json;

/// A star around the root 1. With Gamma 1, 1 all of it costs 3 + 4 + 5 + 2.
fn star(scratch: &Scratch) -> String {
    scratch.stp(5, "E 1 2 3 4, E 1 3 4 6, E 1 4 5 5", "Root 1, TP 2 10 11, TP 3 20 24, TP 4 30 30, TP 5 40 42")
}

const GAMMA: &str = "--gamma-edges 1 --gamma-nodes 1";

#[test]
fn a_tree_exactly_on_its_limit_is_feasible() {
    let scratch = Scratch::new();
    for (limit, optimum) in
        [("--budget 11", 52.0), ("--budget 10.999999", 64.0), ("--quota 52", 11.0), ("--quota 51.999999", 14.0)]
    {
        assert_optimum(&solve(&star(&scratch), &format!("{GAMMA} {limit}")), optimum);
    }
    assert_optimum(&solve(&scratch.stp(3, "E 1 2 0.1, E 2 3 0.2", "TP 1 1, TP 3 1"), "--budget 0.3"), 0.0);
}

#[test]
fn shares_are_reported_as_values() {
    let scratch = Scratch::new();
    let answer = solve(&star(&scratch), &format!("{GAMMA} --budget 50%"));
    assert_eq!((&answer["limit"], &answer["nodes"]), (&json!(7.0), &json!(["1", "4"])));
    assert_eq!(solve(&star(&scratch), &format!("{GAMMA} --quota 75%"))["limit"], 75.0);
    assert_optimum(&solve(TOWN, &format!("{GAMMA} --budget 100%")), 0.0);
}

#[test]
fn an_impossible_limit_names_the_nearest_feasible_one() {
    let scratch = Scratch::new();
    for (flags, reason) in
        [("--quota 41", "least feasible quota is 42"), ("--root 3 --root 4 --budget 10", "least feasible budget is 11")]
    {
        let answer = solve(&star(&scratch), &format!("{GAMMA} {flags}"));
        assert_eq!(answer["status"], "infeasible");
        assert!(answer["reason"].as_str().unwrap().ends_with(reason), "{answer}");
    }
}

#[test]
fn net_worth_and_gw_can_prefer_different_trees() {
    let scratch = Scratch::new();
    // One prize may go wrong. Losing either is dear for gw; net worth can count on one of the two.
    let instance = scratch.stp(3, "E 1 2 3, E 1 3 6", "Root 1, TP 2 0 4, TP 3 0 10");
    let (gw, net_worth) =
        (solve(&instance, "--gamma-nodes 1"), solve(&instance, "--gamma-nodes 1 --objective net-worth"));
    assert_optimum(&gw, 9.0);
    assert_optimum(&net_worth, 0.0);
    assert_eq!((&gw["nodes"], &net_worth["nodes"]), (&json!(["1", "2", "3"]), &json!(["1"])));
}

#[test]
fn node_weights_are_maximised_and_can_be_robust() {
    let scratch = Scratch::new();
    let instance = scratch.stp(4, "E 1 2, E 2 3, E 3 4", "T 1 5 6, T 2 -4 -1, T 3 1 4, T 4 -20");
    for (flags, optimum) in [("", 9.0), ("--gamma-nodes 1", 6.0), ("--gamma-nodes 2", 5.0), ("--root 4", -11.0)] {
        assert_optimum(&solve(&instance, flags), optimum);
    }
    assert_optimum(&solve(&scratch.stp(2, "E 1 2", "T 1 -3, T 2 -2"), ""), -2.0);
    assert_optimum(&solve(&scratch.stp(2, "E 1 2", "T 1 -4, T 2 8"), "--beta 0.5 --root 1"), 10.0);
}

#[test]
fn verify_understands_every_variant() {
    let scratch = Scratch::new();
    let (star, saved) = (star(&scratch), scratch.path("answer.json"));
    let cases = [
        (TOWN, "--budget 40%"),
        (TOWN, "--quota 30%"),
        (TOWN, "--objective net-worth"),
        ("data/module.stp", "--beta 0.3"),
        (&star, "--quota 1"),
    ];
    for (instance, flags) in cases {
        solve(instance, &format!("{GAMMA} {flags} --output {saved}"));
        run(&["verify", instance, &saved]).succeeds();
    }
}

#[test]
fn contradictory_flags_are_refused() {
    run_on("solve", TOWN, "--budget 5 --quota 5").fails(2, "each minimises what the other limits");
    run_on("solve", TOWN, "--budget 5 --objective net-worth").fails(2, "whose objective is the lost prize");
    run_on("solve", TOWN, "--budget -5%").fails(2, "at least 0");
    run_on("solve", "data/module.stp", "--quota 5").fails(2, "node weights");
    run_on("solve", TOWN, "--method mip-mixed").fails(2, "needs a budget or a quota");
    run_on("solve", &Scratch::new().hard_instance(), "--method dp").fails(2, "treewidth at most 15");
}

#[test]
fn the_dp_takes_any_small_treewidth() {
    let flags = "--gamma-edges 3 --gamma-nodes 2";
    let (by_tables, facts) = (solve(TOWN, &format!("{flags} --method dp")), run_on("info", TOWN, "--json").json());
    assert_eq!(by_tables["method"], "treewidth-dp");
    assert_optimum(&by_tables, solve(TOWN, &format!("{flags} --method mip-compact"))["objective"].as_f64().unwrap());
    assert!((3..=6).contains(&facts["width"].as_u64().unwrap()), "{facts}");
    assert!(run_on("info", &Scratch::new().hard_instance(), "").succeeds().stdout.contains("none found up to 40"));
}

#[test]
fn the_dynamic_programs_take_a_limit() {
    let scratch = Scratch::new();
    for (class, method) in [("tree", "tree-dp"), ("series-parallel", "two-tree-dp")] {
        let instance = scratch.write("thin.stp", run(&["generate", class, "--nodes", "200"]).succeeds().stdout);
        for limit in ["--budget 30%", "--quota 30% --gamma-edges 3 --gamma-nodes 2"] {
            let [by_dp, by_mip] =
                ["dp", "mip-compact"].map(|method| solve(&instance, &format!("{limit} --method {method}")));
            assert_eq!((&by_dp["method"], &by_dp["status"]), (&method.into(), &"optimal".into()));
            assert!((by_dp["objective"].as_f64().unwrap() - by_mip["objective"].as_f64().unwrap()).abs() < 1e-6);
        }
    }
}
