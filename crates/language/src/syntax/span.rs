//! Places in files, and the errors that point at them.

use crate::diagnostic::{Diagnostic, did_you_mean, excerpt};
use crate::error::Error;
use crate::input::Source;
use std::ops::Range;

/// A stretch of a file. A file is at most 256 MiB, so 32 bits hold a place in its decoded text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub source: &'a Source,
    start: u32,
    end: u32,
}

impl<'a> Span<'a> {
    pub fn new(source: &'a Source, bytes: Range<usize>) -> Self {
        Span { source, start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn whole(source: &'a Source) -> Self {
        Span::new(source, 0..source.text().len())
    }

    /// A line without its indentation, by its number from 1.
    pub fn line(source: &'a Source, number: usize) -> Self {
        let (whole, line) = (Span::whole(source), source.text().lines().nth(number.max(1) - 1));
        line.map_or(whole.end(), |line| whole.of(line.trim()))
    }

    /// The place of a slice of this span's text.
    pub fn of(self, part: &str) -> Self {
        let start = part.as_ptr().addr() - self.source.text().as_ptr().addr();
        Span::new(self.source, start..start + part.len())
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn text(self) -> &'a str {
        &self.source.text()[self.bytes()]
    }

    /// From the start of this one to the end of a later one.
    pub fn to(self, last: Span) -> Self {
        Span { end: last.end.max(self.end), ..self }
    }

    /// The empty span just after this one.
    pub fn end(self) -> Self {
        Span { start: self.end, ..self }
    }

    /// The text in backquotes, for a message.
    pub fn quoted(self) -> String {
        let words = self.text().split_whitespace().take(100);
        format!("`{}`", excerpt(&Vec::from_iter(words).join(" ")))
    }

    pub fn diagnostic(self, message: impl Into<String>) -> Diagnostic {
        self.source.error_at(self.bytes(), message)
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        self.diagnostic(message).into()
    }

    /// The error for what is right, but too much for us.
    pub fn too_large(self, cause: &str) -> Error {
        Error::Limit(
            self.diagnostic(format!("{} is too large: {cause}", self.quoted())).to_string(),
        )
    }

    pub fn error_with_help(self, message: impl Into<String>, help: impl Into<String>) -> Error {
        self.diagnostic(message).with_help(help).into()
    }

    /// The error for a name that is none of the known ones.
    pub fn unknown<S: AsRef<str>>(self, kind: &str, known: impl IntoIterator<Item = S>) -> Error {
        let error = self.diagnostic(format!("unknown {kind} {}", self.quoted()));
        error.or_help(did_you_mean(self.text(), known)).into()
    }

    pub fn declared_twice(self) -> Error {
        self.error(format!("{} is declared twice", self.quoted()))
    }

    /// The error for a value that is not of the wanted type.
    pub fn mistyped(self, found: &str, wanted: &str) -> Error {
        self.error(format!("type error: {} is {found}, where {wanted} is needed", self.quoted()))
    }
}
