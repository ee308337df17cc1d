//! Regret trees and two-level networks, from their tables to the checker.

use serde_json::{Value, json};

use crate::common::{Scratch, assert_optimum, run, run_on, solve};

const EXAMPLES: [(&str, &str); 2] = [("regret", "data/pipeline"), ("two-level", "data/campus")];

fn folder_with(scratch: &Scratch, tables: &[(&str, &str)]) -> String {
    tables.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    scratch.path("")
}

#[test]
fn the_examples_are_solved_saved_drawn_and_verified() {
    for ((model, folder), optimum) in EXAMPLES.into_iter().zip([41.0, 65.0]) {
        let scratch = Scratch::new();
        let [answer, table, picture, page] = ["a.json", "a.csv", "a.svg", "a.html"].map(|name| scratch.path(name));
        let flags = format!("--model {model} -o {answer} -o {table} --plot {picture} --plot {page}");
        assert_optimum(&solve(folder, &flags), optimum);
        assert!(run(&["verify", folder, &answer]).succeeds().stdout.starts_with("valid"));
        let legend = if model == "regret" { "rival only" } else { "upgraded now" };
        assert!(std::fs::read_to_string(picture).unwrap().contains(legend));
        assert!(run_on("info", folder, &format!("--model {model}")).succeeds().stdout.contains("nodes.csv"));
    }
}

#[test]
fn the_checkers_refuse_false_answers() {
    let refuses = |example: usize, change: &dyn Fn(&mut Value), message: &str| {
        let ((model, folder), scratch) = (EXAMPLES[example], Scratch::new());
        let mut answer = solve(folder, &format!("--model {model}"));
        change(&mut answer);
        run(&["verify", folder, &scratch.write("a.json", answer.to_string())]).fails(1, message);
    };
    let own_rival = |answer: &mut Value| {
        for key in ["nodes", "edges", "edge_numbers"] {
            answer[format!("rival_{key}")] = answer[key].clone();
        }
        answer["rival_value"] = answer["tree_value"].clone();
        ["objective", "bound", "regret_at_least", "regret_at_most"].into_iter().for_each(|key| answer[key] = json!(0));
    };
    refuses(0, &own_rival, "a better rival");
    refuses(0, &|answer| answer["objective"] = json!(1), "objective is given as 1");
    refuses(0, &|answer| answer["high_cost_edge_numbers"] = json!([]), "not the tree's worst scenario");
    refuses(0, &|answer| answer["rival_nodes"] = json!(["well"]), "the rival: the edges are no tree");
    let nothing_early =
        |answer: &mut Value| (answer["early_edges"], answer["early_edge_numbers"]) = (json!([]), json!([]));
    refuses(1, &nothing_early, "scenario 1");
    refuses(1, &|answer| answer["saving_over_all_late"] = json!(1000), "saving_over_all_late is given as 1000");
    refuses(1, &|answer| answer["scenarios"] = json!([]), "the plan has 0 scenarios");
}

#[test]
fn a_stopped_regret_run_has_a_range_and_no_objective() {
    let (scratch, answer) = (Scratch::new(), solve("data/pipeline", "--model regret --time-limit 0"));
    assert_eq!((&answer["status"], &answer["objective"]), (&json!("time-limit"), &Value::Null));
    assert!(answer["regret_at_least"].as_f64() < answer["regret_at_most"].as_f64());
    let verdict = run(&["verify", "data/pipeline", &scratch.write("a.json", answer.to_string())]).succeeds();
    assert!(verdict.stdout.contains("at least"));
}

#[test]
fn edges_alone_ask_for_a_spanning_tree() {
    let scratch = Scratch::new();
    let folder =
        folder_with(&scratch, &[("edges.csv", "source,target,cost_low,cost_high\na,b,0,9\nb,c,1,2\na,c,4,5\n")]);
    let done = run_on("solve", &folder, "--model regret --json");
    assert_eq!(done.stderr, "");
    assert_optimum(&done.json(), 5.0);
    assert!(run_on("solve", &folder, "--model regret --root a").succeeds().stderr.contains("that node alone"));
}

#[test]
fn bad_two_level_tables_are_refused_by_line() {
    let (edges, nodes) = ("source,target,secondary,primary,late_1\n", "node,root,primary_1\n");
    for (edge_rows, node_rows, message) in [
        ("a,b,2,1,5", "a,1,0\nb,0,1", "edges.csv:2: the primary cost 1 is below the secondary cost 2"),
        ("a,b,0.1,0.4,0.3\na,b,1,4,2", "a,1,0\nb,0,1", "edges.csv:3: late_1 is 2, which is below"),
        ("a,b,1,2,3", "a,1,0\nb,1,1", "nodes.csv:3: a is the root already"),
        ("a,b,1,2,3", "a,0,0\nb,0,1", "nodes.csv:1: no node is the root"),
    ] {
        let (scratch, edges, nodes) = (Scratch::new(), edges.to_owned() + edge_rows, nodes.to_owned() + node_rows);
        let folder = folder_with(&scratch, &[("edges.csv", &edges), ("nodes.csv", &nodes)]);
        run_on("solve", &folder, "--model two-level").fails(2, message);
    }
}

#[test]
fn generated_folders_make_a_batch_that_notices_a_changed_table() {
    for (model, _) in EXAMPLES {
        let scratch = Scratch::new();
        let (all, results) = (scratch.path("all"), scratch.path("results.jsonl"));
        let generate = |seed: u32| run_on("generate", model, &format!("--nodes 7 --seed {seed} -o {all}/{seed}"));
        (0..2).for_each(|seed| _ = generate(seed).succeeds());
        generate(0).fails(2, "the folder is not empty");
        let (first, flags) = (format!("{all}/0"), format!("--model {model}"));
        let compact = solve(&first, &format!("{flags} --method mip-flow"));
        assert_optimum(&solve(&first, &flags), compact["objective"].as_f64().unwrap());
        run_on("solve", &first, &format!("{flags} -o {first}/nodes.csv")).fails(2, "will not be overwritten");

        let batch = || run_on("batch", &all, &format!("{flags} -o {results}")).succeeds().stdout;
        assert!(batch().contains("2 solved, 0 done before"));
        let nodes = std::fs::read_to_string(format!("{first}/nodes.csv")).unwrap();
        scratch.write("all/0/nodes.csv", nodes + "\n");
        assert!(batch().contains("1 solved, 1 done before"));
        run(&["report", &results]).succeeds();
    }
}
