//! Scenarios and periods from the command line.

use crate::common::*;
use serde_json::{Value, json};

const ESTATE: &str = "data/estate.stp";
const PERIODS: &str = "--periods 2 --period-budget 4";

/// A path from the root 1 with prizes 5 and 9; the second edge does not fit into the first period.
fn path(scratch: &Scratch) -> String {
    scratch.stp(3, "E 1 2 3, E 2 3 4", "Root 1, TP 2 5, TP 3 9")
}

fn verify(scratch: &Scratch, instance: &str, answer: &Value) -> Run {
    run(&["verify", instance, &scratch.write("answer.json", answer.to_string())])
}

#[test]
fn the_trunk_is_bought_now_and_the_spurs_late() {
    for method in ["two-stage", "extensive"] {
        let answer = solve(ESTATE, &format!("--method {method}"));
        // 28 now, then 9, 9 and 21 in the three scenarios.
        assert_optimum(&answer, 28.0 + 0.5 * 9.0 + 0.3 * 9.0 + 0.2 * 21.0);
        assert_eq!(
            (&answer["edge_numbers"], &answer["scenarios"][2]["edges"]),
            (&json!([1, 2, 6]), &json!([["1", "4"]]))
        );
    }
}

const SSTP: &str = "general\n# scenarios, root\n2 a\nprobabilities\n0.75 0.25\nnode\na 0 0 1 1\nb 0 0 1 0\nc 0 0 0 1\nd 0 0 0 0\n\
                    link\n1 a d 10 15 15\n2 d b 2 3 3\n3 d c 2 3 4\n";

/// The trunk and the likely spur are bought now. So does the plan for the mean; foresight needs no unused spur.
fn assert_is_the_fork(answer: &Value) {
    assert_optimum(answer, 13.0);
    let gains = ["mean_plan_cost", "mean_plan_edge_numbers", "perfect_foresight_cost"].map(|key| &answer[key]);
    assert_eq!(gains, [&json!(13.0), &json!([1, 2]), &json!(12.0)]);
}

#[test]
fn the_sstp_format_is_read_and_its_faults_are_named() {
    let scratch = Scratch::new();
    let changed = |from: &str, to: &str| scratch.write("fork.sstp", SSTP.replacen(from, to, 1));
    assert_is_the_fork(&solve(&changed("", ""), ""));
    for (from, to, message) in [
        ("2 a", "2 z", ":3: the root \"z\" is not a node"),
        ("2 a", "3 a", ":5: these are 2 probabilities, but there are 3"),
        ("0.25", "0.35", ":5: the probabilities add up to 1.1"),
        ("b 0 0 1 0", "b 0 0 1", ":8: expected `name x y` and a 0 or 1 for each of the 2"),
        ("b 0 0 1 0", "b 0 0 2 0", ":8: a terminal is marked by 0 or 1"),
        ("c 0 0", "b 0 0", ":9: node \"b\" is listed twice"),
        ("3 d c", "2 d c", ":14: link \"2\" is on line 13 already"),
        ("3 4\n", "3 -4\n", ":14: the late cost -4 is negative"),
        ("link\n1 a d 10 15 15\n2 d b 2 3 3\n3 d c 2 3 4\n", "", "may have been cut off"),
    ] {
        run(&["solve", &changed(from, to)]).fails(2, message);
    }
}

#[test]
fn scenarios_come_from_tables() {
    let scratch = Scratch::new();
    scratch.write("edges.csv", "source,target,cost,late_1,late_2\na,d,10,15,15\nd,b,2,3,3\nd,c,2,3,4\n");
    scratch.write("nodes.csv", "node,root,terminal_1,terminal_2\na,1,,\nb,,1,\nc,,,1\nd,,,\n");
    let (folder, chances) =
        (scratch.path(""), |rows: &str| scratch.write("scenarios.csv", format!("scenario,probability\n{rows}")));
    chances("2,0.25\n1,0.75\n");
    let answer = solve(&folder, "--model stochastic");
    assert_is_the_fork(&answer);
    verify(&scratch, &folder, &answer).succeeds();
    for (rows, message) in [
        ("1,0.5\n1,0.5\n", "scenarios.csv:3: scenario 1 is listed twice"),
        ("1,0.5\n3,0.5\n", "scenarios.csv:3: the scenarios are numbered from 1 to 2"),
        ("1,1\n", "scenario 2 is missing"),
        ("1,0.5\n2,0.4\n", "add up to 0.9"),
    ] {
        chances(rows);
        run_on("solve", &folder, "--model stochastic").fails(2, message);
    }
}

