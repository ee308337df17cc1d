//! The answer for a person: one line for each figure, then the tables.

use std::io::{self, Write};

use serde_json::Value;

use super::wording::{counted, number, percent, printable};
use crate::families::description::{Datum, Description, Place, Table};
use crate::model::{EdgeId, Network};

/// A list of nodes or edges is cut off after this many.
const SHOWN_ITEMS: usize = 6;

/// One line of the summary.
pub struct Line {
    pub caption: String,
    /// A number or a text.
    pub value: Value,
    /// Shown in brackets.
    pub note: Option<String>,
}

impl Line {
    pub fn text(&self, number: fn(f64) -> String) -> String {
        let value = self.value.as_f64().map_or_else(|| printable(self.value.as_str().unwrap_or_default()), number);
        value + &self.note.as_ref().map(|note| format!(" ({note})")).unwrap_or_default()
    }
}

pub fn write(description: &Description, output: &mut dyn Write) -> io::Result<()> {
    lines(description).iter().try_for_each(|line| writeln!(output, "{:<18} {}", line.caption, line.text(number)))?;
    description.tables.iter().try_for_each(|table| write_table(description.network, table, output))
}

pub fn lines(description: &Description) -> Vec<Line> {
    let (headline, network) = (&description.headline, description.network);
    let line = |caption: &str, value: Value| Line { caption: caption.to_owned(), value, note: None };
    let figures = |place: Place| {
        description.figures.iter().filter(move |figure| figure.place == place).filter_map(move |figure| {
            let line = line(figure.caption.as_deref()?, scalar(network, &figure.value, SHOWN_ITEMS));
            Some(Line { note: figure.note.clone(), ..line })
        })
    };
    let solved = headline.subproblem_noun.map(|noun| {
        format!(", {} of {} solved", headline.solved_subproblems, counted(headline.total_subproblems as usize, noun))
    });
    let gap = headline.gap().map(|gap| format!("gap {}", percent(gap)));
    let lines = [line("status", headline.status.to_string().into()), line("reason", headline.reason.clone().into())]
        .into_iter()
        .chain(figures(Place::BeforeObjective))
        .chain([line("objective", headline.objective.into())])
        .chain(figures(Place::AfterObjective))
        .chain([Line { note: gap, ..line("bound", headline.bound.into()) }])
        .chain(figures(Place::AfterBound))
        .chain([
            line("map", network.geography().and_then(|geography| geography.summary.clone()).into()),
            line("method", (headline.method.to_owned() + &solved.unwrap_or_default()).into()),
            line("time", format!("{:.3} s", headline.elapsed.as_secs_f64()).into()),
        ]);
    lines.filter(|line| !line.value.is_null()).collect()
}

fn write_table(network: &Network, table: &Table, output: &mut dyn Write) -> io::Result<()> {
    let columns: Vec<_> = table.columns.iter().filter(|column| column.is_shown).collect();
    if columns.is_empty() || table.row_count == 0 {
        return Ok(());
    }
    let mut shown = super::Table::new(columns.iter().map(|column| column.name));
    for row in 0..table.row_count.min(table.most_shown) {
        shown.push(columns.iter().map(|column| scalar(network, &(column.cell)(row), SHOWN_ITEMS)).collect());
    }
    writeln!(output)?;
    shown.write_text(output)?;
    match table.row_count.saturating_sub(table.most_shown) {
        0 => Ok(()),
        more => writeln!(output, "and {more} more; --json has them all"),
    }
}

/// A value that fits one cell. A list is cut off after `most` items.
pub fn scalar(network: &Network, datum: &Datum, most: usize) -> Value {
    let ends = |&edge: &EdgeId| network.ends(edge).map(|end| network.label(end)).join(" - ");
    match datum {
        Datum::Plain(value @ (Value::Bool(_) | Value::Array(_) | Value::Object(_))) => value.to_string().into(),
        Datum::Plain(value) => value.clone(),
        Datum::Node(node) => network.label(*node).into(),
        Datum::Edge(edge) => ends(edge).into(),
        Datum::Nodes(nodes) => listed(nodes, most, |&node| network.label(node).into_owned()),
        Datum::Edges(edges) => listed(edges, most, ends),
        Datum::EdgeNumbers(edges) => listed(edges, most, |edge| (edge.index() + 1).to_string()),
    }
}

fn listed<Id>(ids: &[Id], most: usize, name: impl Fn(&Id) -> String) -> Value {
    let first = ids.iter().take(most).map(name).collect::<Vec<_>>().join(", ");
    if ids.len() > most { format!("{first} and {} more", ids.len() - most) } else { first }.into()
}
