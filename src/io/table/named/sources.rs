//! Finds each named table in a folder, in a workbook or in memory, and reads them all.

use std::path::{Path, PathBuf};

use super::contents::NamedTable;
use super::form::Form;
use crate::io::dispatch::{self, Content};
use crate::io::error::Fault;
use crate::io::interpretation::Interpretation;
use crate::io::table::columns::simplified;
use crate::io::table::input::Table;
use crate::io::table::sheet_choice::not_read;
use crate::io::watch::Watch;
use crate::io::workbook::Sheet;
use crate::io::{ReadError, ReadOptions, folder, text};

/// One pass over the files of an instance.
pub struct Reading<'a> {
    pub path: &'a Path,
    pub options: &'a ReadOptions,
    pub watch: Watch,
    pub warnings: &'a mut Vec<String>,
    pub interpretations: &'a mut Vec<Interpretation>,
}

impl Reading<'_> {
    /// One table for each form. `sheets` stand in for the files.
    pub fn tables(mut self, forms: &[Form], sheets: Option<Vec<Sheet>>) -> Result<Vec<NamedTable>, ReadError> {
        let path = self.path;
        self.options.check_has_no_centres(path)?;
        let has_nodes = forms.iter().any(|form| form.name == "nodes");
        if self.options.map.is_some() || (self.options.prizes.is_some() && !has_nodes) {
            return Err(self.wrong_input(forms, "the options for maps and for a node table do not apply"));
        }
        let mut held = match sheets.map(Content::Workbook) {
            None if path.is_dir() => Vec::new(),
            content => match content.map_or_else(|| dispatch::load(path, &self.watch, self.warnings), Ok)? {
                Content::Workbook(sheets) => sheets.into_iter().map(|sheet| Table::of_sheet(path, sheet)).collect(),
                Content::Text(text) if self.options.prizes.is_some() => vec![Table::of_text(path, text)],
                Content::Text(_) => return Err(self.wrong_input(forms, "this is a single file")),
            },
        };
        let mut tables = Vec::new();
        for &form in forms {
            let file = self.file_of(&form)?;
            let table = match &file {
                Some(file) => Some(self.load(file)?),
                None => take(&mut held, &form),
            };
            tables.push(match table {
                Some(table) => self.read(&table, form)?,
                None if form.is_optional => {
                    self.warnings.extend(possibly_misnamed(path, &form, forms));
                    NamedTable::absent(form, path.to_owned())
                }
                None if path.is_dir() => return Err(self.wrong_input(forms, &format!("{}.csv is missing", form.name))),
                None => return Err(self.wrong_input(forms, &format!("the table {:?} is missing", form.name))),
            });
        }
        self.warnings.extend(not_read(&held));
        check_scenario_counts(&tables).map(|()| tables)
    }

    /// The file itself is the table.
    pub fn single(mut self, form: Form) -> Result<NamedTable, ReadError> {
        let table = self.load(self.path)?;
        self.read(&table, form)
    }

    fn wrong_input(&self, forms: &[Form], cause: &str) -> ReadError {
        let names: Vec<_> = forms.iter().map(|form| form.name).collect();
        let expected = "as the CSV files of a folder or the sheets of a workbook";
        Fault::whole(format!("{cause}; this model reads the tables {}, {expected}", names.join(", ")))
            .in_file(self.path)
    }

    fn file_of(&self, form: &Form) -> Result<Option<PathBuf>, ReadError> {
        match &self.options.prizes {
            Some(nodes) if form.name == "nodes" => Ok(Some(nodes.clone())),
            _ => folder::table(self.path, form.name),
        }
    }

    fn load<'a>(&mut self, file: &'a Path) -> Result<Table<'a>, ReadError> {
        match dispatch::load(file, &self.watch, self.warnings)? {
            Content::Text(text) => Ok(Table::of_text(file, text)),
            Content::Workbook(_) => Err(Fault::whole("this is a workbook, but one table is expected").in_file(file)),
        }
    }

    fn read(&mut self, table: &Table, form: Form) -> Result<NamedTable, ReadError> {
        let assigned = match form.name {
            "edges" => &self.options.edge_columns[..],
            "nodes" => &self.options.node_columns[..],
            _ => &[],
        };
        let named = text::check_line_lengths(&table.text)
            .and_then(|()| NamedTable::read(table, form, assigned, self.options.decimal, &self.watch))
            .map_err(|fault| table.error(fault))?;
        self.warnings.extend(named.notes.iter().map(|note| table.warning(note)));
        self.interpretations.push(named.interpretation(table));
        Ok(named)
    }
}

/// A warning on the files that could be an optional table under another name.
fn possibly_misnamed(path: &Path, absent: &Form, forms: &[Form]) -> Option<String> {
    let others = folder::other_tables(path, &Vec::from_iter(forms.iter().map(|form| form.name)));
    let more = if others.len() > 1 { format!(" and {} more are", others.len() - 1) } else { " is".to_owned() };
    Some(format!("{}: there is no {}.csv, and {}{more} not read", path.display(), absent.name, others.first()?))
}

/// The sheet of the form's name. A single file is the edges.
fn take<'a>(held: &mut Vec<Table<'a>>, form: &Form) -> Option<Table<'a>> {
    let name = |table: &Table| simplified(table.sheet_name().unwrap_or("edges").trim_end_matches(".csv"));
    Some(held.remove(held.iter().position(|table| name(table) == form.name)?))
}

fn check_scenario_counts(tables: &[NamedTable]) -> Result<(), ReadError> {
    let mut groups = tables.iter().flat_map(|table| {
        let groups = table.fields().filter(|(field, columns)| field.is_group && !columns.is_empty());
        groups.map(move |(field, columns)| (table, field.spelled(columns.len() - 1), columns.len()))
    });
    let Some((first_table, first, count)) = groups.next() else { return Ok(()) };
    groups.find(|group| group.2 != count).map_or(Ok(()), |(table, last, _)| {
        let cause = format!("the scenarios end with {last} here, but with {first} in the {}", first_table.form.name);
        Err(table.fault(None, cause))
    })
}
