//! A run that is stopped still gives a checked tree and a bound below it.

use crate::common::*;
use hedgerow::{Cancel, Options, Problem, Status, read_instance};
use serde_json::Value;

const ROBUST: &str = "--alpha 0.1 --beta 0.1 --gamma-edges 5 --gamma-nodes 5";

fn assert_stopped(scratch: &Scratch, instance: &str, answer: &Value, status: &str) {
    assert_eq!(answer["status"], status);
    assert!(answer["bound"].as_f64().unwrap() < answer["objective"].as_f64().unwrap());
    run(&["verify", instance, &scratch.write("answer.json", answer.to_string())]).succeeds();
}

#[test]
fn a_time_limit_returns_the_best_tree() {
    let scratch = Scratch::new();
    let instance = scratch.hard_instance();
    for limit in ["0", "0.5"] {
        assert_stopped(&scratch, &instance, &solve(&instance, &format!("{ROBUST} --time-limit {limit}")), "time-limit");
    }
}

#[test]
fn no_time_at_all_still_joins_the_required_nodes() {
    let answer = solve(TOWN, "--root 1 --root 49 --time-limit 0");
    assert_stopped(&Scratch::new(), TOWN, &answer, "time-limit");
}

#[test]
fn a_gap_is_met() {
    let scratch = Scratch::new();
    let instance = scratch.hard_instance();
    let answer = solve(&instance, &format!("{ROBUST} --gap 20%"));
    assert!(answer["gap"].as_f64().unwrap() <= 0.2);
    assert_stopped(&scratch, &instance, &answer, "gap-limit");
}

#[test]
fn cancelling_from_the_progress_callback_interrupts() {
    let network = read_instance(Scratch::new().hard_instance()).unwrap().network;
    let cancel = Cancel::new();
    let options = Options::default().with_cancel(cancel.clone()).with_progress(move |progress| {
        if progress.objective.is_some() {
            cancel.cancel();
        }
    });
    let solution = hedgerow::solve(&network, &Problem::default(), &options).unwrap();
    assert_eq!(solution.status, Status::Interrupted);
    assert!(0.0 < solution.bound.unwrap() && solution.bound < solution.objective());
}

/// Starts `command`, and sends it a signal once it listens for any.
#[cfg(target_os = "linux")]
fn answer_after_signal(mut command: std::process::Command, signal: &str) -> Value {
    let child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    // The handler's thread is the first that the process starts.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 2 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let kill = format!("kill -{signal} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    Run::from(child.wait_with_output().unwrap()).json()
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_returns_the_best_tree() {
    let scratch = Scratch::new();
    let instance = scratch.hard_instance();
    let answer = answer_after_signal(command(&["solve", &instance, "--json"]), "INT");
    assert_stopped(&scratch, &instance, &answer, "interrupted");
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_under_nohup_outlasts_a_hang_up() {
    let scratch = Scratch::new();
    let (instance, mut nohup) = (scratch.hard_instance(), std::process::Command::new("nohup"));
    nohup.args([env!("CARGO_BIN_EXE_hedgerow"), "solve", &instance, "--json", "--time-limit", "1"]);
    assert_stopped(&scratch, &instance, &answer_after_signal(nohup, "HUP"), "time-limit");
}
