//! The dBASE table that holds a shapefile's properties.
//!
//! The `dbase` crate skips deleted records, which would pair the rest with the wrong shapes, and reads `F` fields in
//! single precision. So the bytes are adjusted before it sees them.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use serde_json::Value;
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{FieldValue, ReaderBuilder};

use crate::io::watch::Watch;
use crate::model::geography::Properties;

/// The length of the header, and of the description of a field, which has its type at `FIELD_TYPE`.
const BLOCK: usize = 32;
const FIELD_TYPE: usize = 11;
const LANGUAGE_DRIVER: usize = 29;
const END_OF_FIELDS: u8 = 0x0d;
/// Code pages by the header's language driver, for files without a `.cpg`.
const DRIVERS: [(u8, &str); 12] = [
    (0x13, "932"),
    (0x26, "866"),
    (0x4d, "936"),
    (0x4e, "949"),
    (0x4f, "950"),
    (0x65, "866"),
    (0x7d, "1255"),
    (0x7e, "1256"),
    (0xc8, "1250"),
    (0xc9, "1251"),
    (0xca, "1254"),
    (0xcb, "1253"),
];

/// The properties of each record; `None` for a deleted one.
type Records = Vec<Option<Properties>>;

/// The records, and whether their encoding had to be guessed. `code_page` is the text of the `.cpg` file.
pub fn read(mut bytes: Vec<u8>, code_page: Option<&str>, watch: &Watch) -> Result<(Records, bool), String> {
    let number = |at: usize, length: usize| {
        let digits = bytes.get(at..at + length).ok_or("it is cut off")?;
        Ok::<_, String>(digits.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    };
    let (count, start, width) = (number(4, 4)?, number(8, 2)?, number(10, 2)?);
    if start <= BLOCK || width == 0 || start + count * width > bytes.len() {
        return Err("it is cut off".to_owned());
    }
    watch.check(8 * bytes.len() + count * start * 4)?;
    let encoding = encoding(code_page, bytes[LANGUAGE_DRIVER], &bytes[start..start + count * width])?;
    for field in bytes[BLOCK..start].chunks_exact_mut(BLOCK).take_while(|field| field[0] != END_OF_FIELDS) {
        field[FIELD_TYPE] = match field[FIELD_TYPE] {
            b'F' => b'N',
            // An empty date is often written as zeros, and a memo needs a file of its own. Both pass as text.
            b'D' | b'M' => b'C',
            other => other,
        };
    }
    let marks = bytes[start..].chunks_exact_mut(width).take(count);
    let is_deleted: Vec<_> = marks.map(|record| std::mem::replace(&mut record[0], b' ') == b'*').collect();
    let builder = ReaderBuilder::new().with_encoding(EncodingRs::from(encoding.unwrap_or(WINDOWS_1252)));
    let mut reader = builder.build(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let names: Vec<_> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    let records = reader.iter_records().zip(is_deleted).map(|(record, is_deleted)| {
        watch.advance(width, || 0)?;
        let mut record = record.map_err(|error| error.to_string())?;
        let properties = names.iter().filter_map(|name| Some((name.clone(), value(record.remove(name)?))));
        Ok((!is_deleted).then(|| properties.collect()))
    });
    Ok((records.collect::<Result<_, String>>()?, encoding.is_none()))
}

/// `None` if nothing names it, and the text is not UTF-8.
fn encoding(code_page: Option<&str>, driver: u8, records: &[u8]) -> Result<Option<&'static Encoding>, String> {
    let declared = code_page.map(str::trim).filter(|name| !name.is_empty());
    let Some(name) = declared.or_else(|| DRIVERS.iter().find(|known| known.0 == driver).map(|known| known.1)) else {
        return Ok(std::str::from_utf8(records).is_ok().then_some(UTF_8));
    };
    let label = match name.trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
        "65001" => "utf-8".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "950" => "big5".to_owned(),
        "866" => "ibm866".to_owned(),
        digits => match digits.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{digits}"),
        },
    };
    let known = [name, &label].into_iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known
        .filter(|encoding| encoding.is_ascii_compatible())
        .or(records.is_ascii().then_some(UTF_8))
        .map(Some)
        .ok_or_else(|| format!("the encoding {name:?} is not known; save the layer in UTF-8"))
}

fn value(field: FieldValue) -> Value {
    match field {
        FieldValue::Character(text) => text.into(),
        FieldValue::Numeric(Some(number)) if number.fract() == 0.0 && number.abs() < 9e15 => (number as i64).into(),
        FieldValue::Numeric(number) => number.into(),
        FieldValue::Logical(flag) => flag.into(),
        FieldValue::Integer(number) => number.into(),
        FieldValue::Double(number) => number.into(),
        _ => Value::Null,
    }
}
