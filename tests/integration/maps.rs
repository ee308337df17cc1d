//! Maps through the subcommands. `scripts/check-maps.sh` adds what needs GDAL or a browser.

use serde_json::Value;

use crate::common::{Scratch, assert_optimum, run_on, solve};

const STREETS: &str = "data/village/streets.geojson";
const FLAGS: &str = "--customers data/village/buildings.geojson --sources data/village/plant.geojson \
                     --cost-per-metre data/village/rates.csv --drop-per-metre 25 --customer-prize revenue";

fn features(path: &str) -> Vec<Value> {
    let layer: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    layer["features"].as_array().unwrap().clone()
}

#[test]
fn an_edge_over_two_streets_goes_back_onto_both_with_its_costs_shared_out() {
    let scratch = Scratch::new();
    let layer = |name: &str, features: &[(&str, &str, &str)]| {
        let feature = |(properties, kind, at): &(&str, &str, &str)| {
            format!(
                r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"{kind}","coordinates":{at}}}}}"#
            )
        };
        scratch.write(name, features.iter().map(feature).collect::<Vec<_>>().join("\n"))
    };
    let bent = (r#""cost":1,"high":2"#, "LineString", "[[0,0],[30,40],[60,0]]");
    let streets = layer("streets.json", &[bent, (r#""cost":2,"high":9"#, "LineString", "[[70,0],[60,0]]")]);
    let homes = [(r#""name":"near","p":900"#, "Point", "[70,-5]"), (r#""name":"far","p":7"#, "Point", "[70,-90]")];
    let (homes, plant) = (layer("homes.json", &homes), layer("plant.json", &[("", "Point", "[0,0]")]));
    let plan = scratch.path("plan.geojson");
    let flags =
        format!("--customers {homes} --sources {plant} --crs metres --cost-per-metre cost..high --drop-per-metre 1");
    assert_optimum(
        &solve(&streets, &format!("{flags} --customer-prize p --gamma-edges 0.5 -o {plan}")),
        120.0 + 85.0 + 5.0 + 7.0,
    );

    let features = features(&plan);
    let numbers = |feature: &Value| {
        ["length_m", "cost", "cost_high", "worst_case_deviation", "input_cost"]
            .map(|key| feature["properties"][key].as_f64().unwrap().round())
    };
    assert_eq!(
        [numbers(&features[0]), numbers(&features[1])],
        [[100.0, 100.0, 200.0, 50.0, 1.0], [10.0, 20.0, 90.0, 35.0, 2.0]]
    );
    assert_eq!(features[0]["geometry"]["coordinates"].to_string(), "[[0.0,0.0],[30.0,40.0],[60.0,0.0]]");
    let served = |name: &str| {
        &features.iter().find(|feature| feature["properties"]["node"] == name).unwrap()["properties"]["served"]
    };
    assert!(served("near") == true && served("far") == false && features[1]["properties"]["deviates"] == true);
}

#[test]
fn the_converted_graph_has_the_same_optimum_and_the_answer_verifies() {
    let scratch = Scratch::new();
    let [answer, edges, nodes, graph] = ["a.json", "e.csv", "e-nodes.csv", "g.gpkg"].map(|name| scratch.path(name));
    let objective = solve(STREETS, &format!("{FLAGS} --gamma-edges 3 -o {answer}"))["objective"].as_f64().unwrap();
    run_on("verify", STREETS, &format!("{answer} {FLAGS}")).succeeds();
    run_on("convert", STREETS, &format!("{FLAGS} -o {edges}")).succeeds();
    assert_optimum(&solve(&edges, &format!("--prizes {nodes} --gamma-edges 3")), objective);

    // The graph's edges, drops included, make a map again, in which the customers lie on the streets.
    run_on("convert", STREETS, &format!("{FLAGS} -o {graph}")).succeeds();
    let report = &solve(&graph, "--customers data/village/buildings.geojson")["map"];
    assert_eq!([&report["pieces"], &report["customers"], &report["moved"]], [1, 18, 0]);
    run_on("solve", &format!("{graph}:roads"), FLAGS)
        .fails(2, "there is no layer \"roads\", only \"edges\", \"nodes\"");
    run_on("solve", &format!("{graph}:edges"), &format!("{FLAGS} -o {graph}")).fails(2, "will not be overwritten");
}

#[test]
fn a_plan_over_periods_grows_from_the_sources_by_the_metre() {
    let scratch = Scratch::new();
    let [answer, plan] = ["a.json", "plan.geojson"].map(|name| scratch.path(name));
    let periods = &solve(STREETS, &format!("{FLAGS} --periods 2 --length-limit 300 -o {answer} -o {plan}"))["periods"];
    run_on("verify", STREETS, &format!("{answer} {FLAGS}")).succeeds();
    let properties = features(&plan).into_iter().map(|feature| feature["properties"].clone());
    let metres: f64 = properties.filter(|own| own["period"] == 1).filter_map(|own| own["length_m"].as_f64()).sum();
    assert!((100.0..=300.0).contains(&metres) && (periods[0]["length"].as_f64().unwrap() - metres).abs() < 1e-6);
    assert_eq!(periods[0]["nodes"][0], "Exchange");
}

#[test]
fn a_batch_tells_maps_apart_by_their_flags_and_tables() {
    let scratch = Scratch::new();
    let (results, rates) = (scratch.path("results.jsonl"), scratch.write("rates.csv", "highway,rate\n*,40\n"));
    let batch = |prize: &str| {
        let flags =
            format!("--customers data/village/buildings.geojson --cost-per-metre {rates} --customer-prize {prize}");
        run_on("batch", STREETS, &format!("{flags} -o {results}")).succeeds().stdout
    };
    assert!(batch("revenue").contains("1 solved") && batch("revenue").contains("1 done before"));
    assert!(batch("9000").contains("1 solved"));
    scratch.write("rates.csv", "highway,rate\n*,50\n");
    assert!(batch("9000").contains("1 solved"));
}

#[test]
fn flags_and_files_that_do_not_go_together_are_refused() {
    let scratch = Scratch::new();
    let plan = scratch.write("plan.gpkg", "kept");
    run_on("solve", STREETS, "").fails(2, "give --customers");
    run_on("solve", "data/town.stp", FLAGS).fails(2, "this is not a map");
    run_on("solve", STREETS, &format!("{FLAGS} --prizes data/town-nodes.csv")).fails(2, "are for tables");
    run_on("solve", STREETS, &format!("{FLAGS} --nodes-output data/village/rates.csv"))
        .fails(2, "will not be overwritten");
    run_on("solve", "data/module.stp", &format!("-o {plan}")).fails(2, "needs coordinates");
    scratch.write("plan.gpkg-wal", "");
    run_on("solve", STREETS, &format!("{FLAGS} -o {plan}")).fails(2, "open in another program");
    assert_eq!(std::fs::read_to_string(plan).unwrap(), "kept");
}
