//! Refuses a header whose names fit the roles although the numbers may mean something else.

use super::Layout;
use super::finder::Finder;
use crate::io::table::columns::{Role, is_length};
use crate::io::table::numbers::{looks_like_amount, looks_numeric};
use crate::io::table::rows::Row;
use crate::io::table::{money, words};

impl Finder<'_> {
    pub fn check_meanings(&self, header: &Row, names: &[String], data: &[&Row], layout: &Layout) -> Result<(), String> {
        let unexplained = |is_number: fn(&str) -> bool| {
            let is_telling = |field: &str| is_number(field) && !words::is_zero(field);
            (0..layout.width).find(|&column| {
                !layout.uses(column)
                    && !layout.header(column).is_empty()
                    && data.iter().any(|row| is_telling(row.get(column)))
                    && !layout.is_harmless(column)
            })
        };
        let mut missing: Vec<_> =
            self.schema.labels.iter().copied().filter(|&role| layout.column(role).is_none()).collect();
        // Edges without costs and nodes without prizes exist, but not beside an unexplained number.
        let value = layout.column(Role::Value);
        let is_open = value.or(layout.column(Role::Confidence)).is_none() && !self.disabled.contains(&Role::Value);
        let has_spread = || layout.column(Role::High).or(layout.column(Role::Deviation)).is_some();
        missing.extend((is_open && (has_spread() || unexplained(looks_like_amount).is_some())).then_some(Role::Value));
        if !missing.is_empty() {
            return Err(self.unknown_names(header, &missing));
        }
        if let Some(column) = layout.column(Role::Confidence).filter(|&column| header.get(column).contains('%')) {
            return Err(format!(
                "{} is in percent, but confidences are out of 1 or 1000; convert it",
                layout.describe(column)
            ));
        }
        for column in [Role::High, Role::Deviation].into_iter().filter_map(|role| layout.column(role)) {
            let name = layout.describe(column);
            if header.get(column).contains('%') {
                return Err(format!(
                    "{name} is in percent, but deviations must be amounts; convert it, or remove it and give --alpha or --beta"
                ));
            }
            if let Some(value) = value
                && let Some((own, other)) = unit(header.get(column)).zip(unit(header.get(value)))
                && !money::is_same(own, other)
            {
                return Err(format!("{} and {name} have different units; convert them to one", layout.describe(value)));
            }
        }
        // The length of a street is its usual cost, and its other numbers are only reported.
        let length = value.filter(|&column| is_length(&names[column]) && !layout.is_value_named && !layout.has_streets);
        match length
            .and_then(|length| Some([length, unexplained(looks_numeric)?].map(|column| layout.describe(column))))
        {
            Some([length, other]) => {
                Err(format!("both {length} and {other} could be the cost; {}", self.advice(&[Role::Value])))
            }
            None => Ok(()),
        }
    }
}

/// The unit in the brackets of a header.
fn unit(header: &str) -> Option<&str> {
    header.find(['(', '[']).map(|start| money::unit(&header[start..])).filter(|unit| money::is_unit(unit))
}
