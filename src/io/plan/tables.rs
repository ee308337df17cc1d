//! Plans as tables: a list of edges, a workbook, or the nodes and edges of a graph file.

use std::collections::HashMap;

use super::listing::{Hints, Listing};
use crate::io::Decimal;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::graph::Graph;
use crate::io::table::{is_street_tag, parse_flag, parse_number, simplified, unguard_formula};
use crate::io::text::LineCounter;
use crate::io::workbook::Sheet;

const END_NAMES: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];
const MOST_TITLE_ROWS: usize = 5;
/// What may stand between the ends of an edge, as in the summary.
const DASHES: [&str; 3] = ["-", "--", "->"];
/// The columns of our own tables that may hold nothing but 0 and 1.
const OWN_COLUMNS: &str = "cost costhigh directed margin marginatleast oneway reversed worstcasedeviation";

/// The line, from 1, and the cells.
type Row = (usize, Vec<String>);

/// Cells between tabs, commas, semicolons, bars, dashes or blanks: the first of these with which the first rows make sense.
pub fn text(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let lines = || (1..).zip(text.lines()).filter(|line| !line.1.trim().is_empty());
    let delimiters = [b'\t', b',', b';', b'|'].into_iter();
    let mut tables = Vec::new();
    for delimiter in delimiters.filter(|&delimiter| lines().any(|line| line.1.contains(char::from(delimiter)))) {
        tables.push(rows(text, delimiter)?);
    }
    if lines().any(|line| between_dashes(line.1).len() > 1) {
        tables.push(lines().flat_map(path).collect());
    }
    let words = |line: &str| line.split_whitespace().filter(|word| !DASHES.contains(word)).map(str::to_owned).collect();
    tables.push(lines().map(|(number, line)| (number, words(line))).collect());
    tables.iter_mut().for_each(|rows| rows.retain(|row| !is_comment(&row.1, listing)));
    let names_an_edge = |row: &Row| {
        ends_in(&row.1).is_some() || row.1.iter().take(2).filter(|cell| is_node(cell, listing)).count() == 2
    };
    let sensible = tables.iter().position(|rows| rows.iter().take(MOST_TITLE_ROWS + 1).any(names_an_edge));
    edges(&tables[sensible.unwrap_or(0)], listing)
}

/// The edges of a line such as `Old Mill - School - Inn`, or its one node.
fn path((number, line): (usize, &str)) -> Vec<Row> {
    let labels = between_dashes(line);
    // Only the first row of a comment would keep its mark.
    let size = if line.trim_start().starts_with("# ") { labels.len() } else { labels.len().min(2) };
    labels.windows(size).map(|ends| (number, ends.to_vec())).collect()
}

fn between_dashes(line: &str) -> Vec<String> {
    let words: Vec<_> = line.split_whitespace().collect();
    words.split(|word| DASHES.contains(word)).map(|words| words.join(" ")).collect()
}

/// A label, or an error of a spreadsheet such as `#REF!`, may start with the mark of a comment too.
fn is_comment(cells: &[String], listing: &Listing) -> bool {
    let is_error = |cell: &str| cell == "#N/A" || (cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase));
    cells.first().is_none_or(|cell| cell.starts_with('#') && !is_node(cell, listing) && !is_error(cell))
}

pub fn workbook(sheets: &[Sheet], listing: &mut Listing) -> Result<(), Fault> {
    let named = |name: &str| sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(name));
    let only = Some(&sheets[0]).filter(|_| sheets.len() == 1);
    let sheet =
        named("edges").or(only).ok_or_else(|| Fault::whole("of several sheets, the plan's must be named edges"))?;
    edges(&rows(&sheet.text, b',')?, listing)?;
    let nodes = named("nodes").map(|sheet| rows(&sheet.text, b',')).transpose()?.unwrap_or_default();
    let Some(((_, header), nodes)) = nodes.split_first() else { return Ok(()) };
    listing.lists_nodes = true;
    // The ends of edges are not taken from here, so that rows of the edges can be deleted.
    for (line, cells) in nodes {
        let cell = |name: &str| cell(header, cells, name).unwrap_or_default();
        if cell("served") == "true" && cell("degree") == "0" {
            listing.add_node(listing.find(cell("node")).map_err(|cause| Fault::at(*line, cause))?);
        }
    }
    Ok(())
}

pub fn graph(graph: Graph, listing: &mut Listing) -> Result<(), Fault> {
    let names: HashMap<_, _> = graph.names.iter().cloned().collect();
    let [edge_rows, node_rows] = graph.into_texts().map(|(text, lines)| {
        let mut rows = rows(&text, b',')?;
        rows.iter_mut().for_each(|row| row.0 = lines.get(row.0 - 1).copied().unwrap_or(row.0));
        Ok::<_, Fault>(rows)
    });
    let name = |id: &mut String| *id = names.get(id).unwrap_or(id).clone();
    for (line, mut cells) in node_rows?.into_iter().skip(1) {
        name(&mut cells[0]);
        listing.add_node(listing.find(&cells[0]).map_err(|cause| Fault::at(line, cause))?);
    }
    let mut edge_rows = edge_rows?;
    edge_rows.iter_mut().skip(1).flat_map(|row| row.1.iter_mut().take(2)).for_each(name);
    edges(&edge_rows, listing)
}

