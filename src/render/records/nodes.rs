//! The rows of a solution's nodes, and of the customers and sources that it leaves out.

use std::collections::HashMap;

use serde_json::Value;

use super::{Grain, Record, Records, value_of};
use crate::families::description::Description;
use crate::model::NodeId;
use crate::model::geography::Role;

/// The names that no property may take.
pub const COLUMNS: [&str; 7] = ["node", "served", "degree", "prize", "prize_high", "worst_case_deviation", "tree"];

impl<'a> Records<'a> {
    /// A layer of a map, at the grain of stretches, has no rows for junctions and no columns for the position.
    pub fn of_nodes(description: &Description<'a>, grain: Grain) -> Self {
        let (network, attributes, stages) = (description.network, description.attributes(), description.stages());
        let (map, size) = (network.geography().filter(|map| !map.courses.is_empty()), description.picture().size);
        let (mut is_served, mut degrees) = (vec![false; network.node_count()], vec![0; network.node_count()]);
        description.nodes.iter().for_each(|&node| is_served[node] = true);
        description.edges.iter().flat_map(|&edge| network.ends(edge)).for_each(|end| degrees[end] += 1);
        let stage_of: HashMap<_, _> =
            stages.iter().flat_map(|stage| stage.nodes.iter().map(move |&node| (node, stage))).collect();
        let stage_columns = stages.first().filter(|_| !stage_of.is_empty()).map_or(&[][..], |stage| &stage.columns);
        let has_positions = grain == Grain::Edge && network.nodes().any(|node| network.position(node).is_some());
        let columns = (["node", "kind", "served", "degree"].into_iter())
            .chain(stage_columns.iter().map(|column| column.0))
            .chain(attributes.of_nodes.iter().map(|attribute| attribute.0))
            .chain(["x", "y"].into_iter().filter(|_| has_positions))
            .chain(map.map(|_| "feature"));
        let row = |node: NodeId| {
            let (origin, position) = (map.and_then(|map| map.origin(node)), network.position(node));
            let kind = match origin.map(|origin| origin.role) {
                _ if network.is_source(node) => "source",
                _ if network.is_root(node) => "root",
                Some(Role::Customer) => "customer",
                _ if size(node) > 0.0 => "customer",
                _ if network.is_required(node) => "required",
                _ if is_served[node] && (map.is_none() || grain == Grain::Edge) => "connector",
                _ => return None,
            };
            let mut values: Vec<Value> =
                vec![network.label(node).into(), kind.into(), is_served[node].into(), degrees[node].into()];
            let stage_cell = |at: usize| stage_of.get(&node).map_or(Value::Null, |stage| stage.columns[at].1.clone());
            values.extend((0..stage_columns.len()).map(stage_cell));
            values.extend(attributes.of_nodes.iter().map(|attribute| value_of(attribute, node)));
            values.extend([0, 1].map(|axis| position.map(|at| at[axis]).into()).into_iter().filter(|_| has_positions));
            values.extend(map.map(|_| origin.map(|origin| origin.number).into()));
            Some(Record {
                values,
                properties: origin.map(|origin| &origin.properties),
                shape: position.into_iter().collect(),
            })
        };
        Self::new(columns.collect(), network.nodes().filter_map(row).collect())
    }

    /// Takes out a column of our own.
    pub fn without(mut self, name: &str) -> Self {
        if let Some(column) = self.columns.iter().position(|own| own == name) {
            self.columns.remove(column);
            self.rows.iter_mut().for_each(|row| _ = row.values.remove(column));
        }
        self
    }
}