#[test]
fn bad_scenario_files_are_named() {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(ESTATE).unwrap());
    let changed = |from: &str, to: &str| scratch.write("changed.stp", text.replacen(from, to, 1));
    run(&["solve", &changed("0.3 0.2", "0.3 0.3")]).fails(2, ":26: the probabilities add up to 1.1, not 1");
    run(&["solve", &changed("SE 21 21 21", "SE 21 21")])
        .fails(2, ":32: this SE row has 2 values, but there are 3 scenarios");
    run(&["solve", &changed("SE 21 21 21\n", "")]).fails(2, "9 edges but 8 SE rows");
    let answer = solve(&changed("E 1 4 14\nE 4 5 16", "E 1 1 14\nE 5 5 16"), "");
    assert_eq!(answer["reason"], "terminal 4 of scenario 3 cannot be reached from the root 1");
    verify(&scratch, &scratch.path("changed.stp"), &answer).succeeds();
    for flags in ["--gamma-edges 1", "--budget 5", "--alpha 0.1", "--periods 2"] {
        run_on("solve", ESTATE, flags).fails(2, "cannot be combined with a file with scenarios");
    }
    run_on("solve", ESTATE, "--method lemma").fails(2, "need two-stage or extensive");
    run_on("solve", TOWN, "--method extensive").fails(2, "needs an instance with scenarios");
    run_on("sweep", ESTATE, "").fails(2, "the file has scenarios");
}

#[test]
fn a_plan_waits_for_its_budget() {
    let scratch = Scratch::new();
    let answer = solve(&path(&scratch), PERIODS);
    assert_optimum(&answer, 16.0);
    assert_eq!(
        (&answer["net_worth"], &answer["periods"][1]["customers"], &answer["periods"][1]["earnings"]),
        (&json!(12.0), &json!(["3"]), &json!(14.0))
    );
    for (flags, optimum) in [
        ("--period-budget 1-2:7", 7.0),
        ("--period-budget 1-2:6.9", 21.0),
        ("--length-limit 0,7", 21.0),
        ("--root 2 --period-budget 4", 4.0),
    ] {
        assert_optimum(&solve(&path(&scratch), &format!("--periods 2 {flags}")), optimum);
    }
}

#[test]
fn a_budget_holds_when_works_overrun_and_later_money_counts_less() {
    let scratch = Scratch::new();
    let path = scratch.stp(3, "E 1 2 3 5, E 2 3 4 5", "Root 1, TP 2 5, TP 3 9");
    for (flags, optimum) in [
        ("--period-budget 8", 7.0),
        // Both edges at once could cost 9, so the second waits, and each period has its own overrun.
        ("--period-budget 8 --gamma-edges 1", 5.0 + 9.0 + 5.0),
        ("--period-budget 8 --gamma-edges 0.5", 8.0),
        ("--period-budget 5 --gamma-edges 1 --discount-rate 25%", 5.0 + 9.0 + 5.0 / 1.25),
    ] {
        let mut answer = solve(&path, &format!("--periods 2 {flags}"));
        assert_optimum(&answer, optimum);
        verify(&scratch, &path, &answer).succeeds();
        answer["gamma_edges"] = json!(2);
        if answer["periods"][1]["edges"] == json!([]) {
            verify(&scratch, &path, &answer).fails(1, "the protection of period 1");
        }
    }
}

