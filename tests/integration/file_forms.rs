//! The sample files as people and spreadsheets save them. Each form must give the clean network.

use std::io::Write;

use crate::common::*;
use hedgerow::{Decimal, Network, ReadOptions, read_instance};

fn read(
    edges: impl AsRef<[u8]>,
    nodes: impl AsRef<[u8]>,
    options: ReadOptions,
) -> Result<(Network, Vec<String>), String> {
    let scratch = Scratch::new();
    let instance = options.with_prizes(scratch.write("nodes", nodes)).read(scratch.write("edges", edges));
    let short = |warning: &String| warning.replace(&scratch.path(""), "");
    instance
        .map(|instance| (instance.network, instance.warnings.iter().map(short).collect()))
        .map_err(|error| error.to_string())
}

fn plain(edges: &str, nodes: &str) -> Result<(Network, Vec<String>), String> {
    read(edges, nodes, ReadOptions::default())
}

/// The samples, with fractions and a label outside ASCII.
fn samples() -> [String; 2] {
    ["edges", "nodes"].map(|name| {
        std::fs::read_to_string(format!("data/town-{name}.csv"))
            .unwrap()
            .replace("mill", "M\u{fc}hle")
            .replace("00,", "00.25,")
            .replace("00\n", "00.5\n")
    })
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{feff}{text}");
    let line_ends = ["\r\n", "\r", "\n\n"].map(|end| text.replace('\n', end).into_bytes());
    let others = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        packed.finish().unwrap(),
        text.trim_end().into(),
    ];
    line_ends.into_iter().chain(others).collect()
}

fn rewritten(text: &str, line: impl Fn(usize, Vec<&str>) -> String) -> String {
    text.lines().enumerate().map(|(index, row)| line(index, row.split(',').collect()) + "\n").collect()
}

fn layouts(text: &str) -> Vec<String> {
    let quoted = |fields: Vec<&str>, delimiter: &str| {
        fields.iter().map(|field| format!("\"{field}\"")).collect::<Vec<_>>().join(delimiter)
    };
    vec![
        text.replace(',', ";"),
        text.replace(',', "\t"),
        text.replace(',', " , "),
        text.replace(',', ";").replace('.', ","),
        text.replace(',', "\t").replace('.', ","),
        rewritten(text, |_, fields| quoted(fields, ", ")),
        rewritten(text, |_, fields| quoted(fields, "   ")),
        rewritten(text, |_, fields| quoted(fields, ",")).replace('.', ","),
        format!("Fibre plan, 2nd draft\n\n{text},,,\n"),
        format!("sep=;\n{}", text.replace(',', ";")),
        format!("# a \"comment\n#{text}# the end\n"),
        rewritten(
            text,
            |index, fields| {
                if index == 0 { fields.join(",").to_uppercase().replace('_', " ") } else { fields.join(",") }
            },
        ),
        rewritten(text, |index, fields| {
            if index == 0 {
                format!(",{},note", fields.join(","))
            } else {
                format!("{index},{},\"a, b\"", fields.join(","))
            }
        }),
        rewritten(
            text,
            |index, fields| {
                if index == 0 { quoted(fields, " ") } else { format!("\"{index}\" {}", quoted(fields, " ")) }
            },
        ),
        rewritten(text, |_, fields| fields.into_iter().rev().collect::<Vec<_>>().join(",")),
        text.replacen("source,target,cost,cost_high", "From,To,low,high", 1).replacen(
            "node,prize,prize_high",
            "name,Prize (EUR),Prize (high)",
            1,
        ),
    ]
}

#[test]
fn every_form_of_the_tables_gives_the_clean_network() {
    let [edges, nodes] = samples();
    let clean = plain(&edges, &nodes);
    assert_eq!(clean.as_ref().map(|clean| clean.1.len()), Ok(0));
    let forms = |text: &str| encodings(text).into_iter().chain(layouts(text).into_iter().map(String::into_bytes));
    for (index, (edges, nodes)) in forms(&edges).zip(forms(&nodes)).enumerate() {
        let outcome = read(edges, nodes, ReadOptions::default());
        assert!(
            outcome.as_ref().map(|outcome| &outcome.0) == clean.as_ref().map(|clean| &clean.0),
            "form {index}: {:?}",
            outcome.map(|outcome| outcome.1)
        );
    }
}

