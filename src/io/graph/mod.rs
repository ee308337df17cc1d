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
    /// The directed edges, each by its position and its line.
    arcs: Vec<(usize, usize)>,
    /// The format says "directed" of every graph that some programs write.
    has_doubtful_arcs: bool,
    /// The label that replaces each generated identifier.
    pub names: Vec<(String, String)>,
    notes: Vec<String>,
}

impl Graph {
    fn new(format: &'static str, lists_all_nodes: bool) -> Self {
        Self {
            format,
            edges: Records::new(&["source", "target"]),
            nodes: Records::new(&["node"]),
            lists_all_nodes,
            arcs: Vec::new(),
            has_doubtful_arcs: false,
            names: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Makes the next edge an arc.
    fn direct_next(&mut self, line: usize) {
        self.arcs.push((self.edges.len(), line));
    }

    /// The edges and the nodes as comma-separated text, each with its lines in the file.
    #[cfg(feature = "cli")]
    pub fn into_texts(self) -> [(String, Vec<usize>); 2] {
        [self.edges.finish(), self.nodes.finish()]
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
            arcs: self.arcs,
            has_doubtful_arcs: self.has_doubtful_arcs,
            names: self.names,
            notes: self.notes,
        }))
    }
}
