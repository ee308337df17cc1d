//! The headers that programs make up for unnamed columns: `0,1,2` in pandas and `V1,V2,V3` in R.
//! The columns below are read by position.

use super::Layout;
use super::finder::Finder;
use crate::io::error::Fault;
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::BLANKS;

/// What stands before the number, and the first number.
const STYLES: [(&str, usize); 6] = [("", 0), ("V", 1), ("X", 1), ("Column", 1), ("Column ", 1), ("column_", 1)];

impl Finder<'_> {
    pub fn under_default_header(&self) -> Option<Result<Layout, Fault>> {
        let index = self.rows.iter().position(|row| !row.is_commented)?;
        let (header, data) = (&self.rows[index], self.rows_from(index + 1));
        let has_index = header.get(0).is_empty() && data.first().is_some_and(|row| !row.get(0).is_empty());
        let names: Vec<_> = header.iter().take(header.width()).skip(usize::from(has_index)).collect();
        let fits = |(stem, start): &(&str, usize)| {
            (*start..).zip(&names).all(|(number, name)| name.strip_prefix(stem) == Some(&number.to_string()))
        };
        // R calls the values of a named vector x.
        let is_vector = has_index && names == ["x"] && !self.is_for_edges();
        let is_numbers = STYLES.iter().position(fits).or(is_vector.then_some(1))? == 0;
        if data.is_empty()
            || (is_numbers && self.delimiter == BLANKS)
            || self.named.iter().any(|named| self.numbered(named.0).is_none())
        {
            return None;
        }
        let has_row_names = !has_index && !is_numbers && data.iter().all(|row| row.width() == header.width() + 1);
        let labels: Vec<_> = (0..self.schema.labels.len()).collect();
        let could_be_data = !has_index
            && !has_row_names
            && (self.recurs(header, &labels) && self.is_for_edges()
                || (self.is_node)(header.get(0))
                || (is_numbers && data.iter().any(|row| looks_numeric(row.get(0)))));
        if could_be_data {
            let mut layout =
                self.by_position(0).filter(|_| is_numbers).or_else(|| self.without_values(0).filter(|_| is_numbers))?;
            if let Ok(layout) = &mut layout {
                let doubt =
                    "looks like the default header of pandas, but is read as data; name the columns if it is one";
                layout.notes.push(format!("line {} {doubt}", header.line));
            }
            return Some(layout);
        }
        // A single column of values has its labels in the index.
        let index_width = usize::from((has_index || has_row_names) && names.len() > 1);
        let below = Finder { rows: self.rows[index + 1..].to_vec(), ..self.clone() };
        let mut layout = below.by_position(index_width).or_else(|| below.without_values(index_width))?;
        if let Ok(layout) = &mut layout {
            layout.header_line = Some(header.line);
            layout.headers = has_row_names.then_some("").into_iter().chain(header.iter()).map(str::to_owned).collect();
            let program = if is_numbers { "pandas" } else { "a program" };
            layout.notes.push(format!(
                "line {} is the default header of {program}, so the columns are read by position",
                header.line
            ));
        }
        Some(layout)
    }
}
