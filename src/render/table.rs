//! Rows of plain values, as aligned text, CSV or HTML.

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde_json::Value;

use super::wording::{csv_cell, number, printable, significant};

/// Rows of JSON scalars, for the terminal, a spreadsheet or a page.
pub struct Table {
    headers: Vec<String>,
    rows: Vec<Vec<Value>>,
}

impl Table {
    pub fn new(headers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headers: headers.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Takes a JSON array with one value for each header.
    pub fn push(&mut self, row: Value) {
        let Value::Array(row) = row else { unreachable!("a row is an array") };
        assert_eq!(row.len(), self.headers.len());
        self.rows.push(row);
    }

    /// Leaves out the columns in which no row has a value.
    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.headers.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_null()) && !self.rows.is_empty() {
                self.headers.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    pub fn write_text(&self, output: &mut dyn Write) -> io::Result<()> {
        let lines: Vec<_> = self.shown().collect();
        let widths: Vec<_> = (0..self.headers.len())
            .map(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0))
            .collect();
        let is_text: Vec<_> =
            (0..self.headers.len()).map(|column| self.rows.iter().any(|row| row[column].is_string())).collect();
        for line in lines {
            let cells = line.iter().zip(&widths).zip(&is_text).map(|((cell, &width), &is_text)| {
                // A width in a format string may not exceed 65,535.
                let padding = " ".repeat(width - cell.chars().count());
                if is_text { format!("{cell}{padding}") } else { padding + cell }
            });
            writeln!(output, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }

    /// Numbers keep every digit, and text cannot turn into a formula.
    pub fn write_csv(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.headers)?;
        for row in &self.rows {
            writer.write_record(row.iter().map(csv_cell))?;
        }
        output.write_all(&writer.into_inner().map_err(io::Error::other)?)
    }

    pub fn html(&self) -> String {
        let row = |(index, cells): (usize, Vec<String>)| {
            let tag = if index == 0 { "th" } else { "td" };
            format!(
                "<tr>{}</tr>\n",
                cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect::<String>()
            )
        };
        format!("<table>\n{}</table>\n", self.shown().enumerate().map(row).collect::<String>())
    }

    /// The header and the rows for a person. Times, ratios and shares need few digits.
    fn shown(&self) -> impl Iterator<Item = Vec<String>> {
        let cell = |(value, header): (&Value, &String)| match (value, value.as_f64()) {
            (Value::String(text), _) => printable(text),
            (_, Some(value)) if header.contains("price") => format!("{value:.2}"),
            (_, Some(value)) if ["seconds", "ratio", "gap"].iter().any(|word| header.contains(word)) => {
                significant(value, 3)
            }
            (_, Some(value)) => number(value),
            _ => "-".to_owned(),
        };
        let header = self.headers.iter().map(|header| header.replace('_', " ").replace("percent", "%")).collect();
        [header].into_iter().chain(self.rows.iter().map(move |row| row.iter().zip(&self.headers).map(cell).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_may_be_of_any_width() {
        let (mut table, long, mut text) = (Table::new(["name", "n"]), "x".repeat(70_000), Vec::new());
        table.push(serde_json::json!([long, 12]));
        table.write_text(&mut text).unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), format!("name{}   n\n{long}  12\n", " ".repeat(69_996)));
    }
}
