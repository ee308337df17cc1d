//! Reading and writing files: text decoding first, then one file a format.

#[cfg(feature = "cli")]
pub mod answer;
#[cfg(feature = "cli")]
pub mod atomic;
mod error;
mod fields;
mod node_link;
mod options;
mod stp;
mod stp_periods;
mod stp_scenarios;
#[cfg(feature = "cli")]
pub mod stp_writer;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
#[cfg(feature = "cli")]
pub mod tree_formats;

use std::path::Path;

pub use error::ReadError;
pub use options::{Decimal, ReadOptions};

use crate::model::{Network, Variant};
use crate::multi_period::PeriodData;
use crate::stochastic::Scenario;
use error::Fault;
use fields::Fields;

/// No file can make a reader allocate for more than this.
pub const MOST_NODES: u64 = 20_000_000;
pub const MOST_EDGES: u64 = 200_000_000;

/// A network as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The graph with its costs, prizes and required nodes.
    pub network: Network,
    /// The variant that the file stands for: net worth for a maximum-weight connected subgraph.
    pub variant: Variant,
    /// The scenarios of a stochastic instance, for [`stochastic::solve`](crate::stochastic::solve).
    /// Empty for any other.
    pub scenarios: Vec<Scenario>,
    /// Lengths, and costs and prizes by period, where the file has them.
    pub period_data: PeriodData,
    /// What the reader passed over or decided, one sentence each.
    pub warnings: Vec<String>,
}

impl Instance {
    pub(crate) fn new(network: Network, is_node_weighted: bool) -> Self {
        Self {
            network,
            variant: if is_node_weighted { Variant::NetWorth } else { Variant::GoemansWilliamson },
            scenarios: Vec::new(),
            period_data: PeriodData::default(),
            warnings: Vec::new(),
        }
    }
}

/// Reads an STP file, a node/link file or an edge table, told apart by their content. The file may
/// be gzipped, and in UTF-8, UTF-16 or Windows-1252. The path `-` is standard input.
///
/// ```
/// let instance = hedgerow::read_instance("data/town.stp")?;
/// assert!(instance.network.edge_count() > 0);
/// # Ok::<(), hedgerow::ReadError>(())
/// ```
pub fn read_instance(path: impl AsRef<Path>) -> Result<Instance, ReadError> {
    ReadOptions::default().read(path)
}

/// A decoded file with its name, for messages.
#[derive(Clone, Copy)]
pub(crate) struct Document<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

pub(crate) fn parse(main: Document, prizes: Option<Document>, options: &ReadOptions) -> Result<Instance, ReadError> {
    let first_words: Vec<_> = main
        .text
        .lines()
        .map(Fields::new)
        .filter_map(|mut fields| Some((fields.next()?.to_ascii_lowercase(), fields.next())))
        .take(4)
        .collect();
    let is_stp = |(key, next): &(String, Option<&str>)| {
        key == "33d32945" || (key == "section" && next.is_some_and(stp::is_first_section))
    };
    let reader = match first_words.first() {
        Some((key, None)) if key == "node" => node_link::parse,
        _ if first_words.iter().any(is_stp) => stp::parse,
        _ => return table::parse(main, prizes, options),
    };
    if prizes.is_some() || options.is_for_tables() {
        return Err(Fault::whole("this is not a table, so a prize table and options for tables do not apply")
            .in_file(main.path));
    }
    reader(main.text).map_err(|fault| fault.in_file(main.path))
}
