//! Collects nodes or edges as comma-separated rows, with one column for each attribute.

use std::collections::HashMap;

use crate::io::table::{guard_formula, push_quoted};
use crate::io::watch::Watch;

const MOST_ATTRIBUTES: usize = 2000;
/// Longer values, such as the geometry of a street, have no role and are cut.
const LONGEST_VALUE: usize = 200;

pub struct Records {
    header: String,
    /// The position of each attribute, after the labels.
    columns: HashMap<String, usize>,
    text: String,
    /// The line in the file that each line of the text comes from.
    lines: Vec<usize>,
    count: usize,
}

impl Records {
    pub fn new(labels: &[&str]) -> Self {
        Self { header: labels.join(","), columns: HashMap::new(), text: String::new(), lines: vec![1], count: 0 }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn push(
        &mut self,
        line: usize,
        labels: &[&str],
        attributes: &[(String, String)],
        watch: &Watch,
    ) -> Result<(), String> {
        let (start, mut cells) = (self.text.len(), Vec::new());
        watch.check(4 * labels.iter().map(|label| label.len()).sum::<usize>())?;
        for (name, value) in attributes {
            let column = self.column(name)?;
            cells.resize(cells.len().max(column + 1), "");
            cells[column] = shortened(value);
        }
        for (position, label) in labels.iter().map(|label| label.trim()).enumerate() {
            if label.is_empty() {
                return Err("a node has an empty name".to_owned());
            }
            self.text.extend((position > 0).then_some(','));
            push_quoted(&mut self.text, &guard_formula(label));
        }
        for cell in cells {
            self.text.push(',');
            push_quoted(&mut self.text, cell);
        }
        self.text.push('\n');
        self.lines.extend(self.text[start..].matches('\n').map(|_| line));
        self.count += 1;
        watch.advance(self.text.len() - start, || 2 * self.text.len() + 8 * self.lines.len())
    }

    fn column(&mut self, name: &str) -> Result<usize, String> {
        if let Some(&column) = self.columns.get(name) {
            return Ok(column);
        }
        if self.columns.len() == MOST_ATTRIBUTES {
            return Err(format!("more than {MOST_ATTRIBUTES} different attributes, which is the limit"));
        }
        self.header.push(',');
        push_quoted(&mut self.header, &shortened(name).replace(['\n', '\r'], " "));
        self.columns.insert(name.to_owned(), self.columns.len());
        Ok(self.columns.len() - 1)
    }

    /// The table with its header, and the file's line for each of its lines.
    pub fn finish(mut self) -> (String, Vec<usize>) {
        self.text.insert_str(0, &(self.header + "\n"));
        (self.text, self.lines)
    }
}

/// A long run of digits stays whole, since its start is another number.
fn shortened(value: &str) -> &str {
    let start = &value[..value.floor_char_boundary(LONGEST_VALUE)];
    if start.trim().parse::<f64>().is_ok() { value } else { start }
}
