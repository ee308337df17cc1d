//! The JSON answer. `docs/formats.md` lists its keys; they are only ever added to.
//!
//! Labels and cells are looked up while they are written, so a large answer is never copied.

use std::io::{self, BufWriter, Write};

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::Answer;
use crate::families::description::{Datum, Table};
use crate::model::{EdgeId, Network, NodeId};

pub const FORMAT_VERSION: u32 = 1;

/// One line.
pub fn write(answer: &Answer, output: &mut dyn Write) -> io::Result<()> {
    // Many tiny writes are slow through a trait object.
    let mut buffered = BufWriter::with_capacity(1 << 16, output);
    serde_json::to_writer(&mut buffered, answer)?;
    writeln!(buffered)?;
    buffered.flush()
}

impl Serialize for Answer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { source, description } = self;
        let (headline, network, effort) = (&description.headline, description.network, &description.headline.effort);
        let results = json!({
            "variant": headline.variant,
            "gamma_edges": headline.gamma_edges,
            "gamma_nodes": headline.gamma_nodes,
            "status": headline.status.to_string(),
            "reason": headline.reason,
            "objective": headline.objective,
            "bound": headline.bound,
            "gap": headline.gap(),
            "method": headline.method,
            "subproblems": {"total": headline.total_subproblems, "solved": headline.solved_subproblems},
            "search": {"nodes": effort.nodes, "iterations": effort.iterations, "cuts": effort.cuts},
            "seconds": headline.elapsed.as_secs_f64(),
        });
        let mut map = serializer.serialize_map(None)?;
        for part in [json!({"format_version": FORMAT_VERSION}), json!(source), results] {
            part.as_object().into_iter().flatten().try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        }
        map.serialize_entry("nodes", &Labelled(network, &Datum::Nodes(description.nodes.as_ref().into())))?;
        map.serialize_entry("edges", &Labelled(network, &Datum::Edges(&description.edges)))?;
        map.serialize_entry("edge_numbers", &Labelled(network, &Datum::EdgeNumbers(&description.edges)))?;
        for figure in &description.figures {
            figure.key.iter().try_for_each(|key| map.serialize_entry(key, &Labelled(network, &figure.value)))?;
        }
        for table in &description.tables {
            map.serialize_entry(table.key, &Labelled(network, table))?;
        }
        if let Some(geography) = network.geography().filter(|geography| !geography.report.is_empty()) {
            map.serialize_entry("map", &geography.report)?;
        }
        map.end()
    }
}

/// Something that names nodes or edges, with the network that has their labels.
struct Labelled<'a, Item>(&'a Network, Item);

impl Serialize for Labelled<'_, NodeId> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.own_label(self.1) {
            Some(label) => serializer.serialize_str(label),
            None => serializer.serialize_str(itoa::Buffer::new().format(self.1.index() + 1)),
        }
    }
}

impl Serialize for Labelled<'_, &Datum<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let label = |&node: &NodeId| Labelled(self.0, node);
        let ends = |&edge: &EdgeId| self.0.ends(edge).each_ref().map(label);
        match self.1 {
            Datum::Plain(value) => value.serialize(serializer),
            Datum::Node(node) => label(node).serialize(serializer),
            Datum::Edge(edge) => ends(edge).serialize(serializer),
            Datum::Nodes(nodes) => serializer.collect_seq(nodes.iter().map(label)),
            Datum::Edges(edges) => serializer.collect_seq(edges.iter().map(ends)),
            Datum::EdgeNumbers(edges) => serializer.collect_seq(edges.iter().map(|edge| edge.index() + 1)),
        }
    }
}

impl Serialize for Labelled<'_, &Table<'_>> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.1.row_count).map(|row| Labelled(self.0, (self.1, row))))
    }
}

/// One row of a table.
impl Serialize for Labelled<'_, (&Table<'_>, usize)> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (Self(network, (table, row)), mut map) = (self, serializer.serialize_map(None)?);
        for column in table.columns.iter().filter(|column| column.is_stored) {
            map.serialize_entry(column.name, &Labelled(network, &(column.cell)(*row)))?;
        }
        map.end()
    }
}
