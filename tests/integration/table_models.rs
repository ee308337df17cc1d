//! The models for capacities, facilities and disasters, from their tables to their checked answers.

use serde_json::{Value, json};

use crate::common::{Scratch, assert_optimum, run, run_on, solve};

const ROUTE: &str = "--model vulnerability --from Hospital --to Village --radius 8";

fn verify(folder: &str, answer: &Value, flags: &str) -> crate::common::Run {
    let scratch = Scratch::new();
    run_on("verify", folder, &format!("{} {flags}", scratch.write("answer.json", answer.to_string())))
}

/// The checker accepts the answer, and refuses it with each value that is put at a JSON pointer.
#[track_caller]
fn assert_checked(folder: &str, answer: &Value, changes: &[(&str, Value, &str)]) {
    verify(folder, answer, "").succeeds();
    for (pointer, value, message) in changes {
        let mut changed = answer.clone();
        *changed.pointer_mut(pointer).unwrap() = value.clone();
        verify(folder, &changed, "").fails(1, message);
    }
    let mut refuted = answer.clone();
    for (key, value) in
        json!({"status": "infeasible", "objective": null, "nodes": [], "edges": []}).as_object().unwrap()
    {
        refuted[key] = value.clone();
    }
    verify(folder, &refuted, "").fails(1, "the status is infeasible");
}

fn folder(tables: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    tables.iter().for_each(|(name, rows)| _ = scratch.write(&format!("{name}.csv"), rows.replace(' ', "\n")));
    scratch
}

#[test]
fn capacities_are_checked() {
    let answer = solve("data/water", "--model capacity");
    assert_optimum(&answer, solve("data/water", "--model capacity --method mip-flow")["objective"].as_f64().unwrap());
    let changes = [
        ("/capacities/0/capacity", json!(0), "whose capacity is 0"),
        ("/capacities/0/capacity", json!(99), "the cost of"),
        ("/scenarios/0/flows/0", json!(0), "but its balance is"),
        ("/scenarios", json!([]), "has 0 scenarios"),
        ("/bound", json!(1), "does not meet"),
    ];
    assert_checked("data/water", &answer, &changes);
}

#[test]
fn balances_must_be_whole_add_up_and_stay_within_a_piece() {
    let tables = |nodes: &str| folder(&[("edges", "source,target,cost a,b,1"), ("nodes", nodes)]);
    let refuses = |nodes, message| run_on("solve", &tables(nodes).path(""), "--model capacity").fails(2, message);
    refuses("node,balance_1 a,1 b,-2", "nodes.csv:1: the balances of scenario 1 add up to -1");
    refuses("node,balance_1 a,1 b,-0.5", "nodes.csv:3: balance_1 must be a whole number");
    refuses("node,balance_1 a,2000000000 b,-2000000000", "use a larger unit");
    let apart = tables("node,balance_1,balance_2 a,1,2 b,-1,0 c,0,-2");
    let answer = solve(&apart.path(""), "--model capacity");
    assert!(answer["reason"].as_str().unwrap().starts_with("in scenario 2, the piece with c has a balance of -2"));
    verify(&apart.path(""), &answer, "").succeeds();
}

#[test]
fn sites_are_checked() {
    let answer = solve("data/depots", "--model facility");
    assert_optimum(&answer, solve("data/depots", "--model facility --method mip-flow")["objective"].as_f64().unwrap());
    let changes = [
        ("/sites", json!([]), "the closed site"),
        ("/scenarios/0/sites", json!(["Quay"]), "an unavailable site"),
        ("/scenarios/2/assigned", json!([]), "is not served"),
        ("/scenarios/0/cost", json!(1e3), "the cost of scenario 1"),
    ];
    assert_checked("data/depots", &answer, &changes);
}

