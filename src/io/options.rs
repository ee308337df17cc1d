use std::path::{Path, PathBuf};

use super::error::Fault;
use super::watch::Watch;
use super::{Instance, MapOptions, ReadError, dispatch, map};
use crate::base::Clock;
use crate::model::{ModelError, Network};

/// The decimal mark of a table.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// How to read an edge table and its node table.
///
/// ```
/// let instance = hedgerow::ReadOptions::default()
///     .with_prizes("data/town-nodes.csv")
///     .read("data/town-edges.csv")?;
/// assert!(instance.network.find("exchange").is_some());
/// # Ok::<(), hedgerow::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) prizes: Option<PathBuf>,
    /// The table of centres, which only the model that has disks takes.
    pub(crate) centres: Option<PathBuf>,
    pub(crate) edge_columns: Vec<(String, String)>,
    pub(crate) node_columns: Vec<(String, String)>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) is_directed: bool,
    pub(crate) map: Option<MapOptions>,
}

impl ReadOptions {
    /// Takes prizes, positions and required nodes from this table, or required nodes from this list.
    #[must_use]
    pub fn with_prizes(self, path: impl Into<PathBuf>) -> Self {
        Self { prizes: Some(path.into()), ..self }
    }

    /// Names the column, by its header or its number from 1, that has a role such as `cost` or
    /// `confidence`. The column `none` says that no column has the role.
    #[must_use]
    pub fn with_edge_column(mut self, role: &str, column: &str) -> Self {
        self.edge_columns.push((role.to_owned(), column.to_owned()));
        self
    }

    /// The same for the node table, with roles such as `node` and `prize`.
    #[must_use]
    pub fn with_node_column(mut self, role: &str, column: &str) -> Self {
        self.node_columns.push((role.to_owned(), column.to_owned()));
        self
    }

    /// Settles the decimal mark where the numbers leave it open.
    #[must_use]
    pub fn with_decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Reads each edge as an arc from its source to its target, in any format, unless a column says otherwise.
    #[must_use]
    pub fn with_directed(self) -> Self {
        Self { is_directed: true, ..self }
    }

    /// Reads the file as a layer of streets, and builds the network from it and the map's other layers.
    #[must_use]
    pub fn with_map(self, map: MapOptions) -> Self {
        Self { map: Some(map), ..self }
    }

    /// Reads as [`read_instance`](crate::read_instance) does, with these options.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Instance, ReadError> {
        self.read_within(path.as_ref(), Clock::default())
    }

    /// Fails soon after the clock has expired.
    pub(crate) fn read_within(&self, path: &Path, clock: Clock) -> Result<Instance, ReadError> {
        self.check_has_no_centres(path)?;
        match &self.map {
            Some(options) => map::read(path, self, options, &Watch::new(clock)),
            None => dispatch::read(path, self, &Watch::new(clock)).map(map::noting_degrees),
        }
    }

    pub(super) fn check_has_no_centres(&self, path: &Path) -> Result<(), ReadError> {
        let refusal = || Fault::whole("--centres needs --model vulnerability").in_file(path);
        self.centres.as_ref().map_or(Ok(()), |_| Err(refusal()))
    }

    /// Makes arcs of all edges if that is asked for, in a network that was not read from tables.
    pub(super) fn direct(&self, network: &mut Network) -> Result<(), ModelError> {
        network.edges().filter(|_| self.is_directed).try_for_each(|edge| network.direct(edge))
    }

    pub(super) fn is_for_tables(&self) -> bool {
        !self.edge_columns.is_empty() || !self.node_columns.is_empty() || self.decimal.is_some()
    }
}
