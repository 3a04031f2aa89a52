//! Splits a spec into tokens.

use super::hints;
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};
use crate::input::{Scanner, Source};
use std::borrow::Cow;
use std::ops::Range;

const COMMENTS: &[(&str, &str)] = &[("#", "\n"), ("//", "\n")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// The text is in [`Lexer::name`].
    Name,
    Const(bool),
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Next,
    Always,
    Eventually,
    Open,
    Close,
    Semicolon,
    End,
}

/// Holds one token of lookahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    pub token: Token,
    pub name: Cow<'a, str>,
    start: usize,
    /// The end of a word such as `GF1` that is known to be all operators.
    operators_end: usize,
}

impl<'a> Lexer<'a> {
    /// The first token comes with the first [`Lexer::advance`].
    pub fn new(source: &'a Source) -> Self {
        let scanner = Scanner::new(source);
        Lexer { scanner, token: Token::End, name: "".into(), start: 0, operators_end: 0 }
    }

    pub fn span(&self) -> Range<usize> {
        match self.token {
            Token::End => self.scanner.source.end(),
            _ => self.scanner.since(self.start),
        }
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn advance(&mut self) -> Result<()> {
        self.scanner.skip_blanks(COMMENTS);
        self.start = self.scanner.offset;
        let (token, length) = match self.scanner.rest().as_bytes() {
            [] => (Token::End, 0),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b'!', b'=', ..] => return Err(self.stray_character()),
            [b'!', ..] => (Token::Not, 1),
            [b'&', b'&', ..] => (Token::And, 2),
            [b'&', ..] => (Token::And, 1),
            [b'|', b'|', ..] => (Token::Or, 2),
            [b'|', ..] => (Token::Or, 1),
            [b'^', ..] => (Token::Xor, 1),
            [b';', ..] => (Token::Semicolon, 1),
            [b'-', b'>', ..] => (Token::Implies, 2),
            [b'<', b'-', b'>', ..] => (Token::Iff, 3),
            [b'X', b'"' | b' ', ..] => (Token::Next, 1),
            [first, ..] if first.is_ascii_alphanumeric() || *first == b'_' => self.word()?,
            _ => match self.scanner.quoted(false)? {
                Some(name) => {
                    self.name = name;
                    (Token::Name, 0)
                }
                None => return Err(self.stray_character()),
            },
        };
        self.token = token;
        self.scanner.offset += length;
        Ok(())
    }

    fn word(&mut self) -> Result<(Token, usize)> {
        if self.start >= self.operators_end {
            let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == ':';
            let word = self.scanner.clone().take_while(is_name);
            match word {
                "true" | "false" => return Ok((Token::Const(word == "true"), word.len())),
                _ if matches!(word.trim_start_matches(['X', 'G', 'F']), "" | "0" | "1") => {
                    self.operators_end = self.start + word.len();
                }
                _ => return Err(self.unknown_word(word)),
            }
        }
        let token = match self.scanner.rest().as_bytes()[0] {
            b'X' => Token::Next,
            b'G' => Token::Always,
            b'F' => Token::Eventually,
            digit => Token::Const(digit == b'1'),
        };
        Ok((token, 1))
    }

    fn unknown_word(&self, word: &str) -> Error {
        let (message, help) = hints::for_word(word, &self.scanner.rest()[word.len()..]);
        let span = self.start..self.start + word.len();
        self.scanner.source.error_at(span, message).with_help(help).into()
    }

    fn stray_character(&self) -> Error {
        let rest = self.scanner.rest();
        let stray = &rest[..if rest.starts_with("!=") { 2 } else { rest.ceil_char_boundary(1) }];
        let kind = if stray == "!=" { "operator" } else { "character" };
        let message = format!("unexpected {kind} `{}`", excerpt(stray));
        let error = self.scanner.source.error_at(self.start..self.start + stray.len(), message);
        error.or_help(hints::for_symbol(rest).map(String::from)).into()
    }

    /// Whether the operand of the current token holds an `F` after its start, or a word such as `U`.
    pub fn operand_waits(&self) -> bool {
        let (mut lexer, mut depth, mut is_at_start) = (self.clone(), 0usize, true);
        loop {
            is_at_start &= lexer.start == self.start || lexer.token == Token::Open;
            if lexer.advance().is_err() {
                return lexer.scanner.rest().starts_with(['U', 'W', 'R']);
            }
            match lexer.token {
                Token::Open => depth += 1,
                Token::Close if depth > 1 => depth -= 1,
                Token::Eventually => return !is_at_start,
                Token::Not | Token::Next => {}
                Token::Close | Token::Semicolon | Token::End => return false,
                _ if depth == 0 => return false,
                _ => {}
            }
        }
    }
}
