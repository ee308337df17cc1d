//! Arcs, forests, sizes, node costs and fixed items, through the subcommands. The optima are worked out by hand.

use serde_json::{Value, json};

use crate::common::{Scratch, TOWN, assert_optimum, run_on, solve};

/// The path a - b - c - d - e, as a folder.
fn path(scratch: &Scratch) -> String {
    scratch.write("edges.csv", "source,target,cost,cost_high\na,b,2,3\nb,c,20,24\nc,d,3,5\nd,e,4,4\n");
    scratch.write("nodes.csv", "node,prize,prize_high\na,10,12\nb,9,9\nc,8,8\nd,0,0\ne,30,31\n");
    scratch.folder().display().to_string()
}

const CASES: [(&str, f64); 14] = [
    ("--trees 2", 9.0),
    ("--trees 2 --gamma-edges 1", 11.0),
    ("--tree-cost 6", 20.0),
    ("--tree-cost 100", 57.0),
    ("--source a --source e", 9.0),
    ("--source a --source b --tree-cost 5", 37.0),
    ("--directed --root e", 27.0),
    ("--directed --root b --root e", 37.0),
    ("--size 2", 31.0),
    ("--max-size 2", 27.0),
    ("--hub-penalty 1", 28.0),
    ("--forbid-node e --forbid-edge c b", 40.0),
    ("--require-edge c b --gamma-edges 1", 33.0),
    ("--objective prize --budget 7", 39.0),
];

#[test]
fn each_shape_is_solved_verified_and_converted() {
    let (scratch, other) = (Scratch::new(), Scratch::new());
    let (instance, saved) = (path(&scratch), other.path("answer.json"));
    for (flags, optimum) in CASES {
        assert_optimum(&solve(&instance, &format!("{flags} --method mip-compact")), optimum);
        assert_optimum(&solve(&instance, &format!("{flags} --output {saved}")), optimum);
        run_on("verify", &instance, &saved).succeeds();
        if !["--tree", "size", "--objective", "--gamma"].iter().any(|of_problem| flags.contains(of_problem)) {
            let (stp, tables) = (other.path("own.stp"), Scratch::new());
            run_on("convert", &instance, &format!("{flags} --output {stp}")).succeeds();
            assert_optimum(&solve(&stp, ""), optimum);
            let outputs = format!("--output {} --prizes-output {}", tables.path("edges.csv"), tables.path("nodes.csv"));
            run_on("convert", &stp, &outputs).succeeds();
            assert_optimum(&solve(&tables.folder().display().to_string(), ""), optimum);
        }
    }
}

#[test]
fn exported_shapes_have_the_same_optimum() {
    let (scratch, other) = (Scratch::new(), Scratch::new());
    let instance = path(&scratch);
    for (flags, optimum) in CASES {
        crate::exports::assert_exported_optimum(&other, &instance, flags, optimum);
    }
}

#[test]
fn a_forest_says_which_tree_each_node_is_in() {
    let scratch = Scratch::new();
    let answer = solve(&path(&scratch), "--source a --source e");
    assert_eq!(answer["nodes"], json!(["a", "b", "c", "d", "e"]));
    assert_eq!((&answer["tree_count"], &answer["node_trees"]), (&json!(2), &json!([1, 1, 2, 2, 2])));
    assert_eq!(answer["edge_numbers"], json!([1, 3, 4]));
}

#[test]
fn verify_refuses_an_answer_of_another_shape() {
    let (scratch, other) = (Scratch::new(), Scratch::new());
    let instance = path(&scratch);
    let forest = solve(&instance, "--trees 2");
    let changes: [(&str, Value, &str); 9] = [
        ("max_trees", json!(1), "3 edges do not connect 5 nodes"),
        ("size", json!(4), "has 5 nodes, but the size is 4"),
        ("cost_per_tree", json!(1), "nominal_cost is given as 9"),
        ("node_trees", json!([1, 1, 1, 2, 2]), "node_trees does not match"),
        ("sources", json!(["a"]), "has no source"),
        ("sources", json!(["a", "c", "e"]), "the sources c and e are in one tree"),
        ("forbidden_nodes", json!(["d"]), "node d is forbidden"),
        ("forbidden_edges", json!([["b", "a"]]), "edge a - b is forbidden"),
        ("required_edges", json!([["b", "c"]]), "the required edge b - c is missing"),
    ];
    for (key, value, message) in changes {
        let mut answer = forest.clone();
        answer[key] = value;
        run_on("verify", &instance, &other.write("answer.json", answer.to_string())).fails(1, message);
    }
    let saved = other.write("answer.json", forest.to_string());
    run_on("verify", &instance, &format!("{saved} --directed")).succeeds();
    run_on("verify", &instance, &format!("{saved} --directed --root e")).fails(1, "the arcs do not lead from e to c");
}

