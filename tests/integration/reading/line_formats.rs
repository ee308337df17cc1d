//! OR-Library files, and the rarer forms of STP.

use std::io::Write;

use super::check;
use crate::common::*;

const BODY: &str = "SECTION Graph\nNodes 3\nE 1 2 4\nE 2 3 5\nEND\nSECTION Terminals\nTP 1 20\nTP 3 6\nEND\n";

#[test]
fn or_library_files_are_read() {
    check(&[
        (" 4 3\n 1 2 5\n 2 3 4\n 3 4 6\n 3\n 1 3\n 4\n", "", "", "1-2:5 2-3:4 3-4:6 | 1! 3! 4! ~ quiet"),
        ("3 2\n1 2 5\n2 3 4\n2\n1\n", "", "", "error: cut off"),
        ("3 3\n1 2 5\n2 3 4\n", "", "", "error: cut off"),
        ("3 2\n1 2 5\n2 4 4\n1\n1\n", "", "", "error: edges:3: unknown node 4"),
        ("3 2\n1 2 5\n2 3 4\n1\n1 2\n", "", "", "error: more terminals"),
    ]);
}

#[test]
fn stp_needs_no_magic_number_and_gzip_may_be_padded() {
    let text = format!("STP File, STP Format Version 1.0\n{BODY}EOF\n");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    let packed = packed.finish().unwrap();
    check(&[
        (text.into_bytes(), "", "", "1-2:4 2-3:5 | 1:20 3:6"),
        ([&packed[..], &[0; 500]].concat(), "", "", "1-2:4 2-3:5 | 1:20 3:6"),
        ([&packed[..], b"more"].concat(), "", "", "error: other data follows"),
        (packed[..packed.len() - 6].to_vec(), "", "", "error: cannot unpack gzip"),
    ]);
}

#[test]
fn the_fixed_cost_of_a_presolver_is_paid() {
    let scratch = Scratch::new();
    let instance = scratch.write("reduced.stp", format!("{BODY}SECTION Presolve\nFIXED 100\nORGNODES 9\nEND\nEOF\n"));
    let [saved, copy] = ["answer.json", "copy.stp"].map(|name| scratch.path(name));
    assert_optimum(&solve(&instance, &format!("--output {saved}")), 106.0);
    run(&["verify", &instance, &saved]).succeeds();
    assert_optimum(&run_on("sweep", &instance, "--beta 1 --gamma-nodes 1 --json").json()["results"][0], 109.0);
    run(&["convert", &instance, "-o", &copy]).succeeds();
    assert_optimum(&solve(&copy, "--method mip-flow"), 106.0);
    for (subcommand, flags) in [
        ("solve", "--budget 5".to_owned()),
        ("solve", "--periods 2".to_owned()),
        ("convert", format!("-o {}", scratch.path("edges.csv"))),
        ("export", format!("-o {}", scratch.path("model.lp"))),
    ] {
        run_on(subcommand, &instance, &flags).fails(2, "Presolve");
    }
}
