//! The roles of the columns in a table without a header: the labels, and then the value.

use std::collections::HashSet;

use super::Layout;
use super::finder::{Finder, simplified_names};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::table::columns::{Role, simplified};
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::{BLANKS, Row};
use crate::io::table::words;

impl Finder<'_> {
    /// `None` if the rows do not look like such a table. The first `index_width` columns are row names.
    pub fn by_position(&self, index_width: usize) -> Option<Result<Layout, Fault>> {
        let rows = self.rows_from(0);
        let margin = self.margin(index_width)?;
        let mut columns = self.columns_by_number(margin);
        let labels: Vec<_> = columns[..self.schema.labels.len()].iter().map(|entry| entry.1).collect();
        let value = match self.numbered(Role::Value).or(self.numbered(Role::Confidence)) {
            Some(column) => column,
            // Once the labels are elsewhere, the next column could be anything.
            None if labels.iter().any(|label| !(margin..margin + labels.len()).contains(label)) => return None,
            None if self.disabled.contains(&Role::Value) => return None,
            None => margin + labels.len(),
        };
        if columns.iter().all(|entry| entry.1 != value) {
            columns.push((Role::Value, value));
        }
        // Under the wrong delimiter, "A B 1,5" has a label with a number in it.
        let is_data = |row: &&Row| looks_numeric(row.get(value));
        let is_split_number = |row: &&Row| {
            self.delimiter == b','
                && row.get(value.wrapping_sub(1)).rsplit_once(' ').is_some_and(|parts| parts.1.parse::<u64>().is_ok())
        };
        let first = rows
            .iter()
            .position(is_data)
            .filter(|_| 2 * rows.iter().copied().filter(is_data).count() >= rows.len().min(6))?;
        let (titles, data) = rows.split_at(first);
        if data.iter().all(is_split_number) && rows.iter().any(|row| row.len() == 1) {
            return None;
        }
        let mut layout = Layout { columns, ..self.layout(data[0].line, data[0].width()) };
        let titles = match titles.split_last() {
            Some((last, others)) if self.take_header(last, &mut layout) => others,
            _ => titles,
        };
        let checked = (self.check_numbers(rows[0], &layout))
            .and_then(|()| self.check_titles(titles, data, &labels, &mut layout))
            .and_then(|()| self.check_other_columns(data, margin, &mut layout));
        Some(checked.map(|()| layout))
    }

    /// Where flags number the columns, a row that names the labels still is the header, and may mark shapes.
    fn take_header(&self, row: &Row, layout: &mut Layout) -> bool {
        let names = simplified_names(row);
        let is_named = |role: Role| names.iter().any(|name| self.schema.rank(role, name).is_some());
        let is_header = self.schema.labels.iter().all(|&role| self.numbered(role).is_some())
            && (self.numbered(Role::Value).or(self.numbered(Role::Confidence)))
                .is_some_and(|column| !words::is_missing(row.get(column)))
            && self.schema.labels.iter().copied().all(is_named)
            && (row.width() == layout.width || (self.delimiter != BLANKS && row.width() > layout.width))
            && !(self.is_for_edges() && self.recurs(row, &layout.label_columns()))
            && !layout.label_columns().iter().any(|&column| (self.is_node)(row.get(column)));
        if is_header {
            layout.headers = row.iter().take(row.width()).map(str::to_owned).collect();
            (layout.header_line, layout.width) = (Some(row.line), row.width());
            for role in [Role::Directed, Role::Required, Role::Forbidden, Role::IsSource, Role::NodeCost] {
                if layout.column(role).is_none() && !self.disabled.contains(&role) {
                    let taken: Vec<_> = layout.columns.iter().map(|entry| entry.1).collect();
                    let column = self.matches(row, &names, role, &taken).first().copied();
                    layout.columns.extend(column.map(|column| (role, column)));
                }
            }
        }
        is_header
    }

    /// The number of columns before the labels, or `None` without rows.
    pub fn margin(&self, index_width: usize) -> Option<usize> {
        let empty = |row: &&Row| row.iter().skip(index_width).take_while(|field| field.is_empty()).count();
        Some(index_width + self.rows_from(0).iter().map(empty).min()?)
    }

    /// The labels first, and then the other columns that flags give by number.
    pub fn columns_by_number(&self, margin: usize) -> Vec<(Role, usize)> {
        let labels =
            (margin..).zip(self.schema.labels).map(|(column, &role)| (role, self.numbered(role).unwrap_or(column)));
        let others = self.schema.roles.iter().filter(|entry| !entry.0.is_label());
        labels.chain(others.filter_map(|entry| Some((entry.0, self.numbered(entry.0)?)))).collect()
    }

    /// Each flag must give a column of its own, by number.
    pub fn check_numbers(&self, first: &Row, layout: &Layout) -> Result<(), Fault> {
        let widest = self.rows.iter().map(Row::len).max().unwrap_or(0);
        if let Some(named) =
            self.named.iter().find(|named| self.numbered(named.0).is_none_or(|column| column >= widest))
        {
            return Err(Fault::at(first.line, self.no_such_column(named.0)));
        }
        let has_other_role =
            |label: &&(Role, usize)| layout.columns.iter().any(|other| other.1 == label.1 && other.0 != label.0);
        layout.columns.iter().filter(|entry| entry.0.is_label()).find(has_other_role).map_or(Ok(()), |label| {
            let advice = self.advice(&self.positional().collect::<Vec<_>>());
            Err(Fault::at(first.line, format!("column {} cannot have two roles; {advice}", label.1 + 1)))
        })
    }

    fn check_titles(&self, titles: &[&Row], data: &[&Row], labels: &[usize], layout: &mut Layout) -> Result<(), Fault> {
        let is_numbered = self.numbered(Role::Value).or(self.numbered(Role::Confidence)).is_some();
        for row in titles {
            let is_wide = row.filled() > 1 && (self.delimiter != BLANKS || row.width() == layout.width);
            if is_wide && !is_numbered {
                return Err(Fault::at(row.line, self.unknown_names(row, &self.positional().collect::<Vec<_>>())));
            }
            // Between blanks, a label of two words moves the others.
            let is_longer = row.width() > layout.width;
            let columns: Vec<_> = if is_longer { (0..row.width() - 1).collect() } else { labels.to_vec() };
            let has_known_label = data.iter().any(|other| {
                labels.iter().any(|&label| {
                    columns.iter().any(|&own| !row.get(own).is_empty() && row.get(own) == other.get(label))
                })
            }) || columns.iter().any(|&own| (self.is_node)(row.get(own)));
            let is_like_data = has_known_label && (!is_longer || looks_numeric(row.get(row.width() - 1)));
            if is_like_data && !self.counts_rows(row) {
                let cause = "this looks like data, but does not fit the rows below; mend it, or start it with #";
                return Err(Fault::at(row.line, cause));
            }
            let has_digits = row.iter().any(|field| field.bytes().any(|byte| byte.is_ascii_digit()));
            layout.notes.extend((is_wide || has_digits).then(|| format!("line {} is skipped as a title", row.line)));
        }
        Ok(())
    }

    /// Whether the row ends in the number of rows below it.
    fn counts_rows(&self, row: &Row) -> bool {
        let below = || self.table.text.lines().skip(row.line).filter(|line| !line.trim().is_empty()).count();
        row.width() <= 2 && row.get(row.width() - 1).parse().is_ok_and(|count: usize| count == below())
    }

    fn check_other_columns(&self, data: &[&Row], margin: usize, layout: &mut Layout) -> Result<(), Fault> {
        let Some(column) = layout.column(Role::Value).filter(|_| !layout.is_value_named) else { return Ok(()) };
        let (name, flag) = (self.schema.name(Role::Value), self.schema.flag);
        if let Some(header) = self.commented_header(data[0]).map(|index| &self.rows[index]) {
            let own = header.get(column);
            if words::is_identifier(own) || words::is_label_header(&simplified(own)) {
                return Err(Fault::at(header.line, self.unknown_names(header, &self.positional().collect::<Vec<_>>())));
            }
            layout
                .notes
                .push(format!("column {} is read as the {name}, by its position; {flag} gives roles", quote(own)));
        }
        let is_numeric = |column: usize| data.iter().all(|row| looks_numeric(row.get(column)));
        if let Some(extra) = (margin..layout.width).find(|&extra| !layout.uses(extra) && is_numeric(extra))
            && self.named.is_empty()
        {
            let ([high, deviation], extra) =
                ([Role::High, Role::Deviation].map(|role| self.schema.name(role)), extra + 1);
            let advice =
                format!("give {flag} with {high}={extra}, {deviation}={extra}, or {name}={} to ignore it", column + 1);
            let cause = format!("with no header, the numbers in column {extra} could mean several things");
            return Err(Fault::at(data[0].line, format!("{cause}; add a header, or {advice}")));
        }
        let cells = |column: usize| data.iter().map(|row| row.get(column)).collect::<HashSet<_>>();
        let is_third_label = self.is_for_edges()
            && counts_up(data, margin)
            && cells(margin).is_disjoint(&cells(margin + 1))
            && !cells(margin + 1).is_disjoint(&cells(column));
        if is_third_label || (data.len() >= 5 && counts_up(data, column)) {
            let number = column + 1;
            layout
                .notes
                .push(format!("column {number} is read as the {name}, but looks like identifiers; {flag} gives roles"));
        }
        Ok(())
    }

    /// The index of a comment just above the data that has a field for each column.
    pub fn commented_header(&self, first: &Row) -> Option<usize> {
        let index = self.rows.iter().position(|row| row.line == first.line)?.checked_sub(1)?;
        let row = &self.rows[index];
        let is_header = row.is_commented && row.width() == first.width() && row.get(0) != "#";
        (is_header && !row.iter().any(looks_numeric)).then_some(index)
    }
}

/// Whether a column holds consecutive whole numbers.
fn counts_up(data: &[&Row], column: usize) -> bool {
    let number = |row: &Row| row.get(column).parse::<u32>().ok().map(u64::from);
    data.windows(2).all(|pair| number(pair[0]).is_some_and(|first| number(pair[1]) == Some(first + 1)))
}
