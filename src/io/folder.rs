//! A folder of tables is one instance: `edges.csv` and `nodes.csv`, or the tables that a family names.

use std::path::{Path, PathBuf};

use super::ReadError;
use super::error::Fault;

/// What the file of a named table may end in.
const ENDINGS: [&str; 4] = ["csv", "tsv", "csv.gz", "tsv.gz"];

/// The edge table and the node table, if `path` is such a folder.
pub fn tables(path: &Path) -> Option<[PathBuf; 2]> {
    Some(["edges.csv", "nodes.csv"].map(|name| path.join(name))).filter(|files| files.iter().all(|file| file.is_file()))
}

/// The files that the folder has for tables of these names.
pub fn files(path: &Path, names: &[&str]) -> Vec<PathBuf> {
    let possible = names.iter().flat_map(|name| ENDINGS.map(|ending| path.join(format!("{name}.{ending}"))));
    possible.filter(|file| file.is_file()).collect()
}

/// The folder's tables that have none of these names, ascending.
pub fn other_tables(path: &Path, names: &[&str]) -> Vec<String> {
    let (own, entries) = (files(path, names), path.read_dir().into_iter().flatten().flatten());
    let others = entries.filter(|entry| !own.contains(&entry.path()));
    let is_table = |name: &String| ENDINGS.iter().any(|ending| name.to_lowercase().ends_with(&format!(".{ending}")));
    let mut others: Vec<_> =
        others.map(|entry| entry.file_name().to_string_lossy().into_owned()).filter(is_table).collect();
    others.sort_unstable();
    others
}

/// The one file of a table, if the folder has it.
pub fn table(path: &Path, name: &str) -> Result<Option<PathBuf>, ReadError> {
    match &files(path, &[name])[..] {
        [first, second, ..] => {
            let cause = format!("both {} and {} could be the {name}", first.display(), second.display());
            Err(Fault::whole(cause).in_file(path))
        }
        found => Ok(found.first().cloned()),
    }
}
