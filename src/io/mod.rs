//! Reading and writing files: text decoding first, then one file a format.

#[cfg(feature = "cli")]
pub mod answer;
#[cfg(feature = "cli")]
pub mod atomic;
mod error;
mod fields;
mod stp;
pub mod text;

use std::path::Path;

pub use error::ReadError;

use crate::model::{Network, Variant};

/// A network as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The graph with its costs, prizes and required nodes.
    pub network: Network,
    /// The variant that the file stands for: net worth for a maximum-weight connected subgraph.
    pub variant: Variant,
    /// What the reader passed over or decided, one sentence each.
    pub warnings: Vec<String>,
}

/// Reads an instance in the SteinLib STP format. It may be gzipped, and in UTF-8, UTF-16 or
/// Windows-1252.
///
/// ```
/// let instance = hedgerow::read_instance("data/town.stp")?;
/// assert!(instance.network.edge_count() > 0);
/// # Ok::<(), hedgerow::ReadError>(())
/// ```
pub fn read_instance(path: impl AsRef<Path>) -> Result<Instance, ReadError> {
    let path = path.as_ref();
    stp::parse(&text::read(path)?).map_err(|fault| fault.in_file(path))
}
