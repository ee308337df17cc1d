//! Shares, limits, labels and file names as people read them.

pub use crate::families::description::wording::{counted, number, significant};

pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 3))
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

/// A file's name without its folder and extension.
pub fn short_name(path: &str) -> String {
    std::path::Path::new(path.trim_end_matches(".gz"))
        .file_stem()
        .map_or(path.into(), |stem| stem.to_string_lossy())
        .into_owned()
}
