//! Finds a table's delimiter, its header and the role of each column, from its first rows.

mod by_header;
mod by_position;

use super::columns::{Role, Schema};
use super::rows::{BLANKS, Row, Rows, tidy};
use crate::io::error::Fault;
use crate::io::fields::quote;

const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];
const SAMPLE_LINES: usize = 200;

pub struct Layout {
    pub delimiter: u8,
    /// Rows before this line are title, comments or header.
    pub first_line: usize,
    /// The most fields that a row may have.
    pub width: usize,
    pub columns: Vec<(Role, usize)>,
    /// Columns that have no role, by header.
    pub spare: Vec<(String, usize)>,
    pub has_header: bool,
    /// What was decided on little evidence, one sentence each.
    pub notes: Vec<String>,
    /// Other columns that could hold the node's label, with their headers.
    pub rival_labels: Vec<(String, usize)>,
}

impl Layout {
    pub fn period_count(&self) -> usize {
        self.columns.iter().filter(|entry| matches!(entry.0, Role::Period(_))).count()
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns.iter().find(|entry| entry.0 == role).map(|entry| entry.1)
    }
}

struct Finder<'a> {
    schema: &'a Schema,
    /// The columns named by flags.
    named: Vec<(Role, &'a str)>,
    delimiter: u8,
    rows: Vec<Row>,
}

pub fn detect(text: &str, schema: &Schema, named: &[(String, String)]) -> Result<Layout, Fault> {
    let named: Vec<_> = named
        .iter()
        .map(|(word, column)| Ok((schema.role(word)?, column.as_str())))
        .collect::<Result<_, String>>()
        .map_err(Fault::whole)?;
    let sample = &text[..text.split_inclusive('\n').take(SAMPLE_LINES).map(str::len).sum()];
    let finders = DELIMITERS.map(|delimiter| Finder {
        schema,
        named: named.clone(),
        delimiter,
        rows: Rows::new(&tidy(sample, delimiter), delimiter).map_while(Result::ok).collect(),
    });
    if finders.iter().all(|finder| finder.rows.iter().all(|row| row.is_commented)) && !sample.contains('"') {
        return Err(Fault::whole("the file is empty"));
    }
    // A title can look like a header under some delimiter, so the rows below must fit it too.
    let headed = finders.iter().filter_map(|finder| finder.with_header());
    if let Some((_, layout)) = headed.reduce(|best, next| if next.0 > best.0 { next } else { best }) {
        return layout;
    }
    finders.iter().find_map(Finder::without_header).unwrap_or_else(|| {
        let roles: Vec<_> = schema.positional.iter().map(|&role| schema.name(role)).collect();
        Err(Fault::at(1, format!("this is neither an STP file nor a table with the columns {}", roles.join(", "))))
    })
}

impl Finder<'_> {
    fn layout(&self, first_line: usize, width: usize, has_header: bool) -> Layout {
        Layout {
            delimiter: self.delimiter,
            first_line,
            width,
            columns: Vec::new(),
            spare: Vec::new(),
            has_header,
            notes: Vec::new(),
            rival_labels: Vec::new(),
        }
    }

    fn unknown_names(&self, header: &Row, missing: &[Role]) -> String {
        let found: Vec<_> = header.fields.iter().take(12).map(quote).collect();
        let wanted: Vec<_> = missing.iter().map(|&role| self.schema.name(role)).collect();
        format!("cannot tell which of {} is the {}; {}", found.join(", "), wanted.join(", "), self.advice(missing))
    }

    fn advice(&self, roles: &[Role]) -> String {
        let pairs: Vec<_> = roles.iter().map(|&role| format!("{}=COLUMN", self.schema.name(role))).collect();
        format!("say so with {} {}", self.schema.flag, pairs.join(","))
    }
}
