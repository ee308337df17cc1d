//! Text, JSON, tables, map layers and pictures. An answer is written from its description, so nothing here knows a family.

pub mod charts;
mod colours;
mod graph_formats;
mod json;
pub mod picture;
mod png;
mod records;
mod summary;
mod table;
pub mod wording;

use std::io::{self, Write};

use serde_json::{Value, json};

pub use json::FORMAT_VERSION;
pub use table::Table;

use crate::families::description::{Description, Headline};
use crate::io::input::Source;
use crate::model::Network;
use records::{Grain, Records};

/// The extensions that an answer can be saved under, and those of its picture.
pub const FORMATS: [&str; 9] = ["json", "sol", "csv", "xlsx", "geojson", "gpkg", "graphml", "dot", "gv"];
pub const PICTURE_FORMATS: [&str; 3] = ["svg", "png", "html"];
/// The formats that need positions.
pub const MAP_FORMATS: [&str; 2] = ["geojson", "gpkg"];
/// The table of nodes, as CSV.
pub const NODE_TABLE: &str = "nodes";

/// A description, with the files and flags that it answers. It serialises as the JSON answer.
pub struct Answer<'a> {
    pub source: &'a Source,
    pub description: Description<'a>,
}

impl Answer<'_> {
    /// `format` is one of [`FORMATS`] or [`PICTURE_FORMATS`], or [`NODE_TABLE`]; any other gives the summary. Only `sol`
    /// records `threads`.
    pub fn write(&self, format: &str, threads: usize, output: &mut dyn Write) -> io::Result<()> {
        let (name, description) = (self.source.instance.as_str(), &self.description);
        match format {
            "json" => json::write(self, output),
            "sol" => graph_formats::write_dimacs(name, description, threads, output),
            "csv" => Records::of_edges(description, Grain::Edge).write_csv(output),
            NODE_TABLE => Records::of_nodes(description, Grain::Edge).write_csv(output),
            "xlsx" => records::write_workbook(name, description, output),
            "geojson" | "gpkg" => {
                let Headline { status, objective, bound, .. } = &description.headline;
                let answer = json!({"status": status.to_string(), "objective": objective, "bound": bound});
                write_layers(format, description, Records::of_nodes(description, Grain::Stretch), &answer, output)
            }
            "graphml" => graph_formats::write_graphml(description, output),
            "dot" | "gv" => graph_formats::write_dot(description, output),
            "svg" | "png" => write_picture(format, &picture::svg(name, description), output),
            "html" => picture::write_page(name, description, output),
            _ => summary::write(description, output),
        }
    }
}

/// An SVG text as it is, or as `png`.
pub fn write_picture(format: &str, svg: &str, output: &mut dyn Write) -> io::Result<()> {
    if format == "png" { output.write_all(&png::from_svg(svg)?) } else { output.write_all(svg.as_bytes()) }
}

/// All edges and nodes of a network, in one of [`MAP_FORMATS`].
pub fn write_network(format: &str, network: &Network, output: &mut dyn Write) -> io::Result<()> {
    let description = Description::of_network(network);
    let nodes = Records::of_nodes(&description, Grain::Edge).without("served");
    write_layers(
        format,
        &description,
        nodes,
        &json!({"nodes": network.node_count(), "edges": network.edge_count()}),
        output,
    )
}

fn write_layers<'a>(
    format: &str,
    description: &Description<'a>,
    nodes: Records<'a>,
    about: &Value,
    output: &mut dyn Write,
) -> io::Result<()> {
    let write = if format == "gpkg" { records::write_geopackage } else { records::write_geojson };
    let reference = description.network.geography().map(|geography| &geography.reference);
    write(&[Records::of_edges(description, Grain::Stretch), nodes], reference, about, output)
}
