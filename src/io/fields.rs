//! Blank-separated fields of a line.

use crate::model::{Interval, NodeId};

/// The longest piece of a line that a message quotes.
const LONGEST_QUOTE: usize = 40;

/// The fields before any `#`.
#[derive(Clone)]
pub struct Fields<'a>(&'a str);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let bytes = self.0.as_bytes();
        let start = bytes.iter().position(|&byte| byte > b' ').filter(|&start| bytes[start] != b'#')?;
        let end = bytes[start..].iter().position(|&byte| byte <= b' ').map_or(bytes.len(), |length| start + length);
        let field = &self.0[start..end];
        self.0 = &self.0[end..];
        Some(field)
    }
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line)
    }

    /// The next field if it is a short run of digits, as most are, read in one pass.
    #[inline(always)]
    fn digits(&mut self) -> Option<u64> {
        let bytes = self.0.as_bytes();
        let (mut value, mut end) = (0, 1);
        while let Some(digit) =
            bytes.get(end).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10 && end < 16)
        {
            (value, end) = (10 * value + u64::from(digit), end + 1);
        }
        let is_field = end > 1 && bytes[0] <= b' ' && bytes.get(end).is_none_or(|&byte| byte <= b' ');
        is_field.then(|| {
            self.0 = &self.0[end..];
            value
        })
    }

    pub fn rest(&self) -> &'a str {
        self.0
    }

    #[inline]
    pub fn whole_number(&mut self, what: &str) -> Result<u64, String> {
        if let Some(value) = self.digits() {
            return Ok(value);
        }
        let field = self.next().ok_or_else(|| format!("{what} is missing"))?;
        field.parse().map_err(|_| format!("{what} must be a whole number, not {}", quote(field)))
    }

    /// One of the nodes 1 to `count`.
    #[inline]
    pub fn node(&mut self, count: usize) -> Result<NodeId, String> {
        let number = self.whole_number("a node")?;
        if (1..=count as u64).contains(&number) {
            Ok(NodeId::new(number as usize - 1))
        } else {
            Err(format!("unknown node {number}; the nodes are 1 to {count}"))
        }
    }

    #[inline]
    pub fn number(&mut self, what: &str) -> Result<Option<f64>, String> {
        self.digits().map(|whole| Ok(whole as f64)).or_else(|| self.next().map(|field| number(field, what))).transpose()
    }

    /// The rest of the line: nothing, a value, or a low and a high value.
    #[inline]
    pub fn interval(&mut self, what: &str) -> Result<Option<Interval>, String> {
        let Some(low) = self.number(what)? else { return Ok(None) };
        let high = self.number(what)?.unwrap_or(low);
        self.finish()?;
        Ok(Some(Interval { low, high }))
    }

    #[inline]
    pub fn finish(&mut self) -> Result<(), String> {
        self.next().map_or(Ok(()), |field| Err(format!("unexpected {} at the end of the line", quote(field))))
    }
}

#[inline]
pub fn number(field: &str, what: &str) -> Result<f64, String> {
    field.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
        let hint = if field.contains(',') { "; write decimals with a point and no separators" } else { "" };
        format!("{what} must be a finite number, not {}{hint}", quote(field))
    })
}

pub fn quote(text: &str) -> String {
    let start: String = text.chars().take(LONGEST_QUOTE).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