#[test]
fn what_has_no_solution_says_why() {
    let scratch = Scratch::new();
    let instance = path(&scratch);
    for (flags, reason) in [
        ("--size 6", "only 5 nodes may be used"),
        ("--root a --root e --max-size 4", "no tree with at most 4 nodes that holds all that is required"),
        ("--directed --root e --root a", "the required node a cannot be reached from e"),
        ("--require-edge a b --source a --source b", "required edges join the source b to another source"),
        ("--require-edge b c --budget 19", "the least feasible budget is 20"),
        ("--max-size 1 --quota 5", "the least feasible quota is 27"),
        ("--root a --forbid-node a", "node a is forbidden"),
    ] {
        let answer = solve(&instance, flags);
        assert_eq!(answer["status"], "infeasible", "{flags}");
        assert!(answer["reason"].as_str().unwrap().contains(reason), "{flags}: {}", answer["reason"]);
    }
}

#[test]
fn what_makes_no_sense_is_refused() {
    for (flags, message) in [
        ("--size 2 --max-size 3", "cannot be used with"),
        ("--trees 0", "at least 1"),
        ("--objective prize --quota 5", "cannot be combined with --quota"),
        ("--source nowhere", "the source \"nowhere\" is not a node"),
        ("--trees 2 --periods 2", "--trees cannot be combined with"),
        ("--directed --periods 2", "--directed cannot be combined with"),
        ("--directed --method mip-flow", "mip-compact does"),
        ("--size 3 --method dp", "method dp cannot solve this shape"),
    ] {
        run_on("solve", TOWN, flags).fails(2, message);
    }
}

#[test]
fn sweeps_and_batches_keep_the_shape() {
    let (scratch, other) = (Scratch::new(), Scratch::new());
    let instance = path(&scratch);
    let swept = run_on("sweep", &instance, "--trees 2 --gamma-edges 1 --json").json();
    assert_optimum(&swept["results"][0], 11.0);
    let results = other.path("results.jsonl");
    for flags in ["--trees 2", "--trees 2 --directed", "--size 2"] {
        let run = run_on("batch", &instance, &format!("{flags} --output {results}")).succeeds();
        assert!(run.stdout.contains("1 solved, 0 done before"), "{flags}: {}", run.stdout);
    }
}

#[test]
fn stp_has_arcs_and_node_weights() {
    let scratch = Scratch::new();
    let file = |weights: &str| {
        let graph = "SECTION Graph\nNodes 3\nArcs 2\nEdges 1\nA 1 2 1\nA 3 1 1\nE 2 3 2\nEND\n";
        let terminals = "SECTION Terminals\nRoot 1\nT 3\nTP 2 -4\nEND\n";
        scratch.write("own.stp", format!("{graph}{terminals}SECTION NodeWeights\n{weights}END\nEOF\n"))
    };
    assert_optimum(&solve(&file("NW 10\nNW 20\nNW 30\n"), ""), 67.0);
    assert_optimum(&solve(&file("NW 3 30\n"), ""), 37.0);
    run_on("solve", &file("NW 10\n"), "").fails(2, ":16: there are 1 weights for 3 nodes");
    run_on("solve", &file("NW 10\nNW 2 5\n"), "").fails(2, ":16: some NW lines name their node");
    run_on("solve", &file("NW 1 -5\n"), "").fails(2, ":15: the cost -5 is negative");
}
