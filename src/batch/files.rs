use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;

/// What a folder holds beside its instances.
const OTHER_EXTENSIONS: [&str; 14] =
    ["json", "jsonl", "plan", "md", "svg", "html", "png", "pdf", "sol", "graphml", "dot", "log", "out", "sh"];

/// The files named, and those in the folders named and below them, by name. None comes twice.
pub fn instance_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            return Err("standard input cannot be one of many instances".to_owned());
        }
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        let is_visible =
            |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
        for entry in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible) {
            let file = entry.map_err(|error| error.to_string())?.into_path();
            let is_other = file
                .extension()
                .is_some_and(|extension| OTHER_EXTENSIONS.iter().any(|other| extension.eq_ignore_ascii_case(other)));
            let is_prose = file.file_stem().is_some_and(|stem| {
                ["readme", "license", "licence"].iter().any(|name| stem.eq_ignore_ascii_case(name))
            });
            files.extend((file.is_file() && !is_other && !is_prose).then_some(file));
        }
        if files.len() == before {
            return Err(format!("{}: the folder holds no instances", path.display()));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// Refuses a path that names nothing, before any work is done or recorded.
pub fn check_existence(paths: &[PathBuf]) -> Result<(), String> {
    paths
        .iter()
        .filter(|&path| path != Path::new("-"))
        .try_for_each(|path| path.metadata().map(drop).map_err(|error| format!("{}: {error}", path.display())))
}

/// The file's name with its folder's, which stays the same wherever a study is run from.
pub fn instance_name(path: &Path) -> String {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = whole.parent().and_then(|folder| folder.canonicalize().ok()).unwrap_or_default();
    let part = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    format!("{}/{}", part(&folder), part(&whole))
}

/// A short hash of a text and of the contents of files. An unreadable file counts as empty.
pub fn digest(text: &str, files: &[PathBuf]) -> String {
    let mut hasher = Sha256::new_with_prefix(text);
    for path in files.iter().filter(|path| path.is_file()) {
        let length = std::fs::File::open(path).and_then(|mut file| io::copy(&mut file, &mut hasher)).unwrap_or(0);
        hasher.update(length.to_le_bytes());
    }
    hasher.finalize()[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}
