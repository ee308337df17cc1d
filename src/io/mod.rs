//! Reading and writing files: bytes, then text, then one module a format. `dispatch` chooses it.

#[cfg(feature = "cli")]
pub mod atomic;
mod bytes;
pub mod centres;
mod dispatch;
mod error;
mod fields;
pub mod folder;
mod foreign;
mod graph;
pub mod input;
pub mod interpretation;
pub mod map;
mod node_link;
mod options;
mod or_library;
#[cfg(feature = "cli")]
pub mod plan;
mod scenario_tables;
pub mod shape_flags;
mod sstp;
mod stp;
mod stp_periods;
mod stp_presolve;
mod stp_scenarios;
mod stp_shapes;
#[cfg(feature = "cli")]
pub mod stp_writer;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod watch;
mod workbook;

use std::path::Path;

pub use error::ReadError;
pub use map::MapOptions;
pub use options::{Decimal, ReadOptions};

use crate::model::{Network, PeriodData, Scenario, Variant};
use interpretation::Interpretation;

/// No file can make a reader allocate for more than this.
pub const MOST_NODES: u64 = 20_000_000;
pub const MOST_EDGES: u64 = 200_000_000;
/// What a network takes for an edge, and for a node that has no label.
const EDGE_BYTES: usize = 24;
const NUMBERED_NODE_BYTES: usize = 18;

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
    /// What the reader passed over or decided, one sentence each, after the name of its file.
    pub warnings: Vec<String>,
    pub(crate) interpretations: Vec<Interpretation>,
}

impl Instance {
    pub(crate) fn new(network: Network, is_node_weighted: bool) -> Self {
        Self {
            network,
            variant: if is_node_weighted { Variant::NetWorth } else { Variant::GoemansWilliamson },
            scenarios: Vec::new(),
            period_data: PeriodData::default(),
            warnings: Vec::new(),
            interpretations: Vec::new(),
        }
    }
}

/// Reads an STP, OR-Library or node/link file, an edge table or list, SIF, node-link JSON, GraphML
/// or an Excel workbook, told apart by their content. The file may be gzipped, and in UTF-8, UTF-16
/// or Windows-1252. The path `-` is standard input, and a folder stands for its `edges.csv` and
/// `nodes.csv`.
///
/// ```
/// let instance = hedgerow::read_instance("data/town.stp")?;
/// assert!(instance.network.edge_count() > 0);
/// # Ok::<(), hedgerow::ReadError>(())
/// ```
pub fn read_instance(path: impl AsRef<Path>) -> Result<Instance, ReadError> {
    ReadOptions::default().read(path)
}
