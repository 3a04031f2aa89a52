//! Circuits in AIGER 1.9, ASCII and binary.

use super::{Circuit, Signal, variable};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::input::Source;
use flussab::DeferredWriter;
use flussab_aiger::aig::{Aig, OrderedAig, Renumber, RenumberConfig, Symbol, SymbolTarget};
use flussab_aiger::{InnerParseError, ParseError, ascii, binary};
use itertools::{Itertools, chain};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// Goes before the name of a latch that would be that of a port.
pub const LATCH_PREFIX: &str = "last_";

impl Circuit {
    pub fn to_aiger(&self, is_binary: bool) -> Vec<u8> {
        let symbols = |target: fn(usize) -> SymbolTarget, names: &[String]| {
            let symbol = |(place, name)| Symbol { target: target(place), name: Cow::Owned(name) };
            names.iter().cloned().enumerate().map(symbol).collect_vec()
        };
        let symbols = chain!(
            symbols(SymbolTarget::Input, &self.input_names),
            symbols(SymbolTarget::Latch, &self.distinct_latch_names()),
            symbols(SymbolTarget::Output, &self.output_names),
        );
        let aig = OrderedAig { symbols: symbols.collect(), ..self.aig.clone() };
        let mut bytes = Vec::new();
        // Dropping the writer flushes it.
        let mut writer = DeferredWriter::from_write(&mut bytes);
        if is_binary {
            binary::Writer::new(writer).write_ordered_aig(&aig);
        } else {
            ascii::Writer::new(&mut writer).write_ordered_aig(&aig);
            drop(writer);
        }
        bytes
    }

    /// ABC wants a name for each latch, and none that a port has too. The last latches choose first,
    /// since those hold the auxiliary variables and must keep their names.
    fn distinct_latch_names(&self) -> Vec<String> {
        let mut taken: FxHashSet<_> =
            chain(&self.input_names, &self.output_names).cloned().collect();
        let name = |latch: usize| {
            let given = self.latch_names.get(latch).filter(|name| !name.is_empty());
            let mut name = given.cloned().unwrap_or_else(|| format!("latch{latch}"));
            while !taken.insert(name.clone()) {
                name.insert_str(0, LATCH_PREFIX);
            }
            name
        };
        let mut names = (0..self.aig.latches.len()).rev().map(name).collect_vec();
        names.reverse();
        names
    }

    pub fn parse_binary(name: &str, bytes: &[u8]) -> Result<Circuit> {
        let error = |message: String| Error::from(Diagnostic::new(message).in_file(name));
        let syntax = |problem: ParseError| error(format!("bad binary AIGER at {problem}"));
        let counts = check_header(bytes).map_err(error)?;
        // The library wants the symbols in UTF-8, with the last line ended.
        let (body, text) = bytes.split_at(binary_length(bytes, &counts));
        let (symbols, comment) = split_comment(text);
        let symbols = Source::new(name, symbols);
        let symbols = symbols.text().trim_end().lines().map(|line| format!("{line}\n")).join("");
        let bytes = &*[body, symbols.as_bytes()].concat();
        let aig = binary::Parser::<Signal>::from_read(bytes, binary::Config::default())
            .and_then(binary::Parser::parse);
        Circuit::checked(&aig.map_err(syntax)?.into(), comment).map_err(error)
    }

    /// `start` is the offset of the header.
    pub fn parse_ascii(source: &Source, start: usize) -> Result<Circuit> {
        let (text, comment) = split_comment(&source.text().as_bytes()[start..]);
        let text = &source.text()[start..start + text.len()];
        // The library takes single spaces only, and wants the last line ended.
        let lines = text.trim_end().lines().map(|line| line.split_whitespace().join(" ") + "\n");
        let tidy: String = lines.collect();
        check_header(tidy.as_bytes())
            .map_err(|message| source.error_at(start..start + 3, message))?;
        let syntax = |problem: ParseError| match *problem {
            InnerParseError::SyntaxError(problem) => {
                let before: usize =
                    text.split_inclusive('\n').take(problem.location.line - 1).map(str::len).sum();
                let offset = start + before + problem.location.column - 1;
                source.error_at(offset..offset + 1, excerpt(&problem.msg))
            }
            InnerParseError::IoError(problem) => source.error(problem.to_string()),
        };
        let aig = ascii::Parser::from_read(tidy.as_bytes(), ascii::Config::default())
            .and_then(ascii::Parser::parse);
        Ok(Circuit::checked(&aig.map_err(syntax)?, comment)
            .map_err(|message| source.error(message))?)
    }

