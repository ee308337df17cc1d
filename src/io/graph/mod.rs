//! Formats that list nodes and edges with attributes. Each becomes an edge table and a node table
//! whose columns are the attributes, so that names, roles and warnings are those of tables.

pub mod graphml;
pub mod json;
pub mod networkx;
mod records;
pub mod sif;

use std::path::Path;

use super::table::{GraphTables, Table, Tables};
use records::Records;

pub struct Graph {
    format: &'static str,
    edges: Records,
    nodes: Records,
    /// Every end of an edge must be among the nodes.
    lists_all_nodes: bool,
    /// The line of the first directed edge.
    first_arc: Option<usize>,
    /// The label that replaces each generated identifier.
    names: Vec<(String, String)>,
    notes: Vec<String>,
}

impl Graph {
    fn new(format: &'static str, lists_all_nodes: bool) -> Self {
        Self {
            format,
            edges: Records::new(&["source", "target"]),
            nodes: Records::new(&["node"]),
            lists_all_nodes,
            first_arc: None,
            names: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn into_tables(self, path: &Path) -> Tables<'_> {
        let table = |records: Records| {
            let (text, lines) = records.finish();
            Table::of_records(path, self.format, text, lines)
        };
        Tables::Graph(Box::new(GraphTables {
            lists_all_nodes: self.lists_all_nodes,
            nodes: (self.nodes.len() > 0).then(|| table(self.nodes)),
            edges: table(self.edges),
            first_arc: self.first_arc,
            names: self.names,
            notes: self.notes,
        }))
    }
}
