//! Exported models, read back and solved by HiGHS.

use std::ffi::CString;

use crate::common::*;
use highs::{ColProblem, HighsModelStatus, Model};

/// The optimum of the exported model in the instance's units, which must be the same in both formats.
pub fn assert_exported_optimum(scratch: &Scratch, instance: &str, flags: &str, expected: f64) {
    assert_optimum(&solve(instance, flags), expected);
    for name in ["model.lp", "model.mps"] {
        let path = scratch.path(name);
        let warnings = run_on("export", instance, &format!("{flags} -o {path}")).succeeds().stderr;
        let text = std::fs::read_to_string(&path).unwrap();
        let scale_in = |text: &str| text.split_once("multiplied by ")?.1.split_once(',')?.0.parse::<f64>().ok();
        assert_eq!(scale_in(&warnings), scale_in(&text));
        let is_empty_row = |line: &str| {
            line.split_once(':')
                .is_some_and(|row| row.1.trim_start().chars().next().is_none_or(|first| "=<>".contains(first)))
        };
        assert!(!text.contains("inf") && !text.lines().any(is_empty_row), "{text}");

        let (mut model, path) = (Model::new(ColProblem::default()), CString::new(path).unwrap());
        // Safety: the model and the path outlive the call.
        assert_ne!(unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) }, highs_sys::STATUS_ERROR);
        let solved = model.solve();
        let optimum = solved.objective_value() / scale_in(&text).unwrap_or(1.0);
        assert_eq!(solved.status(), HighsModelStatus::Optimal);
        assert!((optimum - expected).abs() <= 1e-6 * expected, "{name} {flags}: {optimum}, expected {expected}");
    }
}

#[test]
fn data_of_any_magnitude_keep_their_optimum() {
    let scratch = Scratch::new();
    for unit in ["e-30", "e-10", "e0", "e15", "e20", "e90"] {
        let edges = format!("E 1 2 1{unit} 3{unit}, E 2 3 2{unit} 3{unit}, E 1 3 5{unit} 9{unit}");
        let instance = scratch.stp(3, &edges, &format!("Root 1, TP 2 4{unit}, TP 3 6{unit}"));
        for (flags, optimum) in
            [("--gamma-edges 1".to_owned(), 5), (format!("--budget 2{unit}"), 6), (format!("--quota 6{unit}"), 1)]
        {
            assert_exported_optimum(&scratch, &instance, &flags, format!("{optimum}{unit}").parse().unwrap());
        }
    }
}

#[test]
fn no_row_is_empty_or_unbounded() {
    let scratch = Scratch::new();
    let isolated = scratch.stp(4, "E 1 2 1 2, E 2 3 2 3, E 1 3 5 9", "Root 1, TP 2 4, TP 3 6");
    assert_exported_optimum(&scratch, &isolated, "--gamma-edges 1", 4.0);
    assert_exported_optimum(&scratch, &scratch.stp(2, "E 1 2 0", "T 1, T 2"), "", 0.0);
    for edge in ["E 1 2 0", "E 1 2 1"] {
        assert_exported_optimum(&scratch, &scratch.stp(3, edge, "Root 1, TP 2 4, TP 3 6"), "--budget 1e30", 6.0);
    }
}

#[test]
fn numbers_too_far_apart_are_refused() {
    let scratch = Scratch::new();
    let instance = scratch.stp(3, "E 1 2 1e-6, E 2 3 1e6", "T 1, T 3");
    run_on("export", &instance, &format!("-o {}", scratch.path("model.lp"))).fails(2, "cannot tell 1e-6 from 0");
}
