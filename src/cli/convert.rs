//! `hedgerow convert`: an instance as an STP file, two tables or a map layer.

use std::path::{Path, PathBuf};

use super::Failure;
use super::destination::{Destination, check_positions, extension};
use super::reading::{FileArguments, InstanceArguments};
use crate::io::{stp_writer, table::writer};
use crate::render::{MAP_FORMATS, write_network};

const EXAMPLES: &str = "Examples:
  hedgerow convert data/town-edges.csv --prizes data/town-nodes.csv --output town.stp
  hedgerow convert data/town.stp --output edges.csv --prizes-output nodes.csv
  hedgerow convert data/village/streets.geojson --customers data/village/buildings.geojson --output graph.gpkg";

/// Convert an instance between STP and tables, losing nothing, or write the graph that a map gives
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The instance; - for standard input
    file: PathBuf,
    /// An .stp file, the edge table as .csv or .tsv, or the network as .geojson or .gpkg
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The node table [default: beside the edge table, with -nodes in its name]
    #[arg(long, value_name = "FILE")]
    prizes_output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceArguments,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut inputs = arguments.instance.file.inputs(&arguments.file);
    let (format, destination) = (
        extension(&arguments.output, &["stp", "csv", "tsv", "geojson", "gpkg"])?,
        Destination::open(&arguments.output, &inputs)?,
    );
    let (instance, source) = arguments.instance.load(&arguments.file)?;
    FileArguments::check_is_plain(&instance)?;
    if !["csv", "tsv"].contains(&format) && arguments.prizes_output.is_some() {
        let file = if format == "stp" { "an STP file" } else { "a map" };
        return Err(Failure::Input(format!("{file} holds its own prizes, so --prizes-output does not apply")));
    }
    if MAP_FORMATS.contains(&format) {
        check_positions(format, &instance.network)?;
        return destination.write(|file| write_network(format, &instance.network, file));
    }
    if format == "stp" {
        return destination
            .write(|file| stp_writer::write(file, &instance, &format!("Converted from {}.", source.instance)));
    }
    instance.network.check_is_not_presolved()?;
    let nodes_path = arguments.prizes_output.clone().unwrap_or_else(|| beside(&arguments.output, format));
    if arguments.prizes_output.is_none() && nodes_path.exists() {
        return Err(Failure::Input(format!(
            "{} exists; name it with --prizes-output to replace it",
            nodes_path.display()
        )));
    }
    inputs.push(arguments.output.clone());
    let (nodes_format, nodes) = (extension(&nodes_path, &["csv", "tsv"])?, Destination::open(&nodes_path, &inputs)?);
    let delimiter = |format: &str| if format == "tsv" { b'\t' } else { b',' };
    destination.write(|file| writer::write_edges(file, &instance, delimiter(format)))?;
    nodes.write(|file| writer::write_nodes(file, &instance, delimiter(nodes_format)))?;
    super::print(|output| writeln!(output, "wrote {} and {}", arguments.output.display(), nodes_path.display()))
}

fn beside(edges: &Path, format: &str) -> PathBuf {
    let stem = edges.file_stem().unwrap_or_default().to_string_lossy();
    edges.with_file_name(format!("{}-nodes.{format}", stem.strip_suffix("-edges").unwrap_or(&stem)))
}
