//! From the bytes of a file to text. Every reader starts here.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::error::{Fault, ReadError};

/// The most bytes in a plain file, and the most that a gzip file or a stream may unpack to.
const LARGEST_FILE: u64 = 4 << 30;
const LARGEST_STREAM: u64 = 400 << 20;
/// Lines up to this length are always read; those of twice the length never are.
const LONGEST_LINE: usize = 1 << 20;

/// Reads a file, or standard input for `-`. Lines end in `\n` or `\r\n` afterwards.
pub fn read(path: &Path) -> Result<String, ReadError> {
    load(path).and_then(decode).and_then(with_short_lines).map_err(|fault| fault.in_file(path))
}

/// The same for JSON, which may be all on one line.
#[cfg(feature = "cli")]
pub fn read_json(path: &Path) -> Result<String, ReadError> {
    load(path).and_then(decode).map_err(|fault| fault.in_file(path))
}

fn load(path: &Path) -> Result<Vec<u8>, Fault> {
    if path == Path::new("-") {
        return read_at_most(std::io::stdin().lock(), 0, LARGEST_STREAM);
    }
    let file = File::open(path).map_err(Fault::whole)?;
    match file.metadata().map_err(Fault::whole)?.len() {
        0 => read_at_most(file, 0, LARGEST_STREAM),
        size if size > LARGEST_FILE => Err(too_large(LARGEST_FILE)),
        size => read_at_most(file, size, LARGEST_FILE),
    }
}

fn read_at_most(source: impl Read, expected: u64, limit: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1).map_err(Fault::whole)?;
    source.take(limit + 1).read_to_end(&mut bytes).map_err(Fault::whole)?;
    if bytes.len() as u64 > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

fn too_large(limit: u64) -> Fault {
    Fault::whole(format!(
        "more than {} MiB of input; plain files may have 4096 MiB, gzip files and streams 400",
        limit >> 20
    ))
}

pub fn decode(mut bytes: Vec<u8>) -> Result<String, Fault> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = read_at_most(MultiGzDecoder::new(bytes.as_slice()), 0, LARGEST_STREAM)
            .map_err(|fault| Fault::whole(format!("cannot unpack gzip: {}", fault.cause)))?;
    }
    let mut text = match Encoding::for_bom(&bytes).or_else(|| Some((unmarked_utf16(&bytes)?, 0))) {
        Some((encoding, mark_length)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
            .ok_or_else(|| {
                Fault::whole(format!("the file starts as {} but is not valid in that encoding", encoding.name()))
            })?
            .into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()),
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Fault::whole("this is not a text file"));
    }
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|position| text.as_bytes().get(position + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn with_short_lines(text: String) -> Result<String, Fault> {
    // A line this long covers a whole block, so only the blocks need a look.
    if let Some(block) = text.as_bytes().chunks_exact(LONGEST_LINE).position(|block| !block.contains(&b'\n')) {
        let line = 1 + text.as_bytes()[..block * LONGEST_LINE].iter().filter(|&&byte| byte == b'\n').count();
        return Err(Fault::at(line, format!("this line is longer than {} MiB", LONGEST_LINE >> 20)));
    }
    Ok(text)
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
