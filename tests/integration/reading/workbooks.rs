//! Excel workbooks.

use std::io::{Cursor, Write};

use super::{check, read, shown};

const EDGES: &str = "\n,from,to,cost\n,a,#b,1.234\n,#b,7,2\n,Total,,3.234";
const NODES: &str = "node,prize,root\na,5,TRUE\n7,,FALSE";

/// Each sheet has a name and comma-separated cells. A cell that starts with `=` is a formula without a result.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut links) = (String::new(), String::new());
    for (number, (name, text)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" r:id="r{number}"/>"#);
        links += &format!(r#"<Relationship Id="r{number}" Type="{kind}/worksheet" Target="worksheets/{number}.xml"/>"#);
        let rows: String = (1..).zip(text.lines()).map(|(number, line)| row(number, line)).collect();
        add(&format!("xl/worksheets/{number}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"));
    }
    add("xl/workbook.xml", format!("<workbook><sheets>{list}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    let main = format!(r#"<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>"#);
    add("_rels/.rels", format!("<Relationships>{main}</Relationships>"));
    archive.finish().unwrap().into_inner()
}

fn row(number: usize, line: &str) -> String {
    let cell = |(column, text): (char, &str)| match text {
        "" => String::new(),
        "TRUE" | "FALSE" => format!(r#"<c r="{column}{number}" t="b"><v>{}</v></c>"#, u8::from(text == "TRUE")),
        _ if text.starts_with('=') => format!(r#"<c r="{column}{number}"><f>{}</f><v/></c>"#, &text[1..]),
        _ if text.parse::<f64>().is_ok() => format!(r#"<c r="{column}{number}"><v>{text}</v></c>"#),
        _ => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    format!(r#"<row r="{number}">{}</row>"#, ('A'..).zip(line.split(',')).map(cell).collect::<String>())
}

#[test]
fn sheets_are_found_by_name_or_content() {
    let network = "a-#b:1.234 #b-7:2 | a:5!";
    let with_notes = format!("{network} ~ 1 other sheet is not read: \"Notes\"");
    check(&[
        (workbook(&[("Edges", EDGES), ("Nodes", NODES)]), "", "", network),
        (workbook(&[("Notes", "Drawn in May"), ("Houses", NODES), ("Ducts", EDGES)]), "", "", &with_notes),
        (workbook(&[("1", "a,5"), ("2", "a,b,2")]), "", "", "a-b:2 | a:5"),
        (workbook(&[("Edges", EDGES), ("Nodes", NODES)]), "7,9\n", "", "a-#b:1.234 #b-7:2 | 7:9 ~ not read: \"Nodes\""),
        (workbook(&[("May", EDGES), ("June", EDGES)]), "", "", "error: \"May\", \"June\" could each hold the edges"),
    ]);
    assert_eq!(shown(&read(workbook(&[("1", EDGES)]), workbook(&[("1", NODES)]), "").unwrap()), network);
}

#[test]
fn faults_name_the_sheet_and_the_row() {
    let whole = workbook(&[("Edges", EDGES)]);
    check(&[
        (
            workbook(&[("Edges", "from,to,cost\n\na,b,1\nb,c,dear")]),
            "",
            "",
            "error: edges:4: sheet \"Edges\": the cost must",
        ),
        (
            workbook(&[("Edges", EDGES), ("Nodes", "node,prize\na,=2*3")]),
            "",
            "",
            "error: edges:2: sheet \"Nodes\": the formula",
        ),
        (workbook(&[("Edges", "")]), "", "", "error: the workbook is empty"),
        (whole[..whole.len() / 2].to_vec(), "", "", "error: damaged"),
    ]);
}

#[test]
fn a_total_needs_no_saved_result() {
    let edges = workbook(&[("Edges", "from,to,cost\na,b,4\nb,c,5\nTotal,,=SUM(C2:C3)")]);
    check(&[(edges, "", "", "a-b:4 b-c:5 | ~ line 4 is skipped as a total")]);
}