#[test]
fn every_form_of_an_stp_file_gives_the_clean_network() {
    let (scratch, text) = (Scratch::new(), std::fs::read_to_string(TOWN).unwrap());
    let spellings = [
        text.to_lowercase(),
        text.to_uppercase(),
        text.replace(' ', "\t "),
        text.split_once('\n').unwrap().1.to_owned(),
    ];
    for form in encodings(&text).into_iter().chain(spellings.map(String::into_bytes)) {
        assert_eq!(read_instance(scratch.write("town", form)).unwrap().network, read_instance(TOWN).unwrap().network);
    }
}

#[test]
fn tables_without_a_header_are_read_by_position() {
    let clean = plain("source,target,cost\n007,7,1.5\n7,c,2\n", "node,prize\n007,4.5\nc,3\n").unwrap();
    assert_eq!((clean.0.node_count(), clean.0.find("007").map(|node| clean.0.prize(node).low)), (3, Some(4.5)));
    for (edges, nodes) in [
        ("007,7,1.5\n7,c,2\n", "007,4.5\nc,3\n"),
        ("007 7 1,5\n7  c\t2\n", "007 4,5\nc 3\n"),
        ("title\n007;7;1,5;road\n7;c;2;duct\n", "007\t4.5\nc\t3"),
    ] {
        assert_eq!(plain(edges, nodes), Ok(clean.clone()), "{edges}");
    }
}

