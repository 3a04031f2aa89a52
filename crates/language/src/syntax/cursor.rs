//! A stream of tokens, with the steps that every grammar takes on it.

use super::lexer::{Kind, Token};
use super::span::Span;
use super::tree::{Id, Op, Tree};
use crate::error::{Error, Result};
use crate::input::MAX_NESTING;
use winnow::stream::{Stateful, Stream, TokenSlice};

pub(crate) type Input<'t, 'a> = Stateful<TokenSlice<'t, Token<'a>>, Parsing<'t, 'a>>;

#[derive(Debug)]
pub(crate) struct Parsing<'t, 'a> {
    pub tree: &'t mut Tree<'a>,
    pub grammar: &'static Grammar,
    pub depth: usize,
    /// The names that a `(` calls, though they are spelled like operators.
    pub callables: &'t [&'a str],
}

/// How a language writes expressions. An operator with a higher number binds more tightly.
#[derive(Debug)]
pub(crate) struct Grammar {
    /// Reads what stands between infix operators, with its prefix operators.
    pub operand: fn(&mut Input) -> Result<Id>,
    /// Each with its spellings.
    pub infix: &'static [(&'static [&'static str], i64, Grouping, Op)],
    /// Whether the expression ends here, though an infix operator may follow.
    pub ends: fn(&Input) -> bool,
    /// What the tokens are all of: a line or a file.
    pub unit: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    Left,
    Right,
    Neither,
}

pub(crate) fn input<'t, 'a>(
    tokens: &'t [Token<'a>],
    tree: &'t mut Tree<'a>,
    grammar: &'static Grammar,
) -> Input<'t, 'a> {
    Stateful {
        input: TokenSlice::new(tokens),
        state: Parsing { tree, grammar, depth: 0, callables: &[] },
    }
}

pub(crate) trait Cursor<'a>: Sized {
    /// The token so many places on. The end is never passed.
    fn ahead(&self, places: usize) -> Token<'a>;
    fn advance(&mut self) -> Span<'a>;
    /// The token just passed.
    fn behind(&self) -> Span<'a>;
    fn expected(&self, wanted: &str) -> Error;
    /// An expression from `token` to the token just passed.
    fn build(&mut self, op: Op, token: Span<'a>, operands: &[Id]) -> Id;
    /// Goes one level deeper.
    fn enter(&mut self) -> Result<()>;
    fn leave(&mut self);

    fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    fn here(&self) -> Span<'a> {
        self.ahead(0).span
    }

    fn text(&self, places: usize) -> &'a str {
        self.ahead(places).span.text()
    }

    fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.contains(&self.text(0)).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, text: &str) -> Result<Span<'a>> {
        match self.eat(text) {
            true => Ok(self.behind()),
            false => Err(self.expected(&format!("`{text}`"))),
        }
    }

    fn take(&mut self, kind: Kind, wanted: &str) -> Result<Span<'a>> {
        if self.kind() == kind { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    fn name(&mut self) -> Result<Span<'a>> {
        self.take(Kind::Word, "a name")
    }

    fn number(&mut self) -> Result<i64> {
        let digits = self.take(Kind::Number, "a number")?;
        let number = digits.text().parse().ok().filter(|&number| number <= MAX_NUMBER);
        number.ok_or_else(|| out_of_range(digits))
    }

    /// A name or a number, as an expression.
    fn leaf(&mut self) -> Result<Id> {
        let op = match self.kind() {
            Kind::Number => Op::Number(self.number()?),
            _ => self.take(Kind::Word, "an expression").map(|_| Op::Name)?,
        };
        Ok(self.build(op, self.behind(), &[]))
    }

    /// Items with commas between them, and then the mark that closes them.
    fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enter()?;
        let result = crate::input::descend(|| read(self));
        self.leave();
        result
    }
}

/// The largest size of a number, written or computed.
pub(crate) const MAX_NUMBER: i64 = 1 << 60;

pub(crate) fn out_of_range(span: Span) -> Error {
    span.error(format!("{} is out of range: numbers lie between -2^60 and 2^60", span.quoted()))
}

impl<'a> Cursor<'a> for Input<'_, 'a> {
    fn ahead(&self, places: usize) -> Token<'a> {
        self.input[places.min(self.input.len() - 1)]
    }

    fn advance(&mut self) -> Span<'a> {
        let token = self.ahead(0);
        if token.kind != Kind::End {
            self.next_token();
        }
        token.span
    }

    fn behind(&self) -> Span<'a> {
        self.input.previous_tokens().next().map_or(self.here(), |token| token.span)
    }

    fn expected(&self, wanted: &str) -> Error {
        self.here().error(match self.kind() {
            Kind::End => format!("expected {wanted}, but the {} ends", self.state.grammar.unit),
            _ => format!("expected {wanted}, found {}", self.here().quoted()),
        })
    }

    fn build(&mut self, op: Op, token: Span<'a>, operands: &[Id]) -> Id {
        let span = token.to(self.behind());
        self.state.tree.add(op, token, span, operands)
    }

    fn enter(&mut self) -> Result<()> {
        self.state.depth += 1;
        match self.state.depth > MAX_NESTING {
            true => Err(self.here().error(format!("this nests more than {MAX_NESTING} deep"))),
            false => Ok(()),
        }
    }

    fn leave(&mut self) {
        self.state.depth -= 1;
    }
}
