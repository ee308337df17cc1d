//! Amounts by class. One header names a property, and `*` stands for every class that is not listed:
//!
//! ```text
//! highway,low,high
//! primary,90,140
//! motorway,forbidden
//! *,40,65
//! ```

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::amount::Amount;
use super::layer::{Feature, Layer};
use crate::io::error::Fault;
use crate::io::table::{Evidence, Row, Rows, looks_numeric, parse_number, tidy};
use crate::io::watch::Watch;
use crate::io::{Decimal, ReadError, bytes, text};
use crate::model::Interval;

const ANY_CLASS: &str = "*";
const LISTED_CLASSES: usize = 12;
const LAYOUT: &str = "the header must name a property and its amount, as highway,rate or highway,low,high";

pub struct ClassTable {
    path: PathBuf,
    pub property: String,
    by_class: HashMap<String, Amount>,
}

impl ClassTable {
    pub fn read(path: &Path, decimal: Option<Decimal>, watch: &Watch) -> Result<Self, ReadError> {
        let text = bytes::load(path, watch).and_then(|bytes| text::decode(bytes, watch));
        text.and_then(|text| Self::parse(path, &text, decimal, watch)).map_err(|fault| fault.in_file(path))
    }

    fn parse(path: &Path, text: &str, decimal: Option<Decimal>, watch: &Watch) -> Result<Self, Fault> {
        let (delimiter, rows) = rows(text, watch)?;
        let (header, rows) = rows.split_first().ok_or_else(|| Fault::whole(format!("the table is empty; {LAYOUT}")))?;
        let columns = Columns::of(header, rows).ok_or_else(|| Fault::at(header.line, LAYOUT))?;
        let mut evidence = Evidence::default();
        rows.iter().for_each(|row| columns.amounts(row).into_iter().for_each(|cell| evidence.observe(row.line, cell)));
        let decimal =
            decimal.map_or_else(|| evidence.verdict(delimiter), Ok).map_err(|(line, cause)| Fault::at(line, cause))?;
        let mut by_class = HashMap::new();
        for row in rows {
            if row.width() > header.width() {
                return Err(Fault::at(row.line, "this row has more cells than the header"));
            }
            let amount = amount(columns.amounts(row), decimal).map_err(|cause| Fault::at(row.line, cause))?;
            let class = row.get(columns.class);
            if by_class.insert(key(class), amount).is_some_and(|earlier| earlier != amount) {
                return Err(Fault::at(row.line, format!("the class {class:?} has another amount already")));
            }
        }
        Ok(Self { path: path.to_owned(), property: header.get(columns.class).to_owned(), by_class })
    }

    /// `property` is the layer's own spelling. A class that the table lacks is refused: it may be a typing error.
    pub fn amounts(&self, layer: &Layer, property: &str, features: &[&Feature]) -> Result<Vec<Amount>, ReadError> {
        let mut unlisted = BTreeSet::new();
        let amount = |feature: &&Feature| {
            let class = feature.text(property);
            let listed = self.by_class.get(&key(class.as_deref().unwrap_or_default())).or(self.by_class.get(ANY_CLASS));
            unlisted.extend(class.filter(|_| listed.is_none()));
            listed.copied().unwrap_or(Amount::Missing)
        };
        let amounts = features.iter().map(amount).collect();
        if unlisted.is_empty() {
            return Ok(amounts);
        }
        let classes: Vec<_> = unlisted.iter().take(LISTED_CLASSES).map(|class| format!("{class:?}")).collect();
        let (classes, layer) = (classes.join(", "), layer.path.display());
        let cause =
            format!("there is no row for the {property} {classes} of {layer}; add them, or a row * for the rest");
        Err(Fault::whole(cause).in_file(&self.path))
    }
}

struct Columns {
    class: usize,
    low: usize,
    high: Option<usize>,
}

impl Columns {
    /// Further columns may hold notes. One of numbers is refused, since it might be the high amount.
    fn of(header: &Row, rows: &[Row]) -> Option<Self> {
        let used: Vec<_> = (0..header.width()).filter(|&column| !header.get(column).is_empty()).collect();
        let named = |words: &[&str]| {
            let has_word =
                |name: String| name.split(|mark: char| !mark.is_alphanumeric()).any(|word| words.contains(&word));
            used.iter().copied().filter(|&column| has_word(header.get(column).to_lowercase())).collect::<Vec<_>>()
        };
        let high = named(&["high", "max", "upper"]).first().copied().filter(|_| used.len() > 2);
        let lows = [named(&["low", "min", "lower"]), named(&["rate", "cost", "prize", "amount"])].concat();
        let others = || used.iter().copied().filter(|&column| Some(column) != high);
        let low = match others().collect::<Vec<_>>()[..] {
            [first, second] if lows.contains(&second) || !lows.contains(&first) => second,
            _ => lows.into_iter().find(|&column| Some(column) != high)?,
        };
        let class = others().find(|&column| column != low)?;
        let is_note = |column: usize| !rows.iter().any(|row| looks_numeric(row.get(column)));
        let is_clear = (0..header.width())
            .all(|column| column == class || column == low || Some(column) == high || is_note(column));
        (is_clear && !looks_numeric(header.get(low))).then_some(Self { class, low, high })
    }

    fn amounts<'a>(&self, row: &'a Row) -> [&'a str; 2] {
        [row.get(self.low), self.high.map_or("", |high| row.get(high))]
    }
}

/// The delimiter, and the rows that are no comments.
fn rows(text: &str, watch: &Watch) -> Result<(u8, Vec<Row>), Fault> {
    let is_content = |line: &&str| !line.trim().is_empty() && !line.starts_with('#');
    let first = text.lines().find(is_content).unwrap_or_default();
    let delimiter = b"\t;|".iter().copied().find(|&mark| first.contains(char::from(mark))).unwrap_or(b',');
    let text = tidy(text, delimiter, watch)?;
    let (mut reader, mut row, mut rows) = (Rows::new(&text, delimiter), Row::default(), Vec::new());
    while reader.read(&mut row)? {
        watch.advance(row.bytes(), || 2 * size_of_val(&rows[..])).map_err(Fault::whole)?;
        rows.extend((!row.is_commented && !row.get(0).starts_with("sep=")).then(|| row.clone()));
    }
    Ok((delimiter, rows))
}

fn amount([low, high]: [&str; 2], decimal: Decimal) -> Result<Amount, String> {
    if low.eq_ignore_ascii_case("forbidden") {
        return Ok(Amount::Forbidden);
    }
    let number = |cell: &str| parse_number(cell, decimal).ok_or_else(|| format!("{cell:?} is not a number"));
    let low = number(low)?;
    let high = if high.is_empty() { low } else { number(high)? };
    Interval { low, high }.checked().map(Amount::Known).map_err(|error| error.to_string())
}

/// Case and the spelling of numbers differ between programs.
fn key(class: &str) -> String {
    class.parse::<f64>().map_or_else(|_| class.to_lowercase(), |number| number.to_string())
}
