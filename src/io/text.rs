//! From the bytes of a file to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::Fault;
use super::watch::Watch;

/// Lines up to this length are always read; those of twice the length never are.
pub const LONGEST_LINE: usize = 1 << 20;

/// Reads a saved answer, or standard input for `-`.
#[cfg(feature = "cli")]
pub fn read_json(path: &std::path::Path) -> Result<String, super::ReadError> {
    let watch = Watch::default();
    super::bytes::load(path, &watch).and_then(|bytes| decode(bytes, &watch)).map_err(|fault| fault.in_file(path))
}

/// Lines end in `\n` or `\r\n` afterwards.
pub fn decode(bytes: Vec<u8>, watch: &Watch) -> Result<String, Fault> {
    let room = |bytes: usize| watch.check(bytes).map_err(Fault::whole);
    let mut text = match Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0))) {
        Some((encoding, mark_length)) => {
            room(2 * bytes.len())?;
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]);
            let invalid = || format!("the file starts as {} but is not valid in that encoding", encoding.name());
            text.ok_or_else(|| Fault::whole(invalid()))?.into_owned()
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => {
                // The decoder tries a smaller buffer before one of three bytes a character.
                room(5 * error.as_bytes().len())?;
                WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
            }
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Fault::whole("this is not a text file"));
    }
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|position| text.as_bytes().get(position + 1) != Some(&b'\n')) {
        room(4 * text.len())?;
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

/// The first line that would be read as Windows-1252, but looks like another code page.
///
/// Cyrillic, Greek and East Asian words are runs of bytes outside ASCII. Some Central European letters come out as signs.
pub fn foreign_line(bytes: &[u8]) -> Option<usize> {
    if std::str::from_utf8(bytes).is_ok() || Encoding::for_bom(bytes).is_some() || unmarked_utf16(bytes).is_some() {
        return None;
    }
    const SIGNS: &[u8] = b"\xa3\xa5\xaf\xb1\xb3\xb9\xbe\xbf";
    let is_foreign = |four: &[u8]| {
        four.iter().all(|byte| !byte.is_ascii())
            || (SIGNS.contains(&four[1]) && four[0].is_ascii_alphabetic() && four[2].is_ascii_alphabetic())
    };
    let before = &bytes[..bytes.windows(4).position(is_foreign)?];
    let count = |line_end: u8| memchr::memchr_iter(line_end, before).count();
    Some(1 + if before.contains(&b'\n') { count(b'\n') } else { count(b'\r') })
}

/// For the formats that are read line by line.
pub fn check_line_lengths(text: &str) -> Result<(), Fault> {
    // A line this long covers a whole block, so only the blocks need a look.
    if let Some(block) = text.as_bytes().chunks_exact(LONGEST_LINE).position(|block| !block.contains(&b'\n')) {
        let line = 1 + text.as_bytes()[..block * LONGEST_LINE].iter().filter(|&&byte| byte == b'\n').count();
        return Err(Fault::at(line, format!("this line is longer than {} MiB", LONGEST_LINE >> 20)));
    }
    Ok(())
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(256)];
    let is_mostly_zero =
        |offset: usize| 4 * start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > start.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// The lines of a decoded text, found faster than [`str::lines`] finds short ones. A `\r` stays.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain((!text.ends_with('\n')).then_some(text.len()));
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]))
}

/// Gives the line, from 1, of byte positions that come in ascending order.
pub struct LineCounter<'a> {
    text: &'a str,
    position: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, line: 1 }
    }

    #[inline]
    pub fn line_at(&mut self, position: usize) -> usize {
        let position = position.clamp(self.position, self.text.len());
        self.line += self.text.as_bytes()[self.position..position].iter().filter(|&&byte| byte == b'\n').count();
        self.position = position;
        self.line
    }
}
