//! Sweep, compare, export, generate, info, and the files that solve writes.

use crate::common::*;
use serde_json::json;

#[test]
fn a_sweep_prints_the_objects_of_solve() {
    let sweep = run_on("sweep", TOWN, "--gamma-edges 1,4 --gamma-nodes 0..3:1.5 --json").json();
    let results = sweep["results"].as_array().unwrap();
    assert_eq!(results.len(), 6);
    let nominal = solve(TOWN, "")["objective"].as_f64().unwrap();
    for result in results {
        let single =
            solve(TOWN, &format!("--gamma-edges {} --gamma-nodes {}", result["gamma_edges"], result["gamma_nodes"]));
        let objective = single["objective"].as_f64().unwrap();
        assert_optimum(result, objective);
        assert_eq!(result["price_percent"], 100.0 * (objective - nominal) / nominal);
        assert!(single.as_object().unwrap().keys().all(|key| result.get(key).is_some()));
    }
}

#[test]
fn compare_runs_every_method_and_draws_a_profile() {
    let scratch = Scratch::new();
    let [profile, table] = ["profile.svg", "runs.csv"].map(|name| scratch.path(name));
    let methods = "lemma,mip-compact,mip-compact-cuts,mip-robust-cuts,mip-mixed,mip-flow,dp,two-stage";
    let flags = format!(
        "--alpha 0.2 --beta 0.2 --gamma-edges 2 --gamma-nodes 1 --budget 90% --methods {methods} --json --plot {profile} -o {table}"
    );
    let comparison = run_on("compare", "data/grid.stp", &flags).json();
    let (refused, solved) = comparison["runs"].as_array().unwrap().split_last().unwrap();
    solved.iter().for_each(|run| assert_optimum(run, solved[0]["objective"].as_f64().unwrap()));
    assert_eq!(
        (&refused["status"], &comparison["methods"][0]["geometric_mean_ratio"]),
        (&json!("refused"), &json!(1.0))
    );
    assert!(std::fs::read_to_string(profile).unwrap().contains("mip-robust-cuts"));
    assert_eq!(std::fs::read_to_string(table).unwrap().lines().count(), 9);
}

#[test]
fn every_method_stops_with_a_true_bound() {
    let optimum = solve(TOWN, "--gamma-edges 3 --quota 30%")["objective"].as_f64().unwrap();
    for method in ["lemma", "mip-compact", "mip-compact-cuts", "mip-robust-cuts", "mip-mixed", "mip-flow"] {
        for limit in ["0", "0.002", "0.05"] {
            let answer = solve(TOWN, &format!("--gamma-edges 3 --quota 30% --method {method} --time-limit {limit}"));
            assert!(
                answer["bound"].as_f64().unwrap() <= optimum && optimum <= answer["objective"].as_f64().unwrap(),
                "{answer}"
            );
        }
    }
}

#[test]
fn a_huge_flow_model_is_refused_with_its_size() {
    let scratch = Scratch::new();
    let instance = scratch.path("large.stp");
    run_on("generate", "grid", &format!("--nodes 100000 -o {instance}")).succeeds();
    run_on("solve", &instance, "--method mip-flow").fails(2, "variables and need about");
}

#[test]
fn export_writes_named_models() {
    let scratch = Scratch::new();
    for (name, marks) in [("model.lp", ["t_edge", "\nbinary\n"]), ("model.mps", ["h_node", "ENDATA"])] {
        run_on("export", TOWN, &format!("--gamma-edges 2 --gamma-nodes 2 -o {}", scratch.path(name))).succeeds();
        let model = std::fs::read_to_string(scratch.path(name)).unwrap();
        assert!(marks.iter().all(|mark| model.contains(mark)));
    }
    run_on("export", TOWN, &format!("-o {}", scratch.path("model.txt"))).fails(2, "must end in .lp, .mps");
}

#[test]
fn generated_graphs_have_their_class_and_method() {
    let scratch = Scratch::new();
    let thin = "series-parallel (treewidth 2)";
    for (shape, class, method) in [
        ("tree", "tree", "tree-dp"),
        ("two-tree", thin, "two-tree-dp"),
        ("series-parallel", thin, "two-tree-dp"),
        ("geometric", "general", "lemma"),
        ("grid", "general", "lemma"),
    ] {
        let text = |flags: &str| run_on("generate", shape, flags).succeeds().stdout;
        assert_eq!(text("--nodes 60 --seed 4"), text("--nodes 60 --seed 4"));
        let instance = scratch.write("generated.stp", text("--nodes 60 --seed 4"));
        let facts = run_on("info", &instance, "--json --gamma-edges 5").json();
        assert_eq!(
            [&facts["graph_class"], &facts["components"], &facts["coordinates"]],
            [&json!(class), &json!(1), &json!(class == "general")]
        );
        assert_eq!(facts["cells"], facts["edges"].as_u64().unwrap() - 5 + 2);
        assert_eq!(solve(&instance, "--gamma-edges 5")["method"], method);
        assert_eq!(solve(&scratch.write("one.stp", text("--nodes 1")), "")["status"], "optimal");
    }
}

