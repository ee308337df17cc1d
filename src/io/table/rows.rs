//! Splits a text into rows of trimmed fields, given the delimiter.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::io::error::Fault;
use crate::io::text::{LONGEST_LINE, LineCounter};
use crate::io::watch::Watch;

/// Stands for runs of blanks and tabs.
pub const BLANKS: u8 = b' ';
/// How much of a table its layout is found from.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 18;

#[derive(Clone, Default)]
pub struct Row {
    pub line: usize,
    fields: StringRecord,
    /// It starts with an unquoted `#`.
    pub is_commented: bool,
}

impl Row {
    /// Empty beyond the end of the row.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", str::trim)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.fields.iter().map(str::trim)
    }

    pub fn len(&self) -> usize {
        self.fields.len()
    }

    pub fn bytes(&self) -> usize {
        self.fields.as_slice().len() + self.len()
    }

    /// The number of fields, without empty ones at the end.
    #[inline]
    pub fn width(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.get(column).is_empty()).map_or(0, |column| column + 1)
    }

    pub fn filled(&self) -> usize {
        self.iter().filter(|field| !field.is_empty()).count()
    }

    pub fn with_fields<'a>(&self, fields: impl Iterator<Item = &'a str>) -> Self {
        Self { fields: fields.collect(), ..*self }
    }
}

/// Appends a field of comma-separated text.
pub fn push_quoted(text: &mut String, field: &str) {
    if field.contains([',', '"', '\n', '\r', '#']) {
        text.extend(["\"", &field.replace('"', "\"\""), "\""]);
    } else {
        text.push_str(field);
    }
}

/// The first rows of a text, up to any fault.
pub fn sample_rows(text: &str, delimiter: u8) -> Vec<Row> {
    let lines = text.split_inclusive('\n').enumerate().scan(0, |end, (index, line)| {
        let is_wanted = index < SAMPLE_LINES && *end < SAMPLE_BYTES;
        *end += line.len();
        is_wanted.then_some(*end)
    });
    let sample = tidy(&text[..lines.last().unwrap_or(0)], delimiter, &Watch::default()).unwrap_or_default();
    let (mut rows, mut row) = (Rows::new(&sample, delimiter), Row::default());
    std::iter::from_fn(|| rows.read(&mut row).unwrap_or(false).then(|| row.clone())).collect()
}

/// The text as the CSV reader needs it: one delimiter between fields, and no blanks before a quote.
/// Lines keep their numbers.
pub fn tidy<'a>(text: &'a str, delimiter: u8, watch: &Watch) -> Result<Cow<'a, str>, Fault> {
    if delimiter != BLANKS && memchr::memchr(b'"', text.as_bytes()).is_none() {
        return Ok(text.into());
    }
    watch.check(text.len()).map_err(Fault::whole)?;
    let separator = char::from(delimiter);
    let mut tidied = String::with_capacity(text.len());
    let (mut in_quotes, mut at_start, mut in_comment, mut previous) = (false, true, false, '\n');
    let mut row_start = (1, 0);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        watch.advance(line.len(), || 0).map_err(Fault::whole)?;
        if !in_quotes {
            row_start = (number, tidied.len());
        } else if tidied.len() - row_start.1 > 2 * LONGEST_LINE {
            return Err(unclosed_quote(row_start.0));
        }
        for character in line.chars() {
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
                if at_start && is_blank(character, delimiter) {
                    continue;
                }
                in_comment |= character == '#' && previous == '\n';
                at_start = character == separator || (delimiter == BLANKS && is_blank(character, delimiter));
            }
            tidied.push(if at_start && character != '\n' { separator } else { character });
            // Only a closing quote can be followed by a second one that reopens the field.
            previous = if character == '"' { ' ' } else { character };
        }
    }
    Ok(tidied.into())
}

fn is_blank(character: char, delimiter: u8) -> bool {
    character == ' ' || (character == '\t' && delimiter != b'\t')
}

fn unclosed_quote(line: usize) -> Fault {
    Fault::at(line, "a quote opens here and is never closed")
}

/// The rows of a tidied text that have anything in them.
pub struct Rows<'a> {
    text: &'a str,
    delimiter: u8,
    reader: Reader<&'a [u8]>,
    lines: LineCounter<'a>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let reader =
            ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
        Self { text, delimiter, reader, lines: LineCounter::new(text) }
    }

    /// False at the end of the text.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Fault> {
        let bytes = self.text.as_bytes();
        loop {
            // The reader's own positions lie before any empty lines that it skips.
            let before = (self.reader.position().byte() as usize).min(bytes.len());
            let start = before + bytes[before..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
            row.line = self.lines.line_at(start);
            if !self.reader.read_record(&mut row.fields).map_err(|error| Fault::at(row.line, error))? {
                return Ok(false);
            }
            row.is_commented =
                bytes[start..].iter().find(|&&byte| !is_blank(byte.into(), self.delimiter)) == Some(&b'#');
            let end = (self.reader.position().byte() as usize).clamp(start, bytes.len());
            if row.fields.as_slice().bytes().any(|byte| byte == b'\n')
                && bytes[start..end].iter().filter(|&&byte| byte == b'"').count() % 2 == 1
            {
                return Err(unclosed_quote(row.line));
            }
            if row.width() > 0 {
                return Ok(true);
            }
        }
    }
}
