//! The cells of one column, as numbers or flags.

use super::contents::NamedTable;
use crate::io::ReadError;
use crate::io::fields::quote;
use crate::io::table::numbers::{parse, parse_flag};
use crate::io::table::words::is_missing;
use crate::model::Interval;

/// Whole numbers up to this size, and sums of thousands of them, are exact as floats.
const LARGEST_WHOLE: f64 = 1e12;

/// Each method gives a value for each row, or the first fault.
pub struct Column<'a> {
    pub(super) table: &'a NamedTable,
    pub(super) name: String,
    position: Option<usize>,
}

impl<'a> Column<'a> {
    pub(super) fn new(table: &'a NamedTable, name: String, position: Option<usize>) -> Self {
        Self { table, name, position }
    }

    /// False for an optional column that is not there.
    pub fn is_present(&self) -> bool {
        self.position.is_some()
    }

    /// Of either sign.
    pub fn numbers(&self) -> Result<Vec<f64>, ReadError> {
        self.each(|cell| self.filled(self.number(cell)?))
    }

    /// `None` for a cell that is empty, or says so as `NA` does.
    pub fn optional_numbers(&self) -> Result<Vec<Option<f64>>, ReadError> {
        self.each(|cell| self.number(cell))
    }

    /// Numbers of at least 0.
    pub fn amounts(&self) -> Result<Vec<f64>, ReadError> {
        self.each(|cell| self.filled(self.amount(cell)?))
    }

    pub fn optional_amounts(&self) -> Result<Vec<Option<f64>>, ReadError> {
        self.each(|cell| self.amount(cell))
    }

    /// Of either sign. An empty cell is 0.
    pub fn whole_numbers(&self) -> Result<Vec<i64>, ReadError> {
        self.each(|cell| match self.number(cell)?.unwrap_or(0.0) {
            value if value.fract() == 0.0 && value.abs() <= LARGEST_WHOLE => Ok(value as i64),
            _ => Err(format!("{} must be a whole number up to {LARGEST_WHOLE:e}, not {}", self.name, quote(cell))),
        })
    }

    /// An empty cell is no.
    pub fn flags(&self) -> Result<Vec<bool>, ReadError> {
        self.each(|cell| {
            let flag = if self.is_empty(cell)? { Some(false) } else { parse_flag(cell) };
            flag.ok_or_else(|| format!("{} must be 1 or 0, yes or no, not {}", self.name, quote(cell)))
        })
    }

    pub(super) fn each<Value>(
        &self,
        mut read: impl FnMut(&'a str) -> Result<Value, String>,
    ) -> Result<Vec<Value>, ReadError> {
        let cells = self.table.rows.iter().map(|row| self.position.map_or("", |column| row.get(column)));
        cells.enumerate().map(|(row, cell)| read(cell).map_err(|cause| self.table.fault(Some(row), cause))).collect()
    }

    pub(super) fn filled<Value>(&self, value: Option<Value>) -> Result<Value, String> {
        value.ok_or_else(|| format!("{} is missing", self.name))
    }

    /// An empty cell has a meaning, which a lookup that has failed must not get.
    fn is_empty(&self, cell: &str) -> Result<bool, String> {
        if cell.eq_ignore_ascii_case("#n/a") {
            return Err(format!("{} is {cell}, the error of a formula; give a value, or empty the cell", self.name));
        }
        Ok(is_missing(cell))
    }

    fn number(&self, cell: &str) -> Result<Option<f64>, String> {
        match parse(cell, self.table.decimal) {
            None if self.is_empty(cell)? => Ok(None),
            None => Err(format!("{} must be a finite number, not {}", self.name, quote(cell))),
            Some(value) => match Interval::from(value).checked() {
                // Adding 0 turns -0 into 0.
                Ok(_) => Ok(Some(value + 0.0)),
                Err(error) => Err(format!("{}: {error}", self.name)),
            },
        }
    }

    fn amount(&self, cell: &str) -> Result<Option<f64>, String> {
        match self.number(cell)? {
            Some(value) if value < 0.0 => Err(format!("{} cannot be negative, but is {value}", self.name)),
            value => Ok(value),
        }
    }
}
