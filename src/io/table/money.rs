//! Currency signs beside numbers, and the units that a row below the header gives.

const SIGNS: [char; 13] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺', '₪', '₫', '₴', '₦', '￥'];
const CODES: &str =
    "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR US$ A$ C$ R$ Fr. kr kr. zł Kč";

fn is_currency(word: &str) -> bool {
    word.strip_prefix(SIGNS) == Some("") || CODES.split(' ').any(|code| code == word)
}

/// The currency and the number without it, as `$` and `-5` for `-$5`, `$-5` or an accountant's `($5)`.
pub fn split(field: &str) -> Option<(&str, String)> {
    // The accounting format shows 0 as a dash beside the sign.
    let dashed = field.strip_suffix('-').or_else(|| field.strip_prefix('-')).map(str::trim);
    if let Some(currency) = dashed.filter(|rest| is_currency(rest)) {
        return Some((currency, "0".to_owned()));
    }
    let bracketed = field.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (sign, rest) =
        bracketed.or_else(|| field.strip_prefix(['-', '\u{2212}'])).map_or(("", field), |rest| ("-", rest));
    let start = rest.find(|character: char| character.is_ascii_digit() || "-\u{2212}".contains(character))?;
    let end = 1 + rest.rfind(|character: char| character.is_ascii_digit()).filter(|&last| last >= start)?;
    match (rest[..start].trim(), rest[end..].trim()) {
        (currency, "") | ("", currency) if is_currency(currency) => {
            Some((currency, format!("{sign}{}", &rest[start..end])))
        }
        _ => None,
    }
}

/// Keeps the first currency of a table in `seen`, and refuses a field with another.
#[inline]
pub fn check_currency(seen: &mut Option<String>, field: &str) -> Result<(), String> {
    let is_plain = field.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if !is_plain
        && let Some((sign, _)) = split(field)
        && let first = seen.get_or_insert_with(|| sign.to_owned())
        && !is_same(first, sign)
    {
        return Err(format!("the table has amounts in both {first} and {sign}; convert them to one currency"));
    }
    Ok(())
}

/// A unit without its brackets, and without a leading "in".
pub fn unit(field: &str) -> &str {
    let unit = field.trim_matches(['(', ')', '[', ']', ' ']);
    unit.strip_prefix("in ").unwrap_or(unit)
}

pub fn is_unit(field: &str) -> bool {
    let stem = unit(field).split('/').next().unwrap_or_default().trim();
    is_currency(stem)
        || stem.strip_prefix(['k', 'M']).is_some_and(is_currency)
        || ["m", "km", "ft", "mi", "%", "euro", "euros", "dollars"].iter().any(|known| stem.eq_ignore_ascii_case(known))
}

/// Whether two units are money, and differ in currency or scale, as `kEUR` and `EUR` do.
pub fn differ(first: &str, second: &str) -> bool {
    fn parts(field: &str) -> Option<(&str, &str)> {
        let stem = unit(field).split('/').next()?.trim();
        let scaled = || ["k", "M"].into_iter().find_map(|scale| Some((scale, stem.strip_prefix(scale)?)));
        if is_currency(stem) { Some(("", stem)) } else { scaled().filter(|parts| is_currency(parts.1)) }
    }
    parts(first).zip(parts(second)).is_some_and(|(first, second)| first.0 != second.0 || !is_same(first.1, second.1))
}

/// Whether two signs or codes can mean one currency.
pub fn is_same(first: &str, second: &str) -> bool {
    let pairs = [["€", "EUR"], ["$", "USD"], ["$", "US$"], ["£", "GBP"], ["¥", "JPY"], ["Fr.", "CHF"]];
    first == second || pairs.contains(&[first, second]) || pairs.contains(&[second, first])
}
