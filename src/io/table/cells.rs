//! The value that a row has for a role.

use super::columns::Role;
use super::formula::unguard;
use super::layout::split_pair;
use super::numbers::{parse, parse_flag};
use super::rows::Row;
use super::sheet::Sheet;
use super::words::{self, is_missing};
use crate::io::fields::quote;
use crate::model::Interval;

impl Sheet<'_> {
    pub fn label<'a>(&self, row: &'a Row, role: Role) -> Result<&'a str, String> {
        let end = |name: &'a str| split_pair(name).map(|ends| ends[usize::from(role == Role::Target)]);
        self.field(row, role)
            .and_then(|field| if self.layout.has_pairs { end(field) } else { Some(field) })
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

    /// A low value with the high end or the deviation of its row.
    pub fn interval(&self, row: &Row, low: Option<f64>) -> Result<Option<Interval>, String> {
        let [high, deviation] = [Role::High, Role::Deviation].map(|role| self.number(row, role));
        let interval = match (low, high?, deviation?) {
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
        let Some(field) = self.field(row, role).filter(|field| !is_missing(field)) else { return Ok(false) };
        parse_flag(field)
            .or_else(|| words::direction(field).filter(|_| role == Role::Directed))
            .ok_or_else(|| format!("{} must be 1 or 0, yes or no, not {}", self.schema.name(role), quote(field)))
    }

    #[inline]
    pub fn field<'a>(&self, row: &'a Row, role: Role) -> Option<&'a str> {
        self.layout.column(role).map(|column| row.get(column))
    }
}
