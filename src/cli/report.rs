//! `hedgerow report`: reads the results of batches with their manifests, and writes the report.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

use super::destination::{Destination, write_each};
use super::{Failure, print, printed_format, warn};
use crate::study::batch::{Record, RunManifest, read_records};
use crate::study::report::{Grouping, Report};

const EXAMPLES: &str = "Example:
  hedgerow report results*.jsonl --output table.csv --output report.html";

/// Merge batch results: the price of robustness and times by group, and the runs that are missing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Results files; where a run is in several, the last one counts
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// What makes a group
    #[arg(long, value_enum, default_value_t)]
    group_by: Grouping,
    /// Print the table as CSV
    #[arg(long)]
    csv: bool,
    /// Save the report as .html, .csv or .txt; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let outputs = Destination::open_each(&arguments.output, &["txt", "csv", "html"], &arguments.files)?;
    let (mut records, mut planned) = (Vec::new(), Vec::new());
    // A pattern such as results* also catches the manifests.
    for path in arguments.files.iter().filter(|path| path.extension().is_none_or(|extension| extension != "plan")) {
        records.extend(read(path)?);
        if let Ok(text) = std::fs::read(RunManifest::path_beside(path)) {
            let manifest: RunManifest = serde_json::from_slice(&text)
                .map_err(|error| Failure::Input(format!("{}: {error}", RunManifest::path_beside(path).display())))?;
            planned.extend(manifest.runs);
        }
    }
    let report = Report::new(records, planned, arguments.group_by);
    if arguments.csv {
        report.notes().iter().for_each(warn);
    }
    let render = |format: &str, output: &mut dyn Write| match format {
        "csv" => report.table().write_csv(output),
        "html" => report.write_html(output),
        _ => report.write_text(output),
    };
    let saved = write_each(outputs, render);
    print(|output| render(printed_format(false, arguments.csv), output)).and(saved)
}

fn read(path: &Path) -> Result<Vec<Record>, Failure> {
    let file = File::open(path).map_err(|error| Failure::Input(format!("{}: {error}", path.display())))?;
    let (records, length) = read_records(BufReader::new(&file), path).map_err(Failure::Input)?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > length) {
        warn(format!("{}: the last line is torn, and is left out", path.display()));
    }
    Ok(records)
}
