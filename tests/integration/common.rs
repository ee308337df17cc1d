//! Runs the binary as a user would.

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const TOWN: &str = "data/town.stp";

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hedgerow"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.succeeds().stdout).unwrap()
    }

    #[track_caller]
    pub fn fails(self, code: i32, message: &str) {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        assert!(self.stderr.contains(message), "expected {message:?} in {:?}", self.stderr);
    }
}

pub fn run(arguments: &[&str]) -> Run {
    command(arguments).output().unwrap().into()
}

/// Runs `hedgerow subcommand file flags`, with the flags split at blanks.
pub fn run_on(subcommand: &str, file: &str, flags: &str) -> Run {
    run(&[subcommand, file].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>())
}

#[track_caller]
pub fn solve(file: &str, flags: &str) -> Value {
    run_on("solve", file, &format!("{flags} --json")).json()
}

#[track_caller]
pub fn assert_optimum(answer: &Value, expected: f64) {
    assert_eq!(answer["status"], "optimal", "{answer}");
    for key in ["objective", "bound"] {
        let value = answer[key].as_f64().unwrap();
        assert!((value - expected).abs() <= 1e-9 * expected.abs(), "{key} is {value}, expected {expected}");
    }
}

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn folder(&self) -> PathBuf {
        self.0.path().to_owned()
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// An instance whose edge and terminal lines are separated by commas. Edges start on line 3.
    pub fn stp(&self, nodes: usize, edges: &str, terminals: &str) -> String {
        let lines = |list: &str| {
            list.split(',')
                .map(str::trim)
                .filter(|line| !line.is_empty())
                .map(|line| format!("{line}\n"))
                .collect::<String>()
        };
        self.write(
            "instance.stp",
            format!(
                "SECTION Graph\nNodes {nodes}\n{}END\nSECTION Terminals\n{}END\nEOF\n",
                lines(edges),
                lines(terminals)
            ),
        )
    }

    /// A hypercube with every other corner a customer, far too hard to finish.
    pub fn hard_instance(&self) -> String {
        let corners = 0..1_usize << 9;
        let edges = corners
            .clone()
            .flat_map(|corner| (0..9).map(move |bit| (corner, corner ^ 1 << bit)))
            .filter(|(first, second)| first < second);
        let edges: Vec<_> = edges
            .map(|(first, second)| format!("E {} {} {}", first + 1, second + 1, 100 + (first * 7 + second) % 10))
            .collect();
        let prizes: Vec<_> = corners
            .clone()
            .filter(|corner| corner.count_ones() % 2 == 0)
            .map(|corner| format!("TP {} 300", corner + 1))
            .collect();
        self.stp(corners.len(), &edges.join(","), &prizes.join(","))
    }
}
