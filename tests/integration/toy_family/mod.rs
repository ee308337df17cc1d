//! A family that the crate has never heard of gets every subcommand and format from one line of a list.

mod family;

use std::process::Command;

use hedgerow::catalog::{Entry, FAMILIES};
use serde_json::{Value, json};

use crate::common::*;

const WITH_TOY: &[Entry] = &[FAMILIES[0], Entry::new::<family::Shortest>(family::check)];
const ARGUMENTS: &str = "HEDGEROW_TOY_ARGUMENTS";
const START: &str = "the command starts here\n";

/// The command ends its process, so it runs in a copy of this program. It starts in the scratch folder.
fn toy(scratch: &Scratch, line: &str) -> Run {
    let mut copy = Command::new(std::env::current_exe().unwrap());
    copy.args(["--exact", "toy_family::a_new_family_needs_one_line", "--nocapture"]).current_dir(scratch.folder());
    let run = Run::from(copy.env(ARGUMENTS, line).output().unwrap());
    Run { stdout: run.stdout.split_once(START).unwrap().1.to_owned(), ..run }
}

#[test]
fn a_new_family_needs_one_line() {
    if let Ok(line) = std::env::var(ARGUMENTS) {
        print!("{START}");
        hedgerow::cli::run_with(WITH_TOY, ["hedgerow"].into_iter().chain(line.split(' ')).map(Into::into).collect());
    }
    let scratch = Scratch::new();
    scratch.write("lengths", "5\n2\n9\n3\n");
    answers(&scratch);
    studies(&scratch);
    refusals(&scratch);
}

fn answers(scratch: &Scratch) {
    let outputs = "-o a.json -o a.csv -o a.graphml -o a.dot --plot a.svg";
    let summary = toy(scratch, &format!("solve lengths --model shortest --count 2 {outputs}")).succeeds().stdout;
    assert!(
        summary.contains("objective          5\nedge count         2\nbound              5 (gap 0%)\n"),
        "{summary}"
    );
    assert!(summary.ends_with("edge   length\n1 - 2       2\n3 - 4       3\n"), "{summary}");

    let saved = |name: &str| std::fs::read_to_string(scratch.path(name)).unwrap();
    let answer: Value = serde_json::from_str(&saved("a.json")).unwrap();
    assert_optimum(&answer, 5.0);
    assert_eq!(answer["edge_numbers"], json!([2, 4]));
    assert_eq!(answer["taken"][1], json!({"edge": ["3", "4"], "length": 3.0}));
    assert_eq!(saved("a.csv"), "source,target,cost\n1,2,2\n3,4,3\n");
    assert!(saved("a.graphml").contains("<edge source=\"n4\" target=\"n5\"><data key=\"edge_cost\">3</data></edge>"));
    assert!(saved("a.dot").contains("n2 -- n3 [cost=\"2\"];"));
    assert!(saved("a.svg").contains("shortest: objective 5, optimal"));

    assert_eq!(toy(scratch, "verify lengths a.json").succeeds().stdout, "valid: edges of the length 5\n");
    scratch.write("b.json", saved("a.json").replace("\"edge_count\":2", "\"edge_count\":1"));
    toy(scratch, "verify lengths b.json").fails(1, "b.json is wrong: the edges are miscounted");
    assert_eq!(toy(scratch, "info lengths --model shortest --count 2 --json").json()["edges"], 4);
}

fn studies(scratch: &Scratch) {
    let batch = |count: &str| toy(scratch, &format!("batch lengths --model shortest --count {count} -o r.jsonl"));
    for (count, expected) in [("2", "1 solved"), ("02", "1 done before"), ("1", "1 solved")] {
        assert!(batch(count).succeeds().stdout.contains(expected), "--count {count}");
    }
    let report = toy(scratch, "report r.jsonl").succeeds().stdout;
    assert!(report.contains("--model shortest --count 2") && report.contains("2 results, 2 proved"), "{report}");
    let comparison = toy(scratch, "compare lengths --model shortest --count 1 --methods auto --json").json();
    assert_eq!(comparison["runs"][0]["objective"], 2.0);
}

fn refusals(scratch: &Scratch) {
    let solve = |flags: &str| toy(scratch, &format!("solve lengths --model shortest {flags}"));
    solve("--count 2 --quota 5").fails(2, "lengths: --quota cannot be combined with --model shortest, which only");
    solve("--count two").fails(2, "invalid value 'two' for '--count <K>'");
    solve("--count 2 -o a.sol").fails(2, "can be saved as .json, .csv, .graphml, .dot only");
    solve(&format!("--count {}", family::FAULTY_COUNT)).fails(1, "internal error");
    scratch.write("bad", "5\nfar\n");
    toy(scratch, "solve bad --model shortest --count 1").fails(2, "bad:2: not a length");
    scratch.stp(2, "E 1 2 1", "T 1");
    toy(scratch, "solve instance.stp --count 1").fails(2, "--count needs --model shortest");

    let help = |flag: &str| toy(scratch, &format!("solve {flag}")).succeeds().stdout;
    assert!(help("--help").contains("How many edges to take") && help("--help").contains("The shortest few edges"));
    assert_eq!(help("-h"), run(&["solve", "-h"]).stdout);
}
