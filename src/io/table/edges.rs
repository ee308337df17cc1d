//! The edge table, and the network that grows from it.

use std::collections::{HashMap, HashSet};

use super::columns::{EDGES, Role};
use super::count;
use super::sheet::Sheet;
use crate::io::error::Fault;
use crate::io::{Instance, MOST_EDGES, MOST_NODES, ReadOptions};
use crate::model::{ModelError, Network, NodeId};
use crate::multi_period::PeriodData;

pub struct Draft {
    pub network: Network,
    pub nodes: HashMap<String, NodeId>,
    /// The edges have no costs, so prizes may be negative.
    pub is_node_weighted: bool,
    pub period_data: PeriodData,
    pub prizes_by_period: Vec<(String, Vec<f64>)>,
    pub warnings: Vec<String>,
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

    pub fn finish(mut self) -> Result<Instance, ModelError> {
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
            ..Instance::new(network, self.is_node_weighted)
        })
    }
}

pub fn read(text: &str, options: &ReadOptions) -> Result<Draft, Fault> {
    let sheet = Sheet::open(text, &EDGES, &options.edge_columns, options.decimal)?;
    let is_node_weighted = sheet.layout.column(Role::Value).is_none();
    let mut draft = Draft {
        network: Network::new(),
        nodes: HashMap::new(),
        is_node_weighted,
        period_data: PeriodData::default(),
        prizes_by_period: Vec::new(),
        warnings: Vec::new(),
    };
    draft.period_data.costs.resize(sheet.layout.period_count(), Vec::new());
    let (mut pairs, mut loops, mut repeats) = (HashSet::new(), 0, 0);
    sheet.for_each(|row| {
        if draft.network.edge_count() as u64 >= MOST_EDGES {
            return Err(format!("more than {MOST_EDGES} edges, which is the limit"));
        }
        let (source, target) =
            (draft.node(sheet.label(row, Role::Source)?)?, draft.node(sheet.label(row, Role::Target)?)?);
        let cost = sheet.interval(row)?.or(is_node_weighted.then(Default::default)).ok_or("the cost is missing")?;
        draft.period_data.costs.iter_mut().zip(sheet.by_period(row)?).for_each(|(costs, cost)| costs.push(cost));
        if sheet.layout.column(Role::Length).is_some() {
            // Only a plan over periods needs lengths, and it refuses one that is not a number.
            draft.period_data.lengths.push(sheet.number(row, Role::Length).ok().flatten().unwrap_or(f64::NAN));
        }
        loops += usize::from(source == target);
        repeats += usize::from(source != target && !pairs.insert((source.min(target), source.max(target))));
        draft.network.add_edge(source, target, cost).map(drop).map_err(|error| error.to_string())
    })?;
    if draft.network.edge_count() == 0 && options.prizes.is_none() {
        return Err(Fault::at(sheet.layout.first_line - 1, "the table has a header but no rows"));
    }
    let notes = [
        (
            is_node_weighted,
            "the edges have no cost column, so this is read as a maximum-weight connected subgraph".to_owned(),
        ),
        (loops > 0, format!("{} a node to itself, and can be in no tree", count(loops, "edge joins", "edges join"))),
        (
            repeats > 0,
            format!(
                "{} an earlier pair of nodes, in either direction; a tree may use either row",
                count(repeats, "edge repeats", "edges repeat")
            ),
        ),
    ];
    draft.warnings.extend(sheet.layout.notes);
    draft.warnings.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1));
    Ok(draft)
}
