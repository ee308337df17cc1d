//! Linear programs, solved by HiGHS and never taken on trust.
//!
//! Every bound is recomputed from the duals, and every "infeasible" from a Farkas ray, so no
//! tolerance inside HiGHS can cut off a better solution.
//! Source: Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer programming* (2004).

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
mod affinity;
#[cfg(test)]
mod failures;
#[allow(unsafe_code)]
mod handle;
#[allow(unsafe_code)]
mod integer;
#[cfg(feature = "cli")]
#[allow(unsafe_code)]
mod model_file;
mod objective;
#[cfg(feature = "cli")]
#[allow(unsafe_code)]
mod process;
mod program;
mod relaxation;
mod safe_bound;
#[allow(unsafe_code)]
mod scheduler;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use failures::with_random_failures;
pub use integer::{IntegerReport, solve_integer};
#[cfg(feature = "cli")]
pub use model_file::model_file;
pub use objective::exact_scale;
#[cfg(feature = "cli")]
pub use process::{exit_now, keeping_hang_up_ignored};
pub use program::{Column, LinearProgram, Row};
pub use relaxation::{Checkpoint, LpStatus, Relaxation};
