//! Text, JSON, tables and pictures. An answer is written from its description, so nothing here knows a family.

pub mod charts;
mod colours;
mod drawing;
mod graph_formats;
mod json;
mod placement;
mod summary;
mod table;
pub mod wording;

use std::io::{self, Write};

pub use json::FORMAT_VERSION;
pub use table::Table;

use crate::families::description::Description;
use crate::io::input::Source;

/// The extensions that an answer can be saved under, beside that of its picture.
pub const FORMATS: [&str; 6] = ["json", "sol", "csv", "graphml", "dot", "gv"];

/// A description, with the files and flags that it answers. It serialises as the JSON answer.
pub struct Answer<'a> {
    pub source: &'a Source,
    pub description: Description<'a>,
}

impl Answer<'_> {
    /// `format` is one of [`FORMATS`] or `svg`; any other gives the summary. Only `sol` records `threads`.
    pub fn write(&self, format: &str, threads: usize, output: &mut dyn Write) -> io::Result<()> {
        let (name, description) = (self.source.instance.as_str(), &self.description);
        match format {
            "json" => json::write(self, output),
            "sol" => graph_formats::write_dimacs(name, description, threads, output),
            "csv" => graph_formats::write_csv(description, output),
            "graphml" => graph_formats::write_graphml(description, output),
            "dot" | "gv" => graph_formats::write_dot(description, output),
            "svg" => drawing::write(name, description, output),
            _ => summary::write(description, output),
        }
    }
}
