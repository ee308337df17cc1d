//! An answer as an Excel workbook: its summary, edges and nodes, and a sheet for periods or scenarios.
//!
//! Text goes into cells as text, so no label can become a formula or a date.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::Value;

use super::{Grain, Records};
use crate::families::description::{Datum, Description};
use crate::render::summary;

/// What a cell of Excel holds.
const LONGEST_TEXT: usize = 32_767;
const LARGEST_EXACT: u64 = 999_999_999_999_999;
/// Columns are sized by this many rows, up to a width.
const SAMPLED_ROWS: usize = 200;
const WIDEST: usize = 60;

pub fn write_workbook(name: &str, description: &Description, output: &mut dyn Write) -> io::Result<()> {
    let build = || {
        let mut book = Workbook::new();
        let lines =
            summary::lines(description).into_iter().map(|line| vec![line.caption.into(), line.value, line.note.into()]);
        let first = vec!["instance".into(), name.into(), Value::Null];
        add_sheet(&mut book, "summary", &["figure", "value", "note"], [first].into_iter().chain(lines))?;
        for (title, of) in [("edges", Records::of_edges as fn(_, _) -> _), ("nodes", Records::of_nodes)] {
            let records: Records = of(description, Grain::Edge);
            let rows = records
                .rows
                .iter()
                .map(|row| records.cells(row).map(|cell| cell.cloned().unwrap_or_default()).collect());
            add_sheet(&mut book, title, &records.columns, rows)?;
        }
        for table in description.tables.iter().filter(|table| table.columns.iter().any(|column| column.is_shown)) {
            let columns: Vec<_> = table.columns.iter().filter(|column| column.is_shown).collect();
            let cell = |datum: Datum| summary::scalar(description.network, &datum, usize::MAX);
            let rows = (0..table.row_count).map(|row| columns.iter().map(|column| cell((column.cell)(row))).collect());
            add_sheet(&mut book, table.key, &columns.iter().map(|column| column.name).collect::<Vec<_>>(), rows)?;
        }
        book.save_to_buffer()
    };
    output.write_all(&build().map_err(io::Error::other)?)
}

fn add_sheet(
    book: &mut Workbook,
    title: &str,
    header: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<Value>>,
) -> Result<(), XlsxError> {
    let (sheet, bold) = (book.add_worksheet().set_name(title)?.set_freeze_panes(1, 0)?, Format::new().set_bold());
    let mut widths: Vec<_> = header.iter().map(|name| name.as_ref().chars().count().max(10)).collect();
    for (column, name) in (0..).zip(header) {
        sheet.write_string_with_format(0, column, cut(name.as_ref()), &bold)?;
    }
    for (row, cells) in (1..).zip(rows) {
        for ((column, cell), width) in (0..).zip(cells).zip(&mut widths) {
            if let Some(text) = cell.as_str().filter(|_| row as usize <= SAMPLED_ROWS) {
                *width = text.chars().count().max(*width);
            }
            let is_exact = cell.is_f64() || cell.as_i64().is_some_and(|whole| whole.unsigned_abs() <= LARGEST_EXACT);
            match (cell.as_f64().filter(|_| is_exact), cell) {
                (Some(number), _) => sheet.write_number(row, column, number)?,
                (_, Value::Null) => continue,
                (_, Value::Bool(flag)) => sheet.write_boolean(row, column, flag)?,
                (_, Value::String(text)) => sheet.write_string(row, column, cut(&text))?,
                (_, other) => sheet.write_string(row, column, cut(&other.to_string()))?,
            };
        }
    }
    (0..)
        .zip(widths)
        .try_for_each(|(column, width)| sheet.set_column_width(column, (width.min(WIDEST) + 2) as f64).map(drop))
}

/// An ellipsis marks a text that is too long for a cell. Excel counts in UTF-16.
fn cut(text: &str) -> String {
    let mut length = 0;
    let fitting = text.chars().take_while(|character| {
        length += character.len_utf16();
        length < LONGEST_TEXT
    });
    let kept: String = fitting.collect();
    if kept.len() < text.len() { kept + "\u{2026}" } else { kept }
}
