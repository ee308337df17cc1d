//! Numbers as people write them. The decimal mark is decided once for a whole table.

use super::{money, words};
use crate::io::Decimal;
use crate::io::fields::quote;

/// Marks that only ever separate thousands.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

pub fn looks_numeric(field: &str) -> bool {
    [Decimal::Point, Decimal::Comma].into_iter().any(|decimal| parse(field, decimal).is_some())
}

/// Whether a field is a number or starts like one, as `12 km` and `~40` do, but `y2h` does not.
pub fn looks_like_amount(field: &str) -> bool {
    field.chars().find(|character| character.is_alphanumeric()).is_some_and(|first| first.is_ascii_digit())
        || looks_numeric(field)
}

/// A currency sign or code may stand before or after the number.
#[inline]
pub fn parse(field: &str, decimal: Decimal) -> Option<f64> {
    parse_plain(field, decimal).or_else(|| parse_plain(&money::split(field)?.1, decimal))
}

/// A yes or no, as a word or as 1 or 0.
pub fn parse_flag(field: &str) -> Option<bool> {
    let number = |decimal| parse(field, decimal).filter(|&value| value == 0.0 || value == 1.0);
    words::flag(field).or_else(|| number(Decimal::Point).or_else(|| number(Decimal::Comma)).map(|value| value == 1.0))
}

fn parse_plain(field: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(value) = finite(field).filter(|_| decimal == Decimal::Point || !field.contains('.')) {
        return Some(value);
    }
    if !field.ends_with(|last: char| last.is_ascii_digit() || last == mark) {
        return None;
    }
    let (sign, digits) = field
        .strip_prefix(['-', '\u{2212}'])
        .map_or((1.0, field.strip_prefix('+').unwrap_or(field)), |rest| (-1.0, rest));
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split(|character| character == other || GROUP_MARKS.contains(&character)).collect();
    let has_digits = |group: &str, lengths: std::ops::RangeInclusive<usize>| {
        lengths.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_grouped_well = groups.len() == 1
        || (has_digits(groups[0], 1..=3)
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| has_digits(group, 3..=3)));
    let plain = if digits.contains(mark) { format!("{}.{fraction}", groups.concat()) } else { groups.concat() };
    finite(&plain).filter(|_| is_grouped_well && !plain.starts_with(['-', '+'])).map(|value| sign * value)
}

/// What the numbers of a table say about its decimal mark.
#[derive(Default)]
pub struct Evidence {
    /// The first number that only a point explains, that only a comma does, and that reads as two
    /// different values; each with its line.
    point: Option<(usize, String)>,
    comma: Option<(usize, String)>,
    unclear: Vec<(usize, String)>,
}

impl Evidence {
    pub fn observe(&mut self, line: usize, field: &str) {
        // Once a point is certain, only a comma can be news.
        if !field.contains(',') && (self.point.is_some() || !field.contains('.')) {
            return;
        }
        let note = || (line, field.to_owned());
        match (parse(field, Decimal::Point), parse(field, Decimal::Comma)) {
            (Some(_), None) => _ = self.point.get_or_insert_with(note),
            (None, Some(_)) => _ = self.comma.get_or_insert_with(note),
            (Some(_), Some(_)) if self.unclear.iter().all(|known| known.1.contains(',') != field.contains(',')) => {
                self.unclear.push(note())
            }
            _ => {}
        }
    }

    /// A note if the mark is taken from the delimiter alone. Comma files have their own convention.
    pub fn doubt(&self, delimiter: u8) -> Option<String> {
        if let Some((line, field)) = self.thousands_of_money() {
            return Some(format!(
                "{} on line {line} is read as thousands; if it is a fraction, give --decimal",
                quote(field)
            ));
        }
        let (line, field) =
            self.unclear.first().filter(|_| self.point.is_none() && self.comma.is_none() && delimiter != b',')?;
        Some(format!(
            "{} on line {line} is read as a fraction; if its mark separates thousands, give --decimal",
            quote(field)
        ))
    }

    /// Money is not written with three decimals, which settles what nothing else does.
    fn thousands_of_money(&self) -> Option<&(usize, String)> {
        let is_open = self.point.is_none() && self.comma.is_none() && self.unclear.len() == 1;
        self.unclear.first().filter(|known| is_open && money::split(&known.1).is_some())
    }

    /// Semicolons separate fields where the comma is the decimal mark, so there `1,234` is a
    /// fraction and `1.234` is in doubt. Elsewhere it is the other way round.
    pub fn verdict(self, delimiter: u8) -> Result<Decimal, (usize, String)> {
        if let Some((_, field)) = self.thousands_of_money() {
            return Ok(if field.contains(',') { Decimal::Point } else { Decimal::Comma });
        }
        let (usual, usual_mark) = if delimiter == b';' { (Decimal::Comma, ',') } else { (Decimal::Point, '.') };
        match (self.point, self.comma) {
            (Some(point), Some(comma)) => Err((
                point.0.max(comma.0),
                format!(
                    "{} on line {} has a decimal point, but {} on line {} a decimal comma",
                    quote(&point.1),
                    point.0,
                    quote(&comma.1),
                    comma.0
                ),
            )),
            (Some(_), None) => Ok(Decimal::Point),
            (None, Some(_)) => Ok(Decimal::Comma),
            (None, None) => match self.unclear.into_iter().find(|known| !known.1.contains(usual_mark)) {
                Some((line, field)) => Err((
                    line,
                    format!(
                        "{} could be a fraction or thousands; give --decimal point or --decimal comma",
                        quote(&field)
                    ),
                )),
                None => Ok(usual),
            },
        }
    }
}
