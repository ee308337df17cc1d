//! The node table: prizes, costs, positions, sources, and required or forbidden nodes.

use std::collections::HashMap;
use std::collections::hash_map::Entry::{Occupied, Vacant};

use super::columns::{NODES, Role};
use super::draft::{Draft, NODE_BYTES};
use super::input::Table;
use super::layout::{detect, records_without_values};
use super::rows::Row;
use super::sheet::Sheet;
use super::spelling::Spellings;
use super::{count, label_column, money};
use crate::io::ReadOptions;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::interpretation::PassedOver;
use crate::io::watch::Watch;
use crate::model::{Interval, ModelError, NodeId};

#[derive(PartialEq)]
struct Entry {
    prize: Option<Interval>,
    has_empty_prize: bool,
    position: Option<[f64; 2]>,
    is_required: bool,
    is_root: bool,
    is_source: bool,
    is_forbidden: bool,
    cost: f64,
    has_empty_cost: bool,
    by_period: Vec<f64>,
}

/// What the rows came to.
#[derive(Default)]
struct Tally {
    seen: HashMap<NodeId, (usize, Entry)>,
    /// The labels that are in no edge.
    strangers: Vec<String>,
    repeats: usize,
    passed_over: Vec<PassedOver>,
}

/// `has_prizes` is false for the nodes of a graph file whose prizes come from another file.
pub fn read(
    table: &Table,
    options: &ReadOptions,
    has_prizes: bool,
    draft: &mut Draft,
    watch: &Watch,
) -> Result<(), Fault> {
    let is_node = |label: &str| draft.nodes.contains_key(label);
    let layout = if has_prizes {
        detect(table, &NODES, &options.node_columns, &is_node)?
    } else {
        records_without_values(table, &NODES)?
    };
    let layout = label_column::choose(table, layout, draft, watch)?;
    let sheet = Sheet::open(table, &NODES, layout, options.decimal, &is_node, watch)?;
    if let Some((costs, prizes)) = draft.currency.as_ref().zip(sheet.currency.as_ref())
        && !money::is_same(costs, prizes)
    {
        return Err(Fault::whole(format!("the prizes are in {prizes}, but the costs in {costs}; convert them")));
    }
    if let Some((costs, prizes)) = draft.unit.as_ref().zip(sheet.unit.as_ref())
        && money::differ(costs, prizes)
    {
        let note = format!("the prizes are in {prizes} and the costs in {costs}; only --prize-scale converts them");
        draft.warn(table, note);
    }
    let has_free_edges =
        draft.network.edges().all(|edge| draft.network.cost(edge).high == 0.0) && draft.period_data.costs.is_empty();
    let mut tally = Tally::default();
    sheet.for_each(|row| {
        tally.add(&sheet, row, entry(&sheet, row)?, draft)?;
        Ok(NODE_BYTES * (draft.nodes.len() + tally.seen.len()) + 24 * tally.strangers.len())
    })?;
    if tally.seen.is_empty() {
        return Err(Fault::at(sheet.layout.first_line, no_match(&tally.strangers, draft)));
    }
    draft.record(&sheet, std::mem::take(&mut tally.passed_over));
    tally.notes(draft).into_iter().for_each(|note| draft.warn(table, note));
    if !draft.is_node_weighted && tally.seen.values().any(|seen| seen.1.prize.is_some_and(|prize| prize.low < 0.0)) {
        draft.is_node_weighted = has_free_edges;
        let note = match has_free_edges {
            true => "a prize is negative and every cost is 0, so this is read as a maximum-weight connected subgraph",
            false => "a prize is negative, so a tree pays for holding that node",
        };
        draft.warn(table, note);
    }
    Ok(())
}

fn entry(sheet: &Sheet, row: &Row) -> Result<Entry, String> {
    let column = sheet.layout.column(Role::Value);
    // Workbooks and graph files leave out empty cells.
    if column.is_some_and(|column| column >= row.len()) && sheet.table.is_text() {
        return Err("the row ends before its prize".to_owned());
    }
    let low = sheet.number(row, Role::Value)?;
    let prize = sheet.interval(row, column.map(|_| low.unwrap_or(0.0)))?;
    let cost = sheet.number(row, Role::NodeCost)?;
    // In a graph file, a node without the attribute is ordinary.
    let is_stated = |role| sheet.field(row, role).is_some_and(|field| !(sheet.table.is_records() && field.is_empty()));
    let position = sheet.number(row, Role::X)?.zip(sheet.number(row, Role::Y)?).map(Into::into);
    Ok(Entry {
        prize,
        has_empty_prize: low.is_none() && is_stated(Role::Value),
        position,
        is_required: sheet.layout.is_terminal_list || sheet.flag(row, Role::Required)?,
        is_root: sheet.flag(row, Role::Root)?,
        is_source: sheet.flag(row, Role::IsSource)?,
        is_forbidden: sheet.flag(row, Role::Forbidden)?,
        cost: cost.unwrap_or(0.0),
        has_empty_cost: cost.is_none() && is_stated(Role::NodeCost),
        by_period: sheet.by_period(row)?,
    })
}

