//! An exact solver for Steiner tree planning under uncertainty.
//!
//! Edge costs and node prizes are intervals. [`solve`] finds the tree that is best when up to Gamma
//! of them go wrong (the model of Bertsimas and Sim), and proves it. Build a [`Network`] or load
//! one with [`read_instance`], state a [`Problem`], and read the [`Solution`].
//!
//! The library prints nothing and keeps no global state.

#![deny(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "cli")]
mod batch;
mod branch_and_cut;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod generate;
mod graph;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internals;
mod io;
mod lp;
mod mip;
mod model;
pub mod multi_period;
mod nominal;
#[cfg(feature = "cli")]
mod report;
mod robust;
mod solver;
pub mod stochastic;
#[cfg(test)]
mod testing;
#[cfg(feature = "cli")]
mod verify;

pub use branch_and_cut::Effort;
pub use io::{Decimal, Instance, ReadError, ReadOptions, read_instance};
pub use model::{Cancel, EdgeId, Interval, Limit, ModelError, Network, NodeId, Problem, Tree, Valuation, Variant};
pub use robust::general;
pub use solver::{Method, Options, Outcome, Progress, Solution, SolveError, Status, solve, sweep};

/// Runs the example of the library's manual page as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;