    fn checked(aig: &Aig<Signal>, comment: &[u8]) -> Result<Circuit, String> {
        let latches = aig.latches.iter().map(|latch| latch.state);
        let defined = chain!(
            [0],
            aig.inputs.iter().copied(),
            latches,
            aig.and_gates.iter().map(|gate| gate.output)
        );
        if let Some(twice) = defined.map(variable).duplicates().next() {
            return Err(format!("literal {} is defined twice", 2 * twice));
        }
        let config = RenumberConfig::default().trim(true);
        let (mut ordered, _) =
            Renumber::renumber_aig(config, aig).map_err(|problem| problem.to_string())?;
        ordered.comment = (!comment.is_empty()).then(|| String::from_utf8_lossy(comment).into());
        let names = |kind: &str, count: usize, place_of: fn(SymbolTarget) -> Option<usize>| {
            let mut names = vec![None; count];
            for (place, symbol) in
                aig.symbols.iter().filter_map(|symbol| Some((place_of(symbol.target)?, symbol)))
            {
                let slot = names
                    .get_mut(place)
                    .ok_or_else(|| format!("there is no {kind} {place} to name"))?;
                if slot.replace(symbol.name.to_string()).is_some() {
                    return Err(format!(
                        "{kind} {place} has a duplicate symbol, `{}`",
                        excerpt(&symbol.name)
                    ));
                }
            }
            Ok(names.into_iter().map(Option::unwrap_or_default).collect_vec())
        };
        Ok(Circuit {
            input_names: names("input", aig.inputs.len(), |t| {
                if let SymbolTarget::Input(n) = t { Some(n) } else { None }
            })?,
            output_names: names("output", aig.outputs.len(), |t| {
                if let SymbolTarget::Output(n) = t { Some(n) } else { None }
            })?,
            latch_names: names("latch", aig.latches.len(), |t| {
                if let SymbolTarget::Latch(n) = t { Some(n) } else { None }
            })?,
            aig: ordered,
        })
    }
}

/// Splits at the `c` that begins the comment. What follows may be anything: ABC puts binary data
/// there, without a line break.
fn split_comment(text: &[u8]) -> (&[u8], &[u8]) {
    let begins = |&place: &usize| text[place] == b'c' && (place == 0 || text[place - 1] == b'\n');
    (0..text.len()).find(begins).map_or((text, &[]), |place| (&text[..place], &text[place + 1..]))
}

/// Refuses what we do not support, and counts that the library would try to allocate. Gives the
/// counts from that of the inputs on.
fn check_header(bytes: &[u8]) -> Result<Vec<u64>, String> {
    const EXTRAS: [&str; 4] = [
        "bad-state properties",
        "invariant constraints",
        "justice properties",
        "fairness constraints",
    ];
    let header =
        String::from_utf8_lossy(bytes.split(|&byte| byte == b'\n').next().unwrap_or_default());
    let counts =
        header.split(' ').skip(2).map_while(|count| count.parse::<u64>().ok()).collect_vec();
    if let Some((_, extra)) = counts.iter().skip(4).zip(EXTRAS).find(|&(&count, _)| count > 0) {
        return Err(format!("the circuit has {extra}, which are not supported"));
    }
    match counts.iter().any(|&count| count > bytes.len() as u64) {
        true => {
            Err("the header counts more inputs, latches, outputs or gates than the file holds"
                .into())
        }
        false => Ok(counts),
    }
}

/// Where the gates end: after a line for the header, each latch and each output, come two numbers
/// for each gate, and the last byte of a number has no high bit.
fn binary_length(bytes: &[u8], counts: &[u64]) -> usize {
    let &[_, latches, outputs, gates, ..] = counts else { return bytes.len() };
    let mut rest = bytes.iter();
    (0..=latches + outputs).for_each(|_| _ = rest.find(|&&byte| byte == b'\n'));
    (0..2 * gates).for_each(|_| _ = rest.find(|&&byte| byte < 0x80));
    bytes.len() - rest.len()
}
