//! The time limit, Ctrl-C and a cap on memory hold while reading.
#![cfg(unix)]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::common::*;

fn assert_unread(answer: &Value, status: &str) {
    assert_eq!((&answer["status"], &answer["objective"]), (&status.into(), &Value::Null), "{answer}");
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let scratch = Scratch::new();
    let (pipe, results) = (scratch.path("pipe"), scratch.path("results.jsonl"));
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    assert_unread(&solve(&pipe, "--time-limit 0"), "time-limit");
    assert_unread(
        &run_on("sweep", &pipe, "--gamma-edges 0,1 --time-limit 0 --json").json()["results"][1],
        "time-limit",
    );
    assert!(run_on("compare", &pipe, "--time-limit 0 --csv").succeeds().stdout.contains("time-limit"));
    run_on("batch", &pipe, &format!("--time-limit 0 --output {results}")).succeeds();
    assert_unread(&serde_json::from_str(&std::fs::read_to_string(&results).unwrap()).unwrap(), "time-limit");
    run(&["report", &results]).succeeds();
}

#[test]
fn an_interrupt_ends_the_reading() {
    let mut child = command(&["solve", "-", "--json"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so the reading has begun when it returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all("a,b,1\n".repeat(400_000).as_bytes()).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_unread(&Run::from(child.wait_with_output().unwrap()).json(), "interrupted");
}

#[test]
#[cfg(target_os = "linux")]
fn what_cannot_fit_in_memory_is_refused() {
    let scratch = Scratch::new();
    let files = [
        "a,b,1\n".repeat(9_000_000),
        "SECTION Graph\nNodes 20000000\nEND\nEOF\n".to_owned(),
        "SECTION Graph\nNodes 8000000\nEND\nSECTION Labels\nL 8000000 \"z\"\nEND\nEOF\n".to_owned(),
        "20000000 1\n1 2 1\n1\n1\n".to_owned(),
    ];
    for content in files {
        let (binary, file) = (env!("CARGO_BIN_EXE_hedgerow"), scratch.write("large", content));
        let output =
            Command::new("sh").args(["-c", "ulimit -v 300000; exec \"$0\" info \"$1\"", binary, &file]).output();
        Run::from(output.unwrap()).fails(2, "not enough memory");
    }
}
