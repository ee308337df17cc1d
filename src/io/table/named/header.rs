//! Finds the delimiter and the header of a named table, and the columns of each field.

use super::form::{Field, Form};
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::table::columns::{NONE, simplified};
use crate::io::table::input::Table;
use crate::io::table::layout::{DELIMITERS, MOST_COLUMNS};
use crate::io::table::rows::{Row, sample_rows};

/// Fields by their names, each with the header or the number that a flag gives it.
pub type Assignments<'a> = &'a [(String, String)];

#[derive(Default)]
pub struct Header {
    pub delimiter: u8,
    pub row: Row,
    /// For each field of the form: no column, one, or those of a group in order.
    pub columns: Vec<Vec<usize>>,
}

impl Header {
    /// The first row that names the most fields, under any delimiter.
    pub fn find(table: &Table, form: &Form, assigned: Assignments) -> Result<Self, Fault> {
        let is_field = |name: &str| form.fields.iter().any(|field| !field.is_group && field.name() == name);
        if let Some((name, _)) = assigned.iter().find(|entry| !is_field(&entry.0)) {
            return Err(Fault::whole(format!("this model's {} have no column for {}", form.name, quote(name))));
        }
        let mut best: Option<(usize, u8, Row)> = None;
        for &delimiter in if table.is_text() { &DELIMITERS[..] } else { b"," } {
            for row in sample_rows(&table.text, delimiter).into_iter().filter(|row| row.width() <= MOST_COLUMNS) {
                let names: Vec<_> = row.iter().map(simplified).collect();
                let is_named = |field: &&Field| columns_of(field, &row, &names, assigned) != Ok(Vec::new());
                let named = form.fields.iter().filter(is_named).count();
                if best.as_ref().is_none_or(|best| named > best.0) {
                    best = Some((named, delimiter, row));
                }
            }
        }
        let (_, delimiter, row) = best.ok_or_else(|| Fault::whole("the table is empty"))?;
        let columns = all_columns(form, &row, assigned).map_err(|cause| Fault::at(row.line, cause))?;
        Ok(Self { delimiter, row, columns })
    }

    pub fn uses(&self, column: usize) -> bool {
        self.columns.iter().any(|columns| columns.contains(&column))
    }
}

fn all_columns(form: &Form, row: &Row, assigned: Assignments) -> Result<Vec<Vec<usize>>, String> {
    let names: Vec<_> = row.iter().map(simplified).collect();
    let columns: Vec<_> =
        form.fields.iter().map(|field| columns_of(field, row, &names, assigned)).collect::<Result<_, _>>()?;
    let is_needed = |field: &Field| {
        !field.is_optional || assigned.iter().any(|(name, column)| name == field.name() && column != NONE)
    };
    let missing = form.fields.iter().zip(&columns).filter(|(field, columns)| is_needed(field) && columns.is_empty());
    let missing: Vec<_> = missing.map(|(field, _)| field.spelled(0)).collect();
    if !missing.is_empty() {
        let found: Vec<_> = row.iter().take(12).map(quote).collect();
        return Err(format!("the header has no column for {}; it has {}", missing.join(", "), found.join(", ")));
    }
    let mut used = columns.concat();
    used.sort_unstable();
    match used.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("column {} cannot have two roles", quote(row.get(pair[0])))),
        None => Ok(columns),
    }
}

/// `names` are the simplified cells of the row.
fn columns_of(field: &Field, row: &Row, names: &[String], assigned: Assignments) -> Result<Vec<usize>, String> {
    if field.is_group {
        let groups = field.names.split(' ').map(|name| group(name, names));
        return groups.into_iter().find(|found| *found != Ok(Vec::new())).unwrap_or(Ok(Vec::new()));
    }
    let named = |name: &str| (0..names.len()).filter(|&column| names[column] == simplified(name)).collect::<Vec<_>>();
    let found = match assigned.iter().rfind(|entry| entry.0 == field.name()) {
        Some((_, column)) => match column.parse::<usize>() {
            Ok(number) => (1..=names.len()).contains(&number).then(|| number - 1).into_iter().collect(),
            Err(_) => named(column),
        },
        None => field.names.split(' ').map(named).find(|found| !found.is_empty()).unwrap_or_default(),
    };
    match found[..] {
        [first, second, ..] => {
            Err(format!("both {} and {} could be the {}", quote(row.get(first)), quote(row.get(second)), field.name()))
        }
        _ => Ok(found),
    }
}

fn group(name: &str, names: &[String]) -> Result<Vec<usize>, String> {
    let stem = simplified(name);
    let number = |column: usize| Some((names[column].strip_prefix(&stem)?.parse::<usize>().ok()?, column));
    let mut numbered: Vec<_> = (0..names.len()).filter_map(number).collect();
    numbered.sort_unstable();
    match (1..).zip(&numbered).find(|(expected, found)| found.0 != *expected) {
        None => Ok(numbered.into_iter().map(|entry| entry.1).collect()),
        Some((_, (0, _))) => Err(format!("there is a column {name}_0, but scenarios are numbered from 1")),
        Some((expected, &(found, _))) if found < expected => Err(format!("there are two columns {name}_{found}")),
        Some((expected, (found, _))) => Err(format!("there is a column {name}_{found}, but no {name}_{expected}")),
    }
}
