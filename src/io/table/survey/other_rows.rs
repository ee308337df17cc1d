//! The rows of a table that are no data: titles, comments, units, totals and repeated headers.

use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::interpretation::PassedOver;
use crate::io::table::columns::Role;
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::{BLANKS, Row};
use crate::io::table::sheet::Sheet;
use crate::io::table::{money, words};

const TITLE: &str = "a title";
const COMMENT: &str = "a comment";
pub const UNITS: &str = "a row of units";
const HEADER: &str = "the header again";
pub const TOTAL: &str = "a total";

#[derive(Default)]
pub struct OtherRows {
    /// The lines below the header that are skipped, comments aside.
    pub lines: Vec<usize>,
    /// The last row of data, if only its number can tell whether it is a total.
    possible_total: Option<Row>,
    /// The first comment that could be a row without numbers.
    doubtful_comment: Option<usize>,
}

impl OtherRows {
    /// Why a row is no data. `rows` of data came before it.
    #[inline]
    pub fn reason(
        &mut self,
        sheet: &Sheet,
        row: &Row,
        rows: usize,
        is_node: &dyn Fn(&str) -> bool,
    ) -> Result<Option<&'static str>, String> {
        let layout = &sheet.layout;
        if row.is_commented {
            if sheet.could_be_data(row) {
                if layout.column(Role::Value).or(layout.column(Role::Confidence)).is_some() {
                    return Err("this starts with #, so it could be a comment or data; delete the row, or put the label in quotes".to_owned());
                }
                let is_prose = row.get(0) == "#" || row.get(0).starts_with("# ");
                self.doubtful_comment = self.doubtful_comment.or((!is_prose).then_some(row.line));
            }
            return Ok(Some(COMMENT));
        }
        if row.line < layout.first_line {
            return Ok(Some(TITLE));
        }
        if sheet.table.is_records() {
            return Ok(None);
        }
        let labels = || sheet.schema.labels.iter().filter_map(|&role| sheet.field(row, role));
        let says_total =
            |label: &str| words::is_total(label) && !is_node(label) && sheet.flag(row, Role::Isolated) != Ok(true);
        let is_marked = labels().any(says_total) || (!layout.uses(0) && says_total(row.get(0)));
        let is_unlabelled = labels().all(str::is_empty);
        // An edge from a place called Total has a second end.
        let is_whole_edge = labels().filter(|label| !label.is_empty()).count() == 2
            && (layout.delimiter != BLANKS || row.width() >= layout.width);
        let reason = match () {
            () if is_marked && !is_whole_edge && (rows > 0 || layout.header_line.is_some()) => TOTAL,
            () if rows == 0 && layout.header_line.is_some() && are_units(sheet, row, is_unlabelled)? => UNITS,
            () if row.width() == layout.headers.len()
                && row.iter().zip(&layout.headers).all(|pair| pair.0 == pair.1) =>
            {
                HEADER
            }
            // A workbook has no comment rows, as its cells come in quotes, but people type them.
            () if sheet.table.sheet_name().is_some() && row.get(0).starts_with("# ") && row.filled() == 1 => COMMENT,
            () => {
                // `Total length` could be a place, so it must also be the sum.
                let starts_as_total = |label: &str| {
                    label.split_once(' ').is_some_and(|parts| words::is_total(parts.0)) && !is_node(label)
                };
                let is_possible = is_marked
                    || is_unlabelled
                    || (!is_whole_edge && labels().any(starts_as_total) && sheet.flag(row, Role::Isolated) != Ok(true));
                self.possible_total = is_possible.then(|| row.clone());
                return Ok(None);
            }
        };
        self.lines.push(row.line);
        Ok(Some(reason))
    }

    /// The line of a last row that has no label, or a label such as Total, and sums the others.
    pub fn unmarked_total(&self, sheet: &Sheet) -> Result<Option<usize>, Fault> {
        let Some(last) = &self.possible_total else { return Ok(None) };
        let value = |row: &Row| sheet.number(row, Role::Value).ok().flatten();
        let (mut sum, mut terms, mut is_place) = (0.0, 0, false);
        sheet.for_each(|row| {
            if row.line != last.line {
                (sum, terms) = (sum + value(row).unwrap_or(0.0), terms + 1);
                is_place |= sheet.schema.labels.iter().filter_map(|&role| sheet.field(row, role)).any(words::is_total);
            }
            Ok(0)
        })?;
        Ok(value(last)
            .filter(|total| terms > 1 && !is_place && (total - sum).abs() <= 1e-6 * sum.abs())
            .map(|_| last.line))
    }

    pub fn notes(&self, passed_over: &[PassedOver]) -> impl Iterator<Item = String> {
        let skipped = passed_over.iter().filter(|entry| [UNITS, HEADER, TOTAL].contains(&entry.reason)).map(|entry| {
            let more = if entry.count > 1 { format!(", with {} more such", entry.count - 1) } else { String::new() };
            format!("line {} is skipped as {}{more}", entry.lines[0], entry.reason)
        });
        skipped.chain(self.doubtful_comment.map(|line| {
            format!("line {line} starts with # and is skipped as a comment; if it is data, put the label in quotes")
        }))
    }
}

/// Whether the row has words where the numbers belong. The amounts must share one unit.
fn are_units(sheet: &Sheet, row: &Row, is_unlabelled: bool) -> Result<bool, String> {
    let cells = |is_wanted: fn(Role) -> bool| {
        let columns = sheet.layout.columns.iter().filter(move |entry| is_wanted(entry.0));
        columns.map(|entry| row.get(entry.1)).filter(|cell| !words::is_missing(cell))
    };
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']);
    let has_no_labels = is_unlabelled || cells(Role::is_label).all(is_bracketed);
    let is_units = (is_unlabelled || cells(Role::is_numeric).next().is_some())
        && !cells(Role::is_numeric).any(looks_numeric)
        && (has_no_labels || cells(Role::is_amount).any(money::is_unit));
    let mut units = cells(Role::is_amount).map(money::unit).filter(|_| is_units);
    match units.next().and_then(|first| Some((first, units.find(|other| !money::is_same(first, other))?))) {
        Some((first, other)) => {
            Err(format!("the amounts have the units {} and {}; convert them to one", quote(first), quote(other)))
        }
        None => Ok(is_units),
    }
}
