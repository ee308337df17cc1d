//! The instance that grows from the tables.

use std::collections::HashMap;

use super::input::Table;
use super::sheet::Sheet;
use crate::io::interpretation::{Interpretation, PassedOver};
use crate::io::{Instance, MOST_NODES};
use crate::model::{ModelError, Network, NodeId, PeriodData};

/// The most that the collections of labels and prizes grow by at once, for each node.
pub const NODE_BYTES: usize = 200;

#[derive(Default)]
pub struct Draft {
    pub network: Network,
    pub nodes: HashMap<String, NodeId>,
    /// The edges have no costs, so prizes may be negative.
    pub is_node_weighted: bool,
    /// The edges are those of OpenStreetMap, whose directions are for traffic.
    pub has_streets: bool,
    pub currency: Option<String>,
    /// The unit of the costs, wherever their table gives it.
    pub unit: Option<String>,
    pub period_data: PeriodData,
    pub prizes_by_period: Vec<(String, Vec<f64>)>,
    pub warnings: Vec<String>,
    pub interpretations: Vec<Interpretation>,
}

impl Draft {
    pub fn node(&mut self, label: &str) -> Result<NodeId, String> {
        if let Some(&node) = self.nodes.get(label) {
            return Ok(node);
        }
        if self.nodes.len() as u64 >= MOST_NODES {
            return Err(format!("more than {MOST_NODES} nodes, which is the limit"));
        }
        let node = self.network.add_node(label, 0.0).map_err(|error| error.to_string())?;
        self.nodes.insert(label.to_owned(), node);
        Ok(node)
    }

    /// Gives every node a new label.
    pub fn rename(&mut self, names: Vec<(String, String)>) {
        let old = std::mem::take(&mut self.nodes);
        let by_old: HashMap<_, _> = names.into_iter().map(|(old, new)| (old.trim().to_owned(), new)).collect();
        let renamed = |label: String| by_old.get(&label).cloned().unwrap_or(label);
        self.prizes_by_period.iter_mut().for_each(|entry| entry.0 = renamed(std::mem::take(&mut entry.0)));
        self.nodes = old.into_iter().map(|(label, node)| (renamed(label), node)).collect();
        self.nodes.iter().for_each(|(label, &node)| self.network.set_label(node, label.clone()));
    }

    pub fn warn(&mut self, table: &Table, note: impl AsRef<str>) {
        self.warnings.push(table.warning(note.as_ref()));
    }

    /// Records how a table was read.
    pub fn record(&mut self, sheet: &Sheet, passed_over: Vec<PassedOver>) {
        sheet.layout.notes.iter().for_each(|note| self.warn(sheet.table, note));
        self.interpretations.push(sheet.interpretation(passed_over));
    }

    pub fn finish(mut self) -> Result<Instance, ModelError> {
        drop(self.nodes);
        let network = self.network.in_numeric_order()?;
        if let Some(periods) = self.prizes_by_period.first().map(|entry| entry.1.len()) {
            let by_label: HashMap<_, _> = self.prizes_by_period.into_iter().collect();
            let prize = |node: NodeId, period: usize| {
                by_label.get(network.label(node).as_ref()).map_or(0.0, |prizes| prizes[period])
            };
            self.period_data.prizes =
                (0..periods).map(|period| network.nodes().map(|node| prize(node, period)).collect()).collect();
        }
        Ok(Instance {
            warnings: self.warnings,
            period_data: self.period_data,
            interpretations: self.interpretations,
            ..Instance::new(network, self.is_node_weighted)
        })
    }

    /// The memory that [`finish`](Self::finish) may take.
    pub fn bytes_to_finish(&self) -> usize {
        let periods = self.prizes_by_period.first().map_or(0, |entry| entry.1.len());
        crate::io::EDGE_BYTES * self.network.edge_count().next_power_of_two()
            + (64 + 8 * periods) * self.network.node_count()
    }
}
