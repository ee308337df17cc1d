use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// A file that appears whole or not at all. Creating it first finds a bad path before any work.
pub struct AtomicFile {
    destination: std::path::PathBuf,
    /// `None` for a device or pipe, which must not be replaced.
    draft: Option<NamedTempFile>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self { destination: path.to_owned(), draft: None });
        }
        // Writing through a link keeps the link.
        let destination = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = destination.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        let draft = tempfile::Builder::new().prefix(".hedgerow-").make_in(folder, |path| File::create_new(path))?;
        if let Some(metadata) = existing {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self { destination, draft: Some(draft) })
    }

    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let file = match &self.draft {
            Some(draft) => draft.as_file().try_clone()?,
            None => File::create(&self.destination)?,
        };
        let mut writer = BufWriter::new(file);
        content(&mut writer)?;
        writer.flush()?;
        if let Some(draft) = self.draft {
            draft.as_file().sync_all()?;
            draft.persist(&self.destination)?;
        }
        Ok(())
    }
}
