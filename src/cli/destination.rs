use std::io::{self, Write};
use std::path::Path;

use super::Failure;
use crate::io::atomic::AtomicFile;

/// An output file, checked before the work starts and written whole after it.
pub struct Destination<'a>(&'a Path);

impl<'a> Destination<'a> {
    pub fn open(path: &'a Path, inputs: &[impl AsRef<Path>]) -> Result<Self, Failure> {
        let target = path.canonicalize().ok();
        if target.is_some() && inputs.iter().any(|input| input.as_ref().canonicalize().ok() == target) {
            return Err(Failure::Input(format!("{} is an input, and will not be overwritten", path.display())));
        }
        // The trial draft is dropped at once, so a killed run leaves nothing behind.
        AtomicFile::create(path).map_err(|error| Failure::Input(cannot_write(path, &error)))?;
        Ok(Self(path))
    }

    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        AtomicFile::create(self.0)
            .and_then(|file| file.write(content))
            .map_err(|error| Failure::Other(cannot_write(self.0, &error)))
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
