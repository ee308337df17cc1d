//! The rows of a named table, without its titles, comments and total.

use std::path::PathBuf;

use super::column::Column;
use super::form::{Field, Form, Kind};
use super::header::{Assignments, Header};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::interpretation::{ColumnUse, Interpretation, PassedOver};
use crate::io::table::columns::simplified;
use crate::io::table::input::{Origin, Table, in_sheet};
use crate::io::table::numbers::{Evidence, looks_numeric};
use crate::io::table::rows::{Row, Rows, tidy};
use crate::io::table::{money, words};
use crate::io::watch::Watch;
use crate::io::{Decimal, ReadError, workbook};

/// What a row takes beside its text, and for each cell.
const ROW_BYTES: usize = 128;
const CELL_BYTES: usize = 8;

/// A table that has the columns of its [`Form`].
pub struct NamedTable {
    pub(super) form: Form,
    path: PathBuf,
    sheet: Option<String>,
    pub(super) header: Header,
    pub(super) rows: Vec<Row>,
    pub(super) decimal: Decimal,
    pub(super) notes: Vec<String>,
    passed_over: Vec<PassedOver>,
}

impl NamedTable {
    pub(super) fn absent(form: Form, path: PathBuf) -> Self {
        let header = Header { columns: vec![Vec::new(); form.fields.len()], ..Header::default() };
        let (sheet, rows, notes, passed_over) = Default::default();
        Self { form, path, sheet, header, rows, decimal: Decimal::Point, notes, passed_over }
    }

    pub(super) fn read(
        table: &Table,
        form: Form,
        assigned: Assignments,
        decimal: Option<Decimal>,
        watch: &Watch,
    ) -> Result<Self, Fault> {
        let (header, sheet) = (Header::find(table, &form, assigned)?, table.sheet_name().map(str::to_owned));
        let mut own = Self { header, sheet, ..Self::absent(form, table.path.to_owned()) };
        let text = tidy(&table.text, own.header.delimiter, watch)?;
        let (mut rows, mut row) = (Rows::new(&text, own.header.delimiter), Row::default());
        while rows.read(&mut row)? {
            let growth = || own.rows.len() * (ROW_BYTES + CELL_BYTES * row.len() + row.bytes());
            watch.advance(row.bytes(), growth).map_err(Fault::whole)?;
            if row.line != own.header.row.line {
                own.add(&row).map_err(|cause| Fault::at(row.line, cause))?;
            }
        }
        own.drop_total();
        if let Origin::Sheet { uncomputed, .. } = &table.origin {
            let is_read = |line: usize| own.rows.binary_search_by_key(&line, |row| row.line).is_ok();
            let cell = uncomputed.iter().find(|cell| is_read(cell.0) && own.header.uses(cell.1 - 1));
            cell.map_or(Ok(()), |&cell| Err(workbook::uncomputed(cell)))?;
        }
        own.decimal = own.decimal_mark(decimal)?;
        own.note_spare_columns();
        Ok(own)
    }

    fn add(&mut self, row: &Row) -> Result<(), String> {
        let header = &self.header.row;
        let needed = self.header.columns.iter().flatten().max().map_or(0, |last| last + 1);
        let could_be_data = row.filled() > 1 && row.len() >= needed && row.iter().skip(1).any(looks_numeric);
        let is_comment =
            row.is_commented || (self.sheet.is_some() && row.get(0).starts_with("# ") && row.filled() == 1);
        let reason = match () {
            () if is_comment && could_be_data && row.line > header.line => {
                return Err(
                    "this starts with #, so it could be a comment or data; delete the row, or put the label in quotes"
                        .to_owned(),
                );
            }
            () if is_comment => "a comment",
            () if row.line < header.line && could_be_data => {
                return Err(format!("this looks like data, but stands above the header on line {}", header.line));
            }
            () if row.line < header.line => "a title",
            () if row.iter().eq(header.iter()) => "the header again",
            // An empty cell can have a meaning, so a row that is cut short must not pass for one that ends in them.
            () if row.width() > header.len() || (self.sheet.is_none() && row.len() < needed) => {
                return Err(format!("{} fields, but the table has {} columns", row.len(), header.len()));
            }
            () => {
                self.rows.push(row.clone());
                return Ok(());
            }
        };
        PassedOver::add(&mut self.passed_over, reason, row.line);
        Ok(())
    }

