//! Tables with neither a known header nor values, such as pairs of nodes.

use std::collections::HashSet;

use super::finder::Finder;
use super::{Layout, is_edge_header};
use crate::io::error::Fault;
use crate::io::table::columns::{NODES, Role, simplified};
use crate::io::table::numbers::{looks_like_amount, looks_numeric};
use crate::io::table::rows::{BLANKS, Row};
use crate::io::table::words;

impl Finder<'_> {
    /// `None` if the rows do not look like such a table. The first `index_width` columns are row names.
    pub fn without_values(&self, index_width: usize) -> Option<Result<Layout, Fault>> {
        let (rows, margin) = (self.rows_from(0), self.margin(index_width)?);
        let columns = self.columns_by_number(margin);
        let labels: Vec<_> = columns[..self.schema.labels.len()].iter().map(|entry| entry.1).collect();
        let is_guided = !self.named.is_empty() || self.disabled.contains(&Role::Value);
        let width = rows[rows.len() / 2].width();
        let is_data = |row: &&Row| {
            labels.iter().all(|&label| !row.get(label).is_empty()) && (self.delimiter != BLANKS || row.width() == width)
        };
        let (titles, data) = rows.split_at(rows.iter().position(is_data)?);
        let is_table = 2 * data.iter().copied().filter(is_data).count() > rows.len().min(6).max(data.len())
            || titles.len() + 1 == rows.len();
        if !is_table || width < 2 || !(self.is_for_edges() || is_guided) {
            return None;
        }
        let header = self.commented_header(data[0]).filter(|_| self.delimiter != BLANKS || width > 2);
        let header = header.or_else(|| {
            self.rows.iter().position(|row| row.line == data[0].line).filter(|_| self.is_header(data, &labels))
        });
        let mut layout = match header {
            Some(index) => {
                let line = self.rows[index].line;
                if !is_guided && (width > 2 || margin > 0 || self.is_node_table(data)) {
                    let cause = self.unknown_names(&self.rows[index], &self.positional().collect::<Vec<_>>());
                    return Some(Err(Fault::at(line, cause)));
                }
                match self.under_header(index, true) {
                    Ok(layout) if self.rows[index].is_commented => layout,
                    Ok(layout) => Layout {
                        notes: [layout.notes, vec![format!("line {line} is read as a header")]].concat(),
                        ..layout
                    },
                    Err(cause) => return Some(Err(Fault::at(line, cause))),
                }
            }
            None => {
                let layout = Layout { columns, ..self.layout(data[0].line, data.iter().map(|row| row.width()).max()?) };
                if !is_guided && !has_only_remarks(data, margin) {
                    return None;
                }
                if let Err(fault) =
                    self.check_numbers(data[0], &layout).and_then(|()| self.check_no_values(data, margin, &layout))
                {
                    return Some(Err(fault));
                }
                let width = if self.delimiter == BLANKS { width } else { layout.width };
                let doubt = "could be a header, but looks like data and is read as an edge; a header `source`, `target` is never in doubt";
                let notes = data.iter().find(|row| is_edge_header(row)).map(|row| format!("line {} {doubt}", row.line));
                Layout { width, notes: notes.into_iter().collect(), ..layout }
            }
        };
        for row in titles {
            if self.shares_label(row, &labels, data) {
                return Some(Err(Fault::at(
                    row.line,
                    "this looks like data, but does not fit the rows below; mend it, or start it with #",
                )));
            }
            layout.notes.push(format!("line {} is skipped as a title", row.line));
        }
        Some(Ok(layout))
    }

    /// Whether the first row has words where all others have numbers, or words that are no nodes.
    fn is_header(&self, data: &[&Row], labels: &[usize]) -> bool {
        let (first, rest) = (data[0], &data[1..]);
        let is_word_over_numbers = |column: usize| {
            !words::is_missing(first.get(column))
                && !looks_like_amount(first.get(column))
                && rest.iter().all(|row| looks_numeric(row.get(column)))
        };
        // `gene7` over `gene8` is data.
        let is_header_word = |row: &Row, label: usize| {
            row.get(label).split([' ', '_', '.']).any(|word| words::is_label_header(&simplified(word)))
        };
        let has_header_word = |row: &&Row| labels.iter().any(|&label| is_header_word(row, label));
        !rest.is_empty()
            && ((0..first.width()).any(is_word_over_numbers)
                || (has_header_word(&first) && !rest.iter().any(has_header_word)))
            && !self.recurs(first, labels)
            && !self.shares_label(first, labels, rest)
    }

    /// Whether the second of two columns holds amounts rather than nodes.
    fn is_node_table(&self, data: &[&Row]) -> bool {
        let (first, rest) = (data[0], &data[usize::from(data.len() > 1)..]);
        let is_amount = |field: &str| looks_numeric(field) && (field.starts_with('-') || field.contains(['.', ',']));
        let name = simplified(first.get(1));
        NODES.roles.iter().any(|entry| !entry.0.is_label() && name.len() > 2 && NODES.rank(entry.0, &name).is_some())
            || (rest.iter().all(|row| looks_numeric(row.get(1)))
                && (!rest.iter().any(|row| looks_numeric(row.get(0)))
                    || (rest.iter().any(|row| is_amount(row.get(1))) && !rest.iter().any(|row| is_amount(row.get(0))))))
    }

    fn check_no_values(&self, data: &[&Row], margin: usize, layout: &Layout) -> Result<(), Fault> {
        let has_numbers = |column: usize| data.iter().any(|row| looks_like_amount(row.get(column)));
        let cause = match (margin..layout.width).find(|&column| !layout.uses(column) && has_numbers(column)) {
            _ if self.disabled.contains(&Role::Value) => return Ok(()),
            Some(column) => {
                let (name, advice) = (self.schema.name(Role::Value), self.advice(&[Role::Value]));
                format!("with no header, the numbers in column {} may or may not be the {name}; {advice}", column + 1)
            }
            None if self.named.is_empty() && margin == 0 && self.is_node_table(data) => {
                "this looks like a node table, which goes with --prizes; if it lists edges, give --edge-columns cost=none".to_owned()
            }
            None => return Ok(()),
        };
        Err(Fault::at(data[0].line, cause))
    }
}

/// Whether the fields after a pair of nodes are neither nodes nor costs.
fn has_only_remarks(data: &[&Row], margin: usize) -> bool {
    let [sources, targets] =
        [margin, margin + 1].map(|column| data.iter().map(|row| row.get(column)).collect::<HashSet<_>>());
    let are_both_nodes = !sources.is_disjoint(&targets);
    let is_remark = |field: &str| {
        let is_word = !looks_like_amount(field)
            && !words::is_missing(field)
            && !sources.contains(field)
            && !targets.contains(field);
        field.is_empty()
            || words::is_relation(field)
            || words::direction(field).is_some()
            || (are_both_nodes && is_word)
    };
    data.iter().all(|row| row.iter().skip(margin + 2).all(is_remark))
}
