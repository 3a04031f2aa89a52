//! What a file leaves open, and how it was decided.

use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::input::Source;
use indexmap::IndexMap;

/// The first doubt of each kind about a file.
pub(super) struct Doubts<'a> {
    pub source: &'a Source,
    found: IndexMap<&'static str, Diagnostic>,
}

impl<'a> Doubts<'a> {
    pub fn new(source: &'a Source) -> Self {
        Doubts { source, found: IndexMap::new() }
    }

    /// `help` says how to remove the doubt, and names its kind.
    pub fn add(&mut self, offset: usize, help: &'static str, message: impl FnOnce() -> String) {
        self.found
            .entry(help)
            .or_insert_with(|| self.source.error_at(offset..offset + 1, message()).with_help(help));
    }

    /// The error for what no guess can settle.
    pub fn refusal(&self, offset: usize, message: impl Into<String>, help: &str) -> Error {
        self.source.error_at(offset..offset + 1, message).with_help(help).into()
    }

    /// The state that all marks of a start agree on. Each comes with its offset.
    pub fn only_start<'n, S: Copy + Eq>(
        &self,
        marks: impl IntoIterator<Item = (S, usize)>,
        name: impl Fn(S) -> &'n str,
    ) -> Result<Option<S>> {
        let mut marks = marks.into_iter();
        let Some((start, _)) = marks.next() else { return Ok(None) };
        let Some((other, offset)) = marks.find(|&(state, _)| state != start) else {
            return Ok(Some(start));
        };
        let [first, other] = [start, other].map(|state| excerpt(name(state)));
        let message =
            format!("the machine is not deterministic: it starts in `{first}` and in `{other}`");
        Err(self.source.error_at(offset..offset + 1, message).into())
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.found.into_values().collect()
    }
}
