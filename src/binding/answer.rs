//! An answer that outlives its solve, so that pictures and files are made only when they are asked for.

use std::io;
use std::time::Duration;

use serde_json::{Map, Value, json};

use crate::families::description::{Attribute, Datum, Description};
use crate::families::interface::Describe;
use crate::io::input::Source;
use crate::render::{Answer, MAP_FORMATS, PICTURE_FORMATS};

/// A solution with its data.
pub struct KeptAnswer {
    pub(super) source: Source,
    pub(super) solution: Box<dyn Describe>,
    /// Those of its family, beside the summary and pictures.
    pub(super) formats: &'static [&'static str],
    /// If it includes more than the solve.
    pub(super) elapsed: Option<Duration>,
    pub(super) threads: usize,
}

impl KeptAnswer {
    /// The extensions that [`write`](Self::write) takes, beside `txt` for the summary.
    pub fn formats(&self) -> Vec<&'static str> {
        self.formats.iter().copied().chain(PICTURE_FORMATS).collect()
    }

    /// The content of a file with this extension.
    pub fn write(&self, format: &str) -> io::Result<Vec<u8>> {
        let (mut answer, mut bytes) =
            (Answer { source: &self.source, description: self.solution.describe() }, Vec::new());
        let network = answer.description.network;
        if MAP_FORMATS.contains(&format) && network.nodes().all(|node| network.position(node).is_none()) {
            return Err(io::Error::other(format!("{format} needs positions, and the nodes of this graph have none")));
        }
        let headline = &mut answer.description.headline;
        headline.elapsed = self.elapsed.unwrap_or(headline.elapsed);
        answer.write(format, self.threads, &mut bytes).map(|()| bytes)
    }

    /// What the JSON answer does not say, as JSON: where in it the labels are, the values that go with the solution's
    /// edges and nodes, and the size of the network.
    pub fn supplement(&self) -> String {
        fn columns<Id: Copy>(attributes: &[Attribute<Id>], ids: &[Id]) -> Map<String, Value> {
            attributes.iter().map(|(name, of)| ((*name).to_owned(), ids.iter().map(|&id| of(id)).collect())).collect()
        }
        let description = self.solution.describe();
        let attributes = description.attributes();
        let supplement = json!({
            "labelled": labelled(&description),
            "edge_values": columns(&attributes.of_edges, &description.edges),
            "node_values": columns(&attributes.of_nodes, &description.nodes),
            "is_directed": description.network.has_arcs(),
            "is_map": description.network.geography().is_some(),
            "size": description.network.node_count() + description.network.edge_count(),
        });
        supplement.to_string()
    }
}

/// The key, the column if that is a table, and the kind of each value that names nodes.
fn labelled(description: &Description) -> Vec<(&'static str, Option<&'static str>, &'static str)> {
    let kind = |datum: &Datum| match datum {
        Datum::Node(_) => Some("node"),
        Datum::Nodes(_) => Some("nodes"),
        Datum::Edge(_) => Some("edge"),
        Datum::Edges(_) => Some("edges"),
        Datum::Plain(_) | Datum::EdgeNumbers(_) => None,
    };
    let mut found = Vec::from(["nodes", "roots", "sources", "forbidden_nodes"].map(|key| (key, None, "nodes")));
    found.extend(["edges", "forbidden_edges", "required_edges"].map(|key| (key, None, "edges")));
    found.extend(description.figures.iter().filter_map(|figure| Some((figure.key?, None, kind(&figure.value)?))));
    for table in &description.tables {
        for column in table.columns.iter().filter(|column| column.is_stored) {
            let kind = (0..table.row_count).find_map(|row| kind(&(column.cell)(row)));
            found.extend(kind.map(|kind| (table.key, Some(column.name), kind)));
        }
    }
    found
}
