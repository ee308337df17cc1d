//! A list of terminals: one column of nodes, which may have a header and the row names of pandas or R.

use super::Layout;
use super::finder::Finder;
use crate::io::table::columns::{NODES, Role, simplified};
use crate::io::table::numbers::looks_numeric;
use crate::io::table::rows::Row;
use crate::io::table::words;

/// What pandas and R call a single column that has no name.
const DEFAULT_HEADERS: [&str; 3] = ["0", "x", "V1"];

impl Finder<'_> {
    pub fn terminal_list(&self) -> Option<Layout> {
        let rows = self.rows_from(0);
        let margin = self.margin(0).filter(|_| !self.is_for_edges() && self.named.is_empty())?;
        let has_row_names = self.has_numbered_terminals(&rows);
        let column = if has_row_names { 1 } else { margin };
        let (name, line) = (rows[0].get(rows[0].width() - 1), rows[0].line);
        let is_default = DEFAULT_HEADERS.contains(&name);
        let has_header = has_row_names || (!(self.is_node)(name) && (is_default || names_terminals(name)));
        let data = &rows[usize::from(has_header)..];
        let is_list = rows[usize::from(has_row_names)..].iter().all(|row| row.width() == column + 1)
            && 2 * data.iter().filter(|row| (self.is_node)(row.get(column))).count() >= data.len();
        let first = data.first().filter(|_| is_list)?;
        let mut notes =
            vec!["this has one column, so it is read as a list of terminals, which the tree must hold".to_owned()];
        if is_default && has_header {
            notes.push(format!("line {line} is skipped as the default header of a program"));
        } else if name == "0" {
            notes.push(format!(
                "line {line} could be the default header of pandas, but is read as a terminal; a header `node` settles it"
            ));
        }
        let headers = std::iter::repeat_n("", column).chain([name]);
        Some(Layout {
            columns: vec![(Role::Node, column)],
            header_line: has_header.then_some(line),
            headers: headers.filter(|_| has_header).map(str::to_owned).collect(),
            is_terminal_list: true,
            notes,
            ..self.layout(first.line, column + 1)
        })
    }

    /// Whether a header of one name stands above row numbers and labels, rather than above nodes and their values.
    fn has_numbered_terminals(&self, rows: &[&Row]) -> bool {
        let (header, data) = (rows[0], &rows[1..]);
        let name = header.get(header.width() - 1);
        let cells = || data.iter().map(|row| row.get(1));
        let is_flag = |cell: &str| words::flag(cell).is_some() || cell == "0" || cell == "1";
        let are_words = !cells().any(looks_numeric);
        header.filled() == 1
            && header.width() <= 2
            && data.iter().all(|row| row.width() == 2 && row.get(0).parse::<u64>().is_ok())
            && !(NODES.rank(Role::Required, &simplified(name)).is_some() && cells().all(is_flag))
            && if names_terminals(name) {
                are_words || header.width() == 2
            } else {
                are_words && DEFAULT_HEADERS.contains(&name)
            }
    }
}

fn names_terminals(header: &str) -> bool {
    let name = simplified(header);
    words::is_label_header(&name)
        || ["customer", "customers"].contains(&name.as_str())
        || [Role::Node, Role::Required].iter().any(|&role| NODES.rank(role, &name).is_some())
}