impl Tally {
    fn add(&mut self, sheet: &Sheet, row: &Row, entry: Entry, draft: &mut Draft) -> Result<(), String> {
        let (label, line) = (sheet.label(row, Role::Node)?, sheet.table.line_in_file(row.line));
        let is_kept = sheet.flag(row, Role::Isolated)? || sheet.table.is_records();
        let known = if is_kept { Some(draft.node(label)?) } else { draft.nodes.get(label).copied() };
        match known.map(|node| self.seen.entry(node)) {
            _ if entry.is_forbidden && (entry.is_required || entry.is_root) => {
                return Err(format!("node {} is both required and forbidden", quote(label)));
            }
            None if entry.is_required || entry.is_root || entry.is_source => {
                let role = if entry.is_source { "source" } else { "required node" };
                let alike =
                    Spellings::new(&draft.network).alike(label).map(|alike| format!("; the edges have {alike}"));
                return Err(format!("the {role} {} is in no edge{}", quote(label), alike.unwrap_or_default()));
            }
            None => {
                self.strangers.push(label.to_owned());
                PassedOver::add(&mut self.passed_over, "no node of the network", line);
            }
            Some(Occupied(earlier)) if earlier.get().1 != entry => {
                let line = earlier.get().0;
                return Err(format!("node {} has other values on line {line}; keep one of the rows", quote(label)));
            }
            Some(Occupied(_)) => {
                self.repeats += 1;
                PassedOver::add(&mut self.passed_over, "a repeat", line);
            }
            Some(Vacant(place)) => {
                apply(&entry, *place.key(), draft).map_err(|error| error.to_string())?;
                place.insert((line, entry));
            }
        }
        Ok(())
    }

    fn notes(&self, draft: &Draft) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.strangers.is_empty() {
            let examples: Vec<_> = self.strangers.iter().take(3).map(|label| quote(label)).collect();
            notes.push(format!(
                "{} no node of the network (first: {}); such rows are left out of every sum, unless a column `isolated` marks them with 1",
                count(self.strangers.len(), "prize row names", "prize rows name"),
                examples.join(", ")
            ));
            notes.extend(Spellings::new(&draft.network).of_strangers(&self.strangers));
        }
        notes.extend((self.repeats > 0).then(|| {
            let rows = count(self.repeats, "prize row repeats", "prize rows repeat");
            format!("{rows} an earlier one exactly; each node counts once")
        }));
        let blanks = |is_blank: fn(&Entry) -> bool| self.seen.values().filter(|seen| is_blank(&seen.1)).count();
        for (blanks, what) in
            [(blanks(|entry| entry.has_empty_prize), "prize"), (blanks(|entry| entry.has_empty_cost), "node cost")]
        {
            notes.extend(
                (blanks > 0).then(|| format!("{} no {what}, which counts as 0", count(blanks, "row has", "rows have"))),
            );
        }
        notes
    }
}

fn apply(entry: &Entry, node: NodeId, draft: &mut Draft) -> Result<(), ModelError> {
    draft.network.set_prize(node, entry.prize.unwrap_or_default())?;
    draft.network.set_node_cost(node, entry.cost)?;
    if entry.is_source {
        draft.network.add_source(node)?;
    }
    if entry.is_forbidden {
        draft.network.forbid(node)?;
    }
    entry.position.map_or(Ok(()), |position| draft.network.set_position(node, position))?;
    if !entry.by_period.is_empty() {
        draft.prizes_by_period.push((draft.network.label(node).into_owned(), entry.by_period.clone()));
    }
    match (entry.is_root, entry.is_required) {
        (true, _) => draft.network.add_root(node),
        (_, true) => draft.network.require(node),
        _ => Ok(()),
    }
}

fn no_match(strangers: &[String], draft: &Draft) -> String {
    let first = draft.network.nodes().next();
    let example =
        first.map_or("none".to_owned(), |node| format!("labels such as {}", quote(&draft.network.label(node))));
    let own = (strangers.first())
        .map_or("this table has no rows".to_owned(), |label| format!("this table has labels such as {}", quote(label)));
    format!("no row names a node of the network: {own}, and the edges have {example}")
}
