//! Splits text into tokens, by a table for each language.

use super::span::Span;
use crate::error::Result;
use winnow::Parser;
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, one_of, take_till, take_while};

#[derive(Debug)]
pub(crate) struct Lexicon {
    /// Those of several characters, each before its prefixes. Any other character stands alone.
    pub symbols: &'static [&'static str],
    pub line_comments: &'static [&'static str],
    pub block_comments: BlockComments,
    /// What a word may start with, beside letters and `_`.
    pub word_starts: &'static str,
    /// What it may go on with, beside those and digits.
    pub word_parts: &'static str,
    /// The marks that open and close a string.
    pub quotes: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockComments {
    None,
    Flat,
    Nested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    Symbol,
    String,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub span: Span<'a>,
}

type Lexed<T> = winnow::Result<T, EmptyError>;

/// White space, and the invisible marks that editors leave.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

impl Lexicon {
    /// The last token is an [`Kind::End`].
    pub fn tokens<'a>(&self, span: Span<'a>) -> Result<Vec<Token<'a>>> {
        let (mut rest, mut tokens) = (span.text(), Vec::<Token>::new());
        loop {
            rest = rest.trim_start_matches(is_blank);
            let Some(first) = rest.chars().next() else {
                let last = tokens.last().map_or(span.of(&span.text()[..0]), |last| last.span);
                tokens.push(Token { kind: Kind::End, span: last.end() });
                return Ok(tokens);
            };
            let start = span.of(&rest[..first.len_utf8()]);
            let lexed =
                (|text: &mut &'a str| self.token(first, text)).with_taken().parse_next(&mut rest);
            let what = if first == '/' { "comment" } else { "quote" };
            let (kind, text) =
                lexed.map_err(|_| start.error(format!("this {what} is never closed")))?;
            tokens.extend(kind.map(|kind| Token { kind, span: span.of(text) }));
        }
    }

    /// `None` for a comment.
    fn token(&self, first: char, text: &mut &str) -> Lexed<Option<Kind>> {
        let starts_word = |c: char| c.is_alphabetic() || c == '_' || self.word_starts.contains(c);
        let is_in_word = |c| starts_word(c) || c.is_ascii_digit() || self.word_parts.contains(c);
        if starts_word(first) {
            take_while(1.., is_in_word).value(Some(Kind::Word)).parse_next(text)
        } else if first.is_ascii_digit() {
            take_while(1.., '0'..='9').value(Some(Kind::Number)).parse_next(text)
        } else if self.line_comments.iter().any(|mark| text.starts_with(mark)) {
            take_till(1.., '\n').value(None).parse_next(text)
        } else if self.block_comments != BlockComments::None && text.starts_with("/*") {
            self.block_comment(text).map(|()| None)
        } else if self.quotes.contains(first) {
            let closers = if first.is_ascii() { [first; 2] } else { ['”', '“'] };
            let character = alt((('\\', any).void(), none_of(closers).void()));
            let string = (any, repeat::<_, _, (), _, _>(0.., character), one_of(closers));
            string.value(Some(Kind::String)).parse_next(text)
        } else {
            let symbol = self.symbols.iter().find(|&symbol| text.starts_with(symbol));
            symbol.map_or(&text[..first.len_utf8()], |&symbol| symbol).void().parse_next(text)?;
            Ok(Some(Kind::Symbol))
        }
    }

    fn block_comment(&self, text: &mut &str) -> Lexed<()> {
        "/*".parse_next(text)?;
        let mut depth = 1;
        while depth > 0 {
            take_till(0.., ['*', '/']).parse_next(text)?;
            let nests = self.block_comments == BlockComments::Nested;
            let opening = opt("/*".verify(|_: &str| nests)).parse_next(text)?;
            depth += match opening {
                Some(_) => 1,
                None => alt(("*/".value(-1), any.value(0))).parse_next(text)?,
            };
        }
        Ok(())
    }
}
