//! The answer for a person: one line for each figure, then the tables.

use std::io::{self, Write};

use serde_json::Value;

use super::wording::{counted, number, percent, printable};
use crate::families::description::{Datum, Description, Figure, Place, Table};
use crate::model::{EdgeId, Network};

/// A list of nodes or edges is cut off after this many.
const SHOWN_ITEMS: usize = 6;

pub fn write(description: &Description, output: &mut dyn Write) -> io::Result<()> {
    let (headline, network) = (&description.headline, description.network);
    let figures = |place: Place| {
        let placed = description.figures.iter().filter(move |figure| figure.place == place);
        placed.filter_map(|figure| Some((figure.caption.as_deref()?, text(network, figure))))
    };
    let gap = headline.gap().map(|gap| format!(" (gap {})", percent(gap))).unwrap_or_default();
    let solved = headline.subproblem_noun.map(|noun| {
        format!(", {} of {} solved", headline.solved_subproblems, counted(headline.total_subproblems as usize, noun))
    });
    let lines = [("status", Some(headline.status.to_string())), ("reason", headline.reason.clone())]
        .into_iter()
        .chain(figures(Place::BeforeObjective))
        .chain([("objective", headline.objective.map(number))])
        .chain(figures(Place::AfterObjective))
        .chain([("bound", headline.bound.map(|bound| number(bound) + &gap))])
        .chain(figures(Place::AfterBound))
        .chain([
            ("method", Some(headline.method.to_owned() + &solved.unwrap_or_default())),
            ("time", Some(format!("{:.3} s", headline.elapsed.as_secs_f64()))),
        ]);
    for (caption, value) in lines {
        value.iter().try_for_each(|value| writeln!(output, "{caption:<18} {value}"))?;
    }
    description.tables.iter().try_for_each(|table| write_table(network, table, output))
}

fn text(network: &Network, figure: &Figure) -> Option<String> {
    let value = match scalar(network, &figure.value) {
        Value::Null => return None,
        Value::String(text) => printable(&text),
        value => value.as_f64().map_or_else(|| value.to_string(), number),
    };
    Some(value + &figure.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default())
}

fn write_table(network: &Network, table: &Table, output: &mut dyn Write) -> io::Result<()> {
    let columns: Vec<_> = table.columns.iter().filter(|column| column.is_shown).collect();
    if columns.is_empty() || table.row_count == 0 {
        return Ok(());
    }
    let mut shown = super::Table::new(columns.iter().map(|column| column.name));
    for row in 0..table.row_count.min(table.most_shown) {
        shown.push(columns.iter().map(|column| scalar(network, &(column.cell)(row))).collect());
    }
    writeln!(output)?;
    shown.write_text(output)?;
    match table.row_count.saturating_sub(table.most_shown) {
        0 => Ok(()),
        more => writeln!(output, "and {more} more; --json has them all"),
    }
}

/// A value that fits one cell.
fn scalar(network: &Network, datum: &Datum) -> Value {
    let ends = |&edge: &EdgeId| network.ends(edge).map(|end| network.label(end)).join(" - ");
    match datum {
        Datum::Plain(value @ (Value::Bool(_) | Value::Array(_) | Value::Object(_))) => value.to_string().into(),
        Datum::Plain(value) => value.clone(),
        Datum::Node(node) => network.label(*node).into(),
        Datum::Edge(edge) => ends(edge).into(),
        Datum::Nodes(nodes) => listed(nodes, |&node| network.label(node).into_owned()),
        Datum::Edges(edges) => listed(edges, ends),
        Datum::EdgeNumbers(edges) => listed(edges, |edge| (edge.index() + 1).to_string()),
    }
}

fn listed<Id>(ids: &[Id], name: impl Fn(&Id) -> String) -> Value {
    let first = ids.iter().take(SHOWN_ITEMS).map(name).collect::<Vec<_>>().join(", ");
    if ids.len() > SHOWN_ITEMS { format!("{first} and {} more", ids.len() - SHOWN_ITEMS) } else { first }.into()
}
