//! The roles of the columns in a table without a header.

use super::{Finder, Layout};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::table::columns::Role;
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::{BLANKS, Row};

impl Finder<'_> {
    /// `None` if the rows do not look like a table with this delimiter.
    pub fn without_header(&self) -> Option<Result<Layout, Fault>> {
        let rows: Vec<_> = self.rows.iter().filter(|row| !row.is_commented).collect();
        let numbered = |role: Role| {
            self.named
                .iter()
                .find(|named| named.0 == role)
                .and_then(|named| named.1.parse::<usize>().ok()?.checked_sub(1))
        };
        let margin = rows.iter().map(|row| row.fields.iter().take_while(|field| field.is_empty()).count()).min()?;
        let mut columns: Vec<_> = self
            .schema
            .positional
            .iter()
            .enumerate()
            .map(|(position, &role)| (role, numbered(role).unwrap_or(margin + position)))
            .collect();
        let value_column = columns[columns.len() - 1].1;
        columns.extend(
            self.schema
                .roles
                .iter()
                .filter(|entry| !self.schema.positional.contains(&entry.0))
                .filter_map(|entry| Some((entry.0, numbered(entry.0)?))),
        );
        // Under the wrong delimiter, "A B 1,5" has a label with a number in it.
        let is_data = |row: &&Row| row.fields.get(value_column).is_some_and(looks_numeric);
        let is_split_number = |row: &&Row| {
            self.delimiter == b','
                && row
                    .fields
                    .get(value_column.wrapping_sub(1))
                    .is_some_and(|label| label.rsplit_once(' ').is_some_and(|parts| parts.1.parse::<u64>().is_ok()))
        };
        let first = rows
            .iter()
            .position(is_data)
            .filter(|_| 2 * rows.iter().copied().filter(is_data).count() >= rows.len().min(6))?;
        if rows[first..].iter().all(is_split_number) && rows.iter().any(|row| row.fields.len() == 1) {
            return None;
        }
        let (data, mut layout) = (&rows[first..], self.layout(rows[first].line, rows[first].width(), false));
        layout.columns = columns;
        if data[0].fields.iter().skip(margin).enumerate().all(|(position, field)| field == position.to_string())
            && self.named.is_empty()
            && self.delimiter == b','
        {
            layout.notes.push(format!(
                "line {} looks like the default header of pandas, but is read as data; name the columns if it is one",
                data[0].line
            ));
        }
        let skipped =
            rows[..first].iter().filter(|row| row.fields.as_slice().bytes().any(|byte| byte.is_ascii_digit()));
        layout.notes.extend(skipped.map(|row| format!("line {} is skipped as a title", row.line)));
        let title = rows[..first]
            .iter()
            .find(|row| row.filled() > 1 && (self.delimiter != BLANKS || row.width() == layout.width));
        let extra = (0..layout.width).find(|&column| {
            layout.columns.iter().all(|entry| entry.1 != column)
                && data.iter().all(|row| row.fields.get(column).is_some_and(looks_numeric))
        });
        Some(match (title, extra) {
            _ if let Some((role, name)) = self.named.iter().find(|named| numbered(named.0).is_none()) => {
                Err(Fault::at(
                    rows[0].line,
                    format!("there is no column {} for the {}", quote(name), self.schema.name(*role)),
                ))
            }
            (Some(row), _) if numbered(Role::Value).is_none() => {
                Err(Fault::at(row.line, self.unknown_names(row, self.schema.positional)))
            }
            (_, Some(column)) if self.named.is_empty() => {
                let [value, high, deviation] =
                    [Role::Value, Role::High, Role::Deviation].map(|role| self.schema.name(role));
                let advice = format!(
                    "add a header, or give {} with {high}={1}, {deviation}={1}, or {value}={2} to ignore it",
                    self.schema.flag,
                    column + 1,
                    value_column + 1
                );
                Err(Fault::at(
                    data[0].line,
                    format!("with no header, the numbers in column {} could mean several things; {advice}", column + 1),
                ))
            }
            _ => Ok(layout),
        })
    }
}
