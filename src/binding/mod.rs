//! What the Python package calls. It is public only for that, and is no part of the API.
//!
//! The package's keywords are the command's flags, and its results are the command's JSON answers. A new flag or family
//! therefore needs no code here.

mod answer;
mod flags;
mod ordinary;
mod run;
mod tables;
#[cfg(test)]
mod tests;

pub use answer::KeptAnswer;
pub use flags::{Flag, flags};
pub use ordinary::{Forest, Ordinary};
pub use run::{Control, Graph, Plan, Reply, evaluate, explain, solve, sweep};
pub use tables::{Column, Tables};

pub use crate::cli::failure::Failure;
pub use crate::io::table::typed::{role_name, roles};

/// Call once, before the first solve.
pub fn prepare_process() {
    crate::cli::keep_freed_memory();
}
