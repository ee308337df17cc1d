//! The bytes of a file or of standard input, unpacked if they are gzipped.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use flate2::bufread::GzDecoder;

use super::error::Fault;
use super::watch::Watch;

/// The most bytes in a plain file, and the most that a stream or a packed file may yield.
const LARGEST_FILE: u64 = 4 << 30;
pub const LARGEST_STREAM: u64 = 400 << 20;
/// The clock is read after each such piece.
const PIECE: u64 = 4 << 20;
const GZIP: [u8; 2] = [0x1f, 0x8b];

/// Reads a file, or standard input for `-`.
pub fn load(path: &Path, watch: &Watch) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        append(&mut bytes, std::io::stdin().lock(), LARGEST_STREAM, watch).map_err(Fault::whole)?;
    } else {
        let file = File::open(path).map_err(Fault::whole)?;
        let size = file.metadata().map_err(Fault::whole)?.len();
        if size > LARGEST_FILE {
            return Err(Fault::whole(too_large(LARGEST_FILE)));
        }
        watch.check(size as usize).map_err(Fault::whole)?;
        bytes.try_reserve_exact(size as usize + 1).map_err(Fault::whole)?;
        append(&mut bytes, file, if size == 0 { LARGEST_STREAM } else { LARGEST_FILE }, watch).map_err(Fault::whole)?;
    }
    if bytes.starts_with(&GZIP) {
        return unpack(&bytes, watch).map_err(|cause| Fault::whole(format!("cannot unpack gzip: {cause}")));
    }
    Ok(bytes)
}

fn unpack(mut packed: &[u8], watch: &Watch) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    while packed.starts_with(&GZIP) {
        append(&mut bytes, GzDecoder::new(&mut packed), LARGEST_STREAM, watch)?;
        // Tapes and some transfers pad a file with zeros, which gzip itself ignores.
        packed = &packed[packed.iter().take_while(|&&byte| byte == 0).count()..];
    }
    bytes.shrink_to_fit();
    if packed.is_empty() { Ok(bytes) } else { Err("other data follows the packed data".to_owned()) }
}

fn append(bytes: &mut Vec<u8>, mut source: impl Read, limit: u64, watch: &Watch) -> Result<(), String> {
    loop {
        let length = source.by_ref().take(PIECE).read_to_end(bytes).map_err(|error| error.to_string())?;
        if bytes.len() as u64 > limit {
            return Err(too_large(limit));
        }
        watch.check(0)?;
        if (length as u64) < PIECE {
            return Ok(());
        }
    }
}

pub fn too_large(limit: u64) -> String {
    format!("more than {} MiB of input; plain files may have 4096 MiB, packed files and streams 400", limit >> 20)
}
