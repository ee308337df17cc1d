//! Real batches: killed, resumed, sharded and reported.

use std::collections::BTreeMap;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::common::*;
use serde_json::Value;

const LISTS: &str = "--gamma-edges 0,2,5 --gamma-nodes 0..2";

/// A folder of three instances.
fn study(scratch: &Scratch) -> String {
    std::fs::create_dir(scratch.path("study")).unwrap();
    for seed in 1..=3 {
        run_on(
            "generate",
            "grid",
            &format!("--nodes 49 --seed {seed} -o {}", scratch.path(&format!("study/G{seed}.stp"))),
        )
        .succeeds();
    }
    scratch.path("study")
}

fn lines(path: &str) -> Vec<Value> {
    std::fs::read_to_string(path).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The answers by run, which must be distinct.
fn answers(paths: &[String]) -> BTreeMap<String, [Value; 2]> {
    let all: Vec<_> = paths.iter().flat_map(|path| lines(path)).collect();
    let answers: BTreeMap<_, _> = all
        .iter()
        .map(|line| (line["batch"]["key"].to_string(), [line["objective"].clone(), line["edges"].clone()]))
        .collect();
    assert_eq!(answers.len(), all.len(), "a run was repeated");
    answers
}

fn start_and_await_a_result(arguments: &[&str], results: &str) -> Child {
    let child = command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !std::fs::read(results).is_ok_and(|bytes| bytes.contains(&b'\n')) {
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn a_killed_batch_resumes_and_holds_its_file_until_then() {
    let scratch = Scratch::new();
    let (hard, results) = (scratch.hard_instance(), scratch.path("results.jsonl"));
    let arguments = [
        "batch",
        "data/grid.stp",
        &hard,
        "--alpha",
        "0.1",
        "--gamma-edges",
        "0..3",
        "--time-limit",
        "0.5",
        "--threads",
        "1",
        "-o",
        &results,
    ];
    let mut child = start_and_await_a_result(&arguments, &results);
    run(&arguments).fails(2, "in use by another batch");
    child.kill().unwrap();
    child.wait().unwrap();
    let before = std::fs::read_to_string(&results).unwrap();
    assert!(before.lines().count() < 8, "the batch ended before it was killed");
    std::fs::write(&results, format!("{before}{}", &before[..50])).unwrap();

    run(&arguments).succeeds();
    assert!(std::fs::read_to_string(&results).unwrap().starts_with(&before));
    assert_eq!(answers(std::slice::from_ref(&results)).len(), 8);
    assert!(run(&arguments).succeeds().stdout.contains("0 solved, 8 done before"));
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_whole_lines_and_resumes() {
    let scratch = Scratch::new();
    let (folder, results) = (study(&scratch), scratch.path("results.jsonl"));
    let line = format!(
        "trap '' XFSZ; ulimit -f 20; exec {} batch {folder} {LISTS} -o {results}",
        env!("CARGO_BIN_EXE_hedgerow")
    );
    Run::from(std::process::Command::new("sh").args(["-c", &line]).output().unwrap()).fails(1, "again to resume");
    assert!((1..27).contains(&lines(&results).len()));
    run_on("batch", &folder, &format!("{LISTS} -o {results}")).succeeds();
    assert_eq!(answers(&[results]).len(), 27);
}

#[test]
fn shards_merge_to_the_unsharded_result() {
    let scratch = Scratch::new();
    let folder = study(&scratch);
    let paths = ["whole", "1", "2", "3", "4"].map(|name| scratch.path(&format!("{name}.jsonl")));
    run_on("batch", &folder, &format!("{LISTS} -o {}", paths[0])).succeeds();
    for (shard, path) in paths.iter().enumerate().skip(1) {
        run_on("batch", &folder, &format!("{LISTS} --shard {shard}/4 --threads {shard} -o {path}")).succeeds();
    }
    assert_eq!(answers(&paths[1..]), answers(&paths[..1]));
    let report = |files: &[String]| run_on("report", &files[0], &format!("{} --csv", files[1..].join(" "))).succeeds();
    let prices = |run: Run| {
        run.stdout.lines().map(|line| line.split(',').take(8).collect::<Vec<_>>().join(",")).collect::<Vec<_>>()
    };
    assert_eq!(prices(report(&paths[1..])), prices(report(&paths[..1])));
    let notes = report(&paths[1..4]).stderr;
    assert!(
        notes.contains("6 runs missing") && notes.contains("study/G1.stp --gamma-edges 2 --gamma-nodes 0"),
        "{notes}"
    );
}

#[test]
fn the_report_prices_robustness() {
    let scratch = Scratch::new();
    let [results, page] = ["results.jsonl", "report.html"].map(|name| scratch.path(name));
    let instances = [("A1.stp", 11), ("A2.stp", 13)].map(|(name, high)| {
        scratch.write(name, std::fs::read(scratch.stp(2, &format!("E 1 2 10 {high}"), "T 1, T 2")).unwrap())
    });
    run_on("batch", &instances[0], &format!("{} --gamma-edges 0,1 -o {results}", instances[1])).succeeds();
    assert!(run(&["report", &results, "--csv", "-o", &page]).succeeds().stdout.contains("\nA,1,0,2,2,10,20,30,"));
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("<svg") && page.contains("<td>20.00</td>") && !page.contains("src="));
}

#[test]
fn changes_are_solved_again_and_bad_files_are_recorded_once() {
    let scratch = Scratch::new();
    let (folder, results) = (study(&scratch), scratch.path("results.jsonl"));
    let batch = |flags: &str| run_on("batch", &folder, &format!("{flags} -o {results}"));
    batch("").succeeds();
    assert!(batch("--prize-scale 2").succeeds().stdout.contains("3 solved, 0 done before"));
    std::fs::copy(TOWN, scratch.path("study/G1.stp")).unwrap();
    scratch.write("study/G0.stp", "SECTION Graph\nNodes x\n");
    for expected in ["1 solved, 2 done before, 1 failed", "0 solved, 3 done before, 1 failed"] {
        let outcome = batch("");
        assert!(outcome.stdout.contains(expected), "{}", outcome.stdout);
        outcome.fails(2, "G0.stp:2:");
    }
    assert_eq!(lines(&results).iter().filter(|line| line["status"] == "error").count(), 1);
}

#[test]
fn a_file_that_is_not_ours_is_left_alone() {
    let scratch = Scratch::new();
    for content in ["my notes", "my notes\n", "{\"format_version\":1}"] {
        let notes = scratch.write("notes.jsonl", content);
        run(&["batch", TOWN, "-o", &notes]).fails(2, "notes.jsonl:1: not a line of batch results");
        assert_eq!(std::fs::read_to_string(notes).unwrap(), content);
    }
}

#[test]
fn a_mistyped_path_is_refused_before_anything_is_written() {
    let scratch = Scratch::new();
    let results = scratch.path("results.jsonl");
    for (subcommand, output) in [("batch", results), ("compare", scratch.path("runs.csv"))] {
        run(&[subcommand, TOWN, "data/twon.stp", "-o", &output]).fails(2, "data/twon.stp");
        run(&[subcommand, "data/town-edges.csv", "--prizes", "nodse.csv", "-o", &output]).fails(2, "nodse.csv");
    }
    assert_eq!(std::fs::read_dir(scratch.folder()).unwrap().count(), 0);
}