#[test]
fn a_folder_without_its_flag_is_told_the_model() {
    for (folder, model) in [("depots", "facility"), ("water", "capacity"), ("campus", "two-level")] {
        run_on("solve", &format!("data/{folder}"), "").fails(2, &format!("or add --model {model}, which"));
    }
    run_on("solve", "data/pipeline", "--edge-columns cost=typo").fails(2, "\"typo\" for the cost\n");
}

#[test]
fn info_counts_the_sites_and_their_customers() {
    let facts = run_on("info", "data/depots", "--model facility --json").json();
    assert_eq!([&facts["sites"], &facts["customers"], &facts["scenarios"]], [4, 7, 3]);
}

#[test]
fn links_and_sites_need_all_their_prices() {
    let tables = |site: &str, links: &str| {
        let (sites, links) =
            (format!("site,open,open_1,penalty_1 {site}"), format!("customer,site,assign,assign_1,reassign_1 {links}"));
        folder(&[("sites", &sites), ("customers", "customer,present_1 x,1"), ("links", &links)])
    };
    let refuses =
        |site, links, message| run_on("solve", &tables(site, links).path(""), "--model facility").fails(2, message);
    refuses("x,1,,", "x,x,1,2,3", "sites.csv:2: open_1 is empty");
    refuses("x,1,2,", "x,x,1,2,", "links.csv:2: assign_1 is given");
    refuses("x,1,2,", "x,x,1,2,3 x,x,1,2,3", "links.csv:3: the customer has a link to this site already");
    for (site, status) in [("x,1,2,", "optimal"), ("x,1,,5", "infeasible")] {
        let scratch = tables(site, "x,x,1,2,3");
        let answer = solve(&scratch.path(""), "--model facility");
        assert_eq!(answer["status"], status);
        verify(&scratch.path(""), &answer, "").succeeds();
    }
}

#[test]
fn disks_are_checked_for_every_aim() {
    let answer = solve("data/valley", &format!("{ROUTE} --disks 1"));
    let changes = [
        ("/limit", json!(0), "pass their limit"),
        ("/radius", json!(1), "hit other edges"),
        ("/disks/0/x", json!(1), "the x of"),
        ("/clearance", json!(500), "no allowed centre"),
        ("/objective", json!(500), "objective is given as 500"),
        ("/disconnected", json!(true), "whether the ends are connected"),
    ];
    assert_checked("data/valley", &answer, &changes);
    assert_checked(
        "data/valley",
        &solve("data/valley", &format!("{ROUTE} --at-least 110")),
        &[("/limit", json!(500), "too short")],
    );
    for aim in
        ["--disks 5", "--budget 3 --delay 9", "--disconnect", "--at-least 900 --delay 1", "--disks 2 --time-limit 0"]
    {
        verify("data/valley", &solve("data/valley", &format!("{ROUTE} {aim}")), "").succeeds();
    }
    run_on("solve", "data/valley", ROUTE).fails(2, "give just one of");
    run_on("solve", "data/valley", &format!("{ROUTE} --disks 1 --spacing 5")).fails(2, "centres are given");
    run_on("solve", "data/town.stp", "--centres data/valley/centres.csv").fails(2, "needs --model vulnerability");
}

#[test]
fn what_could_spoil_a_route_unseen_is_reported() {
    let (edges, nodes) = (("edges", "source,target,cost a,b,9"), ("nodes", "node,x,y a,0,40 b,9,40 c,5,45"));
    let run = |tables: &[(&str, &str)], ends: &str| {
        run_on("solve", &folder(tables).path(""), &format!("--model vulnerability --radius 1 --disks 1 {ends}"))
    };
    for (tables, warning) in [
        (&[edges, nodes, ("centers", "centre,x,y m,5,40")][..], "there is no centres.csv, and centers.csv is not read"),
        (&[("edges", "source,target,cost,oneway b,a,9,1"), nodes], "column \"oneway\" is not used"),
        (&[edges, nodes, ("centres", "centre,x,y m,40,5")], "centres.csv:1: no centre lies near the network"),
    ] {
        let stderr = run(tables, "--from a --to b").succeeds().stderr;
        assert!(stderr.contains(warning), "{stderr}");
    }
    run(&[edges, nodes], "--from 40,0 --to b").fails(2, "--from 40,0 lies far from the network");
    assert!(run(&[edges, nodes], "--from a --to c").succeeds().stdout.contains("not connected even without disks"));
}

