//! Reads a spec in any of the languages, and writes a game in those of other tools. The readers of
//! typed languages build a model, and one lowering turns that into a Boolean game.
//!
//! This crate is internal to `sepgrk`, and promises no stable interface.

#![allow(missing_docs)]

mod amend;
pub mod export;
mod flat;
mod formula;
mod gr1c;
mod hints;
mod lower;
mod ltl;
mod model;
mod phrase;
mod reading;
mod recognize;
pub mod sgrk;
mod slugs;
mod spectra;
mod syntax;
mod temporal;
mod tlsf;

pub use amend::Amendment;
pub use formula::{Ltl, Symbol};
pub use ltl::Partition;
pub use phrase::conjunction_text;
pub use reading::{EarlyLoss, Reading, Text};

use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::{Error, Result};
use crate::input::{Format, Source};
use crate::tuning::Tuning;
use lower::lower;
use sepgrk_bdd as bdd;
use sepgrk_game::{diagnostic, error, game, input, job, sat, state, tuning};
use std::path::Path;

/// A language in which specs are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Our own, with Boolean variables.
    Sgrk,
    /// The prefix form of slugs.
    Slugs,
    /// The infix form of slugs, with integers.
    StructuredSlugs,
    /// That of gr1c.
    Gr1c,
    /// The format of SYNTCOMP.
    Tlsf,
    /// Spectra, with types, past operators and patterns.
    Spectra,
    /// One LTL formula, as ltlsynt and Strix take it.
    Ltl,
}

impl Language {
    /// Every language.
    pub const ALL: &[Language] = &[
        Language::Sgrk,
        Language::Slugs,
        Language::StructuredSlugs,
        Language::Gr1c,
        Language::Tlsf,
        Language::Spectra,
        Language::Ltl,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        if self == Language::Gr1c { "gr1c" } else { self.extension() }
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Language::Sgrk => "sgrk",
            Language::Slugs => "slugsin",
            Language::StructuredSlugs => "structuredslugs",
            Language::Gr1c => "spc",
            Language::Tlsf => "tlsf",
            Language::Spectra => "spectra",
            Language::Ltl => "ltl",
        }
    }

    /// The language that the extension of a source's name stands for, or else that of its text.
    pub fn of(source: &Source) -> Language {
        let extension = Path::new(source.name()).extension().unwrap_or_default();
        let named = Language::ALL.iter().find(|l| extension.eq_ignore_ascii_case(l.extension()));
        // A file of ours is read as ours, whatever it is called.
        let is_other = || matches!(source.apparent_format(), Some(Format::Sgrk | Format::Spec(..)));
        match named {
            Some(Language::Ltl) if is_other() => recognize::language_of(source.text()),
            Some(Language::Ltl) => Language::Ltl,
            Some(&language) if !recognize::starts_as_sgrk(source.text()) => language,
            _ => recognize::language_of(source.text()),
        }
    }
}

impl std::str::FromStr for Language {
    type Err = Error;

    /// Takes a name or an extension.
    fn from_str(name: &str) -> Result<Language> {
        let mut all = Language::ALL.iter().copied();
        all.find(|language| [language.name(), language.extension()].contains(&name)).ok_or_else(
            || {
                let nearest =
                    did_you_mean(name, Language::ALL.iter().map(|language| language.name()));
                Diagnostic::new(format!("unknown language `{}`", excerpt(name)))
                    .or_help(nearest)
                    .into()
            },
        )
    }
}

/// Spectra's imports and a formula's `.part` file are read from the folder that the source's name
/// is in.
pub fn read(language: Language, source: &Source, tuning: &Tuning) -> Result<Reading> {
    read_partitioned(language, source, &Partition::default(), tuning)
}

/// The same. Only [`Language::Ltl`] uses the partition.
pub fn read_partitioned(
    language: Language,
    source: &Source,
    partition: &Partition,
    tuning: &Tuning,
) -> Result<Reading> {
    let reading = read_widened(language, source, partition, None, tuning)?;
    let text = Text { source: source.clone(), language, partition: partition.clone() };
    Ok(Reading { text: Some(text), ..reading })
}

impl Text {
    /// What it would mean if an integer had more values at both ends.
    pub fn widened(&self, integer: &str, tuning: &Tuning) -> Result<Reading> {
        read_widened(self.language, &self.source, &self.partition, Some(integer), tuning)
    }
}

fn read_widened(
    language: Language,
    source: &Source,
    partition: &Partition,
    widened: Option<&str>,
    tuning: &Tuning,
) -> Result<Reading> {
    // The parser library recurses on `a -> b -> c` without a way to grow the stack.
    let room = if language == Language::Sgrk { 0 } else { 4096 * input::MAX_NESTING };
    let read = stacker::maybe_grow(room, room, || match language {
        Language::Sgrk => sgrk::read(source),
        Language::Slugs => lower(&slugs::read_plain(source, tuning)?).map(slugs::with_integers),
        Language::StructuredSlugs => lower(&slugs::read_structured(source, widened, tuning)?),
        Language::Gr1c => lower(&gr1c::read(source, widened, tuning)?),
        Language::Spectra => spectra::read(source, widened, tuning),
        Language::Tlsf => tlsf::read(source, tuning),
        Language::Ltl => ltl::read(source, partition, tuning),
    });
    let read = read.map_err(|error| hints::for_habits(error, language, source));
    read.map_err(|error| match source.apparent_format() {
        _ if language == Language::Sgrk || matches!(error, Error::Limit(_)) => error,
        None | Some(Format::Sgrk | Format::Other(_)) => error,
        Some(Format::Spec(_, names)) if names.contains(&language.name()) => error,
        Some(_) => source.wrong_format(&format!("a .{} spec", language.extension())).into(),
    })
}

/// As [`read`], and fails at the first place that keeps the game from being separated.
pub fn read_separated(language: Language, source: &Source, tuning: &Tuning) -> Result<Reading> {
    if language == Language::Sgrk {
        let text = Text { source: source.clone(), language, partition: Partition::default() };
        return Ok(Reading { text: Some(text), ..sgrk::read_separated(source)? });
    }
    let reading = read(language, source, tuning)?;
    if reading.game.is_separated() {
        return Ok(reading);
    }
    let (line, reason) = match reading.game.crossings().first() {
        Some(crossing) => (crossing.line, format!(", because of {crossing}")),
        None => (1, String::new()),
    };
    let line = syntax::span::Span::line(source, line);
    Err(line.error(format!("the game is not separated{reason}")))
}
