//! A plan that a user brings: any answer that Hedgerow saves, or a list of edges.
//!
//! The format is told by the content. Each reader gives a [`Listing`] of labels, which is then looked up in the network.

mod documents;
mod listing;
mod tables;

use std::path::Path;

use super::dispatch::{self, Content};
use super::error::Fault;
use super::graph::{graphml, json};
use super::watch::Watch;
use super::{ReadError, bytes, text};
use crate::model::{Network, Tree};
use listing::Listing;

pub struct Plan {
    /// Sorted, with the ends of its edges. It may be no tree.
    pub tree: Tree,
    /// False for a list of edges, which cannot name a tree of one node.
    pub lists_nodes: bool,
    /// What was decided or passed over, one sentence each.
    pub warnings: Vec<String>,
}

/// `-` is standard input.
pub fn read(path: &Path, network: &Network) -> Result<Plan, ReadError> {
    parse(path, bytes::load(path, &Watch::default()).map_err(|fault| fault.in_file(path))?, network)
}

/// The content of the file at `path`.
pub fn parse(path: &Path, bytes: Vec<u8>, network: &Network) -> Result<Plan, ReadError> {
    let (mut listing, watch) = (Listing::new(network), Watch::default());
    let listed = if bytes.starts_with(b"SQLite format 3\0") {
        let features = super::map::properties_of_plan(path, &watch)?;
        features.iter().try_for_each(|properties| documents::feature(properties, &mut listing))
    } else {
        list(bytes, &mut listing, &watch)
    };
    let mut plan = listed.map(|()| listing.finish()).map_err(|fault| fault.in_file(path))?;
    plan.warnings.iter_mut().for_each(|warning| *warning = format!("{}: {warning}", path.display()));
    Ok(plan)
}

fn list(bytes: Vec<u8>, listing: &mut Listing, watch: &Watch) -> Result<(), Fault> {
    let picture = || Err(Fault::whole("a picture is no plan; save the answer with --output"));
    if bytes.starts_with(b"\x89PNG") {
        return picture();
    }
    let content = if bytes.starts_with(b"PK") {
        dispatch::decode(bytes, watch)?
    } else {
        Content::Text(text::decode(bytes, watch)?)
    };
    let text = match content {
        Content::Workbook(sheets) => return tables::workbook(&sheets, listing),
        Content::Text(text) => text,
    };
    let first_line = text.trim_start().lines().next().unwrap_or_default().trim_end().to_ascii_lowercase();
    match first_line.split_whitespace().collect::<Vec<_>>()[..] {
        [] => Err(Fault::whole("the file is empty")),
        ["<svg" | "<!doctype", ..] => picture(),
        ["33d32945", ..] => Err(Fault::whole("this is an instance; the plan comes after it")),
        ["section", "comment"] => documents::dimacs(&text, listing),
        ["graph" | "digraph" | "strict", .., "{"] => documents::dot(&text, listing),
        _ if json::is_recognised(&text) || first_line.starts_with("[[") || first_line == "[" => {
            documents::json(&text, listing)
        }
        _ if graphml::is_recognised(&text) => tables::graph(graphml::parse(&text, watch)?, listing),
        _ => text::check_line_lengths(&text).and_then(|()| tables::text(&text, listing)),
    }
}
