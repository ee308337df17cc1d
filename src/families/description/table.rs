//! A table of an answer: a list of objects in the JSON, and rows under the summary.
//!
//! A column is a function of the row's index, so no cell exists before it is written.

use super::Datum;
use crate::model::EdgeId;

pub struct Column<'a> {
    pub name: &'static str,
    /// Whether the JSON has it.
    pub is_stored: bool,
    /// Whether the summary has it.
    pub is_shown: bool,
    pub cell: Box<dyn Fn(usize) -> Datum<'a> + 'a>,
}

/// The summary leaves out a table with no rows, or with no column to show.
pub struct Table<'a> {
    /// Its name in the JSON.
    pub key: &'static str,
    pub row_count: usize,
    /// The summary stops after this many rows.
    pub most_shown: usize,
    pub columns: Vec<Column<'a>>,
}

impl<'a> Table<'a> {
    pub fn new(key: &'static str, row_count: usize) -> Self {
        Self { key, row_count, most_shown: usize::MAX, columns: Vec::new() }
    }

    /// Adds a column that is both stored and shown.
    #[must_use]
    pub fn column<Cell: Into<Datum<'a>>>(self, name: &'static str, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        self.add(name, [true, true], cell)
    }

    /// Adds a column for the JSON alone.
    #[must_use]
    pub fn stored<Cell: Into<Datum<'a>>>(self, name: &'static str, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        self.add(name, [true, false], cell)
    }

    /// Adds a column for the summary alone.
    #[must_use]
    pub fn shown<Cell: Into<Datum<'a>>>(self, name: &'static str, cell: impl Fn(usize) -> Cell + 'a) -> Self {
        self.add(name, [false, true], cell)
    }

    /// Stores each row's edges as the answer's own are stored: `edges` and `edge_numbers`.
    #[must_use]
    pub fn stored_edges(self, edges: impl Fn(usize) -> &'a [EdgeId] + Copy + 'a) -> Self {
        self.stored("edges", move |row| Datum::Edges(edges(row)))
            .stored("edge_numbers", move |row| Datum::EdgeNumbers(edges(row)))
    }

    fn add<Cell: Into<Datum<'a>>>(
        mut self,
        name: &'static str,
        [is_stored, is_shown]: [bool; 2],
        cell: impl Fn(usize) -> Cell + 'a,
    ) -> Self {
        self.columns.push(Column { name, is_stored, is_shown, cell: Box::new(move |row| cell(row).into()) });
        self
    }
}
