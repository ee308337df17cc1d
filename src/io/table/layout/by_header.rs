//! The roles of the columns, from their names.

use std::collections::HashSet;

use super::{Finder, Layout};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::table::columns::{Role, simplified, tier};
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::{BLANKS, Row};

impl Finder<'_> {
    /// The layout under the best header, and how well it fits: rows that match it, roles it names.
    pub fn with_header(&self) -> Option<((usize, usize), Result<Layout, Fault>)> {
        let labels = &self.schema.positional[..self.schema.positional.len() - 1];
        let mut best = None;
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.fields.len() >= 2) {
            let knows = |role: Role| {
                self.matches(row, role, &[])
                    .iter()
                    .any(|_| self.named.iter().all(|named| named.0 != role || named.1.parse::<usize>().is_err()))
            };
            let known = self.schema.roles.iter().filter(|entry| knows(entry.0)).count();
            let has_numbers = row.fields.iter().any(looks_numeric);
            let ends_in_number = row.fields.iter().next_back().is_some_and(looks_numeric);
            if has_numbers
                && (known < 2 || (known == 2 && row.fields.len() == 3 && ends_in_number))
                && !row.is_commented
                && row.filled() > 1
                && self.rows[index + 1..].iter().all(|other| other.fields.len() == row.fields.len())
            {
                // Data has begun; a later row that looks like a header is data too.
                break;
            }
            if (known > 1 || !has_numbers) && (knows(Role::Value) || labels.iter().all(|&role| knows(role))) {
                let below = self.rows[index + 1..].iter().filter(|other| {
                    (row.width()..=row.fields.len() + 1).contains(&other.fields.len())
                        || other.fields.len() >= known.max(2)
                });
                let fit = (usize::from(below.count() > 0), known);
                if best.is_none_or(|(best_fit, _)| fit > best_fit) {
                    best = Some((fit, index));
                }
            }
        }
        best.map(|(fit, index)| {
            (fit, self.under_header(index).map_err(|cause| Fault::at(self.rows[index].line, cause)))
        })
    }

    fn under_header(&self, index: usize) -> Result<Layout, String> {
        let mut header = self.rows[index].clone();
        let data: Vec<_> = self.rows[index + 1..].iter().filter(|row| !row.is_commented).collect();
        if header.is_commented && header.fields.get(0) == Some("#") && self.delimiter == BLANKS {
            header.fields = header.fields.iter().skip(1).collect();
        }
        let has_row_names = self.has_row_names(&header, &data);
        if has_row_names {
            header.fields = [""].into_iter().chain(&header.fields).collect();
        }
        let mut layout = self.layout(header.line + 1, header.width(), true);
        layout.notes.extend(has_row_names.then(|| {
            "the rows have one field more than the header, so the first is read as a row name, as R writes it"
                .to_owned()
        }));
        for role in self.named.iter().map(|named| named.0).chain(self.schema.roles.iter().map(|entry| entry.0)) {
            let taken: Vec<_> = layout.columns.iter().map(|entry| entry.1).collect();
            match self.matches(&header, role, &taken)[..] {
                _ if layout.column(role).is_some() => {}
                [] if let Some((_, name)) = self.named.iter().find(|named| named.0 == role) => {
                    return Err(format!("there is no column {} for the {}", quote(name), self.schema.name(role)));
                }
                [] => {}
                [column] => layout.columns.push((role, column)),
                [first, ref others @ ..] if role == Role::Node => {
                    layout.columns.push((role, first));
                    layout.rival_labels =
                        others.iter().map(|&column| (header.fields[column].to_owned(), column)).collect();
                }
                [first, second, ..] => {
                    return Err(format!(
                        "both {} and {} could be the {}; {}",
                        quote(&header.fields[first]),
                        quote(&header.fields[second]),
                        self.schema.name(role),
                        self.advice(&[role])
                    ));
                }
            }
        }
        self.add_periods(&header, &mut layout)?;
        let is_spare = |column: &usize, layout: &Layout| layout.columns.iter().all(|entry| entry.1 != *column);
        let labels = &self.schema.positional[..self.schema.positional.len() - 1];
        let is_filled = |column: &usize| {
            data.is_empty() || data.iter().any(|row| row.fields.get(*column).is_some_and(|field| !field.is_empty()))
        };
        let leading: Vec<_> = (0..layout.column(Role::Value).unwrap_or(0))
            .filter(|column| is_spare(column, &layout) && is_filled(column))
            .collect();
        if labels.iter().all(|&role| layout.column(role).is_none()) && leading.len() == labels.len() {
            layout.columns.extend(labels.iter().copied().zip(leading));
        }
        layout.spare = (0..header.width())
            .filter(|column| is_spare(column, &layout) && !header.fields[*column].is_empty())
            .map(|column| (header.fields[column].to_owned(), column))
            .collect();
        let mut missing: Vec<_> = labels.iter().copied().filter(|&role| layout.column(role).is_none()).collect();
        // Edges without costs and nodes without prizes exist, but not beside an unexplained number.
        let has_digits = |(_, column): &(String, usize)| {
            data.iter()
                .any(|row| row.fields.get(*column).is_some_and(|field| field.bytes().any(|byte| byte.is_ascii_digit())))
        };
        missing.extend(
            (layout.column(Role::Value).is_none() && layout.spare.iter().any(has_digits)).then_some(Role::Value),
        );
        if !missing.is_empty() {
            return Err(self.unknown_names(&header, &missing));
        }
        self.check_meanings(&header, &data, &layout).map(|()| layout)
    }

    /// Refuses columns whose name fits a role although their numbers may mean something else.
    fn check_meanings(&self, header: &Row, data: &[&Row], layout: &Layout) -> Result<(), String> {
        let name = |role: Role| layout.column(role).map(|column| &header.fields[column]);
        if let Some(name) = [Role::High, Role::Deviation].into_iter().filter_map(name).find(|name| name.contains('%')) {
            return Err(format!(
                "{} is in percent, but deviations must be amounts; convert it, or remove it and give --alpha or --beta",
                quote(name)
            ));
        }
        let is_named = self.named.iter().any(|named| named.0 == Role::Value);
        let length =
            name(Role::Value).filter(|name| !is_named && ["length", "distance"].contains(&simplified(name).as_str()));
        let is_numeric =
            |(_, column): &&(String, usize)| data.iter().any(|row| row.fields.get(*column).is_some_and(looks_numeric));
        match length.zip(layout.spare.iter().find(is_numeric)) {
            Some((length, (other, _))) => Err(format!(
                "both {} and {} could be the cost; {}",
                quote(length),
                quote(other),
                self.advice(&[Role::Value])
            )),
            None => Ok(()),
        }
    }

    /// Names such as `cost_2024` are other columns, but a series from 1 must have no gaps.
    fn add_periods(&self, header: &Row, layout: &mut Layout) -> Result<(), String> {
        let mut periods: Vec<_> = header
            .fields
            .iter()
            .enumerate()
            .filter_map(|(column, name)| Some((self.schema.period(name)?, column)))
            .collect();
        periods.sort_unstable();
        let Some(&(0, first)) = periods.first() else { return Ok(()) };
        if periods.iter().enumerate().any(|(position, period)| period.0 != position) {
            return Err(format!(
                "the columns {0}_1, {0}_2 and so on must have each period once",
                self.schema.name(Role::Value)
            ));
        }
        // A length stands in for the cost only where there is no cost at all.
        if let Some(entry) = layout
            .columns
            .iter_mut()
            .find(|entry| entry.0 == Role::Value && simplified(&header.fields[entry.1]) == "length")
        {
            entry.0 = Role::Length;
        }
        layout.columns.extend(layout.column(Role::Value).is_none().then_some((Role::Value, first)));
        layout.columns.extend(periods.into_iter().map(|(period, column)| (Role::Period(period), column)));
        Ok(())
    }

    /// R's `write.table` gives its row names no header. A decimal comma adds a field too.
    fn has_row_names(&self, header: &Row, data: &[&Row]) -> bool {
        let is_numbered =
            data.iter().filter_map(|row| row.fields[0].parse::<u64>().ok()).collect::<HashSet<_>>().len() == data.len();
        let names_are_labels =
            self.schema.positional[0] == Role::Node && self.matches(header, Role::Node, &[]).is_empty();
        let ends_in_digits =
            |row: &&Row| row.fields.iter().rev().take(2).all(|field| field.bytes().all(|byte| byte.is_ascii_digit()));
        !data.is_empty()
            && data.iter().all(|row| row.width() == header.width() + 1)
            && (is_numbered || names_are_labels)
            && !(self.delimiter == b',' && data.iter().all(ends_in_digits))
    }

    /// The columns that are not `taken` and best fit a role.
    fn matches(&self, header: &Row, role: Role, taken: &[usize]) -> Vec<usize> {
        let columns = (0..header.fields.len()).filter(|column| !taken.contains(column));
        if let Some(&(_, name)) = self.named.iter().rev().find(|named| named.0 == role) {
            let by_name: Vec<_> = columns
                .clone()
                .filter(|&column| {
                    header.fields[column].eq_ignore_ascii_case(name)
                        || (!simplified(name).is_empty() && simplified(&header.fields[column]) == simplified(name))
                })
                .collect();
            return if by_name.is_empty() {
                columns.filter(|column| name.parse() == Ok(column + 1)).collect()
            } else {
                by_name
            };
        }
        let names = self.schema.roles.iter().find(|entry| entry.0 == role).map_or("", |entry| entry.1);
        let tiers: Vec<_> = columns.filter_map(|column| Some((tier(names, &header.fields[column])?, column))).collect();
        let best = tiers.iter().map(|entry| entry.0).min();
        tiers.into_iter().filter(|entry| Some(entry.0) == best).map(|entry| entry.1).collect()
    }
}
