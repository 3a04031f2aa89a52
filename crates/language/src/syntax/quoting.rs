//! The line and the text by which a rule is shown to its author.

use super::lexer::Lexicon;
use super::span::Span;
use crate::game::builder::Origin;
use crate::input::Source;

pub(crate) struct Quoter<'a> {
    source: &'a Source,
    lexicon: &'static Lexicon,
    line_ends: Vec<usize>,
}

impl<'a> Quoter<'a> {
    pub fn new(source: &'a Source, lexicon: &'static Lexicon) -> Self {
        let line_ends = source.text().match_indices('\n').map(|(end, _)| end).collect();
        Quoter { source, lexicon, line_ends }
    }

    pub fn line(&self, span: Span) -> usize {
        let start = span.bytes().start;
        1 + match std::ptr::eq(span.source, self.source) {
            true => self.line_ends.partition_point(|&end| end < start),
            false => span.source.text()[..start].matches('\n').count(),
        }
    }

    /// A rule that the author wrote. Its text is put on one line, without its comments.
    pub fn written(&self, span: Span) -> Origin {
        let (mut text, mut end) = (String::new(), span.bytes().start);
        for token in self.lexicon.tokens(span).unwrap_or_default() {
            text.extend((token.span.bytes().start > end).then_some(' '));
            text += token.span.text();
            end = token.span.bytes().end;
        }
        Origin { line: self.line(span), text: Some(text.into()), ..Origin::default() }
    }

    /// A rule that we add for what is written there.
    pub fn added(&self, span: Span, text: String) -> Origin {
        Origin { line: self.line(span), text: Some(text.into()), is_added: true, statement: None }
    }
}
