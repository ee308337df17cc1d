//! Numbers and labels as people read them.

/// Twelve significant digits, which hides the rounding of sums.
pub fn number(value: f64) -> String {
    significant(value, 12)
}

pub fn significant(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 3))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value.ln()));
    (count > 0.0).then(|| (sum / count).exp())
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
