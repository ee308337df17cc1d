//! A table whose layout is known, read row by row.

use super::columns::{Role, Schema};
use super::formula::unguard;
use super::layout::{Layout, detect};
use super::numbers::{Evidence, looks_numeric, parse};
use super::rows::{BLANKS, Row, Rows, tidy};
use crate::io::Decimal;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::model::Interval;

/// What R, pandas and spreadsheets write for "nothing".
const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-"];

pub struct Sheet {
    text: String,
    schema: &'static Schema,
    pub layout: Layout,
    decimal: Decimal,
}

impl Sheet {
    pub fn open(
        text: &str,
        schema: &'static Schema,
        named: &[(String, String)],
        decimal: Option<Decimal>,
    ) -> Result<Self, Fault> {
        let layout = detect(text, schema, named)?;
        let mut sheet =
            Self { text: tidy(text, layout.delimiter), schema, layout, decimal: decimal.unwrap_or(Decimal::Point) };
        if decimal.is_none() {
            let mut evidence = Evidence::default();
            let is_numeric = |role: Role| {
                matches!(
                    role,
                    Role::Value | Role::High | Role::Deviation | Role::X | Role::Y | Role::Length | Role::Period(_)
                )
            };
            let numeric: Vec<_> =
                sheet.layout.columns.iter().filter(|entry| is_numeric(entry.0)).map(|entry| entry.1).collect();
            sheet.for_each(|row| {
                numeric
                    .iter()
                    .filter_map(|&column| row.fields.get(column))
                    .for_each(|field| evidence.observe(row.line, field));
                Ok(())
            })?;
            sheet.layout.notes.extend(evidence.doubt(sheet.layout.delimiter));
            sheet.decimal = evidence.verdict(sheet.layout.delimiter).map_err(|(line, cause)| Fault::at(line, cause))?;
        }
        Ok(sheet)
    }

    /// Visits the rows of data. An error gets the row's line.
    pub fn for_each(&self, mut visit: impl FnMut(&Row) -> Result<(), String>) -> Result<(), Fault> {
        let last_used = self.layout.columns.iter().map(|entry| entry.1).max().unwrap_or(0);
        for row in Rows::new(&self.text, self.layout.delimiter) {
            let row = row?;
            let could_be_data = || {
                row.width() > last_used
                    && row.width() <= self.layout.width
                    && self.field(&row, Role::Value).is_some_and(looks_numeric)
            };
            let checked = match () {
                () if row.is_commented && (row.line >= self.layout.first_line || !self.layout.has_header) && could_be_data() => Err("this starts with #, so it could be a comment or data; delete the row, or put the label in quotes".to_owned()),
                () if row.line < self.layout.first_line || row.is_commented => Ok(()),
                () if row.width() > self.layout.width => Err(format!("{} fields, but the table has {} columns; a delimiter inside a value needs quotes", row.width(), self.layout.width)),
                () if self.layout.delimiter == BLANKS && row.width() < self.layout.width => Err(format!("{} fields, but the table has {} columns; between blanks an empty cell must be written as NA", row.width(), self.layout.width)),
                () => visit(&row),
            };
            checked.map_err(|cause| Fault::at(row.line, cause))?;
        }
        Ok(())
    }

    pub fn label<'a>(&self, row: &'a Row, role: Role) -> Result<&'a str, String> {
        self.field(row, role)
            .filter(|label| !label.is_empty())
            .map(unguard)
            .ok_or_else(|| format!("the {} is missing", self.schema.name(role)))
    }

    /// `None` if the table has no such column, or the cell says that there is nothing.
    pub fn number(&self, row: &Row, role: Role) -> Result<Option<f64>, String> {
        let Some(field) = self.field(row, role) else { return Ok(None) };
        match parse(field, self.decimal) {
            None if is_missing(field) => Ok(None),
            None => Err(format!("the {} must be a finite number, not {}", self.schema.name(role), quote(field))),
            value => Ok(value),
        }
    }

    /// The value with its high end or deviation.
    pub fn interval(&self, row: &Row) -> Result<Option<Interval>, String> {
        let [low, high, deviation] = [Role::Value, Role::High, Role::Deviation].map(|role| self.number(row, role));
        let interval = match (low?, high?, deviation?) {
            (None, None, None) => return Ok(None),
            (None, ..) => return Err(format!("the {} is missing", self.schema.name(Role::Value))),
            (_, _, Some(deviation)) if deviation < 0.0 => return Err(format!("the deviation {deviation} is negative")),
            (Some(low), Some(high), Some(deviation)) if (low + deviation - high).abs() > 1e-9 * high.abs() => {
                return Err(format!("{low} plus the deviation {deviation} is not the high value {high}"));
            }
            (Some(low), high, deviation) => Interval { low, high: high.unwrap_or(low + deviation.unwrap_or(0.0)) },
        };
        interval.checked().map(Some).map_err(|error| error.to_string())
    }

    /// The values by period. All must be there, and none may be negative.
    pub fn by_period(&self, row: &Row) -> Result<Vec<f64>, String> {
        let value = |period: usize| {
            self.number(row, Role::Period(period))?.filter(|&value| value >= 0.0).ok_or_else(|| {
                format!("{}_{} must be a number of at least 0", self.schema.name(Role::Value), period + 1)
            })
        };
        (0..self.layout.period_count()).map(value).collect()
    }

    pub fn flag(&self, row: &Row, role: Role) -> Result<bool, String> {
        let field = self.field(row, role).unwrap_or_default();
        match field.to_lowercase().as_str() {
            "true" | "t" | "yes" | "y" | "x" | "wahr" | "vrai" => Ok(true),
            "false" | "f" | "no" | "n" | "falsch" | "faux" => Ok(false),
            _ if is_missing(field) => Ok(false),
            _ => [Decimal::Point, Decimal::Comma]
                .into_iter()
                .find_map(|decimal| parse(field, decimal).filter(|&value| value == 0.0 || value == 1.0))
                .map(|value| value == 1.0)
                .ok_or_else(|| format!("{} must be 1 or 0, yes or no, not {}", self.schema.name(role), quote(field))),
        }
    }

    fn field<'a>(&self, row: &'a Row, role: Role) -> Option<&'a str> {
        row.fields.get(self.layout.column(role)?)
    }
}

fn is_missing(field: &str) -> bool {
    MISSING.iter().any(|word| field.eq_ignore_ascii_case(word))
}
