//! The ways in which an operation can fail.

use crate::diagnostic::Diagnostic;
use std::fmt;

/// Why an operation gave no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A file or an argument is wrong.
    Input(Box<Diagnostic>),
    /// The job is too large for the chosen method, or was stopped. The verdict is unknown.
    Limit(String),
    /// One of sepgrk's checks of its own work failed.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(diagnostic) => write!(f, "{diagnostic}"),
            Error::Limit(why) => f.write_str(why),
            Error::Internal(why) => {
                write!(f, "sepgrk's own check failed, which is a bug in sepgrk: {why}")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Input(Box::new(diagnostic))
    }
}

/// The result of an operation of this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;
