//! Which row is the header. Genes are called SRC and DST too, so known names are not enough: the
//! row must differ from the data, and no data may stand above it.

use super::Layout;
use super::finder::{Finder, simplified_names};
use crate::io::error::Fault;
use crate::io::table::columns::Role;
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::{BLANKS, Row};
use crate::io::table::words::is_relation;

/// Whether rows below match a header, and how many roles it names.
type Fit = (bool, usize);

/// A row with known names.
struct Candidate<'a> {
    row: &'a Row,
    above: Vec<&'a Row>,
    below: Vec<&'a Row>,
    labels: Vec<usize>,
    /// The column of the cost, confidence or prize, if numbers stand below its name.
    amount: Option<usize>,
    /// Its labels are words that nobody calls a node.
    is_plain: bool,
}

impl Finder<'_> {
    /// The layout under the best header.
    pub fn with_header(&self) -> Option<(Fit, Result<Layout, Fault>)> {
        let mut best: Option<(Fit, usize, Candidate)> = None;
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| row.len() >= 2) {
            let names = simplified_names(row);
            let column = |role: Role| self.matches(row, &names, role, &[]).first().copied();
            let has_named_columns = self.has_named_columns(index, &names);
            let knows = |role: Role| (has_named_columns || self.numbered(role).is_none()) && column(role).is_some();
            let known = self.schema.roles.iter().filter(|entry| knows(entry.0)).count();
            let has_numbers = row.iter().any(looks_numeric);
            let ends_in_number = row.iter().next_back().is_some_and(looks_numeric);
            if has_numbers
                && (known < 2 || (known == 2 && row.len() == 3 && ends_in_number))
                && !row.is_commented
                && row.filled() > 1
                && self.rows[index + 1..].iter().all(|other| other.len() == row.len())
            {
                // Data has begun; a later row that looks like a header is data too.
                break;
            }
            let knows_labels = self.schema.labels.iter().all(|&role| knows(role));
            let amount = [Role::Value, Role::Confidence].into_iter().find(|&role| knows(role)).and_then(column);
            let has_pairs = || self.pair_column(&names, &self.rows_from(index + 1)).is_some();
            // A series of pandas has its labels in the index, which has no name.
            let is_series = row.width() == 2 && row.get(0).is_empty() && (knows(Role::Required) || knows(Role::Root));
            if (known < 2 && has_numbers) || !(amount.is_some() || knows_labels || is_series || has_pairs()) {
                continue;
            }
            let fits =
                |other: &Row| (row.width()..=row.len() + 1).contains(&other.len()) || other.len() >= known.max(2);
            let fit = (self.rows[index + 1..].iter().any(fits), known);
            if best.as_ref().is_some_and(|best| fit <= best.0) {
                continue;
            }
            let labels: Vec<_> =
                (0..).zip(self.schema.labels).map(|(place, &role)| column(role).unwrap_or(place)).collect();
            let is_plain = |&label: &usize| ["source", "target", "from", "to", "node"].contains(&names[label].as_str());
            let below = self.rows_from(index + 1);
            let candidate = Candidate {
                row,
                above: self.rows[..index].iter().filter(|row| !row.is_commented).collect(),
                // R's row names move the numbers by one.
                amount: amount
                    .filter(|&column| below.iter().any(|row| row.iter().skip(column).take(2).any(looks_numeric))),
                is_plain: labels.iter().all(is_plain),
                labels,
                below,
            };
            if !self.is_data(&candidate, has_numbers) {
                best = Some((fit, index, candidate));
            }
        }
        best.map(|(fit, index, candidate)| (fit, self.checked_layout(index, &candidate)))
    }

    /// Whether the columns that flags give by number count towards this header. A number fits any row, so the row
    /// must have the names that the other flags give, or else name a label and have a word above the amounts.
    fn has_named_columns(&self, index: usize, names: &[String]) -> bool {
        let row = &self.rows[index];
        let is_found = |role: Role| !self.matches(row, names, role, &[]).is_empty();
        let has_no_number = |role: &Role| self.numbered(*role).is_none();
        let mut by_name = self.named.iter().map(|named| named.0).filter(has_no_number).peekable();
        let next = self.rows[index + 1..].iter().find(|next| !next.is_commented);
        if by_name.peek().is_some() {
            let is_title =
                self.delimiter == BLANKS && !row.is_commented && next.is_some_and(|next| next.width() < row.width());
            let is_prize_row = row.iter().any(looks_numeric) && row.iter().any(self.is_node);
            return by_name.all(is_found) && !is_title && !is_prize_row;
        }
        let amount = self.numbered(Role::Value).or(self.numbered(Role::Confidence));
        amount.zip(next).is_some_and(|(column, next)| next.len() == row.len() && looks_numeric(next.get(column)))
            && self.schema.labels.iter().any(|role| !has_no_number(role))
            && self.schema.labels.iter().copied().filter(has_no_number).any(is_found)
            && !row.iter().any(looks_numeric)
    }

    fn is_data(&self, candidate: &Candidate, has_numbers: bool) -> bool {
        let Candidate { row, labels, .. } = candidate;
        let has_numeric_labels = || candidate.below.iter().all(|row| looks_numeric(row.get(labels[0])));
        if row.is_commented || !self.is_for_edges() || (candidate.amount.is_some() && !has_numbers) {
            return false;
        }
        let alike: Vec<_> = candidate.above.iter().filter(|other| other.width() == row.width()).collect();
        if candidate.is_plain {
            return has_numbers && self.recurs(row, labels);
        }
        let is_upper_case = !row.iter().any(|field| field.contains(char::is_lowercase));
        // `kind` above `road` and `road` is a header, even if `node1` is a node.
        let is_heading = |column: usize| {
            let mut cells = candidate.below.iter().map(|other| other.get(column));
            !labels.contains(&column) && !is_relation(row.get(column)) && cells.all(|cell| cell != row.get(column))
        };
        if !has_numbers && !is_upper_case && alike.is_empty() && (0..row.width()).any(is_heading) {
            return false;
        }
        (has_numbers && (candidate.amount.is_none() || is_upper_case) && self.named.is_empty() && !has_numeric_labels())
            || self.recurs(row, labels)
            || (!alike.is_empty() && is_upper_case)
            || alike.iter().any(|other| self.shares_label(other, labels, &candidate.below))
    }

    /// Refuses rows above the header that look like data, and reports those that might.
    fn checked_layout(&self, index: usize, candidate: &Candidate) -> Result<Layout, Fault> {
        let Candidate { row: header, labels, amount, .. } = candidate;
        let mut layout = self.under_header(index, false).map_err(|cause| Fault::at(header.line, cause))?;
        for row in candidate.above.iter().filter(|row| labels.iter().all(|&label| !row.get(label).is_empty())) {
            let (is_as_wide, has_amount) =
                (row.width() == header.width(), amount.is_some_and(|column| looks_numeric(row.get(column))));
            let shares = (is_as_wide || (self.delimiter != BLANKS && row.filled() > 1))
                && self.shares_label(row, labels, &candidate.below);
            if (has_amount && is_as_wide && self.delimiter != BLANKS) || (shares && (has_amount || amount.is_none())) {
                let cause = format!("this looks like data, but stands above the header on line {}", header.line);
                return Err(Fault::at(row.line, format!("{cause}; move it below, or delete it")));
            }
            let could_be_data = has_amount || shares || (is_as_wide && amount.is_none());
            layout.notes.extend(could_be_data.then(|| format!("line {} is skipped as a title", row.line)));
        }
        Ok(layout)
    }
}
