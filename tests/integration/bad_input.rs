//! Every refusal names the file, the line and the cause, and exits 2.

use crate::common::*;

#[test]
fn bad_lines_are_named() {
    let cases = [
        ("E 1 2 -1", "", ":3: the cost -1 is negative"),
        ("E 1 2 NaN", "", ":3: the cost must be a finite number"),
        ("E 1 2 1e200", "", ":3: 1e200 is not a finite number between"),
        ("E 1 2 5 4", "", ":3: the low value 5 is above the high value 4"),
        ("E 1 2 1 2 3", "", ":3: unexpected \"3\""),
        ("E 1 3 1", "", ":3: unknown node 3"),
        ("E 0 1 1", "", ":3: unknown node 0"),
        ("Arcs 2, A 1 2 1", "", ":5: the section declares 2 arcs but has 1"),
        ("E 1 2 1, E 1 2", "", ":4: the cost is missing"),
        ("Edges 2, E 1 2 1", "", ":5: the section declares 2 edges but has 1"),
        ("E 1 2 1", "TP 1 2, TP 1 3", ":7: node 1 has a prize already"),
        ("E 1 2 1", "T 1 2", ":6: edges with costs go with"),
        ("E 1 2 1", "Terminals 2, TP 1 2", ":8: the section declares 2 terminals but has 1"),
    ];
    for (edges, terminals, message) in cases {
        run(&["solve", &Scratch::new().stp(2, edges, terminals)]).fails(2, &format!("instance.stp{message}"));
    }
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let (scratch, whole) = (Scratch::new(), std::fs::read(TOWN).unwrap());
    for length in (0..whole.len() - 1).step_by(37) {
        run(&["solve", &scratch.write("cut.stp", &whole[..length])]).fails(2, "cut.stp:");
    }
}

#[test]
fn an_absurd_node_count_is_refused() {
    run(&["solve", &Scratch::new().stp(1_000_000_000_000, "", "")])
        .fails(2, ":2: the number of nodes is 1000000000000, above the limit");
}

#[test]
fn bad_flags_are_refused() {
    run_on("solve", TOWN, "--alpha 0.1").fails(2, "has intervals already");
    run_on("solve", TOWN, "--root 999").fails(2, "the root \"999\" is not a node");
    run_on("solve", TOWN, "--gamma-edges -1").fails(2, "at least 0");
    run_on("solve", TOWN, "--time-limit nan").fails(2, "at least 0");
    run_on("solve", "missing.stp", "").fails(2, "missing.stp: ");
}

#[test]
fn gamma_without_intervals_warns() {
    assert!(
        run_on("solve", "data/grid.stp", "--gamma-edges 2").succeeds().stderr.contains("--gamma-edges has no effect")
    );
    assert_eq!(run_on("solve", "data/grid.stp", "--gamma-edges 2 --alpha 0.1").succeeds().stderr, "");
}
