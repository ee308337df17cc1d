//! A folder with `edges.csv` and `nodes.csv` is one instance.

use serde_json::Value;

use crate::common::*;

fn village(scratch: &Scratch, name: &str, prize: u32) -> String {
    std::fs::create_dir_all(scratch.path(name)).unwrap();
    scratch.write(&format!("{name}/edges.csv"), "source,target,cost\na,b,4\n");
    scratch.write(&format!("{name}/nodes.csv"), format!("node,prize\na,9\nb,{prize}\n"));
    scratch.path(name)
}

#[test]
fn every_subcommand_takes_a_folder_and_spares_its_tables() {
    let scratch = Scratch::new();
    let (folder, saved) = (village(&scratch, "village", 3), scratch.path("answer.json"));
    assert_optimum(&solve(&folder, &format!("--output {saved}")), 3.0);
    run(&["verify", &folder, &saved]).succeeds();
    assert_eq!(hedgerow::read_instance(&folder).unwrap().network.edge_count(), 1);
    assert_optimum(&solve(&folder, &format!("--prizes {}", scratch.write("other.csv", "a,9\nb,2\n"))), 2.0);
    for subcommand in ["solve", "sweep", "convert", "compare", "batch"] {
        for table in ["edges", "nodes"] {
            run_on(subcommand, &folder, &format!("--output {folder}/{table}.csv")).fails(2, "will not be overwritten");
        }
    }
    run(&["info", &scratch.path("")]).fails(2, "only if it holds edges.csv and nodes.csv");
}

#[test]
fn a_batch_runs_the_folder_its_other_instances_and_its_subfolders() {
    let scratch = Scratch::new();
    let (folder, results) = (village(&scratch, "study", 3), scratch.path("results.jsonl"));
    village(&scratch, "study/north", 2);
    scratch.write("study/line.txt", "2 1\n1 2 7\n2\n1 2\n");
    scratch.write("study/graph.json", r#"{"nodes": [{"id": 1, "prize": 8}], "edges": []}"#);
    solve(&folder, &format!("--output {folder}/answer.json --output {folder}/tree.graphml"));
    let batch = || run_on("batch", &folder, &format!("--threads 1 --output {results}")).succeeds().stdout;
    assert!(batch().starts_with("4 runs: 4 solved"));
    let objective = |line: &str| serde_json::from_str::<Value>(line).unwrap()["objective"].as_f64().unwrap();
    assert_eq!(
        std::fs::read_to_string(&results).unwrap().lines().map(objective).collect::<Vec<_>>(),
        [3.0, 8.0, 7.0, 2.0]
    );
    village(&scratch, "study/north", 1);
    assert!(batch().starts_with("4 runs: 1 solved, 3 done before"));
}

#[test]
fn a_batch_with_a_prize_table_keeps_the_keys_of_the_edge_table() {
    let scratch = Scratch::new();
    let folder = village(&scratch, "village", 3);
    let flags = format!("--prizes {folder}/nodes.csv --output {}", scratch.path("results.jsonl"));
    run_on("batch", &format!("{folder}/edges.csv"), &flags).succeeds();
    assert!(run_on("batch", &folder, &flags).succeeds().stdout.starts_with("1 run: 0 solved, 1 done before"));
}
