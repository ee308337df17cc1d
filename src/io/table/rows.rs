//! Splits a text into rows of trimmed fields, given the delimiter.

use csv::{ReaderBuilder, StringRecord, StringRecordsIntoIter, Trim};

use crate::io::error::Fault;

/// Stands for runs of blanks and tabs.
pub const BLANKS: u8 = b' ';

#[derive(Clone)]
pub struct Row {
    pub line: usize,
    pub fields: StringRecord,
    /// It starts with an unquoted `#`.
    pub is_commented: bool,
}

impl Row {
    /// The number of fields, without empty ones at the end.
    pub fn width(&self) -> usize {
        self.fields.len() - self.fields.iter().rev().take_while(|field| field.is_empty()).count()
    }

    pub fn filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_empty()).count()
    }
}

/// The text as the CSV reader needs it: one delimiter between fields, and no blanks before a quote.
/// Lines keep their numbers.
pub fn tidy(text: &str, delimiter: u8) -> String {
    let separator = char::from(delimiter);
    let is_blank = |character: char| character == ' ' || (character == '\t' && delimiter != b'\t');
    let mut tidied = String::with_capacity(text.len());
    let (mut in_quotes, mut at_start, mut in_comment, mut previous) = (false, true, false, '\n');
    for character in text.chars() {
        if character == '\n' && !in_quotes {
            (at_start, in_comment) = (true, false);
        } else if character == '"' && in_comment {
            // A stray quote in a comment must not swallow the rows after it.
            continue;
        } else if character == '"' && (in_quotes || at_start || previous == '"') {
            (in_quotes, at_start) = (!in_quotes, false);
            tidied.push(character);
            previous = character;
            continue;
        } else if !in_quotes {
            if at_start && is_blank(character) {
                continue;
            }
            in_comment |= character == '#' && previous == '\n';
            at_start = character == separator || (delimiter == BLANKS && is_blank(character));
        }
        tidied.push(if at_start && character != '\n' { separator } else { character });
        // Only a closing quote can be followed by a second one that reopens the field.
        previous = if character == '"' { ' ' } else { character };
    }
    tidied
}

/// The rows of a tidied text that have anything in them.
pub struct Rows<'a> {
    text: &'a str,
    records: StringRecordsIntoIter<&'a [u8]>,
    /// A byte position, and the line that it is on.
    cursor: (usize, usize),
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .trim(Trim::All)
            .from_reader(text.as_bytes());
        Self { text, records: reader.into_records(), cursor: (0, 1) }
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Row, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        loop {
            let fields = match self.records.next()? {
                Ok(fields) => fields,
                Err(error) => return Some(Err(Fault::at(self.cursor.1, error))),
            };
            // The reader's own positions lie before any empty lines that it skipped.
            let before =
                fields.position().map_or(0, |position| position.byte() as usize).clamp(self.cursor.0, bytes.len());
            let start = before + bytes[before..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
            self.cursor =
                (start, self.cursor.1 + bytes[self.cursor.0..start].iter().filter(|&&byte| byte == b'\n').count());
            let row = Row { line: self.cursor.1, fields, is_commented: bytes.get(start) == Some(&b'#') };
            let end = (self.records.reader().position().byte() as usize).clamp(start, bytes.len());
            if row.fields.as_slice().contains('\n')
                && bytes[start..end].iter().filter(|&&byte| byte == b'"').count() % 2 == 1
            {
                return Some(Err(Fault::at(row.line, "a quote opens here and is never closed")));
            }
            if row.filled() > 0 {
                return Some(Ok(row));
            }
        }
    }
}
