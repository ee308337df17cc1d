//! Simulations, the least protection, sweeps that tune a module, and `explain`.

use serde_json::{Value, json};

use crate::common::*;

fn answer(subcommand: &str, file: &str, flags: &str) -> Value {
    run_on(subcommand, file, &format!("{flags} --json")).json()
}

fn rows(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn every_command_and_thread_count_draws_alike() {
    let (scratch, flags) =
        (Scratch::new(), "--gamma-edges 3 --gamma-nodes 1 --samples 3000 --seed 4 --draw chance:20%");
    let plan = scratch.path("plan.json");
    let simulation = &solve(TOWN, &format!("{flags} --threads 1 --output {plan}"))["simulation"];
    assert_eq!(&answer("evaluate", TOWN, &format!("{plan} {flags} --threads 2"))["simulation"], simulation);
    assert_eq!(&answer("sweep", TOWN, flags)["results"][0]["simulation"], simulation);
    let figures = ["p50", "p95", "p99", "max"].map(|key| simulation[key].as_f64().unwrap());
    let [low, high] = [0, 1].map(|end| simulation["exceeds_interval"][end].as_f64().unwrap());
    let risks = [low, simulation["exceeds"].as_f64().unwrap(), high, simulation["exceeds_bound"].as_f64().unwrap()];
    assert!(figures.is_sorted() && risks.is_sorted() && low > 0.0, "{simulation}");
    run_on("solve", TOWN, "--draw chance:2").fails(2, "expected a probability");
    run_on("solve", "data/estate.stp", "--samples 9").fails(2, "--samples cannot be combined");
}

#[test]
fn a_sweep_names_the_least_protection_and_prices_each_tree() {
    let sweep = answer("sweep", TOWN, "--gamma-edges 0..20:4 --gamma-nodes 0,3,6 --risk 5% --samples 2000");
    let is_safe = |result: &&Value| result["simulation"]["exceeds"].as_f64().unwrap() <= 0.05;
    let least =
        rows(&sweep["results"]).filter(is_safe).map(|result| result["objective"].as_f64().unwrap()).reduce(f64::min);
    let choice = &sweep["least_protection"][0];
    let chosen = &sweep["results"][choice["result"].as_u64().unwrap() as usize - 1];
    assert!(
        is_safe(&chosen) && chosen["objective"].as_f64() == least && chosen["gamma_edges"] == choice["gamma_edges"]
    );
    for (result, objectives) in rows(&sweep["results"]).zip(rows(&sweep["tree_objectives"])) {
        assert_eq!(objectives[result["tree"].as_u64().unwrap() as usize - 1], result["objective"]);
        assert!(rows(objectives).all(|objective| objective.as_f64() >= result["objective"].as_f64()));
    }
    let summary = run_on("sweep", TOWN, "--gamma-edges 0,1 --risk 5% --samples 100").succeeds().stdout;
    assert!(summary.contains("No setting keeps a risk of 5%."), "{summary}");
    let searched = answer("sweep", TOWN, "--budget 60000,90000 --risk 0 --draw chance:1 --samples 1");
    assert_eq!(
        rows(&searched["least_protection"]).map(|choice| choice["limit"].clone()).collect::<Value>(),
        json!([6e4, 9e4])
    );
}

#[test]
fn neither_gamma_of_a_searched_protection_can_fall() {
    for flags in ["--draw chance:0.1", "--budget 90000", "--objective net-worth"] {
        let flags = format!("{flags} --samples 500");
        let choice = &answer("sweep", TOWN, &format!("{flags} --risk 1%"))["least_protection"][0];
        let [edges, nodes] = ["gamma_edges", "gamma_nodes"].map(|key| choice[key].as_f64().unwrap());
        for (edges, nodes, is_safe) in [(edges, nodes, true), (edges - 1.0, nodes, false), (edges, nodes - 1.0, false)]
        {
            let solved = solve(TOWN, &format!("{flags} --gamma-edges {edges} --gamma-nodes {nodes}"));
            assert_eq!(solved["simulation"]["exceeds"].as_f64().unwrap() <= 0.01, is_safe, "{flags}: {edges}, {nodes}");
        }
    }
}

#[test]
fn a_sweep_over_scales_tree_costs_and_sizes_equals_its_solves() {
    let (scratch, flags) = (Scratch::new(), "--alpha 0.3 --beta 0.2 --gamma-edges 2");
    let plots = format!("--plot {} --plot {}", scratch.path("a.svg"), scratch.path("a.html"));
    let sweep =
        answer("sweep", "data/grid.stp", &format!("{flags} --prize-scale 0.3,1 --tree-cost 5,40 --size 2..3 {plots}"));
    assert_eq!(rows(&sweep["results"]).count(), 8);
    for result in rows(&sweep["results"]) {
        let (scale, cost, size) = (&result["prize_scale"], &result["cost_per_tree"], &result["size"]);
        let own = format!("--prize-scale {scale} --tree-cost {cost} --size {size}");
        let objective = |flags: &str| solve("data/grid.stp", &format!("{flags} {own}"))["objective"].as_f64().unwrap();
        assert_optimum(result, objective(flags));
        let price = 100.0 * (objective(flags) / objective("--alpha 0.3 --beta 0.2") - 1.0);
        assert!((result["price_percent"].as_f64().unwrap() - price).abs() < 1e-9, "{own}");
    }
}

#[test]
fn margins_equal_solves_with_the_item_reversed() {
    let flags = "--gamma-edges 3 --gamma-nodes 2";
    let explained = answer("explain", TOWN, flags);
    assert_eq!(
        rows(&explained["edge_margins"]).map(|row| row["edge_number"].clone()).collect::<Value>(),
        explained["edge_numbers"]
    );
    let label = |label: &Value| label.as_str().unwrap().to_owned();
    for row in rows(&explained["edge_margins"]).chain(rows(&explained["customer_margins"])).step_by(3) {
        let reversal = match row["served"].as_bool() {
            None => format!("--forbid-edge {} {}", label(&row["edge"][0]), label(&row["edge"][1])),
            Some(is_served) => {
                format!("{} {}", if is_served { "--forbid-node" } else { "--root" }, label(&row["node"]))
            }
        };
        let expected = explained["objective"].as_f64().unwrap() + row["margin"].as_f64().unwrap();
        assert_optimum(&solve(TOWN, &format!("{flags} {reversal}")), expected);
    }
}

#[test]
fn a_margin_without_a_number_says_why() {
    let scratch = Scratch::new();
    let path = scratch.stp(3, "E 1 2 1, E 2 3 1", "T 1, T 2, TP 3 5");
    let explained = answer("explain", &path, &format!("--within 50% --output {}", scratch.path("a.graphml")));
    let margins: Value = rows(&explained["edge_margins"]).map(|row| json!([row["margin"], row["status"]])).collect();
    assert_eq!(
        (margins, &explained["essential_edge_numbers"]),
        (json!([[null, "no-alternative"], [4.0, "exact"]]), &json!([1, 2]))
    );
    assert_eq!(
        std::fs::read_to_string(scratch.path("a.graphml")).unwrap().matches("<data key=\"edge_margin\">").count(),
        1
    );

    let stopped = answer("explain", TOWN, "--time-limit 0");
    assert_eq!(stopped["status"], "time-limit");
    assert!(rows(&stopped["customer_margins"]).all(|row| row["status"] == "bounds" && row["margin"].is_null()));
    run_on("explain", TOWN, "--gap 1%").fails(2, "allow no gap");
    run_on("explain", TOWN, "--periods 2").fails(2, "explain cannot be combined with --periods");
}

#[test]
fn similar_commands_say_where_their_data_differ() {
    let note = |flags: &str| solve(TOWN, flags)["note"].as_str().unwrap_or_default().to_owned();
    assert!(note("--objective net-worth").contains("high values") && note("").is_empty());
    assert!(note("--periods 1").contains("low values") && !note("--periods 1").contains("roots"));
    assert!(note("--periods 1 --root 2 --root 4").contains("the roots count as joined"));
}
