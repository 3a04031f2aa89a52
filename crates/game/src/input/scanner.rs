//! What the lexers of all text formats share: blanks, comments, words and quoted names.

use super::Source;
use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Result;
use std::borrow::Cow;
use std::ops::Range;

/// A place in a source.
#[derive(Clone)]
pub struct Scanner<'a> {
    pub source: &'a Source,
    pub offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source) -> Self {
        Scanner { source, offset: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.offset..]
    }

    /// Skips white space and comments. A comment is given by its opening and closing marks.
    #[inline]
    pub fn skip_blanks(&mut self, comments: &[(&str, &str)]) {
        let bytes = self.source.text().as_bytes();
        while let Some(&byte) = bytes.get(self.offset) {
            if byte == b' ' || byte == b'\n' {
                self.offset += 1;
            } else if (byte.is_ascii_graphic() && byte != b'#' && byte != b'/')
                || !self.skip_unusual_blank(comments)
            {
                break;
            }
        }
    }

    #[cold]
    fn skip_unusual_blank(&mut self, comments: &[(&str, &str)]) -> bool {
        let rest = self.rest();
        let length = match comments.iter().find(|(open, _)| rest.starts_with(open)) {
            Some((open, close)) => match rest[open.len()..].find(close) {
                Some(end) => open.len() + end + close.len(),
                None if *close == "\n" => rest.len(),
                None => 0,
            },
            None => {
                let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}';
                rest.len() - rest.trim_start_matches(is_blank).len()
            }
        };
        self.offset += length;
        length > 0
    }

    /// Passes over `expected` if it comes next.
    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.offset += if found { expected.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        self.offset += word.len();
        word
    }

    /// Reads text in straight or curly quotes, if that comes next. A backslash keeps the quote or
    /// backslash after it; other escapes stay as written.
    #[inline]
    pub fn quoted(&mut self, may_span_lines: bool) -> Result<Option<Cow<'a, str>>> {
        if let [b'"', inside @ ..] = self.rest().as_bytes()
            && let Some(end) = inside.iter().position(|byte| matches!(byte, b'"' | b'\\' | b'\n'))
            && inside[end] == b'"'
        {
            let text = &self.rest()[1..=end];
            self.offset += end + 2;
            return Ok(Some(text.into()));
        }
        self.unusually_quoted(may_span_lines)
    }

    #[cold]
    fn unusually_quoted(&mut self, may_span_lines: bool) -> Result<Option<Cow<'a, str>>> {
        let start = self.offset;
        let mut characters = self.rest().chars();
        let closers: &[char] = match characters.next() {
            Some('"') => &['"'],
            Some('“' | '”' | '„') => &['“', '”', '"'],
            Some('‘' | '’') => &['‘', '’'],
            _ => return Ok(None),
        };
        let mut text = String::new();
        while let Some(character) = characters.next().filter(|&c| c != '\n' || may_span_lines) {
            if closers.contains(&character) {
                self.offset = self.source.text().len() - characters.as_str().len();
                return Ok(Some(text.into()));
            }
            match (character, characters.clone().next()) {
                ('\\', Some('\n')) if may_span_lines => drop(characters.next()),
                ('\\', Some(kept)) if kept == '\\' || closers.contains(&kept) => {
                    text.extend(characters.next());
                }
                _ => text.push(character),
            }
        }
        Err(self.source.error_at(start..start + 1, "this quote is never closed").into())
    }

    /// The error for finding something else where `wanted` should be.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        match self.rest().split_whitespace().next() {
            Some(word) => self.source.error_at(
                self.offset..self.offset + word.len(),
                format!("expected {wanted}, found `{}`", excerpt(word)),
            ),
            None => self
                .source
                .error_at(self.source.end(), format!("expected {wanted}, but the file ends")),
        }
    }

    /// The range from `start` to here.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.offset
    }
}
