//! The command line. It is public only so that the binary can call it, and is no part of the API.

mod arguments;
mod destination;
mod failure;
mod progress;
mod solve;
mod summary;
mod verify;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// Exact Steiner tree planning with interval costs and prizes
#[derive(Parser)]
#[command(name = "hedgerow", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Verify(verify::Arguments),
}

/// Runs the command in the process's arguments.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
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

fn warn(message: impl std::fmt::Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(std::io::stderr(), "warning: {message}");
}