#[test]
fn drawn_deviations_stay_within_their_shares() {
    let scratch = Scratch::new();
    let instance = scratch
        .write("wide.stp", run_on("generate", "from", "data/grid.stp --alpha 0.5 --beta 0 --seed 1").succeeds().stdout);
    let [plain, wide] = ["data/grid.stp", &instance].map(|path| hedgerow::read_instance(path).unwrap().network);
    let shares: Vec<_> = plain.edges().map(|edge| wide.cost(edge).high / plain.cost(edge).low - 1.0).collect();
    assert!(
        shares.iter().all(|share| (0.0..=0.5).contains(share))
            && shares.iter().any(|&share| share > 0.4)
            && shares.iter().any(|&share| share < 0.1)
    );
    assert!(plain.nodes().all(|node| plain.prize(node) == wide.prize(node)));
}

#[test]
fn labels_stay_text_in_every_format() {
    let scratch = Scratch::new();
    let (edges, nodes) = (
        scratch.write("e.csv", "<b>,\"a\"\"b\",1\n\"a\"\"b\",=1+1,2\n"),
        scratch.write("n.csv", "<b>,9\n\"a\"\"b\",9\n=1+1,9\n"),
    );
    let expected = [
        ("svg", "&lt;b&gt;"),
        ("graphml", ">&lt;b&gt;<"),
        ("dot", "label=\"a\\\"b\""),
        ("csv", "\"a\"\"b\",'=1+1,2"),
        ("sol", "Edges 2\nE 1 2\nE 2 3\n"),
        ("json", "[\"<b>\",\"a\\\"b\",\"=1+1\"]"),
    ];
    for (extension, text) in expected {
        let path = scratch.path(&format!("tree.{extension}"));
        run(&["solve", &edges, "--prizes", &nodes, if extension == "svg" { "--plot" } else { "--output" }, &path])
            .succeeds();
        assert!(std::fs::read_to_string(path).unwrap().contains(text), "{extension}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = command(&["generate", "grid", "--nodes", "100000"])
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).succeeds().stderr, "");
}

#[test]
fn every_subcommand_has_an_example_and_completions() {
    let completions = run(&["completions", "bash"]).succeeds().stdout;
    for name in [
        "solve",
        "sweep",
        "batch",
        "report",
        "compare",
        "verify",
        "info",
        "convert",
        "generate",
        "export",
        "completions",
    ] {
        assert!(
            run(&[name, "--help"]).succeeds().stdout.contains(&format!("  hedgerow {name} "))
                && completions.contains(name),
            "{name}"
        );
    }
}

#[test]
fn a_dimacs_solution_has_the_time_before_the_value() {
    let scratch = Scratch::new();
    let (instance, path) = (scratch.stp(2, "E 1 2 700", "T 1, T 2"), scratch.path("tree.sol"));
    let seconds = solve(&instance, &format!("--threads 3 -o {path}"))["seconds"].as_f64().unwrap();
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains(&format!("\nSolution {seconds} 700\nEnd\n\nSECTION Run\nThreads 3\nTime ")), "{text}");
}

#[test]
fn a_share_of_the_budget_is_priced_at_equal_budgets() {
    // Half the cost of connecting all is 63,150 at Gamma 0, and 73,140 at Gamma 5.
    assert_optimum(&solve(TOWN, "--budget 63150"), 49_000.0);
    assert_optimum(&solve(TOWN, "--budget 63150 --gamma-edges 5"), 80_000.0);
    let price = 100.0 * (80_000.0 - 49_000.0) / 49_000.0;
    for gammas in ["0,5", "5"] {
        let (scratch, flags) = (Scratch::new(), format!("--budget 50% --gamma-edges {gammas}"));
        let sweep = run_on("sweep", TOWN, &format!("{flags} --json")).json();
        let last = sweep["results"].as_array().unwrap().last().unwrap();
        assert_optimum(last, 59_000.0);
        assert_eq!((last["limit"].as_f64(), last["price_percent"].as_f64()), (Some(73_140.0), Some(price)));
        let results = scratch.path("results.jsonl");
        run_on("batch", TOWN, &format!("{flags} -o {results}")).succeeds();
        let report = run(&["report", &results, "--csv"]).succeeds().stdout;
        assert!(report.contains(&format!("town,5,0,1,1,{price},")), "{report}");
    }
}

#[test]
fn verbose_logs_the_phases_and_leaves_the_answer_alone() {
    let [quiet, verbose] =
        ["", "--verbose"].map(|flag| run_on("solve", TOWN, &format!("--gamma-edges 3 --json {flag}")));
    assert_eq!(quiet.stderr, "");
    for line in ["degree test: ", " nodes, ", "dual ascent: bound ", " x dual ascent"] {
        assert!(verbose.stderr.contains(line), "no {line:?} in {}", verbose.stderr);
    }
    assert_eq!(quiet.json()["edges"], verbose.json()["edges"]);
}
