//! Linear programs, solved by HiGHS and never taken on trust.
//!
//! Every bound is recomputed from the duals, and every "infeasible" from a Farkas ray, so no
//! tolerance inside HiGHS can cut off a better solution.
//! Source: Neumaier and Shcherbina, *Safe bounds in linear and mixed-integer programming* (2004).

#[allow(unsafe_code)]
mod handle;
mod program;
mod relaxation;

pub use program::{Column, Program, Row};
pub use relaxation::{Outcome, Relaxation};