#[test]
fn what_has_two_readings_is_refused_with_the_cause() {
    let cases = [
        ("a,b,1,2\nb,c,1,3\n", "edges:1: with no header, the numbers in column 4"),
        ("source,target,score\na,b,1\n", "edges:1: cannot tell which of"),
        ("source,target,cost,cost\na,b,1,2\n", "edges:1: both \"cost\" and \"cost\""),
        ("source,target,cost\na,b,1,5\n", "edges:2: 4 fields, but the table has 3 columns"),
        ("source;target;cost\na;b;1.234\n", "edges:2: \"1.234\" could be a fraction or thousands"),
        ("source\ttarget\tcost\na\tb\t1,234\n", "edges:2: \"1,234\" could be a fraction or thousands"),
        ("source;target;cost\na;b;1.5\n\nb;c;2,5\n", "edges:4: \"1.5\" on line 2 has a decimal point"),
        ("source,target,cost\na,b,1\n#b,c,2\n", "edges:3: this starts with #"),
        ("source,target,cost\n\"a,b,1\nb,c,2\n", "edges:2: a quote opens here"),
        ("source,target,cost\na,b,NA\n", "edges:2: the cost is missing"),
        ("a,b,NA\nb,c,1\nc,d,1\n", "edges:1: cannot tell which of"),
        ("source,target,length,cost_eur\na,b,100,5\n", "edges:1: both \"length\" and \"cost_eur\" could be the cost"),
        ("source target cost cost_high year\na b 2  2021\n", "edges:2: 4 fields, but the table has 5 columns"),
        ("from;to;cost\n1;2;5;7\n1;3;4;9\n", "edges:2: 4 fields, but the table has 3 columns"),
        ("source,target,cost,deviation (%)\na,b,200,10\n", "edges:1: \"deviation (%)\" is in percent"),
        ("source,target,cost\nx,y,1\n", "nodes:2: no row names a node of the network"),
    ];
    for (edges, message) in cases {
        let error = plain(edges, "node,prize\na,1\n").unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert!(plain("a,b,1\n", "a,1\na,2\n").unwrap_err().contains("nodes:2: node \"a\" has other values on line 1"));
}

#[test]
fn a_guess_on_little_evidence_is_announced() {
    let cases = [
        ("Draft 2\nb a 2\na d 2\n", "line 1 is skipped as a title"),
        ("0,1,2\na,b,1\n", "default header of pandas"),
        ("a\tb\t1.200\nb\tc\t950\n", "\"1.200\" on line 1 is read as a fraction"),
        ("from to cost\n1 a b 4\n2 b c 5\n", "read as a row name"),
    ];
    for (edges, note) in cases {
        assert!(plain(edges, "a,1\n").unwrap().1[0].contains(note), "{edges}");
    }
    assert!(plain("a,b,1\n", "node,income\na,$500\n").unwrap_err().contains("is the prize"));
    assert_eq!(
        plain("u,v,1\nv,w,2\n", "node,terminal\nu,1\nw,1\n")
            .map(|(network, _)| (network.edge_count(), network.is_required(network.find("w").unwrap()))),
        Ok((2, true))
    );
}

#[test]
fn options_settle_what_is_open() {
    let cost = |edges: &str, options: ReadOptions| {
        read(edges, "a,1\n", options)
            .map(|(network, _)| network.cost(network.edges().next().unwrap()))
            .map(|cost| (cost.low, cost.high))
    };
    assert_eq!(cost("a,b,1,2\n", ReadOptions::default().with_edge_column("deviation", "4")), Ok((1.0, 3.0)));
    assert_eq!(
        cost("source,target,score\na,b,4\n", ReadOptions::default().with_edge_column("cost", "score")),
        Ok((4.0, 4.0))
    );
    assert_eq!(cost("a;b;1.234\n", ReadOptions::default().with_decimal(Decimal::Comma)), Ok((1234.0, 1234.0)));
    assert_eq!(cost("a;b;1.234\nb;c;1.000,5\n", ReadOptions::default()), Ok((1234.0, 1234.0)));
}

#[test]
fn each_oddity_is_reported_once_with_its_count() {
    let (network, warnings) = plain("a,b,3\nb,a,2\na,b,4\nc,c,1\nb,c,1\n", "a,5\nx,1\na,5\ny,2\n").unwrap();
    assert_eq!((network.edge_count(), network.node_count()), (5, 3));
    let starts = [
        "edges: 1 edge joins a node to itself",
        "edges: 2 edges repeat",
        "nodes: 2 prize rows name no node",
        "nodes: 1 prize row repeats",
    ];
    assert!(
        warnings.len() == 4 && warnings.iter().zip(starts).all(|(warning, start)| warning.starts_with(start)),
        "{warnings:?}"
    );
}

#[test]
fn converting_back_and_forth_loses_nothing() {
    let scratch = Scratch::new();
    let isolated = scratch.stp(4, "E 3 2 0.1 0.30000000000000004, E 2 2 1, E 2 3 7", "T 3, TP 1 5 6, TP 2 1e-9");
    let [edges, nodes, back] = ["edges.csv", "nodes.tsv", "back.stp"].map(|name| scratch.path(name));
    for original in [TOWN, "data/module.stp", &isolated] {
        run(&["convert", original, "-o", &edges, "--prizes-output", &nodes]).succeeds();
        run(&["convert", &edges, "--prizes", &nodes, "-o", &back]).succeeds();
        let [before, after] = [original, &back].map(|path| read_instance(path).unwrap());
        assert_eq!((before.network, before.variant), (after.network, after.variant));
    }
    let tables = (
        scratch.write("odd.csv", "source,target,cost\n\"#1\",=1+1,1\n\"a\"\"b, c\",2,2\n2,'=x,3\n"),
        scratch.write("prizes.csv", "node,prize\n=1+1,3\n"),
    );
    run(&["convert", &tables.0, "--prizes", &tables.1, "-o", &back]).succeeds();
    run(&["convert", &back, "-o", &edges, "--prizes-output", &nodes]).succeeds();
    let read = |edges: &str, nodes: &str| ReadOptions::default().with_prizes(nodes).read(edges).unwrap().network;
    assert_eq!(read(&edges, &nodes), read(&tables.0, &tables.1));
}

#[test]
fn tables_work_from_standard_input_and_with_a_prize_scale() {
    let flags = ["solve", "-", "--prizes", "data/town-nodes.csv", "--json"];
    let answer =
        Run::from(command(&flags).stdin(std::fs::File::open("data/town-edges.csv").unwrap()).output().unwrap()).json();
    assert_eq!(answer["objective"], solve(TOWN, "")["objective"]);
    assert_optimum(&solve(TOWN, "--prize-scale 0.001"), 167.0);
}

#[test]
fn an_endless_line_is_refused() {
    run(&["info", &Scratch::new().write("long.csv", format!("a,b,1\n{}", "x".repeat(3 << 20)))])
        .fails(2, "long.csv:2: this line is longer than 1 MiB");
}

#[test]
fn another_code_page_gets_a_warning() {
    use encoding_rs::{SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    let cases = [
        (WINDOWS_1251, "Москва", true),
        (WINDOWS_1250, "Wrocław", true),
        (SHIFT_JIS, "東京都", true),
        (WINDOWS_1252, "Größe", false),
        (WINDOWS_1252, "Þóður", false),
        (UTF_8, "Москва", false),
    ];
    for ((encoding, label, is_foreign), end) in cases.into_iter().zip(["\r", "\r\n", "\n"].into_iter().cycle()) {
        let edges = format!("source,target,cost{end}a,b,1{end}b,{label},2{end}");
        let (_, warnings) = read(encoding.encode(&edges).0, "node,prize\na,5\n", ReadOptions::default()).unwrap();
        let is_warning = |warning: &String| warning.contains("edges:3: this is read as Windows-1252");
        assert_eq!(warnings.iter().any(is_warning), is_foreign, "{label}: {warnings:?}");
    }
}
