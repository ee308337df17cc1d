//! `evaluate`: plans in every format, plans that are no trees, and their standing against the optimum.

use serde_json::{Value, json};

use crate::common::*;

/// A square with a diagonal, whose first edge is cheap but risky.
fn square(scratch: &Scratch) -> String {
    scratch.stp(
        5,
        "E 1 2 1 9, E 2 3 2, E 3 4 2, E 4 1 3, E 1 3 4, E 4 5 50",
        "TP 1 20, TP 2 20, TP 3 20, TP 4 20, TP 5 6",
    )
}

fn evaluate(scratch: &Scratch, plan: &str, flags: &str) -> Run {
    run_on("evaluate", &square(scratch), &format!("{} {flags} --json", scratch.write("plan", plan)))
}

fn standing(answer: &Value) -> Value {
    json!([answer["status"], answer["objective"], answer["optimum"], answer["excess"]])
}

#[test]
fn a_plan_is_set_against_the_optimum() {
    let (scratch, plan) = (Scratch::new(), "1 2\n2 3\n4 3\n");
    let answer = |flags: &str| evaluate(&scratch, plan, flags).json();
    assert_optimum(&answer(""), 11.0);
    let risky = answer("--gamma-edges 1");
    assert_eq!(standing(&risky), json!(["feasible", 19.0, 13.0, 6.0]));
    assert_eq!(
        (&risky["bound"], &risky["deviating_edges"]),
        (&json!(13.0), &json!([{"edge": ["1", "2"], "deviation": 8.0}]))
    );
    assert_eq!(standing(&answer("--gamma-edges 1 --objective net-worth")), json!(["feasible", 67.0, 73.0, 6.0]));
    assert_eq!(standing(&answer("--gamma-edges 1 --budget 6")), json!(["infeasible", 6.0, 26.0, -20.0]));
    assert_eq!(standing(&answer("--gamma-edges 1 --time-limit 0")), json!(["feasible", 19.0, null, null]));
    assert_eq!(answer("--budget 10%")["limit"], 5.5);
    let saved = scratch.write("risky.json", risky.to_string());
    run(&["verify", &square(&scratch), &saved]).succeeds();
}

#[test]
fn lists_of_edges_are_read_as_people_write_them() {
    let scratch = Scratch::new();
    for plan in [
        "# mine\n1,2\n\n2,3\n",
        "\u{feff}Target;Source\r\n1;2\r\n3;2\r\n",
        "sep=,\nsource,target\n1.0,2.0\n2,3\n",
        "from\tto\tnote\n1\t2\ta, b\n2\t3\t\n",
        "1 - 2\n2 - 3\n3 - 2\n",
        "# 3 - 4 - 5\n1 - 2 - 3\n",
        "1|2|1\n2|3|2\n",
        "[[1, 2], [\"2\", \"3\"]]",
        "{\"nodes\": [{\"id\": 1}], \"links\": [{\"source\": 1, \"target\": 2}, {\"source\": 2, \"target\": 3}]}",
        "graph {\n1 -- 2;\n2 -- 3\n}\n",
    ] {
        assert_eq!(evaluate(&scratch, plan, "").json()["edge_numbers"], json!([1, 2]), "{plan}");
    }
    assert_eq!(evaluate(&scratch, "4\n", "").json()["objective"], 66.0);
    assert_eq!(evaluate(&scratch, "1 2\n5\n", "--trees 2").json()["objective"], 41.0);
}

#[test]
fn values_beside_the_ends_are_used_or_reported() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target,cost\nOld Mill,Inn,3\nOld Mill,Inn,5.5\nInn,Farm,2\n");
    scratch.write("nodes.csv", "node,prize\nOld Mill,20\nFarm,20\n");
    for (plan, objective, warning) in [
        ("Old Mill - Inn - Farm\n", 5.0, "the cheapest is taken"),
        ("Source;Target;Cost (EUR)\nOld Mill;Inn;5,5\n", 25.5, ""),
        ("Old Mill,Inn,3\nInn,Farm,0\n", 5.0, "the third value on line 2"),
        ("source,target,cost,built\nOld Mill,Inn,3,x\nInn,Farm,2,\n", 5.0, "column \"built\" has no effect"),
    ] {
        let run = run_on("evaluate", &scratch.path(""), &format!("{} --json", scratch.write("plan", plan)));
        assert!(run.stderr.contains(warning), "{plan}: {}", run.stderr);
        assert_eq!(run.json()["objective"], objective, "{plan}");
    }
}

#[test]
fn every_saved_answer_is_a_plan() {
    let scratch = Scratch::new();
    let edges = scratch.write(
        "e.csv",
        "source,target,cost,cost_high\n\"=a,b\",\"#x\",1,9\n\"=a,b\",\"#x\",3,4\n\"#x\",c & \\,2,2\nc & \\,far,99,99\n",
    );
    let nodes = scratch.write("n.csv", "node,prize,x,y\n\"=a,b\",20,0,0\n\"#x\",0,1,0\nc & \\,20,2,1\nfar,30,3,3\n");
    let flags = format!("--prizes {nodes} --gamma-edges 1 --trees 2");
    // A table of edges has no tree of one node, and DIMACS cannot tell parallel edges apart.
    let whole = ["json", "xlsx", "geojson", "gpkg", "graphml", "dot"].map(|format| (format, 6.0, ""));
    for (format, objective, warning) in
        whole.into_iter().chain([("csv", 36.0, "only edges"), ("sol", 11.0, "the cheapest is taken")])
    {
        let plan = scratch.path(&format!("plan.{format}"));
        run_on("explain", &edges, &format!("{flags} --output {plan}")).succeeds();
        let run = run_on("evaluate", &edges, &format!("{plan} {flags} --json"));
        assert!(run.stderr.contains(warning), "{format}: {}", run.stderr);
        assert_eq!(run.json()["objective"], objective, "{format}");
    }
}

#[test]
fn a_plan_that_is_no_solution_is_refused_by_name() {
    let scratch = Scratch::new();
    for (plan, flags, message) in [
        ("1 2\n2 3\n1 3\n", "", "the cycle 1 - 2 - 3 - 1"),
        ("1 2\n2 3\n4 5\n", "", "the loose piece 4, 5 is not connected to 1"),
        ("1 2\n4 5\n", "--source 1", "the loose piece 4, 5 is connected to no source"),
        ("1 2\n", "--source 1 --source 2", "joins the sources 1, 2"),
        ("1 2\n", "--root 4", "misses the required node 4"),
        ("1 2\n", "--size 3", "it has 2 nodes"),
        ("1 2\n", "--forbid-edge 1 2", "edge 1 - 2"),
        ("2 1\n", "--directed", "plan:1: the arc between \"2\" and \"1\" runs the other way"),
        ("1 2\n\n2 4\n", "", "plan:3: the instance has no edge between \"2\" and \"4\""),
        ("source,target\n# note\n1,2\n#REF!,3\n", "", "plan:4: \"#REF!\" is not a node"),
        ("{\"edges\": [[1, 2]", "", "plan:1: not valid JSON"),
        ("1,2,3,4\n", "", "plan:1: \"3\" is a third node"),
        ("graph {\n1 -- 2 [cost=1]; 2 -- 3\n}\n", "", "plan:2: expected one node or one edge"),
        ("", "", "the file is empty"),
        ("1 2\n", "--periods 2", "multi-period"),
    ] {
        evaluate(&scratch, plan, flags).fails(2, message);
    }
    let plan = scratch.write("plan.csv", "1,2\n");
    run(&["evaluate", &square(&scratch), &plan, "--output", &plan]).fails(2, "will not be overwritten");
}