/// Titles above a header are passed over. Without a header, a row has two nodes and perhaps a cost, or one node alone.
fn edges(rows: &[Row], listing: &mut Listing) -> Result<(), Fault> {
    let titles = rows
        .iter()
        .take(MOST_TITLE_ROWS + 1)
        .position(|row| ends_in(&row.1).is_some() || row.1.iter().any(|cell| is_node(cell, listing)));
    let rows = &rows[titles.filter(|&header| ends_in(&rows[header].1).is_some()).unwrap_or(0)..];
    let Some((first_line, first)) = rows.first() else { return Err(Fault::whole("the file has no rows")) };
    let starts_with_nodes = first.iter().take(2).all(|cell| is_node(cell, listing));
    let ends = ends_in(first).filter(|_| !starts_with_nodes);
    if ends.is_none() && first.iter().any(|cell| cell == "served") {
        return Err(Fault::at(*first_line, "this is a table of nodes, but a plan lists edges"));
    }
    let is_other_header =
        ends.is_none() && first.len() > 1 && rows.len() > 1 && !first[..2].iter().any(|cell| is_node(cell, listing));
    if is_other_header {
        listing.warnings.push(format!("line {first_line} names no node, and is taken for a header"));
    }
    let has_header = ends.is_some() || is_other_header;
    let header = if has_header { first.clone() } else { ["source", "target", "cost"].map(str::to_owned).into() };
    let (rows, ends, mut other_cost) = (&rows[usize::from(has_header)..], ends.unwrap_or([0, 1]), None);
    let names: Vec<_> = header.iter().map(|name| simplified(name)).collect();
    for (line, cells) in rows {
        let added = match ends.map(|column| cells.get(column).filter(|cell| !cell.is_empty())) {
            [Some(source), Some(target)] => {
                let hints = Hints::of(|name| number(cell(&names, cells, &simplified(name))?));
                listing.add_labelled([source, target], hints).and_then(|edge| {
                    if has_header || hints.fit(listing.network.cost(edge)) {
                        return Ok(());
                    }
                    other_cost = other_cost.or(hints.cost.map(|_| *line));
                    check_is_no_path(&cells[2..], listing)
                })
            }
            [Some(node), None] if cells.len() == 1 => listing.find(node).map(|node| listing.add_node(node)),
            _ => Err("an end of this edge is missing".to_owned()),
        };
        added.map_err(|cause| Fault::at(*line, cause))?;
    }
    listing.warnings.extend(
        other_cost.map(|line| format!("the third value on line {line} is not the edge's cost, and has no effect")),
    );
    let others = (0..header.len()).filter(|column| has_header && !ends.contains(column));
    for column in others.filter(|&column| could_select(&header[column], rows, column)) {
        let name = quote(&header[column]);
        listing
            .warnings
            .push(format!("column {name} has no effect: every row is an edge of the plan, also with a no or 0"));
    }
    Ok(())
}

/// `rest` has the cells of a row after the ends of its edge.
fn check_is_no_path(rest: &[String], listing: &Listing) -> Result<(), String> {
    rest.iter().find(|cell| is_node(cell, listing)).map_or(Ok(()), |cell| {
        Err(format!("{} is a third node; give each edge its own line, or the table a header", quote(cell)))
    })
}

/// Whether a column marks some rows and not others, as if only those were built.
fn could_select(name: &str, rows: &[Row], column: usize) -> bool {
    let name = simplified(name);
    if name.is_empty() || is_street_tag(&name) || OWN_COLUMNS.split(' ').any(|own| own == name) {
        return false;
    }
    let cells = rows.iter().map(|row| row.1.get(column).map_or("", |cell| cell.trim()));
    let flags: Option<Vec<_>> =
        cells.map(|cell| if cell.is_empty() { Some(false) } else { parse_flag(cell) }).collect();
    flags.is_some_and(|flags| flags.contains(&true) && flags.contains(&false))
}

/// Either decimal mark will do, as a hint counts only where it matches.
fn number(cell: &str) -> Option<f64> {
    parse_number(cell, Decimal::Point).or_else(|| parse_number(cell, Decimal::Comma))
}

fn is_node(cell: &str, listing: &Listing) -> bool {
    listing.find(cell).is_ok()
}

fn column(header: &[String], name: &str) -> Option<usize> {
    header.iter().position(|own| own.trim().eq_ignore_ascii_case(name))
}

fn cell<'a>(header: &[String], cells: &'a [String], name: &str) -> Option<&'a str> {
    cells.get(column(header, name)?).map(|cell| cell.trim())
}

fn ends_in(header: &[String]) -> Option<[usize; 2]> {
    END_NAMES.iter().find_map(|[source, target]| Some([column(header, source)?, column(header, target)?]))
}

/// Without empty rows.
fn rows(text: &str, delimiter: u8) -> Result<Vec<Row>, Fault> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(delimiter);
    let (mut rows, mut lines) = (Vec::new(), LineCounter::new(text));
    for record in reader.from_reader(text.as_bytes()).into_records() {
        let record = record.map_err(Fault::whole)?;
        // The reader gives the end of the row before.
        let after = record.position().map_or(0, |position| position.byte() as usize);
        let skipped = text[after..].split_inclusive('\n').take_while(|line| line.starts_with(['\r', '\n']));
        let line = lines.line_at(after + skipped.map(str::len).sum::<usize>());
        if record.iter().any(|cell| !cell.trim().is_empty()) {
            rows.push((line, record.iter().map(|cell| unguard_formula(cell).to_owned()).collect()));
        }
    }
    Ok(rows)
}
