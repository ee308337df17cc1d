//! How the files of an instance were understood, for `hedgerow info`.

/// One file, or one table in a file.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(serde::Serialize))]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line shows it"))]
pub struct Interpretation {
    pub file: String,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    pub format: String,
    /// `edges` or `nodes` for a table, and `streets`, `customers` or `sources` for a layer.
    pub table: Option<&'static str>,
    pub header_line: Option<usize>,
    /// The number of rows that were read as data.
    pub rows: Option<usize>,
    pub columns: Vec<ColumnUse>,
    pub passed_over: Vec<PassedOver>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "cli", derive(serde::Serialize))]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line shows it"))]
pub struct ColumnUse {
    /// From 1.
    pub number: usize,
    pub header: Option<String>,
    /// Empty for a column that was passed over.
    pub roles: Vec<String>,
}

/// The rows that were passed over for one reason.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "cli", derive(serde::Serialize))]
pub struct PassedOver {
    pub reason: &'static str,
    pub count: usize,
    /// The first few.
    pub lines: Vec<usize>,
}

const LISTED_LINES: usize = 10;

impl PassedOver {
    pub fn add(list: &mut Vec<Self>, reason: &'static str, line: usize) {
        match list.iter_mut().find(|entry| entry.reason == reason) {
            Some(entry) => {
                entry.count += 1;
                entry.lines.extend((entry.count <= LISTED_LINES).then_some(line));
            }
            None => list.push(Self { reason, count: 1, lines: vec![line] }),
        }
    }
}
