//! The first rows of a table under one delimiter, and what each way to find a layout asks of them.

use std::collections::HashSet;

use super::{Layout, MOST_COLUMNS};
use crate::io::fields::quote;
use crate::io::table::columns::{Role, Schema, simplified};
use crate::io::table::input::Table;
use crate::io::table::rows::Row;

#[derive(Clone)]
pub struct Finder<'a> {
    pub table: &'a Table<'a>,
    pub schema: &'static Schema,
    /// The columns named by flags, and the roles that flags turn off.
    pub named: Vec<(Role, &'a str)>,
    pub disabled: Vec<Role>,
    pub is_node: &'a dyn Fn(&str) -> bool,
    pub delimiter: u8,
    pub rows: Vec<Row>,
}

impl Finder<'_> {
    pub fn is_narrow(&self) -> bool {
        self.rows.iter().all(|row| row.is_commented || row.width() <= MOST_COLUMNS)
    }

    pub fn is_for_edges(&self) -> bool {
        self.schema.labels.len() == 2
    }

    /// The roles of a table with no header, in order.
    pub fn positional(&self) -> impl Iterator<Item = Role> {
        self.schema.labels.iter().copied().chain([Role::Value])
    }

    /// The rows from this index on that are no comments.
    pub fn rows_from(&self, index: usize) -> Vec<&Row> {
        self.rows[index..].iter().filter(|row| !row.is_commented).collect()
    }

    pub fn name_for(&self, role: Role) -> Option<&str> {
        self.named.iter().rev().find(|named| named.0 == role).map(|named| named.1)
    }

    /// The column that a flag gives by number.
    pub fn numbered(&self, role: Role) -> Option<usize> {
        self.name_for(role)?.parse::<usize>().ok()?.checked_sub(1)
    }

    pub fn layout(&self, first_line: usize, width: usize) -> Layout {
        let (disabled, is_value_named) = (self.disabled.clone(), self.name_for(Role::Value).is_some());
        let is_direction_named = self.name_for(Role::Directed).is_some();
        Layout {
            delimiter: self.delimiter,
            first_line,
            width,
            disabled,
            is_value_named,
            is_direction_named,
            ..Layout::default()
        }
    }

    /// The columns that are not `taken` and best fit a role. `names` are the simplified headers.
    pub fn matches(&self, header: &Row, names: &[String], role: Role, taken: &[usize]) -> Vec<usize> {
        let columns = (0..names.len()).filter(|column| !taken.contains(column));
        if let Some(name) = self.name_for(role) {
            let (simple, own) = (simplified(name), |&column: &usize| header.get(column).eq_ignore_ascii_case(name));
            let exact: Vec<_> = columns.clone().filter(own).collect();
            let alike = columns.clone().filter(|&column| !simple.is_empty() && names[column] == simple).collect();
            let by_number = columns.filter(|&column| self.numbered(role) == Some(column)).collect();
            return [exact, alike, by_number].into_iter().find(|found| !found.is_empty()).unwrap_or_default();
        }
        let ranks: Vec<_> =
            columns.filter_map(|column| Some((self.schema.rank(role, &names[column])?, column))).collect();
        let best = ranks.iter().map(|entry| entry.0).min();
        ranks.into_iter().filter(|entry| Some(entry.0) == best).map(|entry| entry.1).collect()
    }

    /// Whether a row has a label that the network or the rows of `data` have.
    pub fn shares_label(&self, row: &Row, columns: &[usize], data: &[&Row]) -> bool {
        let known: HashSet<_> = data.iter().flat_map(|row| columns.iter().map(|&column| row.get(column))).collect();
        let mut labels = columns.iter().map(|&column| row.get(column)).filter(|label| !label.is_empty());
        labels.any(|label| known.contains(label) || (self.is_node)(label))
    }

    /// Whether a label of this row is a field of a different row, anywhere in the table.
    pub fn recurs(&self, row: &Row, columns: &[usize]) -> bool {
        let text = self.table.text.as_bytes();
        let own = self.table.text.lines().nth(row.line - 1).unwrap_or_default().as_bytes();
        let is_edge = |byte: Option<&u8>| byte.is_none_or(|byte| *byte == self.delimiter || b"\n\r\"\t".contains(byte));
        let is_elsewhere = |start: usize| {
            let line = &text[memchr::memrchr(b'\n', &text[..start]).map_or(0, |end| end + 1)..];
            !(line.starts_with(b"#")
                || line.strip_prefix(own).is_some_and(|rest| matches!(rest, [] | [b'\n' | b'\r', ..])))
        };
        columns.iter().map(|&column| row.get(column)).filter(|label| !label.is_empty()).any(|label| {
            memchr::memmem::find_iter(text, label).any(|start| {
                is_edge(text[..start].last()) && is_edge(text.get(start + label.len())) && is_elsewhere(start)
            })
        })
    }

    pub fn unknown_names(&self, header: &Row, missing: &[Role]) -> String {
        let found: Vec<_> = header.iter().take(12).map(quote).collect();
        let wanted: Vec<_> = missing.iter().map(|&role| self.schema.name(role)).collect();
        format!("cannot tell which of {} is the {}; {}", found.join(", "), wanted.join(", "), self.advice(missing))
    }

    pub fn advice(&self, roles: &[Role]) -> String {
        let pairs: Vec<_> = roles.iter().map(|&role| format!("{}=COLUMN", self.schema.name(role))).collect();
        let otherwise = match roles.contains(&Role::Value) {
            true if self.is_for_edges() => " (or confidence=COLUMN, or cost=none for edges without costs)",
            true => " (or prize=none)",
            false => "",
        };
        format!("say so with {} {}{otherwise}", self.schema.flag, pairs.join(","))
    }

    pub fn no_such_column(&self, role: Role) -> String {
        format!(
            "there is no column {} for the {}",
            quote(self.name_for(role).unwrap_or_default()),
            self.schema.name(role)
        )
    }
}

pub fn simplified_names(header: &Row) -> Vec<String> {
    header.iter().take(MOST_COLUMNS).map(simplified).collect()
}
