//! Under a cap on memory, a run gives an answer or a refusal, and never aborts.
#![cfg(target_os = "linux")]

use crate::common::*;

fn solve_within(megabytes: usize, file: &str, flags: &str) -> Run {
    run_within(megabytes, &format!("solve {file} {flags} --json"))
}

/// Runs `hedgerow` with an address space of this many megabytes.
fn run_within(megabytes: usize, arguments: &str) -> Run {
    let line = format!("ulimit -v {megabytes}000; exec {} {arguments}", env!("CARGO_BIN_EXE_hedgerow"));
    std::process::Command::new("sh").args(["-c", &line]).output().unwrap().into()
}

/// A path from the root, whose end every other scenario needs. An edge costs 3 now and 4 late.
fn scenario_file(scratch: &Scratch, nodes: usize, edges: usize, scenarios: usize) -> String {
    let path: String = (1..=edges).map(|node| format!("E {node} {} 3\n", node + 1)).collect();
    let probabilities = format!(" {}", 1.0 / scenarios as f64).repeat(scenarios);
    let (weights, needs) = (format!("SE{}\n", " 4".repeat(scenarios)).repeat(edges), " 1 0".repeat(scenarios / 2));
    let text = format!(
        "SECTION Graph\nNodes {nodes}\nScenarios {scenarios}\nRoot 1\n{path}END\n\
         SECTION StochasticProbabilities\nSP{probabilities}\nEND\nSECTION StochasticWeights\n{weights}END\n\
         SECTION StochasticTerminals\nST {}{needs}\nEND\nEOF\n",
        edges + 1
    );
    scratch.write("scenarios.stp", text)
}

#[test]
fn unused_nodes_cost_nothing_for_each_period() {
    let scratch = Scratch::new();
    let instance = scratch.stp(3_000_000, "E 7 2000000 3, E 2000000 3000000 3", "TP 7 10, TP 3000000 10");
    let answer = solve_within(400, &instance, "--periods 20").json();
    assert_optimum(&answer, 6.0);
    assert_eq!(answer["nodes"], serde_json::json!(["7", "2000000", "3000000"]));
    run_within(200, &format!("verify {instance} {}", scratch.write("plan.json", answer.to_string()))).succeeds();
}

#[test]
fn unused_nodes_cost_nothing_for_each_scenario() {
    let scratch = Scratch::new();
    assert_optimum(&solve_within(400, &scenario_file(&scratch, 20_000, 2, 2000), "").json(), 4.0);
}

#[test]
fn what_cannot_fit_is_refused() {
    let scratch = Scratch::new();
    solve_within(300, &scenario_file(&scratch, 1001, 1000, 4000), "").fails(2, "4000 scenarios on 1001 nodes");
    let path: Vec<_> = (1..30_000).map(|node| format!("E {node} {} 1", node + 1)).collect();
    solve_within(300, &scratch.stp(30_000, &path.join(","), "TP 1 5"), "--periods 1000").fails(2, "GB of memory");
}

#[test]
fn more_threads_than_the_address_space_holds_are_not_started() {
    let flags = "--gamma-edges 3 --gamma-nodes 2";
    let expected = solve(TOWN, flags)["objective"].as_f64().unwrap();
    for threads in [100, 4096] {
        assert_optimum(&solve_within(400, TOWN, &format!("{flags} --threads {threads}")).json(), expected);
    }
}
