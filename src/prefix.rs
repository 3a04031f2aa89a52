//! The prefix of the names in generated C.

use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};

/// What the names in generated C begin with, so that several adapters or controllers link into one
/// program. It is parsed from a text, and is `adapter` by default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymbolPrefix(String);

impl SymbolPrefix {
    /// As it is, and in capitals for constants.
    pub(crate) fn cases(&self) -> [String; 2] {
        [self.0.clone(), self.0.to_ascii_uppercase()]
    }
}

impl Default for SymbolPrefix {
    fn default() -> Self {
        SymbolPrefix("adapter".to_owned())
    }
}

impl std::fmt::Display for SymbolPrefix {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&self.0)
    }
}

impl std::str::FromStr for SymbolPrefix {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if is_plain && name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Ok(SymbolPrefix(name.to_owned()));
        }
        let error = Diagnostic::new(format!("`{}` cannot begin a name in C", excerpt(name)));
        Err(error.with_help("use ASCII letters, digits and `_`, with a letter first").into())
    }
}
