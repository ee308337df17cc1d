//! The labels that one table declares and others refer to, and the network that two such tables make.

use rustc_hash::FxHashMap;

use super::column::Column;
use super::contents::NamedTable;
use crate::io::ReadError;
use crate::io::fields::quote;
use crate::io::table::formula::unguard;
use crate::model::{Network, NodeId};

/// The labels of a table's rows, all different.
pub struct Labels<'a> {
    pub names: Vec<&'a str>,
    rows: FxHashMap<&'a str, usize>,
    table: &'static str,
}

impl<'a> Column<'a> {
    /// Refuses a label that comes twice.
    pub fn labels(&self) -> Result<Labels<'a>, ReadError> {
        let mut rows = FxHashMap::default();
        let names = self.each(|cell| {
            let (label, row) = (self.label(cell)?, rows.len());
            match rows.insert(label, row).map(|first| self.table.rows[first].line) {
                Some(line) => Err(format!("the {} {} is on line {line} already", self.name, quote(label))),
                None => Ok(label),
            }
        })?;
        Ok(Labels { names, rows, table: self.table.form.name })
    }

    /// The row, from 0, that each cell names in another table.
    pub fn rows_in(&self, labels: &Labels) -> Result<Vec<usize>, ReadError> {
        self.each(|cell| {
            let label = self.label(cell)?;
            labels.rows.get(label).copied().ok_or_else(|| {
                let alike = labels.names.iter().find(|name| name.eq_ignore_ascii_case(label));
                let hint = alike.map(|name| format!(", which have {}", quote(name))).unwrap_or_default();
                format!("the {} {} is not among the {}{hint}", self.name, quote(label), labels.table)
            })
        })
    }

    fn label(&self, cell: &'a str) -> Result<&'a str, String> {
        self.filled(Some(unguard(cell)).filter(|label| !label.is_empty()))
    }
}

impl NamedTable {
    /// From the fields [`X`](super::Field::X) and [`Y`](super::Field::Y). A row has both or neither.
    pub fn positions(&self) -> Result<Vec<Option<[f64; 2]>>, ReadError> {
        let (x, y) = (self.column("x").optional_numbers()?, self.column("y").optional_numbers()?);
        let position = |(row, pair)| match pair {
            (Some(x), Some(y)) => Ok(Some([x, y])),
            (None, None) => Ok(None),
            _ => Err(self.fault(Some(row), "a position needs both x and y")),
        };
        x.into_iter().zip(y).enumerate().map(position).collect()
    }
}

/// A node for each row of `nodes`, which has the fields `NODE`, `X` and `Y`, and an edge for each row of `edges`,
/// which has `SOURCE`, `TARGET` and the field `cost`.
pub fn network_of(nodes: &NamedTable, edges: &NamedTable, cost: &str) -> Result<Network, ReadError> {
    let (labels, mut network) = (nodes.column("node").labels()?, Network::new());
    for (row, (&label, position)) in labels.names.iter().zip(nodes.positions()?).enumerate() {
        let node = network.add_node(label, 0.0);
        let placed = node.and_then(|node| position.map_or(Ok(()), |position| network.set_position(node, position)));
        placed.map_err(|error| nodes.fault(Some(row), error))?;
    }
    let (sources, targets) = (edges.column("source").rows_in(&labels)?, edges.column("target").rows_in(&labels)?);
    for (row, cost) in edges.column(cost).amounts()?.into_iter().enumerate() {
        let added = network.add_edge(NodeId::new(sources[row]), NodeId::new(targets[row]), cost);
        added.map_err(|error| edges.fault(Some(row), error))?;
    }
    Ok(network)
}
