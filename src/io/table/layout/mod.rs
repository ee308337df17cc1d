//! Finds a table's delimiter, its header and the role of each column, from its first rows.

mod by_header;
mod by_position;
mod default_header;
mod finder;
mod header_row;
mod lists;
mod meanings;
mod terminals;

use super::columns::{EDGES, NONE, Role, Schema, simplified};
use super::input::Table;
use super::rows::{BLANKS, Row, sample_rows};
use super::words;
use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::interpretation::PassedOver;
use finder::Finder;

pub const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];
/// As in a spreadsheet.
pub const MOST_COLUMNS: usize = 1 << 14;

#[derive(Default)]
pub struct Layout {
    pub delimiter: u8,
    /// Rows before this line are title, comments or header.
    pub first_line: usize,
    pub header_line: Option<usize>,
    /// Empty without a header.
    pub headers: Vec<String>,
    /// The most fields that a row may have.
    pub width: usize,
    pub columns: Vec<(Role, usize)>,
    /// The columns that could hold the node's label, each after its rank, best first.
    pub label_candidates: Vec<(usize, usize)>,
    /// The roles that a flag has turned off, and the columns that would have had them.
    pub disabled: Vec<Role>,
    pub disabled_columns: Vec<usize>,
    /// A flag says which column is the cost or prize.
    pub is_value_named: bool,
    /// A flag says which column has the directions.
    pub is_direction_named: bool,
    /// One column holds both ends, as `a (pp) b`.
    pub has_pairs: bool,
    pub has_streets: bool,
    /// Each row names a required node.
    pub is_terminal_list: bool,
    /// What was decided on little evidence or passed over, one sentence each.
    pub notes: Vec<String>,
    pub passed_over: Vec<PassedOver>,
}

impl Layout {
    pub fn period_count(&self) -> usize {
        self.columns.iter().filter(|entry| matches!(entry.0, Role::Period(_))).count()
    }

    #[inline]
    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().find(|entry| entry.0 == role).map(|entry| entry.1)
    }

    pub fn label_columns(&self) -> Vec<usize> {
        self.columns.iter().filter(|entry| entry.0.is_label()).map(|entry| entry.1).collect()
    }

    pub fn uses(&self, column: usize) -> bool {
        self.columns.iter().any(|entry| entry.1 == column)
    }

    pub fn header(&self, column: usize) -> &str {
        self.headers.get(column).map_or("", String::as_str)
    }

    /// The header in quotes, or else the number.
    pub fn describe(&self, column: usize) -> String {
        if self.header(column).is_empty() { (column + 1).to_string() } else { quote(self.header(column)) }
    }

    /// Whether numbers in this column are known not to belong to the problem.
    pub fn is_harmless(&self, column: usize) -> bool {
        let header = self.header(column);
        words::is_harmless(header)
            || (column == 0 && header.is_empty() && self.header_line.is_some())
            || (self.has_streets && words::is_street_tag(&simplified(header)))
            || self.label_candidates.iter().any(|entry| entry.1 == column)
            || self.disabled_columns.contains(&column)
    }
}

/// `named` has the words and columns of the flags. `is_node` says whether the edges have a label.
pub fn detect(
    table: &Table,
    schema: &'static Schema,
    named: &[(String, String)],
    is_node: &dyn Fn(&str) -> bool,
) -> Result<Layout, Fault> {
    let (mut columns, mut disabled) = (Vec::new(), Vec::new());
    for (word, column) in named {
        match schema.role(word).map_err(Fault::whole)? {
            role if column.eq_ignore_ascii_case(NONE) && !role.is_label() => disabled.push(role),
            role => columns.push((role, column.as_str())),
        }
    }
    let is_named = |role: Role| columns.iter().any(|named| named.0 == role);
    if is_named(Role::Value) && is_named(Role::Confidence) {
        return Err(Fault::whole("a confidence takes the place of the cost, so name only one of them"));
    }
    if disabled.contains(&Role::Value) {
        disabled.extend([Role::High, Role::Deviation, Role::Confidence].into_iter().filter(|&role| !is_named(role)));
    }
    let delimiters = if table.is_text() { &DELIMITERS[..] } else { b"," };
    let finder = |&delimiter: &u8| {
        let (named, disabled, rows) = (columns.clone(), disabled.clone(), sample_rows(&table.text, delimiter));
        Finder { table, schema, named, disabled, is_node, delimiter, rows }
    };
    find(&delimiters.iter().map(finder).filter(Finder::is_narrow).collect::<Vec<_>>())
}

/// The nodes of a graph file, without their prizes.
pub fn records_without_values(table: &Table, schema: &'static Schema) -> Result<Layout, Fault> {
    let layout = detect(table, schema, &[(schema.name(Role::Value).to_owned(), NONE.to_owned())], &|_| false)?;
    Ok(Layout { disabled_columns: Vec::new(), ..layout })
}

fn find(finders: &[Finder]) -> Result<Layout, Fault> {
    let first =
        finders.first().ok_or_else(|| Fault::whole(format!("more than {MOST_COLUMNS} columns, which is the limit")))?;
    if first.table.is_records() {
        return first.under_header(0, true).map_err(Fault::whole);
    }
    let has_no_rows = |finder: &Finder| finder.rows.iter().all(|row| row.is_commented);
    if finders.iter().all(has_no_rows) && !first.table.text.contains('"') {
        return Err(Fault::whole("the file is empty"));
    }
    // A title can look like a header under some delimiter, so the rows below must fit it too.
    let with_header = || {
        let headed = finders.iter().filter_map(Finder::with_header);
        headed.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|best| best.1)
    };
    (finders.iter().find_map(Finder::terminal_list).map(Ok))
        .or_else(|| finders.iter().find_map(Finder::under_default_header))
        .or_else(with_header)
        .or_else(|| finders.iter().find_map(|finder| finder.by_position(0)))
        .or_else(|| finders.iter().find_map(|finder| finder.without_values(0)))
        .unwrap_or_else(|| {
            let roles: Vec<_> = first.positional().map(|role| first.schema.name(role)).collect();
            let (roles, flag) = (roles.join(", "), first.schema.flag);
            Err(Fault::at(
                1,
                format!("this is neither a known format nor a table with the columns {roles}; {flag} names columns"),
            ))
        })
}

/// Whether a row names both ends of an edge.
pub fn is_edge_header(row: &Row) -> bool {
    let names: Vec<_> = row.iter().take(MOST_COLUMNS).map(simplified).collect();
    EDGES.labels.iter().all(|&role| names.iter().any(|name| EDGES.rank(role, name).is_some()))
}

/// The ends in Cytoscape's name for an edge, `a (pp) b`, unless the brackets leave them open.
pub fn split_pair(name: &str) -> Option<[&str; 2]> {
    let (source, rest) = name.split_once(" (")?;
    let (_, target) = rest.split_once(") ").filter(|_| rest.matches(") ").count() == 1)?;
    Some([source.trim(), target.trim()])
}
