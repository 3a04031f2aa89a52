//! Reads machines, in the format that the text shows.

mod chart;
mod dot;
mod doubts;
mod hoa;
mod kiss;
mod labels;
mod rules;
mod sheet;
mod steps;

use super::transducer::Transducer;
use crate::error::{Error, Result};
use crate::input::{Scanner, Source};
use std::ops::Range;
use std::path::Path;

const FORMATS: &str = "a machine in DOT, Mermaid, PlantUML, KISS2 or HOA, \
    or a table with the headings `state`, `input`, `output` and `next`";

impl Transducer {
    /// Parses DOT, Mermaid, PlantUML, a table of transitions, KISS2 or HOA, whichever the text is.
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
    let start = scanner.offset;
    let keyword = scanner.take_while(|c| c.is_ascii_alphabetic()).to_ascii_lowercase();
    let by_keyword = match keyword.as_str() {
        "" if scanner.eat(".") => Some(kiss::parse(source)),
        "digraph" | "strict" => Some(dot::parse(source)),
        "hoa" | "realizable" => Some(hoa::parse(source)),
        _ => None,
    };
    let error = match by_keyword {
        Some(Ok(machine)) => return Ok(machine),
        other => other.and_then(Result::err),
    };
    // The title of a document or a table may start with any word, also with one of those.
    chart::parse(source).or_else(|| sheet::parse(source)).unwrap_or_else(|| {
        Err(error.unwrap_or_else(|| no_machine(source, &keyword, scanner.since(start))))
    })
}

fn no_machine(source: &Source, keyword: &str, place: Range<usize>) -> Error {
    let is_other_diagram = ["flowchart", "sequencediagram", "classdiagram"].contains(&keyword)
        || (keyword == "graph" && source.text().contains("-->"));
    let error = match () {
        () if is_other_diagram => source
            .error_at(place, "this Mermaid diagram is not a state diagram")
            .with_help("a machine starts with `stateDiagram-v2`"),
        () if keyword == "graph" => {
            source.error_at(place, "a machine is a `digraph`, not a `graph`")
        }
        () if source.text().starts_with("PK\u{3}\u{4}") => source
            .error("this is a zip archive, such as a spreadsheet's own file")
            .with_help("save the sheet as CSV"),
        () => match sheet::near_miss(source).filter(|_| source.apparent_format().is_none()) {
            Some(error) => return error,
            None => source.wrong_format(FORMATS),
        },
    };
    error.into()
}
