//! The results file of a batch, which a crash at any moment leaves readable.

use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::{Record, read_records};

/// A results file that only ever grows by whole lines. It is locked while this lives, and the
/// system drops the lock if the process dies.
pub struct Journal {
    file: File,
    length: u64,
}

impl Journal {
    /// Opens or creates the file, removes a torn last line, and returns the records in it.
    pub fn open(path: &Path) -> Result<(Self, Vec<Record>), String> {
        let failed = |error: io::Error| format!("cannot write {}: {error}", path.display());
        if path.exists() && !path.is_file() {
            return Err(format!("{} is not a regular file, so a batch could not resume from it", path.display()));
        }
        // Windows cannot shorten a file that is open for appending. The lock keeps other writers out.
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(failed)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                return Err(format!("{} is in use by another batch; give each its own output", path.display()));
            }
            Err(TryLockError::Error(error)) => {
                return Err(format!("cannot lock {}: {error}; use a file system with locks", path.display()));
            }
        }
        let (records, length) = read_records(BufReader::new(&file), path)?;
        let mut journal = Self { file, length };
        journal.mend().map_err(failed)?;
        Ok((journal, records))
    }

    /// Appends one line with its line end, or nothing.
    pub fn append(&mut self, line: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.length))?;
        if let Err(error) = self.file.write_all(line) {
            // If this fails too, the next run removes the torn line.
            let _ = self.file.set_len(self.length);
            return Err(error);
        }
        self.length += line.len() as u64;
        Ok(())
    }

    pub fn close(self) -> io::Result<()> {
        self.file.sync_all()
    }

    fn mend(&mut self) -> io::Result<()> {
        self.file.set_len(self.length)?;
        let mut last = [b'\n'];
        if self.length > 0 {
            self.file.seek(SeekFrom::End(-1))?;
            self.file.read_exact(&mut last)?;
        }
        if last == [b'\n'] { Ok(()) } else { self.append(b"\n") }
    }
}
