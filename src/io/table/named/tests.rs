use std::io::Write;

use super::{Column, Field, Form, network_of};
use crate::io::input::{Input, Source};
use crate::io::{ReadError, ReadOptions};

const EDGES: Form =
    Form::new("edges", &[Field::SOURCE, Field::TARGET, Field::number("cost"), Field::number("cost").by_scenario()]);
const NODES: Form = Form::new("nodes", &[Field::NODE, Field::X, Field::Y, Field::flag("on").by_scenario()]);
const GOOD_EDGES: &str = "source,target,cost,cost_1,cost_2\na,b,1.5,,3\n";
const GOOD_NODES: &str = "node,on_1,on_2\na,1,\nb,no,yes\n";

type Values = (f64, Vec<Vec<Option<f64>>>, Vec<Vec<bool>>);

fn read(files: &[(&str, &[u8])]) -> Result<(Values, Vec<String>), ReadError> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let mut input = Input::new(folder.path(), ReadOptions::default(), Source::default());
    let [edges, nodes] = input.tables([EDGES, NODES])?;
    let network = network_of(&nodes, &edges, "cost")?;
    let cost = network.edges().map(|edge| network.cost(edge).low).sum();
    let values = (cost, edges.by_scenario("cost", Column::optional_amounts)?, nodes.by_scenario("on", Column::flags)?);
    Ok((values, input.warnings))
}

fn expected() -> Values {
    (1.5, vec![vec![None], vec![Some(3.0)]], vec![vec![true, false], vec![false, true]])
}

#[test]
fn tables_are_read_however_they_were_saved() {
    let utf16: Vec<_> = format!("\u{feff}{GOOD_EDGES}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(GOOD_EDGES.as_bytes()).unwrap();
    for edges in [
        ("edges.csv", GOOD_EDGES.as_bytes()),
        ("edges.csv", b"Our plan\r\nTo;From;Cost 2;Cost (EUR);Cost 1\r\nb;a;3;1,5;NA\r\n"),
        ("edges.csv", b",source,target,cost,cost_1,cost_2\n# a remark\n0,\"a\", \"b\",1.5,,3\n"),
        ("edges.tsv", b"source\ttarget\tcost\tcost_1\tcost_2\na\tb\t1.5\t\t3"),
        ("edges.csv", &utf16),
        ("edges.csv.gz", &packed.finish().unwrap()),
    ] {
        assert_eq!(read(&[edges, ("nodes.csv", GOOD_NODES.as_bytes())]), Ok((expected(), Vec::new())));
    }
}

#[test]
fn unused_columns_and_a_total_are_reported() {
    let edges = b"source,target,cost,cost_1,cost_2,toll\na,b,1.5,,3,7\nTotal,,1.5,,3,7\n";
    let (values, warnings) = read(&[("edges.csv", edges), ("nodes.csv", GOOD_NODES.as_bytes())]).unwrap();
    assert_eq!(values, expected());
    assert!(warnings[0].ends_with("edges.csv: line 3 is skipped as a total"), "{warnings:?}");
    assert!(warnings[1].contains("column \"toll\" is not used"), "{warnings:?}");
}

#[test]
fn faults_name_the_file_the_line_and_the_cause() {
    let header = "source,target,cost,cost_1,cost_2\n";
    for (edges, nodes, message) in [
        ("source,target,cost,cost_1,cost_3\n", GOOD_NODES, "edges.csv:1: there is a column cost_3, but no cost_2"),
        ("source,target,cost,cost_1,cost_1\n", GOOD_NODES, "edges.csv:1: there are two columns cost_1"),
        ("source,target,cost,cost_0,cost_1\n", GOOD_NODES, "edges.csv:1: there is a column cost_0"),
        ("source,target,cost_1,cost_2\n", GOOD_NODES, "edges.csv:1: the header has no column for cost;"),
        ("source,target,cost,cost_1\n", GOOD_NODES, "nodes.csv:1: the scenarios end with on_2 here, but with cost_1"),
        (&format!("{header}a,B,1,2,3\n"), GOOD_NODES, "edges.csv:2: the target \"B\" is not among the nodes, which"),
        (&format!("{header}a,b,,2,3\n"), GOOD_NODES, "edges.csv:2: cost is missing"),
        (&format!("{header}\na,b,1,-2,3\n"), GOOD_NODES, "edges.csv:3: cost_1 cannot be negative"),
        (&format!("{header}a,b,1,2,many\n"), GOOD_NODES, "edges.csv:2: cost_2 must be a finite number"),
        (&format!("{header}a,b,1,2\n"), GOOD_NODES, "edges.csv:2: 4 fields, but the table has 5"),
        (&format!("{header}a,b,1,2,3,4\n"), GOOD_NODES, "edges.csv:2: 6 fields, but the table has 5"),
        (&format!("{header}#a,b,1,2,3\n"), GOOD_NODES, "edges.csv:2: this starts with #"),
        (&format!("a,b,1,2,3\n{header}"), GOOD_NODES, "edges.csv:1: this looks like data"),
        (&format!("{header}a,b,$1,2 EUR,3\n"), GOOD_NODES, "edges.csv:2: the table has amounts in both"),
        (GOOD_EDGES, "node,on_1,on_2\na,1,0\nb,0,0\na,0,0\n", "nodes.csv:4: the node \"a\" is on line 2 already"),
        (GOOD_EDGES, "node,on_1,on_2\na,1,2\nb,0,0\n", "nodes.csv:2: on_2 must be 1 or 0"),
        (GOOD_EDGES, "node,x,y,on_1,on_2\na,1,,0,0\n", "nodes.csv:2: a position needs both"),
        (&format!("{header}a,b,1,#N/A,3\n"), GOOD_NODES, "edges.csv:2: cost_1 is #N/A"),
        (GOOD_EDGES, "node,on_1,on_2\na,1,0\nb,0,#N/A\n", "nodes.csv:3: on_2 is #N/A"),
        (GOOD_EDGES, "", "nodes.csv: the table is empty"),
    ] {
        let error = read(&[("edges.csv", edges.as_bytes()), ("nodes.csv", nodes.as_bytes())]).unwrap_err();
        assert!(error.to_string().contains(message), "{error} should say {message}");
    }
    let edges = ("edges.csv", GOOD_EDGES.as_bytes());
    assert!(read(&[edges]).unwrap_err().cause.starts_with("nodes.csv is missing"));
    assert!(read(&[edges, ("edges.tsv", edges.1)]).unwrap_err().cause.contains("both"));
}
