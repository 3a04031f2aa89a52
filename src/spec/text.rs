//! The text that a spec was read from, and the names of its rules.

use super::{Face, Spec};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::game::Quote;
use crate::input::Source;
use crate::tuning::Tuning;
use crate::typed::spectra::is_name;
use sepgrk_language::{Language, Partition, Text};
use std::sync::Arc;

/// A variable, a definition or a rule, by the name that a program gave it.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub line: usize,
    pub kind: &'static str,
    pub name: String,
}

/// The lines of a game that was built in code, in ascending order.
#[derive(Clone, Debug, Default)]
pub(super) struct Parts(pub Vec<Part>);

impl Parts {
    /// Reads the text of which they are the lines. What the reader says of one gets its name.
    pub fn read(self, Text { source, language, partition }: &Text) -> Result<Spec> {
        match sepgrk_language::read_partitioned(*language, source, partition, &Tuning::default()) {
            Ok(mut reading) => {
                reading.warnings = reading.warnings.into_iter().map(|it| self.named(it)).collect();
                Ok(Spec(Arc::new(reading), Arc::new(Face { parts: self, ..Face::default() })))
            }
            Err(Error::Input(mistake)) => Err(self.named(*mistake).into()),
            Err(Error::Limit(why)) => Err(Error::Limit(match self.in_message(&why, source) {
                Some(Part { kind, name, .. }) => {
                    format!("in the {kind} `{}`: {why}", excerpt(name))
                }
                None => why,
            })),
            Err(error) => Err(error),
        }
    }

    fn on(&self, line: usize) -> Option<&Part> {
        Some(&self.0[self.0.binary_search_by_key(&line, |part| part.line).ok()?])
    }

    /// The one that a message names, which begins as `file:line:`.
    fn in_message(&self, message: &str, source: &Source) -> Option<&Part> {
        self.on(message.strip_prefix(source.name())?.split(':').nth(1)?.parse().ok()?)
    }

    fn named(&self, diagnostic: Diagnostic) -> Diagnostic {
        match diagnostic.position().and_then(|(line, _)| self.on(line)) {
            Some(part) => diagnostic.in_part(part.kind, &part.name),
            None => diagnostic,
        }
    }
}

impl Spec {
    /// The text that it was read from, or the Spectra of a game that was built in code. A game that
    /// sepgrk has derived from another has none.
    pub fn source(&self) -> Option<&Source> {
        self.0.text.as_ref().map(|text| &text.source)
    }

    /// The same spec with these lines at the end of its text.
    ///
    /// # Errors
    /// As [`Spec::parse`].
    pub fn with_statements(&self, statements: &[impl AsRef<str>]) -> Result<Spec> {
        let mut whole = self.text().source.text().trim_end().to_owned() + "\n";
        statements.iter().for_each(|statement| whole.extend([statement.as_ref(), "\n"]));
        self.with_text(&whole)
    }

    /// Reads another text as this spec's own was, such as that of a [`Repair`](crate::Repair). If
    /// it only adds lines at the end, the rules keep the names that a program gave them.
    ///
    /// # Errors
    /// As [`Spec::parse`].
    pub fn with_text(&self, text: &str) -> Result<Spec> {
        let old = self.text();
        let is_longer = text.starts_with(old.source.text().trim_end());
        let parts = if is_longer { self.1.parts.clone() } else { Parts::default() };
        parts.read(&Text { source: Source::new(old.source.name(), text), ..old })
    }

    fn text(&self) -> Text {
        self.0.text.clone().unwrap_or_else(|| Text {
            source: Source::new("<text>", self.to_string()),
            language: Language::Sgrk,
            partition: Partition::default(),
        })
    }

    /// The name of a quoted rule: the one that a program gave it, or its label in Spectra.
    pub fn rule_name<'a>(&'a self, quote: &'a Quote) -> Option<&'a str> {
        self.given_name(quote.line).or_else(|| self.label_in(&quote.text))
    }

    /// The name of the first rule on a line, such as that of a [`Lint`](crate::Lint).
    pub fn rule_on_line(&self, line: usize) -> Option<&str> {
        let rules = self.game().all_rules().chain(&self.game().condition.conjuncts);
        let mut texts = rules.filter(|rule| rule.line == line).filter_map(|it| it.text.as_deref());
        self.given_name(line).or_else(|| texts.find_map(|text| self.label_in(text)))
    }

    fn given_name(&self, line: usize) -> Option<&str> {
        Some(&self.1.parts.on(line)?.name)
    }

    /// A statement's text begins as `name:` or `name{Floor f}:`.
    fn label_in<'a>(&self, statement: &'a str) -> Option<&'a str> {
        let label = statement.split_once([':', '{'])?.0.trim_start_matches('^').trim_end();
        Some(label).filter(|label| self.game().is_typed() && is_name(label))
    }
}
