//! The instances of a batch: finding them in folders, and naming them by path and content.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use crate::io::folder;

/// What a folder holds beside its instances.
const OTHER_EXTENSIONS: [&str; 13] =
    ["geojson", "jsonl", "plan", "md", "svg", "html", "png", "pdf", "sol", "dot", "log", "out", "sh"];

/// The files named, and those in the folders named and below them, by name. None comes twice.
///
/// A folder stands for its `edges.csv` and `nodes.csv`. Where the prizes come from elsewhere, its edge table does.
/// For a model with `tables` of its own, a folder that holds the first is one instance, whatever else it holds.
pub fn instance_files(paths: &[PathBuf], has_prizes: bool, tables: &[&str]) -> Result<Vec<PathBuf>, String> {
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
            let is_instance = |path: &Path| !folder::files(path, &tables[..tables.len().min(1)]).is_empty();
            if is_instance(&file) || (file != *path && file.parent().is_some_and(is_instance)) {
                files.extend(is_instance(&file).then_some(file));
                continue;
            }
            let is_other = file
                .extension()
                .is_some_and(|extension| OTHER_EXTENSIONS.iter().any(|other| extension.eq_ignore_ascii_case(other)));
            let is_prose = file.file_stem().is_some_and(|stem| {
                ["readme", "license", "licence"].iter().any(|name| stem.eq_ignore_ascii_case(name))
            });
            match file.parent().and_then(|parent| Some((parent, folder::tables(parent)?))) {
                Some((parent, [edges, _])) if file == edges && !has_prizes => files.push(parent.to_owned()),
                Some((_, [_, nodes])) if file == nodes => {}
                _ => files.extend((file.is_file() && !is_other && !is_prose && !is_result(&file)).then_some(file)),
            }
        }
        if files.len() == before {
            return Err(format!("{}: the folder holds no instances", path.display()));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// JSON and GraphML hold instances, but also answers and much else. Their start tells which.
fn is_result(file: &Path) -> bool {
    let has_extension = |own: &str| file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(own));
    if !has_extension("json") && !has_extension("graphml") {
        return false;
    }
    let mut start = Vec::new();
    let is_read = std::fs::File::open(file).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    let has = |text: &str| memchr::memmem::find(&start, text.as_bytes()).is_some();
    let is_graph =
        has("<graphml") || has("\"multigraph\"") || ((has("\"nodes\"") || has("\"links\"")) && has("\"id\""));
    !is_read || !is_graph || has("\"format_version\"") || has("worst_case_deviation")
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
    let whole = if path.is_dir() { path.canonicalize() } else { std::path::absolute(path) };
    let whole = whole.unwrap_or_else(|_| path.to_owned());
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