    fn drop_total(&mut self) {
        let Some(last) = self.rows.last() else { return };
        let labels = self.columns_of(Kind::Label).map(|column| last.get(column)).filter(|label| !label.is_empty());
        if matches!(labels.collect::<Vec<_>>()[..], [label] if words::is_total(label)) {
            self.notes.push(format!("line {} is skipped as a total", last.line));
            PassedOver::add(&mut self.passed_over, "a total", last.line);
            self.rows.pop();
        }
    }

    fn columns_of(&self, kind: Kind) -> impl Iterator<Item = usize> {
        self.fields().filter(move |entry| entry.0.kind == kind).flat_map(|entry| entry.1).copied()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = (&'static Field, &Vec<usize>)> {
        self.form.fields.iter().zip(&self.header.columns)
    }

    /// Also refuses amounts in two currencies.
    fn decimal_mark(&mut self, given: Option<Decimal>) -> Result<Decimal, Fault> {
        let (columns, mut evidence) = (self.columns_of(Kind::Number).collect::<Vec<_>>(), Evidence::default());
        let mut currency = None;
        for row in &self.rows {
            for cell in columns.iter().map(|&column| row.get(column)) {
                evidence.observe(row.line, cell);
                money::check_currency(&mut currency, cell).map_err(|cause| Fault::at(row.line, cause))?;
            }
        }
        if let Some(decimal) = given {
            return Ok(decimal);
        }
        self.notes.extend(evidence.doubt(self.header.delimiter));
        evidence.verdict(self.header.delimiter).map_err(|(line, cause)| Fault::at(line, cause))
    }

    fn note_spare_columns(&mut self) {
        let header = &self.header.row;
        let is_spare = |&column: &usize| {
            let name = header.get(column);
            let is_index = column == 0 && name.is_empty();
            // A tree is the same on one-way streets, but a route or a flow is not.
            let is_harmless = is_index || (words::is_harmless(name) && simplified(name) != "oneway");
            !self.header.uses(column) && !is_harmless && self.rows.iter().any(|row| !row.get(column).is_empty())
        };
        let names: Vec<_> = (0..header.len()).filter(is_spare).map(|column| quote(header.get(column))).collect();
        self.notes.extend(match names.len() {
            0 => None,
            1 => Some(format!("column {} is not used, so its values have no effect", names[0])),
            _ => Some(format!("columns {} are not used, so their values have no effect", names.join(", "))),
        });
    }

    pub(super) fn interpretation(&self, table: &Table) -> Interpretation {
        let roles = |column: usize| {
            let position = |columns: &[usize]| columns.iter().position(|&own| own == column);
            self.fields().filter_map(|(field, columns)| Some(field.spelled(position(columns)?))).collect()
        };
        let column = |(column, name): (usize, &str)| ColumnUse {
            number: column + 1,
            header: (!name.is_empty()).then(|| name.to_owned()),
            roles: roles(column),
        };
        Interpretation {
            table: Some(self.form.name),
            header_line: Some(self.header.row.line),
            rows: Some(self.rows.len()),
            columns: self.header.row.iter().enumerate().map(column).collect(),
            passed_over: self.passed_over.clone(),
            ..table.interpretation(self.header.delimiter)
        }
    }

    /// False for an optional table that is not there.
    pub fn is_present(&self) -> bool {
        self.header.row.line > 0
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The column of a field, by its own name. Panics if the form has no such field.
    pub fn column(&self, name: &str) -> Column<'_> {
        let (field, columns) = self.field(name, false);
        Column::new(self, field.spelled(0), columns.first().copied())
    }

    /// What `read` takes from each column of a group, by scenario. Panics if the form has no such group.
    pub fn by_scenario<'a, Values>(
        &'a self,
        name: &str,
        read: impl Fn(&Column<'a>) -> Result<Values, ReadError>,
    ) -> Result<Vec<Values>, ReadError> {
        let (field, columns) = self.field(name, true);
        let column = |(position, &column)| read(&Column::new(self, field.spelled(position), Some(column)));
        columns.iter().enumerate().map(column).collect()
    }

    fn field(&self, name: &str, is_group: bool) -> (&'static Field, &Vec<usize>) {
        let found = self.fields().find(|(field, _)| field.name() == name && field.is_group == is_group);
        found.expect("a family asks only for the fields of its form")
    }

    /// An error in a row, from 0, or else in the header.
    pub fn fault(&self, row: Option<usize>, cause: impl ToString) -> ReadError {
        let line = row.map_or(self.header.row.line, |row| self.rows[row].line);
        let cause = in_sheet(self.sheet.as_deref(), &cause.to_string());
        ReadError { path: self.path.clone(), line: self.is_present().then_some(line), cause }
    }
}
