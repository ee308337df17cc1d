//! Numbers and counts as people read them.

/// Twelve significant digits, which hides the rounding of sums.
pub fn number(value: f64) -> String {
    significant(value, 12)
}

/// For a title or an axis: five significant digits, or a whole number with its thousands apart.
pub fn rounded(value: f64) -> String {
    if !(1e4..1e15).contains(&value.abs()) {
        return significant(value, 5);
    }
    let mut text = format!("{value:.0}");
    let first_digit = usize::from(value < 0.0);
    (first_digit + 1..=text.len() - 3).rev().step_by(3).for_each(|at| text.insert(at, ','));
    text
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
