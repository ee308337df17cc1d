//! The node table: prizes, positions and required nodes.

use std::collections::HashMap;

use super::columns::{NODES, Role};
use super::count;
use super::edges::Draft;
use super::rows::Row;
use super::sheet::Sheet;
use crate::io::ReadOptions;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::model::{Interval, ModelError, NodeId};

#[derive(Clone, PartialEq)]
struct Entry {
    prize: Option<Interval>,
    position: Option<[f64; 2]>,
    is_required: bool,
    is_root: bool,
    by_period: Vec<f64>,
}

pub fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Fault> {
    let mut sheet = Sheet::open(text, &NODES, &options.node_columns, options.decimal)?;
    choose_label_column(&mut sheet, draft)?;
    let mut seen: HashMap<NodeId, (usize, Entry)> = HashMap::new();
    let (mut strangers, mut repeats, mut blanks) = (Vec::new(), 0, 0);
    sheet.for_each(|row| {
        let (label, entry) = (sheet.label(row, Role::Node)?, entry(&sheet, row, draft.is_node_weighted)?);
        let known =
            if sheet.flag(row, Role::Isolated)? { Some(draft.node(label)?) } else { draft.nodes.get(label).copied() };
        match known.map(|node| (node, seen.entry(node).or_insert((row.line, entry.clone())).clone())) {
            None if entry.is_required || entry.is_root => {
                return Err(format!("the required node {} is in no edge", quote(label)));
            }
            None => strangers.push(quote(label)),
            Some((_, (line, earlier))) if earlier != entry => {
                return Err(format!("node {} has other values on line {line}; keep one of the rows", quote(label)));
            }
            Some((_, (line, _))) if line != row.line => repeats += 1,
            Some((node, _)) => {
                blanks += usize::from(entry.prize.is_none() && sheet.layout.column(Role::Value).is_some());
                apply(entry, node, draft).map_err(|error| error.to_string())?;
            }
        }
        Ok(())
    })?;
    if seen.is_empty() {
        let example = draft
            .network
            .nodes()
            .next()
            .map_or("none".to_owned(), |node| format!("labels such as {}", quote(&draft.network.label(node))));
        let own = strangers
            .first()
            .map_or("this table has no rows".to_owned(), |label| format!("this table has labels such as {label}"));
        return Err(Fault::at(
            sheet.layout.first_line,
            format!("no row names a node of the network: {own}, and the edges have {example}"),
        ));
    }
    let examples = strangers[..strangers.len().min(3)].join(", ");
    let notes = [
        (
            !strangers.is_empty(),
            format!(
                "{} no node of the network (first: {examples}); such rows are left out of every sum",
                count(strangers.len(), "prize row names", "prize rows name")
            ),
        ),
        (
            repeats > 0,
            format!(
                "{} an earlier one exactly; each node counts once",
                count(repeats, "prize row repeats", "prize rows repeat")
            ),
        ),
        (blanks > 0, format!("{} no prize, which counts as 0", count(blanks, "row has", "rows have"))),
    ];
    draft.warnings.extend(sheet.layout.notes.iter().map(|note| format!("in the node table, {note}")));
    draft.warnings.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1));
    Ok(())
}

fn entry(sheet: &Sheet, row: &Row, allows_negative: bool) -> Result<Entry, String> {
    if sheet.layout.column(Role::Value).is_some_and(|column| column >= row.fields.len()) {
        return Err("the row ends before its prize".to_owned());
    }
    let prize = sheet.interval(row)?;
    if let Some(prize) = prize.filter(|prize| prize.low < 0.0 && !allows_negative) {
        return Err(format!("the prize {} is negative, which only an edge table without costs allows", prize.low));
    }
    let position = sheet.number(row, Role::X)?.zip(sheet.number(row, Role::Y)?).map(Into::into);
    Ok(Entry {
        prize,
        position,
        is_required: sheet.flag(row, Role::Required)?,
        is_root: sheet.flag(row, Role::Root)?,
        by_period: sheet.by_period(row)?,
    })
}

fn apply(entry: Entry, node: NodeId, draft: &mut Draft) -> Result<(), ModelError> {
    draft.network.set_prize(node, entry.prize.unwrap_or_default())?;
    entry.position.map_or(Ok(()), |position| draft.network.set_position(node, position))?;
    if !entry.by_period.is_empty() {
        draft.prizes_by_period.push((draft.network.label(node).into_owned(), entry.by_period));
    }
    match (entry.is_root, entry.is_required) {
        (true, _) => draft.network.add_root(node),
        (_, true) => draft.network.require(node),
        _ => Ok(()),
    }
}

/// Of columns such as `id` and `name`, takes the only one that names nodes of the network.
fn choose_label_column(sheet: &mut Sheet, draft: &Draft) -> Result<(), Fault> {
    let Some(first) = sheet.layout.column(Role::Node).filter(|_| !sheet.layout.rival_labels.is_empty()) else {
        return Ok(());
    };
    let candidates: Vec<_> = [first].into_iter().chain(sheet.layout.rival_labels.iter().map(|rival| rival.1)).collect();
    let mut found = vec![Vec::new(); candidates.len()];
    sheet.for_each(|row| {
        for (nodes, &column) in found.iter_mut().zip(&candidates) {
            nodes.push(row.fields.get(column).and_then(|label| draft.nodes.get(label)));
        }
        Ok(())
    })?;
    let mut matching = candidates.into_iter().zip(&found).filter(|(_, nodes)| nodes.iter().any(Option::is_some));
    let Some((chosen, nodes)) = matching.next() else { return Ok(()) };
    if let Some((other, _)) = matching.find(|rival| rival.1 != nodes) {
        let cause = format!(
            "columns {} and {} both name nodes of the network; choose with --node-columns node=COLUMN",
            chosen + 1,
            other + 1
        );
        return Err(Fault::at(sheet.layout.first_line - 1, cause));
    }
    sheet.layout.columns.iter_mut().filter(|entry| entry.0 == Role::Node).for_each(|entry| entry.1 = chosen);
    Ok(())
}
