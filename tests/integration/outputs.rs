//! Tables of nodes and of plans, workbooks, and the pictures that need no browser.

use std::collections::HashMap;

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::common::{Scratch, TOWN, run_on, solve};

fn rows(path: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn nodes_go_to_a_table_and_a_workbook_in_which_text_stays_text() {
    let scratch = Scratch::new();
    let edges = scratch.write("e.csv", "source,target,cost\n=1+1,007,1\n007,SEPT2,1\nSEPT2,far,9\nfar,unused,1\n");
    let prizes = scratch.write("n.csv", "node,prize\n=1+1,5\nSEPT2,5\nfar,2\n");
    let [nodes, book] = ["nodes.csv", "plan.xlsx"].map(|name| scratch.path(name));
    let summary =
        run_on("solve", &edges, &format!("--prizes {prizes} --nodes-output {nodes} -o {book}")).succeeds().stdout;
    assert!(summary.contains("served             =1+1, SEPT2\n"), "{summary}");
    assert_eq!(
        std::fs::read_to_string(nodes).unwrap(),
        "node,kind,served,degree,prize,prize_high,worst_case_deviation\n'=1+1,customer,true,1,5,5,0\n\
         007,connector,true,2,0,0,0\nSEPT2,customer,true,1,5,5,0\nfar,customer,false,0,2,2,0\n"
    );
    let mut book: Xlsx<_> = open_workbook(book).unwrap();
    assert_eq!(book.sheet_names(), ["summary", "edges", "nodes"]);
    let text = |text: &str| Data::String(text.to_owned());
    assert_eq!(book.worksheet_range("edges").unwrap()[1][..3], [text("=1+1"), text("007"), Data::Float(1.0)]);
    assert_eq!(book.worksheet_range("summary").unwrap()[3][..2], [text("objective"), Data::Float(4.0)]);
    assert!(book.worksheet_formula("nodes").unwrap().is_empty());
}

#[test]
fn the_tables_of_plans_add_up_to_their_answers() {
    let scratch = Scratch::new();
    let [edges, nodes, book] = ["edges.csv", "nodes.csv", "plan.xlsx"].map(|name| scratch.path(name));
    let outputs = format!("-o {edges} --nodes-output {nodes} -o {book}");
    let last_sheet = || open_workbook::<Xlsx<_>, _>(&book).unwrap().sheet_names().pop().unwrap();
    let objective = solve("data/estate.stp", &outputs)["objective"].as_f64().unwrap();
    let expected: f64 = rows(&edges).iter().map(|row| number(row, "probability") * number(row, "cost")).sum();
    assert!((expected / objective - 1.0).abs() < 1e-9 && last_sheet() == "scenarios");

    let answer = solve(TOWN, &format!("--periods 3 --period-budget 40000 --gap 5% {outputs}"));
    for (period, number_text) in answer["periods"].as_array().unwrap().iter().zip(["1", "2", "3"]) {
        let of_period =
            |path: &str| rows(path).into_iter().filter(|row| row["period"] == number_text).collect::<Vec<_>>();
        assert_eq!(
            of_period(&edges).iter().map(|row| number(row, "cost")).sum::<f64>(),
            period["spending"].as_f64().unwrap()
        );
        assert_eq!(of_period(&nodes).len(), period["nodes"].as_array().unwrap().len());
    }
    assert_eq!(last_sheet(), "periods");
}

#[test]
fn a_sweep_along_one_axis_marks_each_change_of_the_tree() {
    let scratch = Scratch::new();
    let [curve, bitmap] = ["curve.svg", "curve.png"].map(|name| scratch.path(name));
    let sweep = run_on("sweep", TOWN, &format!("--gamma-edges 0..12 --json --plot {curve} --plot {bitmap}")).json();
    let changes =
        sweep["results"].as_array().unwrap().windows(2).filter(|pair| pair[0]["tree"] != pair[1]["tree"]).count();
    let curve = std::fs::read_to_string(curve).unwrap();
    assert!(changes > 0 && curve.contains("by \u{393} for edges"));
    assert_eq!(curve.matches(r##"r="5" opacity="1" fill="#0072B2""##).count(), changes);
    assert!(std::fs::read(bitmap).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_picture_shows_trees_arcs_and_sources_and_rounds_its_title() {
    let scratch = Scratch::new();
    let edges = scratch.write("e.csv", "source,target,cost\ns,via,10000.4\nvia,a,1\nt,b,2\n");
    let (prizes, picture) = (scratch.write("n.csv", "node,prize\na,20000\nb,9\n"), scratch.path("forest.svg"));
    run_on("solve", &edges, &format!("--prizes {prizes} --directed --source s --source t --plot {picture}")).succeeds();
    let picture = std::fs::read_to_string(picture).unwrap();
    assert!(
        ["objective 10,003,", ">tree 2<", ">source<", ">via<"].iter().all(|text| picture.contains(text)),
        "{picture}"
    );
    assert_eq!(picture.matches("<polygon").count(), 3);
}
