//! Linear programs, solved by HiGHS and never taken on trust.
//!
//! Every bound is recomputed from the duals, and every "infeasible" from a Farkas ray, so no
//! tolerance inside HiGHS can cut off a better solution.
//! Source: Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer programming* (2004).

#[cfg(feature = "cli")]
#[allow(unsafe_code)]
mod cores;
#[allow(unsafe_code)]
mod handle;
#[allow(unsafe_code)]
mod integer;
mod objective;
#[cfg(feature = "cli")]
#[allow(unsafe_code)]
mod process;
mod program;
mod relaxation;
mod safe_bound;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub use integer::model_file;
pub use integer::{IntegerReport, solve_integer};
pub use objective::exact_scale;
#[cfg(feature = "cli")]
pub use process::{exit_now, keeping_hang_up_ignored};
pub use program::{Column, Program, Row};
pub use relaxation::{Checkpoint, Outcome, Relaxation};
