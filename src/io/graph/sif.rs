//! Cytoscape's simple interaction format: rows of `node relation node [node ...]`, or a lone node.
//!
//! It has no header and no mark, so it is told from a table by its second column, whose words are
//! relations and never nodes.

use std::collections::HashSet;
use std::path::Path;

use super::Graph;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::table::{BLANKS, Row, Rows, is_edge_header, is_relation, looks_numeric, sample_rows, tidy};
use crate::io::watch::Watch;

/// `None` if the text is not in this format.
pub fn parse(path: &Path, text: &str, watch: &Watch) -> Result<Option<Graph>, Fault> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_named = name.strip_suffix(".gz").unwrap_or(&name).ends_with(".sif");
    // As in Cytoscape, blanks belong to the names if there are tabs.
    let split = |rows: &[Row]| rows.iter().filter(|row| !row.is_commented && row.width() >= 2).count();
    let by_blanks = sample_rows(text, BLANKS);
    let mut samples = [b'\t', b';', b',', b'|'].into_iter().map(|delimiter| (delimiter, sample_rows(text, delimiter)));
    let (delimiter, rows) =
        samples.find(|sample| 2 * split(&sample.1) > split(&by_blanks)).unwrap_or((BLANKS, by_blanks));
    let Some(is_certain) = recognise(&rows, is_named) else { return Ok(None) };
    let mut graph = Graph::new("SIF", false);
    graph.notes.extend((!is_certain).then(|| {
        "this is read as SIF, with relations in column 2; if it is not, name the columns with --edge-columns".to_owned()
    }));
    let has_numbered_nodes = rows.iter().any(|row| looks_numeric(row.get(0)));
    let text = tidy(text, delimiter, watch)?;
    let (mut rows, mut row) = (Rows::new(&text, delimiter), Row::default());
    while rows.read(&mut row)? {
        add_row(&mut graph, &row, has_numbered_nodes, watch).map_err(|cause| Fault::at(row.line, cause))?;
    }
    Ok(Some(graph))
}

fn add_row(graph: &mut Graph, row: &Row, has_numbered_nodes: bool, watch: &Watch) -> Result<(), String> {
    let is_amount = |field: &&str| looks_numeric(field) && (!has_numbered_nodes || field.parse::<u64>().is_err());
    let is_reversed = ["<-", "<--"].contains(&row.get(1));
    let is_arrow = is_reversed || ["->", "-->", "=>", "\u{2192}"].contains(&row.get(1));
    match row.width() {
        _ if row.is_commented => watch.advance(row.bytes(), || 0),
        1 => graph.nodes.push(row.line, &[row.get(0)], &[], watch),
        2 => Err("a row of SIF has one node, or a node, a relation and further nodes".to_owned()),
        _ if let Some(number) = row.iter().skip(3).find(is_amount) => Err(format!(
            "SIF would make {} a node; if it is a cost, give --edge-columns source=1,target=3,cost=4",
            quote(number)
        )),
        _ => (row.iter().skip(2).filter(|target| !target.is_empty())).try_for_each(|other| {
            if is_arrow {
                graph.direct_next(row.line);
            }
            graph.edges.push(row.line, &if is_reversed { [other, row.get(0)] } else { [row.get(0), other] }, &[], watch)
        }),
    }
}

/// `None` for a table, and otherwise whether SIF is the only reading.
fn recognise(rows: &[Row], is_named: bool) -> Option<bool> {
    let data: Vec<_> = rows.iter().filter(|row| !row.is_commented && row.width() >= 3).collect();
    let column = |index: usize| data.iter().map(|row| row.get(index)).collect::<HashSet<_>>();
    let (sources, relations, targets) = (column(0), column(1), column(2));
    // A relation comes in many rows, and the word of a header in one.
    let is_header = |row: &Row| {
        !is_relation(row.get(1))
            && data.iter().filter(|other| other.get(1) == row.get(1)).count() <= 1
            && (is_edge_header(row) || row.get(1).eq_ignore_ascii_case("interaction"))
    };
    let has_other_start =
        !is_named && !is_relation(data.first()?.get(1)) && data[1..].iter().all(|row| is_relation(row.get(1)));
    if data.is_empty() || !relations.is_disjoint(&sources) || relations.contains("") {
        return None;
    }
    if relations.iter().all(|word| is_relation(word)) {
        return Some(true);
    }
    if has_other_start || rows.iter().any(is_header) {
        return None;
    }
    let all_numeric = |labels: &HashSet<&str>| labels.iter().all(|label| looks_numeric(label));
    let has_costs = targets.iter().any(|target| looks_numeric(target) && target.parse::<u64>().is_err())
        || (all_numeric(&targets) && !all_numeric(&sources));
    let shared = sources.intersection(&targets).count();
    match () {
        // CellNOpt writes 1 and -1 for the relations.
        () if is_named && !targets.iter().any(|target| looks_numeric(target)) => Some(true),
        () if has_costs || relations.iter().any(|word| looks_numeric(word)) => None,
        () if is_named => Some(true),
        () if relations.iter().any(|word| is_relation(word)) => Some(false),
        // Costs that happen to be node numbers are rare, and so are few targets for many rows.
        () if all_numeric(&targets) => {
            (2 * shared >= sources.len().min(targets.len()) && 2 * relations.len() <= data.len()).then_some(false)
        }
        () => (shared > 0 && 2 * relations.len() <= data.len() + 1).then_some(false),
    }
}
