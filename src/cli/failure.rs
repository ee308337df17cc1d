//! The errors of a command, sorted by their exit codes.

use std::io::Write;

use crate::{ModelError, ReadError, SolveError};

/// Why a command failed, which decides its exit code.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// Bad input or usage: exit 2.
    #[error("{0}")]
    Input(String),
    /// Anything else: exit 1.
    #[error("{0}")]
    Other(String),
}

impl Failure {
    pub fn report(self) -> u8 {
        let (code, message) = match self {
            Self::Input(message) => (2, message),
            Self::Other(message) => (1, message),
        };
        // There is nowhere left to report a failure to.
        let _ = writeln!(std::io::stderr(), "error: {message}");
        code
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Internal(_) => Self::Other(error.to_string()),
            SolveError::Model(_) | SolveError::Unsuitable(_) => Self::Input(error.to_string()),
        }
    }
}
