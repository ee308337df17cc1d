//! A table whose layout is known, read row by row.

use std::borrow::Cow;

use super::columns::{Role, Schema};
use super::input::{Origin, Table};
use super::layout::Layout;
use super::numbers::looks_numeric;
use super::rows::{BLANKS, Row, Rows, tidy};
use super::survey::survey;
use crate::io::error::Fault;
use crate::io::interpretation::{ColumnUse, Interpretation, PassedOver};
use crate::io::watch::Watch;
use crate::io::{Decimal, workbook};

pub struct Sheet<'a> {
    pub table: &'a Table<'a>,
    text: Cow<'a, str>,
    pub schema: &'static Schema,
    pub layout: Layout,
    pub decimal: Decimal,
    pub watch: &'a Watch,
    /// The lines below the header that hold units, totals or the header again, ascending.
    pub skipped: Vec<usize>,
    /// The number of rows of data.
    pub rows: usize,
    pub currency: Option<String>,
    /// The unit of the cost or prize, from a row of units, the header or the amounts.
    pub unit: Option<String>,
}

impl<'a> Sheet<'a> {
    /// `is_node` says whether the edges have a label.
    pub fn open(
        table: &'a Table<'a>,
        schema: &'static Schema,
        layout: Layout,
        decimal: Option<Decimal>,
        is_node: &dyn Fn(&str) -> bool,
        watch: &'a Watch,
    ) -> Result<Self, Fault> {
        let text = tidy(&table.text, layout.delimiter, watch)?;
        let (skipped, currency) = (Vec::new(), None);
        let mut sheet = Self {
            table,
            text,
            schema,
            layout,
            decimal: Decimal::Point,
            watch,
            skipped,
            rows: 0,
            currency,
            unit: None,
        };
        // The numbers of a graph file are written by a program.
        survey(&mut sheet, decimal.or(table.is_records().then_some(Decimal::Point)), is_node)?;
        // A total below the data needs no result.
        let first = sheet.layout.first_line;
        let is_read = |line: usize| line == first || (line > first && sheet.skipped.binary_search(&line).is_err());
        if let Origin::Sheet { uncomputed, .. } = &table.origin
            && let Some(cell) = uncomputed.iter().find(|cell| is_read(cell.0) && sheet.layout.uses(cell.1 - 1))
        {
            return Err(workbook::uncomputed(*cell));
        }
        Ok(sheet)
    }

    /// Visits every row, comments and titles too. An error gets the row's line.
    pub fn for_each_raw(&self, mut visit: impl FnMut(&Row) -> Result<(), String>) -> Result<(), Fault> {
        let (mut rows, mut row) = (Rows::new(&self.text, self.layout.delimiter), Row::default());
        while rows.read(&mut row)? {
            visit(&row).map_err(|cause| Fault::at(row.line, cause))?;
        }
        Ok(())
    }

    /// Visits the rows of data. `visit` returns how much its collections may grow next.
    pub fn for_each(&self, mut visit: impl FnMut(&Row) -> Result<usize, String>) -> Result<(), Fault> {
        let mut growth = 0;
        self.for_each_raw(|row| {
            if row.line >= self.layout.first_line && !row.is_commented && self.skipped.binary_search(&row.line).is_err()
            {
                growth = visit(row)?;
            }
            self.watch.advance(row.bytes(), || growth)
        })
    }

    /// Whether a row that starts with `#` would be valid data.
    pub fn could_be_data(&self, row: &Row) -> bool {
        let amount = self.field(row, Role::Value).or(self.field(row, Role::Confidence));
        (row.line >= self.layout.first_line || self.layout.header_line.is_none())
            && self.layout.columns.iter().all(|entry| row.width() > entry.1)
            && row.width() <= self.layout.width
            && amount.is_none_or(looks_numeric)
    }

    pub fn check_width(&self, row: &Row) -> Result<(), String> {
        let (found, width) = (row.width(), self.layout.width);
        let advice = match () {
            () if found > width => "a delimiter inside a value needs quotes",
            () if found < width && self.layout.delimiter == BLANKS => {
                "between blanks an empty cell must be written as NA"
            }
            () => return Ok(()),
        };
        Err(format!("{found} fields, but the table has {width} columns; {advice}"))
    }

    /// `passed_over` has the rows that the caller had no use for.
    pub fn interpretation(&self, passed_over: Vec<PassedOver>) -> Interpretation {
        let role = |role: Role| match role {
            Role::Period(period) => format!("{}_{}", self.schema.name(role), period + 1),
            _ => self.schema.name(role).to_owned(),
        };
        let column = |column: usize| ColumnUse {
            number: column + 1,
            header: self.layout.headers.get(column).filter(|header| !header.is_empty()).cloned(),
            roles: self.layout.columns.iter().filter(|entry| entry.1 == column).map(|entry| role(entry.0)).collect(),
        };
        Interpretation {
            table: Some(self.schema.table),
            header_line: self.layout.header_line.filter(|_| !self.table.is_records()),
            rows: Some(self.rows - passed_over.iter().map(|entry| entry.count).sum::<usize>()),
            columns: (0..self.layout.width).map(column).collect(),
            passed_over: [self.layout.passed_over.clone(), passed_over].concat(),
            ..self.table.interpretation(self.layout.delimiter)
        }
    }
}
