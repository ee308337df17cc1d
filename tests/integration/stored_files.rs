//! Files that format version 1 wrote. They stay as they are, and every later version must read them.

use crate::common::*;

const NETWORK: &str = "tests/format_1/network.stp";

#[test]
fn saved_answers_still_verify() {
    for (instance, answer) in [(NETWORK, "robust"), (NETWORK, "periods"), ("tests/format_1/scenarios.stp", "scenarios")]
    {
        run(&["verify", instance, &format!("tests/format_1/{answer}.json")]).succeeds();
    }
}

#[test]
fn saved_batches_still_resume_and_report() {
    let scratch = Scratch::new();
    let results = scratch.write("results.jsonl", std::fs::read("tests/format_1/results.jsonl").unwrap());
    assert!(
        run_on("batch", NETWORK, &format!("--gamma-edges 0,1 -o {results}"))
            .succeeds()
            .stdout
            .contains("0 solved, 2 done before")
    );
    // The optimum rises from 16 to 20.
    assert!(
        run(&["report", "tests/format_1/results.jsonl", "--csv"])
            .succeeds()
            .stdout
            .contains("network,1,0,1,1,25,25,25,")
    );
}
