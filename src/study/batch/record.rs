//! The lines of a results file, and the list of runs that a batch was asked for.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::render::FORMAT_VERSION;

/// What identifies a run. It is the `batch` key of each line.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Tag {
    /// A hash of the name, the files' contents, and all options that can change the answer.
    pub key: String,
    /// The folder and the file.
    pub name: String,
    /// A hash of the files' contents.
    pub content: String,
    /// The options that define the problem, Gamma aside, as they are typed.
    pub setting: String,
    pub method: String,
    pub gamma_edges: f64,
    pub gamma_nodes: f64,
}

/// The part of a line that resuming and reporting need.
#[derive(Clone, Debug, Deserialize)]
pub struct Record {
    format_version: u32,
    pub batch: Tag,
    pub status: String,
    pub variant: Option<String>,
    pub objective: Option<f64>,
    /// The absolute budget or quota.
    pub limit: Option<f64>,
    /// Only for a share of the budget, whose price does not follow from other lines.
    pub price_percent: Option<f64>,
    pub seconds: Option<f64>,
    pub error: Option<String>,
}

/// The whole records of a results file, and the bytes that they take. What follows is a torn line.
pub fn read_records(mut reader: impl BufRead, path: &Path) -> Result<(Vec<Record>, u64), String> {
    const START: &[u8] = b"{\"format_version\"";
    let (mut records, mut length, mut line) = (Vec::new(), 0, Vec::new());
    for number in 1.. {
        line.clear();
        if reader.read_until(b'\n', &mut line).map_err(|error| format!("{}: {error}", path.display()))? == 0 {
            break;
        }
        let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        match serde_json::from_slice::<Record>(text) {
            Ok(record) if record.format_version > FORMAT_VERSION => {
                return Err(format!(
                    "{}:{number}: format version {} needs a newer hedgerow",
                    path.display(),
                    record.format_version
                ));
            }
            Ok(record) => records.push(record),
            Err(_) if text.is_empty() => {}
            // After a record, anything unfinished is a torn line; a first line must start like ours.
            Err(_)
                if !line.ends_with(b"\n")
                    && (!records.is_empty()
                        || text.iter().zip(START).all(|(byte, expected)| byte == expected || *byte == 0))
                    && serde_json::from_slice::<serde::de::IgnoredAny>(text).is_err() =>
            {
                break;
            }
            Err(error) => return Err(format!("{}:{number}: not a line of batch results: {error}", path.display())),
        }
        length += line.len() as u64;
    }
    Ok((records, length))
}

/// All runs of a batch, of every shard. It lies beside the results, so that a report can name the
/// missing ones while every line of the results stays a result.
#[derive(Deserialize, Serialize)]
pub struct RunManifest {
    pub format_version: u32,
    pub runs: Vec<Tag>,
}

impl RunManifest {
    pub fn path_beside(results: &Path) -> PathBuf {
        let mut name = results.as_os_str().to_owned();
        name.push(".plan");
        name.into()
    }
}
