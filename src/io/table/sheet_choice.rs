//! Finds the sheet of edges and the sheet of nodes in a workbook: by name, and else by content.

use super::columns::{NODES, simplified};
use super::draft::Draft;
use super::input::{Origin, Table};
use super::layout::{detect, is_edge_header};
use super::rows::sample_rows;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::{ReadError, ReadOptions};

const EDGE_NAMES: [&str; 7] = ["edges", "edge", "edgelist", "edgetable", "links", "interactions", "streets"];
const NODE_NAMES: [&str; 8] =
    ["nodes", "node", "nodelist", "nodetable", "vertices", "prizes", "terminals", "customers"];

/// Removes the sheet of edges from at least one sheet.
pub fn take_edges<'a>(sheets: &mut Vec<Table<'a>>, options: &ReadOptions) -> Result<Table<'a>, ReadError> {
    let is_named = |cell: &str| options.edge_columns.iter().any(|named| named.1.eq_ignore_ascii_case(cell));
    let has_header = |sheet: &Table| {
        sample_rows(&sheet.text, b',')
            .iter()
            .any(|row| is_edge_header(row) || row.iter().filter(|cell| is_named(cell)).count() > 1)
    };
    let position = match choose(sheets, &EDGE_NAMES, &[&has_header])? {
        Some(position) => position,
        // Without headers, the edges have the most columns.
        None => {
            let width = |sheet: &Table| sample_rows(&sheet.text, b',').last().map_or(0, |row| row.filled());
            let others = (0..sheets.len()).rev().filter(|&position| !has_name(&sheets[position], &NODE_NAMES));
            others.max_by_key(|&position| (!is_hidden(&sheets[position]), width(&sheets[position]))).unwrap_or(0)
        }
    };
    Ok(sheets.remove(position))
}

/// Removes the sheet of nodes, if there is one.
pub fn take_nodes<'a>(
    sheets: &mut Vec<Table<'a>>,
    options: &ReadOptions,
    draft: &Draft,
) -> Result<Option<Table<'a>>, ReadError> {
    let is_node = |label: &str| draft.nodes.contains_key(label);
    let names_nodes = |sheet: &Table| {
        let rows = sample_rows(&sheet.text, b',');
        !rows.iter().any(is_edge_header) && rows.iter().any(|row| row.iter().any(is_node))
    };
    let is_node_table = |sheet: &Table| detect(sheet, &NODES, &options.node_columns, &is_node).is_ok();
    Ok(choose(sheets, &NODE_NAMES, &[&names_nodes, &is_node_table])?.map(|position| sheets.remove(position)))
}

/// A warning on the sheets that are left.
pub fn not_read(sheets: &[Table]) -> Option<String> {
    let verb = if sheets.len() == 1 { "sheet is" } else { "sheets are" };
    Some(format!(
        "{}: {} other {verb} not read: {}",
        sheets.first()?.path.display(),
        sheets.len(),
        names(sheets.iter())
    ))
}

/// The sheet with one of `own_names`, or else the visible one that passes as many tests as it takes.
fn choose(sheets: &[Table], own_names: &[&str], tests: &[&dyn Fn(&Table) -> bool]) -> Result<Option<usize>, ReadError> {
    let mut left: Vec<_> = (0..sheets.len()).filter(|&position| has_name(&sheets[position], own_names)).collect();
    if left.is_empty() {
        left.extend((0..sheets.len()).filter(|&position| !is_hidden(&sheets[position]) && tests[0](&sheets[position])));
    }
    for test in tests {
        if left.len() > 1 && left.iter().any(|&position| test(&sheets[position])) {
            left.retain(|&position| test(&sheets[position]));
        }
    }
    if left.len() < 2 {
        return Ok(left.pop());
    }
    let (rivals, name) = (names(left.iter().map(|&position| &sheets[position])), own_names[0]);
    let cause = format!("the sheets {rivals} could each hold the {name}; name that one {name:?}, and no other like it");
    Err(Fault::whole(cause).in_file(sheets[0].path))
}

fn has_name(sheet: &Table, names: &[&str]) -> bool {
    sheet.sheet_name().is_some_and(|name| names.contains(&simplified(name).as_str()))
}

fn is_hidden(sheet: &Table) -> bool {
    matches!(sheet.origin, Origin::Sheet { is_hidden: true, .. })
}

fn names<'a>(sheets: impl Iterator<Item = &'a Table<'a>>) -> String {
    sheets.filter_map(Table::sheet_name).map(quote).collect::<Vec<_>>().join(", ")
}
