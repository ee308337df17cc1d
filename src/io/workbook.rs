//! Excel workbooks (.xlsx). Each sheet becomes comma-separated text whose lines are its rows.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::bytes::{LARGEST_STREAM, too_large};
use super::error::Fault;
use super::fields::quote;
use super::foreign;
use super::table::push_quoted;
use super::watch::Watch;

/// The size of a sheet in Excel.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

#[derive(Clone)]
pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub text: String,
    /// The row and column, from 1, of formulas that were saved without their result.
    pub uncomputed: Vec<(usize, usize)>,
}

/// The sheets that have anything in them; there is at least one.
pub fn sheets(bytes: &[u8], watch: &Watch) -> Result<Vec<Sheet>, Fault> {
    check_archive(bytes, watch)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut size) = (Vec::new(), 0);
    for entry in workbook.sheets_metadata().to_vec().into_iter().filter(|entry| entry.typ == SheetType::WorkSheet) {
        let is_hidden = entry.visible != SheetVisible::Visible;
        let mut sheet = Sheet { name: entry.name, is_hidden, text: String::new(), uncomputed: Vec::new() };
        fill(&mut sheet, &mut workbook, LARGEST_STREAM as usize - size, watch)
            .map_err(|cause| Fault::whole(format!("sheet {}: {cause}", quote(&sheet.name))))?;
        size += sheet.text.len();
        sheets.extend((!sheet.text.is_empty()).then_some(sheet));
    }
    if sheets.is_empty() { Err(Fault::whole("the workbook is empty")) } else { Ok(sheets) }
}

/// The fault of a cell that is needed, and is among a sheet's `uncomputed`.
pub fn uncomputed((row, column): (usize, usize)) -> Fault {
    let cause = "was saved without its result; open the workbook in a spreadsheet and save it";
    Fault::at(row, format!("the formula in column {column} {cause}"))
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::whole(format!("this is a damaged workbook or zip archive: {error}"))
}

/// Refuses other zip archives, and measures the parts, whose declared sizes may be false.
fn check_archive(bytes: &[u8], watch: &Watch) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has = |end: &str| archive.file_names_raw().any(|name| name.to_ascii_lowercase().ends_with(end.as_bytes()));
    match () {
        () if has("workbook.xml") => {}
        () if has("workbook.bin") => return Err(foreign::refusal("a binary Excel workbook (.xlsb)")),
        () if has("content.xml") => return Err(foreign::refusal("an OpenDocument file (.ods)")),
        () if has(".iwa") => return Err(foreign::refusal("an Apple Numbers document")),
        () if has("word/document.xml") => return Err(foreign::refusal("a Word document")),
        () if has(".xgmml") => return Err(foreign::refusal("a Cytoscape session (.cys)")),
        () => return Err(foreign::refusal("a zip archive")),
    }
    let (mut total, mut held) = (0, 0);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        let is_streamed = part.name_raw().starts_with(b"xl/worksheets/");
        loop {
            let length = std::io::copy(&mut part.by_ref().take(1 << 22), &mut std::io::sink()).map_err(damaged)?;
            if length == 0 {
                break;
            }
            (total, held) = (total + length, if is_streamed { held } else { held + length });
            if total > LARGEST_STREAM {
                return Err(Fault::whole(too_large(LARGEST_STREAM)));
            }
            watch.check(0).map_err(Fault::whole)?;
        }
    }
    watch.check((2 * total + 6 * held) as usize).map_err(Fault::whole)
}

fn fill(sheet: &mut Sheet, workbook: &mut Xlsx<Cursor<&[u8]>>, most: usize, watch: &Watch) -> Result<(), String> {
    let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(|error| error.to_string())?;
    let (text, mut cursor) = (&mut sheet.text, None);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(|error| error.to_string())? {
        let ((row, column), before) = (cell.pos, text.len());
        if row >= MOST_ROWS || column >= MOST_COLUMNS || cursor.is_some_and(|last| last >= cell.pos) {
            return Err("a cell is out of order or beyond the sheet".to_owned());
        }
        if cell.value == DataRef::Empty && cell.formula.is_some() {
            sheet.uncomputed.push((row as usize + 1, column as usize + 1));
        }
        let value = shown(&cell.value);
        if !value.trim().is_empty() {
            let (last_row, last_column) = cursor.replace(cell.pos).unwrap_or_default();
            text.extend(std::iter::repeat_n('\n', (row - last_row) as usize));
            text.extend(std::iter::repeat_n(
                ',',
                (if row == last_row { column - last_column } else { column }) as usize,
            ));
            push_quoted(text, &value.replace(['\n', '\r'], " "));
        }
        if text.len() > most {
            return Err(too_large(LARGEST_STREAM));
        }
        watch.advance(text.len() - before, || text.len() + 16 * sheet.uncomputed.len())?;
    }
    Ok(())
}

fn shown(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            let text = number.to_string();
            // With a fourth decimal, the point cannot be taken for a mark of thousands.
            if text.split_once('.').is_some_and(|parts| parts.1.len() == 3) { text + "0" } else { text }
        }
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(date) => format!("date {}", date.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
