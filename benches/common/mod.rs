//! Times whole processes on folders of instances.

// Each benchmark uses its own part of this.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

use serde_json::Value;
use wait_timeout::ChildExt;

/// Runs shorter than this are repeated, and the fastest counts.
const SHORT_RUN: f64 = 0.1;

#[derive(clap::Args)]
pub struct Options {
    /// Instances, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Seconds for one run; a run that is stopped counts with this time
    #[arg(long, default_value_t = 60.0)]
    pub time_limit: f64,
    /// How often a short run is made
    #[arg(long, default_value_t = 3)]
    repeats: usize,
    /// Take every N-th instance
    #[arg(long, default_value_t = 1)]
    every: usize,
    /// Group by folder, instead of by the letters that names start with
    #[arg(long)]
    by_folder: bool,
    /// Another build of Hedgerow to time
    #[arg(long, default_value = env!("CARGO_BIN_EXE_hedgerow"))]
    hedgerow: PathBuf,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

pub struct Measured {
    pub seconds: f64,
    /// `None` without a proof.
    pub optimum: Option<f64>,
    /// How many cores the run could have used.
    pub parallelism: f64,
    pub has_linear_program: bool,
}

impl Options {
    /// The rows of each group, and of all together under the last name.
    pub fn for_each_instance<Row>(&self, mut measure: impl FnMut(&str) -> Row) -> Vec<(String, Vec<Rc<Row>>)> {
        let mut files: Vec<_> = self.paths.iter().flat_map(|path| instances(path)).collect();
        files.sort();
        let (mut groups, mut all) = (BTreeMap::<String, Vec<_>>::new(), Vec::new());
        for file in files.iter().step_by(self.every) {
            let named = if self.by_folder { file.parent().unwrap_or(file) } else { file };
            let name = named.file_name().unwrap_or_default().to_string_lossy();
            let row = Rc::new(measure(file.to_str().expect("a path in Unicode")));
            groups
                .entry(name.chars().take_while(|letter| self.by_folder || letter.is_alphabetic()).collect())
                .or_default()
                .push(row.clone());
            all.push(row);
        }
        groups.into_iter().chain([("all".to_owned(), all)]).collect()
    }

    pub fn solve(&self, file: &str, flags: &str) -> Measured {
        let (seconds, answer) = self.hedgerow("solve", file, &format!("{flags} --time-limit {}", self.time_limit));
        Measured {
            seconds,
            optimum: proved(&answer),
            parallelism: answer["parallelism"].as_f64().unwrap_or(1.0),
            has_linear_program: answer["search"]["nodes"].as_u64().is_some_and(|nodes| nodes > 0),
        }
    }

    pub fn hedgerow(&self, subcommand: &str, file: &str, flags: &str) -> (f64, Value) {
        let mut command = Command::new(&self.hedgerow);
        command.args([subcommand, file, "--json"]).args(flags.split_whitespace());
        let (seconds, output) = self.time(command, f64::from(u16::MAX));
        (
            seconds,
            serde_json::from_str(&output).unwrap_or_else(|_| panic!("hedgerow {subcommand} {file} {flags} failed")),
        )
    }

    pub fn peer(&self, command: Command, optimum: impl Fn(&str) -> Option<f64>) -> Measured {
        let (seconds, output) = self.time(command, self.time_limit);
        let optimum = optimum(&output);
        Measured {
            seconds: if optimum.is_some() { seconds } else { self.time_limit },
            optimum,
            parallelism: 1.0,
            has_linear_program: false,
        }
    }

    /// Output goes to a file, so that no process waits for its reader.
    pub fn time(&self, mut command: Command, limit: f64) -> (f64, String) {
        let (folder, mut fastest) = (tempfile::tempdir().expect("a temporary folder"), f64::INFINITY);
        let path = folder.path().join("output");
        for _ in 0..self.repeats.max(1) {
            command
                .stdin(Stdio::null())
                .stderr(Stdio::null())
                .stdout(std::fs::File::create(&path).expect("a temporary file"));
            let start = Instant::now();
            let mut child = command.spawn().expect("the binary starts");
            if child.wait_timeout(Duration::from_secs_f64(limit)).expect("the process can be awaited").is_none() {
                child.kill().and_then(|()| child.wait()).expect("the process can be stopped");
                return (limit, String::new());
            }
            fastest = fastest.min(start.elapsed().as_secs_f64());
            if fastest > SHORT_RUN {
                break;
            }
        }
        (fastest, String::from_utf8_lossy(&std::fs::read(path).expect("the output")).into_owned())
    }
}

/// A file or a folder of tables, or all such below a folder.
fn instances(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else { return vec![path.to_owned()] };
    let entries: Vec<_> = entries.map(|entry| entry.expect("a readable folder").path()).collect();
    if entries.iter().any(|entry| entry.extension().is_some_and(|extension| extension == "csv")) {
        return vec![path.to_owned()];
    }
    entries.iter().flat_map(|entry| instances(entry)).collect()
}

/// The 16 pairs of Gammas in the paper's study, with their flags. The first is the ordinary problem.
pub fn paper_settings() -> impl Iterator<Item = ((u32, u32), String)> {
    let pairs = [0, 5, 20, 50].into_iter().flat_map(|edges| [0, 5, 20, 50].map(|nodes| (edges, nodes)));
    pairs.map(|(edges, nodes)| {
        ((edges, nodes), format!("--alpha 0.05 --beta 0.05 --gamma-edges {edges} --gamma-nodes {nodes}"))
    })
}

pub fn proved(answer: &Value) -> Option<f64> {
    answer["objective"].as_f64().filter(|_| answer["status"] == "optimal")
}

pub fn assert_agree(file: &str, first: Option<f64>, second: Option<f64>) {
    if let Some((first, second)) = first.zip(second) {
        assert!((first - second).abs() <= 3e-9 * first.abs(), "{file}: two proofs differ, {first} and {second}");
    }
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<_> = values.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