#[test]
fn tables_give_lengths_and_values_by_period() {
    let scratch = Scratch::new();
    let edges = scratch.write("edges.csv", "source,target,length,cost_1,cost_2\na,b,10,8,2\na,c,1,1,1\n");
    let nodes = scratch.write("nodes.csv", "node,root,prize_1,prize_2\na,1,0,0\nb,0,1,9\nc,0,3,0\n");
    let [stp, back] = ["plan.stp", "back.csv"].map(|name| scratch.path(name));
    run(&["convert", &edges, "--prizes", &nodes, "-o", &stp]).succeeds();
    run(&["convert", &stp, "-o", &back]).succeeds();
    for (file, flags) in [
        (&edges, format!("--prizes {nodes}")),
        (&stp, String::new()),
        (&back, format!("--prizes {}", scratch.path("back-nodes.csv"))),
    ] {
        assert_optimum(&solve(file, &format!("{flags} --periods 2")), 4.0);
        assert_optimum(&solve(file, &format!("{flags} --periods 2 --length-limit 9")), 11.0);
        run_on("solve", file, &format!("{flags} --periods 3")).fails(2, "costs for 2 periods, but the horizon has 3");
    }
}

#[test]
fn bad_horizons_are_refused() {
    run_on("solve", TOWN, "--periods 3 --period-budget 2-4:5").fails(2, "outside the horizon 1-3");
    run_on("solve", TOWN, "--periods 3 --length-limit 1,2").fails(2, "length limits for 2 periods");
    run_on("solve", TOWN, "--periods 3 --discount-rate 5").fails(2, "as 5% or 0.05");
    run_on("solve", TOWN, "--periods 3 --gamma-nodes 1").fails(2, "--gamma-nodes cannot be combined with --periods");
    run_on("solve", TOWN, "--periods 0").fails(2, "from 1 to");
    run_on("solve", TOWN, "--period-budget 5").fails(2, "--periods");
}

#[test]
fn verify_catches_wrong_plans() {
    let scratch = Scratch::new();
    let path = path(&scratch);
    let (stochastic, periods) = (solve(ESTATE, ""), solve(&path, PERIODS));
    let cases = [
        (ESTATE, &stochastic, "/scenarios/2", json!({"edges": []}), "leaves terminal 4 unconnected"),
        (ESTATE, &stochastic, "/scenarios/0/cost", json!(1), "the cost of scenario 1"),
        (ESTATE, &stochastic, "/perfect_foresight_cost", json!(50), "perfect foresight cannot cost 50"),
        (ESTATE, &stochastic, "/objective", json!(39), "objective is given as 39"),
        (&path, &periods, "/horizon/budgets/1/budget", json!(3), "above their budget of 3"),
        (&path, &periods, "/horizon/length_limits", json!([2, 9]), "period 1 builds more"),
        (&path, &periods, "/periods/0/nodes", json!(["1", "2", "3"]), "not a tree"),
        (&path, &periods, "/net_worth", json!(13), "net_worth"),
    ];
    for (instance, right, pointer, value, message) in cases {
        verify(&scratch, instance, right).succeeds();
        let mut wrong = right.clone();
        *wrong.pointer_mut(pointer).unwrap() = value;
        verify(&scratch, instance, &wrong).fails(1, message);
    }
}

#[test]
fn the_other_subcommands_take_plans() {
    let scratch = Scratch::new();
    let [picture, results] = ["plan.svg", "results.jsonl"].map(|name| scratch.path(name));
    for (instance, flags, legend, fact) in
        [(ESTATE, "", "bought now", "scenarios"), (&path(&scratch), PERIODS, "built in period 2", "periods")]
    {
        run_on("solve", instance, &format!("{flags} --plot {picture}")).succeeds();
        assert!(std::fs::read_to_string(&picture).unwrap().contains(legend));
        assert!(run_on("info", instance, &format!("{flags} --json")).json()[fact].is_u64());
        assert!(run_on("batch", instance, &format!("{flags} -o {results}")).succeeds().stdout.contains("1 solved"));
        verify(&scratch, instance, &solve(instance, &format!("{flags} --time-limit 0"))).succeeds();
    }
    assert_eq!(run_on("compare", ESTATE, "--methods two-stage,extensive --json").json()["methods"][1]["finished"], 1);
}
