//! What the columns without a role hold. Numbers and flags are reported, and directions found.

use crate::io::error::Fault;
use crate::io::table::columns::Role;
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::Row;
use crate::io::table::sheet::Sheet;
use crate::io::table::words;

/// A longer list of columns is cut.
const LISTED_COLUMNS: usize = 12;
/// After so many cells that are not 0 or no, the kind of a column is clear.
const TELLING_CELLS: usize = 1000;

#[derive(Default)]
struct Column {
    index: usize,
    /// The cells with a number or a flag other than 0 and no, and those with other text.
    values: usize,
    texts: usize,
    /// The first line with `D`, and the first with `Directed`.
    first_letter: Option<usize>,
    first_word: Option<usize>,
    /// A `D` among other letters is a class or a grade.
    has_other_letters: bool,
}

pub struct SpareColumns(Vec<Column>);

impl SpareColumns {
    pub fn new(sheet: &Sheet) -> Self {
        let spare = (0..sheet.layout.width).filter(|&index| !sheet.layout.uses(index));
        Self(spare.map(|index| Column { index, ..Column::default() }).collect())
    }

    #[inline]
    pub fn observe(&mut self, row: &Row) {
        for column in self.0.iter_mut().take_while(|column| column.index < row.len()) {
            let field = row.get(column.index);
            match words::direction(field) {
                Some(true) if field.len() == 1 => _ = column.first_letter.get_or_insert(row.line),
                Some(true) => _ = column.first_word.get_or_insert(row.line),
                Some(false) => {}
                None if column.values + column.texts >= TELLING_CELLS || words::is_missing(field) => {}
                None => {
                    column.has_other_letters = true;
                    match words::flag(field).or_else(|| looks_numeric(field).then(|| !words::is_zero(field))) {
                        Some(is_set) => column.values += usize::from(is_set),
                        None => column.texts += 1,
                    }
                }
            }
        }
    }

    /// Gives its role to a column of directions, whatever its header.
    pub fn find_directions(&mut self, sheet: &mut Sheet) -> Result<(), Fault> {
        let layout = &sheet.layout;
        if sheet.schema.labels.len() != 2 || layout.disabled.contains(&Role::Directed) || layout.is_direction_named {
            return Ok(());
        }
        let is_direction = |column: &Column| {
            !column.has_other_letters || layout.header(column.index).to_lowercase().contains("direct")
        };
        let first_arc = |column: &Column| column.first_word.or(column.first_letter.filter(|_| is_direction(column)));
        let found: Vec<_> = self.0.iter().filter_map(|column| Some((first_arc(column)?, column))).collect();
        let Some(&(line, column)) = found.first() else { return Ok(()) };
        let (index, name) = (column.index, layout.describe(column.index));
        let advice = "--edge-columns directed=none ignores directions";
        if found.len() > 1 || column.has_other_letters || layout.column(Role::Directed).is_some() {
            let cause = format!("column {name} calls this edge directed, but is not the one column of directions");
            return Err(Fault::at(line, format!("{cause}; --edge-columns directed=COLUMN names that, and {advice}")));
        }
        sheet.layout.notes.push(format!("column {name} is read as directions, so some edges are arcs; {advice}"));
        sheet.layout.columns.push((Role::Directed, index));
        self.0.retain(|column| column.index != index);
        Ok(())
    }

    /// Names the columns that could matter.
    pub fn note(&self, sheet: &Sheet) -> Option<String> {
        let layout = &sheet.layout;
        let matters = |column: &&Column| {
            (column.values > column.texts || words::is_constraint(layout.header(column.index)))
                && column.values + column.texts > 0
                && !layout.is_harmless(column.index)
        };
        let mut names: Vec<_> = self.0.iter().filter(matters).map(|column| layout.describe(column.index)).collect();
        let (count, flag) = (names.len(), sheet.schema.flag);
        if count > LISTED_COLUMNS {
            names.splice(LISTED_COLUMNS.., [format!("and {} more", count - LISTED_COLUMNS)]);
        }
        match count {
            0 => None,
            1 => Some(format!("column {} is not used, so its values have no effect; {flag} gives roles", names[0])),
            _ => Some(format!(
                "columns {} are not used, so their values have no effect; {flag} gives roles",
                names.join(", ")
            )),
        }
    }
}
