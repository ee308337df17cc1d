//! Parsers for the values of flags.

use crate::Limit;
use crate::families::interface::list_item;
pub use crate::families::interface::non_negative;
use crate::render::wording::number;

/// A list longer than this is a typing error.
const LONGEST_LIST: f64 = 10_000.0;

/// 0.01 or 1%.
pub fn share(text: &str) -> Result<f64, String> {
    text.strip_suffix('%').map_or_else(|| non_negative(text), |percent| Ok(non_negative(percent)? / 100.0))
}

pub fn limit(text: &str) -> Result<Limit, String> {
    Ok(if text.ends_with('%') { Limit::Share(share(text)?) } else { Limit::Absolute(share(text)?) })
}

#[derive(Clone, Debug)]
pub struct List<Item>(pub Vec<Item>);

impl<Item: Copy> List<Item> {
    /// The values of a flag, or one `None` if it was not given.
    pub fn or_none(list: &Option<Self>) -> Vec<Option<Item>> {
        list.as_ref().map_or(vec![None], |list| list.0.iter().copied().map(Some).collect())
    }
}

/// Values and ranges between commas: `0,5,10..50:10`. A range includes its end; its step defaults to 1.
pub fn list<Item: PartialEq>(text: &str, parse: fn(&str) -> Result<Item, String>) -> Result<List<Item>, String> {
    let mut items = Vec::new();
    for part in text.split(',').map(str::trim) {
        list_item(part)?;
        for word in part.split_once("..").map_or_else(|| Ok(vec![part.to_owned()]), range)? {
            let item = parse(&word)?;
            if !items.contains(&item) {
                items.push(item);
            }
        }
    }
    Ok(List(items))
}

fn range((start, rest): (&str, &str)) -> Result<Vec<String>, String> {
    let (end, step) = rest.split_once(':').unwrap_or((rest, "1"));
    let unit = if [start, end, step].iter().any(|word| word.ends_with('%')) { "%" } else { "" };
    let [start, end, step] = [start, end, step].map(|word| non_negative(word.trim_end_matches('%')));
    let (start, end, step) = (start?, end?, step?);
    let steps = (end - start) / step + 1e-9;
    if step == 0.0 || !(0.0..LONGEST_LIST).contains(&steps) {
        return Err(format!("a range must rise, by a positive step, through at most {LONGEST_LIST} values"));
    }
    Ok((0..=steps as usize).map(|index| number(start + index as f64 * step) + unit).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_their_ends_without_rounding() {
        assert_eq!(list("7,0..0.3:0.1,0", non_negative).unwrap().0, [7.0, 0.0, 0.1, 0.2, 0.3]);
        assert_eq!(
            list("25%..60%:25,9", limit).unwrap().0,
            [Limit::Share(0.25), Limit::Share(0.5), Limit::Absolute(9.0)]
        );
        for bad in ["5..1", "0..5:0", "0..1e9", "", "1,,2", "30,000", "-1..2"] {
            assert!(list(bad, non_negative).is_err(), "{bad}");
        }
    }
}
