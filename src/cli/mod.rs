//! The command line. It is public only so that the binary can call it, and is no part of the API.

mod batch;
mod compare;
mod convert;
pub(crate) mod decision;
mod destination;
pub(crate) mod evaluate;
mod explain;
mod export;
pub(crate) mod failure;
mod generate;
mod generate_tables;
mod info;
mod interpretation;
pub(crate) mod limits;
mod map;
pub(crate) mod model;
mod progress;
pub(crate) mod reading;
mod report;
pub(crate) mod settings;
mod shape;
mod solve;
mod sweep;
pub(crate) mod sweep_settings;
mod timed_reading;
mod values;
mod verbose;
mod verify;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};

use crate::catalog::{Entry, FAMILIES};
use failure::Failure;

/// Exact Steiner tree planning with interval costs and prizes
#[derive(Parser)]
#[command(name = "hedgerow", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Log each phase with its sizes, bounds and time
    #[arg(long, short, global = true, display_order = 100)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Evaluate(evaluate::Arguments),
    Explain(explain::Arguments),
    Sweep(sweep::Arguments),
    Batch(batch::Arguments),
    Report(report::Arguments),
    Compare(compare::Arguments),
    Verify(verify::Arguments),
    Info(info::Arguments),
    Convert(convert::Arguments),
    Generate(generate::Arguments),
    Export(export::Arguments),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  hedgerow completions bash > ~/.local/share/bash-completion/completions/hedgerow"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command in the process's arguments, and ends the process.
pub fn run() -> ! {
    run_with(FAMILIES, std::env::args_os().collect())
}

/// Runs a command with these families, and ends the process. The first word is the program's name.
pub fn run_with(families: &'static [Entry], words: Vec<OsString>) -> ! {
    model::OFFERED.get_or_init(|| families);
    keep_freed_memory();
    let Arguments { command, verbose } = Arguments::parse_from(words);
    if verbose {
        verbose::listen();
    }
    let outcome = match command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Evaluate(arguments) => evaluate::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Report(arguments) => report::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "hedgerow", &mut script);
            print(|output| output.write_all(&script))
        }
    };
    verbose::log_totals();
    crate::lp::exit_now(outcome.map_or_else(Failure::report, |()| 0))
}

/// HiGHS frees and takes megabytes for every solve. The GNU allocator returns them to the system
/// each time, and pays a page fault for each page, unless it has once seen a larger block freed.
pub(crate) fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

/// Writes to standard output. A reader that has gone away is not an error.
fn print(content: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<(), Failure> {
    let mut output = std::io::BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    match content(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

fn printed_format(json: bool, csv: bool) -> &'static str {
    match (json, csv) {
        (true, _) => "json",
        (_, true) => "csv",
        _ => "text",
    }
}

fn warn(message: impl std::fmt::Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(std::io::stderr(), "warning: {message}");
}
