//! Reads machines, in the format that the text shows.

mod dot;
mod doubts;
mod hoa;
mod kiss;
mod labels;
mod rules;
mod steps;

use super::transducer::Transducer;
use crate::error::Result;
use crate::input::{Scanner, Source};
use std::path::Path;

impl Transducer {
    /// Parses DOT, KISS2 or HOA, whichever the text is.
    ///
    /// # Errors
    /// If the text is malformed, has no start state, or is not deterministic.
    pub fn parse(source: &Source) -> Result<Self> {
        let machine = parse(source)?;
        machine.0.require_deterministic()?;
        Ok(machine)
    }

    /// As [`Transducer::parse`], but a state may have several outputs for one input, each with its
    /// own next state. Only faithful adapters are built for such a machine.
    ///
    /// # Errors
    /// If the text is malformed or has no start state, or if an input and its output leave the
    /// next state open.
    pub fn parse_nondeterministic(source: &Source) -> Result<Self> {
        parse(source)
    }

    /// Reads and parses a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// As [`Source::read`] and [`Transducer::parse`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Transducer::parse(&Source::read(path)?)
    }
}

fn parse(source: &Source) -> Result<Transducer> {
    let mut scanner = Scanner::new(source);
    scanner.skip_blanks(dot::COMMENTS);
    if scanner.eat(".") {
        return kiss::parse(source);
    }
    match scanner.take_while(|c| c.is_ascii_alphabetic()).to_ascii_lowercase().as_str() {
        "digraph" | "strict" => dot::parse(source),
        "hoa" | "realizable" => hoa::parse(source),
        "graph" => Err(source
            .error_at(scanner.since(scanner.offset - 5), "a machine is a `digraph`, not a `graph`")
            .into()),
        _ => Err(source.wrong_format("a machine in DOT, KISS2 or HOA").into()),
    }
}
