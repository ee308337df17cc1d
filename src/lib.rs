//! An exact solver for Steiner tree planning under uncertainty.
//!
//! Edge costs and node prizes are intervals. [`solve`] finds the tree that is best when up to Gamma
//! of them go wrong (the model of Bertsimas and Sim), and proves it. Build a [`Network`] or load
//! one with [`read_instance`], state a [`Problem`], and read the [`Solution`].
//!
//! The library prints nothing and keeps no global state.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod binding;
#[doc(hidden)]
pub mod catalog;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod families;
mod gamma;
#[cfg(feature = "cli")]
mod generate;
mod graph;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internals;
mod io;
mod lp;
mod model;
#[cfg(feature = "cli")]
mod render;
mod search;
mod steiner;
#[cfg(feature = "cli")]
mod study;
#[cfg(test)]
mod testing;
mod verify;

pub use base::{Cancel, EdgeId, Effort, Method, NodeId, Options, Progress, Status};
pub use families::prize_tree::{Solution, decision, solve, sweep};
pub use families::{capacity, facility, multi_period, regret, stochastic, two_level, vulnerability};
pub use gamma::general;
pub use io::{Decimal, Instance, MapOptions, ReadError, ReadOptions, read_instance};
pub use model::{Interval, Limit, ModelError, Network, Problem, Shape, SolveError, Tree, Valuation, Variant};
pub use search::Outcome;

/// Runs the example of the library's manual page as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualPage;
