//! A folder with `edges.csv` and `nodes.csv` is one instance.

use std::path::{Path, PathBuf};

/// The edge table and the node table, if `path` is such a folder.
pub fn tables(path: &Path) -> Option<[PathBuf; 2]> {
    Some(["edges.csv", "nodes.csv"].map(|name| path.join(name))).filter(|files| files.iter().all(|file| file.is_file()))
}
