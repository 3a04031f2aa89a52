//! A controller's file, in whichever format.

use crate::certificate::Certificate;
use crate::circuit::Circuit;
use crate::error::Result;
use crate::hoa::Automaton;
use crate::input::{Source, read_bytes};
use crate::strategy::Strategy;
use std::path::Path;
use std::sync::Arc;

/// A controller from any tool: in AIGER, in HOA, or in the JSON of slugs or gr1c.
#[derive(Clone, Debug)]
pub struct ControllerFile {
    pub(super) name: String,
    pub(super) contents: Contents,
    pub(super) certificate: Option<Arc<Certificate>>,
}

#[derive(Clone, Debug)]
pub(super) enum Contents {
    Circuit(Box<Circuit>),
    Automaton(Automaton),
    Strategy(Strategy),
}

impl ControllerFile {
    /// Reads a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// As [`Source::read`] and [`ControllerFile::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (name, bytes) = read_bytes(path.as_ref())?;
        ControllerFile::parse(&name, &bytes)
    }

    /// Parses a file's bytes, whose beginning tells the format. Errors give `name`.
    ///
    /// # Errors
    /// If the file is malformed, or uses a feature that is not supported.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let contents = match after_verdict(bytes) {
            binary if binary.starts_with(b"aig ") => {
                Contents::Circuit(Box::new(Circuit::parse_binary(name, binary)?))
            }
            _ => parse_text(&Source::new(name, bytes))?,
        };
        Ok(ControllerFile { name: name.to_owned(), contents, certificate: None })
    }

    #[doc(hidden)]
    pub fn of_circuit(circuit: Circuit) -> Self {
        let contents = Contents::Circuit(Box::new(circuit));
        ControllerFile { name: "<circuit>".into(), contents, certificate: None }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_certificate(self, certificate: Option<Arc<Certificate>>) -> Self {
        ControllerFile { certificate, ..self }
    }
}

fn parse_text(source: &Source) -> Result<Contents> {
    let text = after_verdict(source.text().as_bytes());
    let start = source.text().len() - text.len();
    if text.starts_with(b"aag") {
        Ok(Contents::Circuit(Box::new(Circuit::parse_ascii(source, start)?)))
    } else if text.starts_with(b"HOA") || text.starts_with(b"/*") {
        Ok(Contents::Automaton(Automaton::parse(source)?))
    } else if text.starts_with(b"{") {
        Ok(Contents::Strategy(Strategy::parse(source, start)?))
    } else if text.is_empty() && !source.text().trim().is_empty() {
        Err(source.error("the file holds a verdict, but no controller").into())
    } else {
        Err(source.wrong_format("a controller in AIGER, HOA or JSON").into())
    }
}

/// SYNTCOMP's tools print their verdict first.
fn after_verdict(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.trim_ascii_start();
    let rest = bytes.strip_prefix(b"REALIZABLE").or_else(|| bytes.strip_prefix(b"UNREALIZABLE"));
    rest.unwrap_or(bytes).trim_ascii_start()
}
