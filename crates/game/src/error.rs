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
    /// [`Error::limit`] tells which it was.
    Limit(String),
    /// One of sepgrk's checks of its own work failed.
    Internal(String),
}

/// Why a job gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Its time was up.
    Timeout,
    /// Someone stopped it.
    Cancelled,
    /// The process took more memory than it was allowed.
    Memory,
    /// The game or the result is too large for the method, however long it may run.
    TooLarge,
}

/// How the messages of the other limits begin. A released program may build and match
/// `Error::Limit(String)`, so the message is all that can hold the reason.
const OPENINGS: [(&str, Limit); 4] = [
    ("stopped in the phase `", Limit::Cancelled),
    ("the time limit of ", Limit::Timeout),
    ("the memory limit of ", Limit::Memory),
    ("the system's memory limit of ", Limit::Memory),
];

impl Limit {
    /// Its name in JSON, such as `too-large`.
    pub fn name(self) -> &'static str {
        match self {
            Limit::Timeout => "timeout",
            Limit::Cancelled => "cancelled",
            Limit::Memory => "memory",
            Limit::TooLarge => "too-large",
        }
    }
}

impl Error {
    /// Why the job gave up, if this is an [`Error::Limit`].
    pub fn limit(&self) -> Option<Limit> {
        let Error::Limit(why) = self else { return None };
        let found = OPENINGS.iter().find(|(opening, _)| why.starts_with(opening));
        Some(found.map_or(Limit::TooLarge, |&(_, limit)| limit))
    }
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
