//! The ways in which a solve can end without an answer.

use thiserror::Error;

use super::ModelError;

/// Why [`solve`](crate::solve) gave no answer.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum SolveError {
    /// The network, the problem or an option makes no sense.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The method that was asked for cannot solve this problem; the text says why.
    #[error("{0}")]
    Unsuitable(String),
    /// The solver's answer failed the final check, and was withheld. This is a bug.
    #[error("internal error, please report it with the input: {0}")]
    Internal(String),
}