/// One street bends through 0.001 degrees north, which is 111 m at 50 degrees. The other goes round to the south.
#[test]
fn a_disk_on_a_map_is_in_metres_and_follows_the_bends() {
    let line = |bend: f64| json!({"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[8.0, 50.0], [8.005, bend], [8.01, 50.0]]}});
    let stub = |x: f64, end: f64| json!({"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[x, 50.0], [end, 50.0]]}});
    let (scratch, features) = (Scratch::new(), [line(50.001), line(49.997), stub(8.0, 7.999), stub(8.01, 8.011)]);
    let streets =
        scratch.write("streets.geojson", json!({"type": "FeatureCollection", "features": features}).to_string());
    let centres = format!("--centres {}", scratch.write("centres.csv", "centre,lon,lat\nnorth,8.005,50.002\n"));
    let route = "--model vulnerability --from 7.999,50 --to 8.011,50";
    for (radius, is_hit) in [(111.0, false), (111.5, true)] {
        let answer = solve(&streets, &format!("{route} --disks 1 --radius {radius} {centres}"));
        assert_eq!(answer["length_after"] != answer["length_before"], is_hit);
        verify(&streets, &answer, &centres).succeeds();
    }
    let picture = scratch.path("disks.svg");
    let answer = solve(&streets, &format!("{route} --disconnect --radius 40 --clearance 250 --plot {picture}"));
    assert_optimum(&answer, 2.0);
    verify(&streets, &answer, "").succeeds();
    assert_eq!(std::fs::read_to_string(picture).unwrap().matches("fill-opacity=\"0.2\"").count(), 2);
}

#[test]
fn legends_speak_of_the_model() {
    let picture = |instance: &str, flags: &str| {
        let scratch = Scratch::new();
        solve(instance, &format!("{flags} --plot {}", scratch.path("a.svg")));
        std::fs::read_to_string(scratch.path("a.svg")).unwrap()
    };
    let places = "--customers data/village/buildings.geojson --from School --to Mill";
    let map = picture("data/village/streets.geojson", &format!("--model vulnerability {places} --radius 30 --disks 1"));
    assert!(map.contains("end of the route") && !map.contains("required") && !map.contains("customer"));
    assert!(picture("data/depots", "--model facility").contains("absent at worst"));
}

#[test]
fn generated_instances_are_solved_drawn_saved_and_run_in_batches() {
    for (model, size, flags) in [
        ("capacity", "--nodes", ""),
        ("facility", "--customers", ""),
        ("vulnerability", "--nodes", "--from n0 --to n7 --radius 100 --delay 50 --disks 2"),
    ] {
        let (scratch, outputs) = (Scratch::new(), Scratch::new());
        let (instance, flags) = (scratch.path("one"), format!("--model {model} {flags}"));
        run(&["generate", model, size, "8", "--output", &instance]).succeeds();
        let saved = [
            "--plot a.svg",
            "--plot a.html",
            "--output a.csv",
            "--output a.xlsx",
            "--output a.geojson",
            "--nodes-output b.csv",
        ];
        let saved = saved.map(|flag| flag.replace(' ', &format!(" {}", outputs.path("")))).join(" ");
        let answer = solve(&instance, &format!("{flags} {saved}"));
        verify(&instance, &answer, "").succeeds();
        let results = outputs.path("results.jsonl");
        run_on("batch", &scratch.path(""), &format!("{flags} --output {results}")).succeeds();
        let record: Value = serde_json::from_str(&std::fs::read_to_string(results).unwrap()).unwrap();
        assert_optimum(&record, answer["objective"].as_f64().unwrap());
    }
}
