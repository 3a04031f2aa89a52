//! The text that a spec was read from, and the names of its rules.

use super::{Face, Spec};
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::game::Quote;
use crate::input::Source;
use crate::tuning::Tuning;
use crate::typed::spectra::is_name;
use sepgrk_language::{Language, Partition, Reading};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) struct Text {
    pub source: Source,
    pub language: Language,
    /// The inputs and the outputs of an LTL formula.
    pub lists: [Option<Vec<String>>; 2],
    /// If the game was built in code, its lines in ascending order.
    pub parts: Vec<Part>,
}

/// A variable, a definition or a rule, by the name that a program gave it.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub line: usize,
    pub kind: &'static str,
    pub name: String,
}

impl Text {
    pub fn new(source: &Source, language: Language) -> Self {
        Text { source: source.clone(), language, lists: [None, None], parts: Vec::new() }
    }

    pub fn read(self) -> Result<Spec> {
        let (partition, tuning) = (Partition(self.lists.clone()), Tuning::default());
        match sepgrk_language::read_partitioned(self.language, &self.source, &partition, &tuning) {
            Ok(mut reading) => {
                reading.warnings = reading.warnings.into_iter().map(|it| self.named(it)).collect();
                Ok(self.with(reading))
            }
            Err(Error::Input(mistake)) => Err(self.named(*mistake).into()),
            Err(Error::Limit(why)) => Err(Error::Limit(match self.part_in_message(&why) {
                Some(Part { kind, name, .. }) => {
                    format!("in the {kind} `{}`: {why}", excerpt(name))
                }
                None => why,
            })),
            Err(error) => Err(error),
        }
    }

    pub fn with(self, reading: Reading) -> Spec {
        Spec(Arc::new(reading), Arc::new(Face { text: Some(self), ..Face::default() }))
    }

    fn part(&self, line: usize) -> Option<&Part> {
        Some(&self.parts[self.parts.binary_search_by_key(&line, |part| part.line).ok()?])
    }

    /// The one that a message names, which begins as `file:line:`.
    fn part_in_message(&self, message: &str) -> Option<&Part> {
        self.part(message.strip_prefix(self.source.name())?.split(':').nth(1)?.parse().ok()?)
    }

    fn named(&self, diagnostic: Diagnostic) -> Diagnostic {
        match diagnostic.position().and_then(|(line, _)| self.part(line)) {
            Some(part) => diagnostic.in_part(part.kind, &part.name),
            None => diagnostic,
        }
    }
}

impl Spec {
    /// The text that it was read from, or the Spectra of a game that was built in code. A game that
    /// sepgrk has made itself, such as a random one, has none.
    pub fn source(&self) -> Option<&Source> {
        self.1.text.as_ref().map(|text| &text.source)
    }

    /// The same spec with these lines at the end of its text, such as the statements of a repair.
    ///
    /// # Errors
    /// As [`Spec::parse`].
    pub fn with_statements(&self, statements: &[impl AsRef<str>]) -> Result<Spec> {
        let printed = || Text::new(&Source::new("<text>", self.to_string()), Language::Sgrk);
        let text = self.1.text.clone().unwrap_or_else(printed);
        let mut whole = text.source.text().trim_end().to_owned() + "\n";
        statements.iter().for_each(|statement| whole.extend([statement.as_ref(), "\n"]));
        Text { source: Source::new(text.source.name(), whole), ..text }.read()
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
        Some(&self.1.text.as_ref()?.part(line)?.name)
    }

    /// A statement's text begins as `name:` or `name{Floor f}:`.
    fn label_in<'a>(&self, statement: &'a str) -> Option<&'a str> {
        let label = statement.split_once([':', '{'])?.0.trim_start_matches('^').trim_end();
        Some(label).filter(|label| self.game().is_typed() && is_name(label))
    }
}
