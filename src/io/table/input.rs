//! The text of a table, with where it came from.

use std::path::Path;

use crate::io::error::Fault;
use crate::io::fields::quote;
use crate::io::interpretation::Interpretation;
use crate::io::{ReadError, workbook};

pub struct Table<'a> {
    pub path: &'a Path,
    pub text: String,
    pub origin: Origin,
}

pub enum Origin {
    /// A file in any layout.
    Text,
    /// A sheet of a workbook, comma-separated.
    Sheet { name: String, is_hidden: bool, uncomputed: Vec<(usize, usize)> },
    /// The nodes or edges of a graph file: comma-separated under a header, with the labels first.
    /// `lines` has the file's line for each line of the text.
    Records { format: &'static str, lines: Vec<usize> },
}

/// What the main file of an instance holds.
pub enum Tables<'a> {
    Plain(Table<'a>),
    /// At least one.
    Sheets(Vec<Table<'a>>),
    Graph(Box<GraphTables<'a>>),
}

pub struct GraphTables<'a> {
    pub edges: Table<'a>,
    pub nodes: Option<Table<'a>>,
    /// Every end of an edge must be among the nodes.
    pub lists_all_nodes: bool,
    /// The directed edges, each by its position and its line.
    pub arcs: Vec<(usize, usize)>,
    /// The format says "directed" of every graph that some programs write.
    pub has_doubtful_arcs: bool,
    /// The label that replaces each generated identifier.
    pub names: Vec<(String, String)>,
    pub notes: Vec<String>,
}

/// A message, after the name of its sheet if it has one.
pub fn in_sheet(sheet: Option<&str>, message: &str) -> String {
    sheet.map_or_else(|| message.to_owned(), |name| format!("sheet {}: {message}", quote(name)))
}

impl<'a> Table<'a> {
    pub fn of_text(path: &'a Path, text: String) -> Self {
        Self { path, text, origin: Origin::Text }
    }

    pub fn of_sheet(path: &'a Path, workbook::Sheet { name, is_hidden, text, uncomputed }: workbook::Sheet) -> Self {
        Self { path, text, origin: Origin::Sheet { name, is_hidden, uncomputed } }
    }

    pub fn of_records(path: &'a Path, format: &'static str, text: String, lines: Vec<usize>) -> Self {
        Self { path, text, origin: Origin::Records { format, lines } }
    }

    pub fn is_text(&self) -> bool {
        matches!(self.origin, Origin::Text)
    }

    pub fn is_records(&self) -> bool {
        matches!(self.origin, Origin::Records { .. })
    }

    pub fn sheet_name(&self) -> Option<&str> {
        if let Origin::Sheet { name, .. } = &self.origin { Some(name) } else { None }
    }

    /// The file's line for a line of the text.
    pub fn line_in_file(&self, line: usize) -> usize {
        match &self.origin {
            Origin::Records { lines, .. } => lines.get(line.saturating_sub(1)).copied().unwrap_or(1),
            _ => line,
        }
    }

    pub fn error(&self, fault: Fault) -> ReadError {
        Fault { line: fault.line.map(|line| self.line_in_file(line)), cause: self.in_sheet(&fault.cause) }
            .in_file(self.path)
    }

    pub fn warning(&self, note: &str) -> String {
        format!("{}: {}", self.path.display(), self.in_sheet(note))
    }

    fn in_sheet(&self, message: &str) -> String {
        in_sheet(self.sheet_name(), message)
    }

    pub fn interpretation(&self, delimiter: u8) -> Interpretation {
        let format = match (&self.origin, delimiter) {
            (Origin::Records { format, .. }, _) => format,
            (Origin::Sheet { .. }, _) => "Excel workbook",
            (Origin::Text, b'\t') => "table separated by tabs",
            (Origin::Text, b';') => "table separated by semicolons",
            (Origin::Text, b',') => "table separated by commas",
            (Origin::Text, b'|') => "table separated by bars",
            (Origin::Text, _) => "table separated by blanks",
        };
        Interpretation {
            file: self.path.display().to_string(),
            sheet: self.sheet_name().map(str::to_owned),
            format: format.to_owned(),
            ..Interpretation::default()
        }
    }
}
