//! Shares, limits, labels and file names as people read them.

use serde_json::Value;

pub use crate::families::description::wording::{counted, number, percent, rounded, significant};
use crate::io::table::guard_formula;

/// A number keeps every digit, and a text cannot turn into a formula.
pub fn csv_cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => guard_formula(text),
        _ => value.as_f64().filter(|_| value.is_f64()).map_or_else(|| value.to_string(), |number| number.to_string()),
    }
}

/// XML cannot hold most control characters, even escaped.
pub fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// A limit as it is typed.
pub fn limit_text(limit: crate::Limit) -> String {
    match limit {
        crate::Limit::Absolute(value) => value.to_string(),
        crate::Limit::Share(share) => number(100.0 * share) + "%",
    }
}

/// The title of an instance's picture. A name that every town's layer or table has gets its folder.
pub fn title(path: &str) -> String {
    let (name, folder) = (short_name(path), std::path::Path::new(path).parent().and_then(|folder| folder.file_name()));
    match folder.filter(|_| ["streets", "roads", "edges"].contains(&name.as_str())) {
        Some(folder) => format!("{}/{name}", folder.to_string_lossy()),
        None => name,
    }
}

/// A file's name without its folder and extension.
pub fn short_name(path: &str) -> String {
    std::path::Path::new(path.trim_end_matches(".gz"))
        .file_stem()
        .map_or(path.into(), |stem| stem.to_string_lossy())
        .into_owned()
}
