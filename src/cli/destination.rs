//! Output files: a bad path is found before the work starts, and no input is overwritten.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Failure, warn};
use crate::Network;
use crate::io::atomic::AtomicFile;
use crate::render::MAP_FORMATS;
use crate::render::wording::counted;

/// An output file, checked before the work starts and written whole after it.
pub struct Destination<'a>(&'a Path);

impl<'a> Destination<'a> {
    /// `others` are files that this command reads or also writes.
    pub fn open(path: &'a Path, others: &[PathBuf]) -> Result<Self, Failure> {
        let identity = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
        if others.iter().any(|other| identity(other) == identity(path)) {
            return Err(Failure::Input(format!(
                "{} is in use by this command, and will not be overwritten",
                path.display()
            )));
        }
        // SQLite would apply the log of the old database to the new one.
        if path.extension().is_some_and(|own| own.eq_ignore_ascii_case("gpkg"))
            && path.with_extension("gpkg-wal").exists()
        {
            return Err(Failure::Input(format!(
                "{} is open in another program, and will not be overwritten",
                path.display()
            )));
        }
        // The trial draft is dropped at once, so a killed run leaves nothing behind.
        AtomicFile::create(path).map_err(|error| Failure::Input(cannot_write(path, &error)))?;
        Ok(Self(path))
    }

    /// Each path with its format, which is one of `formats`.
    pub fn open_each(
        paths: &'a [PathBuf],
        formats: &[&'static str],
        others: &[PathBuf],
    ) -> Result<Vec<(&'static str, Self)>, Failure> {
        paths
            .iter()
            .map(|path| {
                let destination = Self::open(path, others)?;
                Ok((extension(path, formats)?, destination))
            })
            .collect()
    }

    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        AtomicFile::create(self.0)
            .and_then(|file| file.write(content))
            .map_err(|error| Failure::Other(cannot_write(self.0, &error)))
    }
}

/// Writes every file, even if one fails, and returns the first failure.
pub fn write_each<'a>(
    files: impl IntoIterator<Item = (&'static str, Destination<'a>)>,
    render: impl Fn(&str, &mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let results: Vec<_> =
        files.into_iter().map(|(format, destination)| destination.write(|file| render(format, file))).collect();
    results.into_iter().collect()
}

/// Refuses a map layer of a network without positions, and warns if only some are missing.
pub fn check_positions(format: &str, network: &Network) -> Result<(), Failure> {
    if !MAP_FORMATS.contains(&format) {
        return Ok(());
    }
    match network.nodes().filter(|&node| network.position(node).is_none()).count() {
        0 => {}
        missing if missing < network.node_count() => {
            warn(format!(
                "{} without coordinates: they and their edges have no geometry in the .{format} file",
                counted(missing, "node")
            ));
        }
        _ => return Err(Failure::Input(format!("a .{format} file needs coordinates, and this instance has none"))),
    }
    if network.geography().is_none() {
        warn(format!("the .{format} file names no coordinate system, as the instance does not"));
    }
    Ok(())
}

/// The format that a path's extension names. A path with none gets the first.
pub fn extension(path: &Path, formats: &[&'static str]) -> Result<&'static str, Failure> {
    let Some(extension) = path.extension() else { return Ok(formats[0]) };
    formats
        .iter()
        .copied()
        .find(|format| extension.eq_ignore_ascii_case(format))
        .ok_or_else(|| Failure::Input(format!("{}: the name must end in .{}", path.display(), formats.join(", ."))))
}

fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
