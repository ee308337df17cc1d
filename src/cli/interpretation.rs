//! Shows how the files of an instance were understood.

use std::io::{self, Write};

use crate::io::interpretation::{Interpretation, PassedOver};
use crate::render::wording::{counted, printable};

pub fn write(output: &mut dyn Write, file: &Interpretation) -> io::Result<()> {
    let sheet = file.sheet.as_ref().map(|name| format!(", sheet {name:?}")).unwrap_or_default();
    writeln!(output, "\n{}{sheet}: {}", printable(&file.file), file.format)?;
    let mut line = |name: &str, value: String| writeln!(output, "  {name:<17}{value}");
    if let Some((table, rows)) = file.table.zip(file.rows) {
        line(table, counted(rows, if ["edges", "nodes"].contains(&table) { "row" } else { "feature" }))?;
    }
    if let Some(number) = file.header_line {
        line("header", format!("line {number}"))?;
    }
    for column in &file.columns {
        let roles = if column.roles.is_empty() { "passed over".to_owned() } else { column.roles.join(", ") };
        let header = column.header.as_ref().map(|header| format!("{header:?}: ")).unwrap_or_default();
        line(&format!("column {}", column.number), header + &roles)?;
    }
    file.passed_over.iter().try_for_each(|rows| line("passed over", format!("{}: {}", lines(rows), rows.reason)))
}

fn lines(rows: &PassedOver) -> String {
    let listed = rows.lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    match rows.count - rows.lines.len() {
        0 if rows.count == 1 => format!("line {listed}"),
        0 => format!("lines {listed}"),
        more => format!("lines {listed} and {more} more"),
    }
}
