//! Reads infix expressions by the table of a [`Grammar`].

use super::cursor::{Cursor, Grammar, Grouping, Input};
use super::tree::{Id, Op};
use crate::error::{Error, Result};
use winnow::Parser;
use winnow::combinator::{self, Infix};
use winnow::error::ParserError;
use winnow::stream::Stream;

/// An expression, and how many tokens were left when it began.
struct Operand(Id, usize);

/// `None` only says that no operator comes next.
struct Stop(Option<Error>);

impl<I: Stream> ParserError<I> for Stop {
    type Inner = Self;

    fn from_input(_: &I) -> Self {
        Stop(None)
    }

    fn is_backtrack(&self) -> bool {
        self.0.is_none()
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

pub(crate) fn expression(input: &mut Input) -> Result<Id> {
    expression_from(input, 0)
}

/// An expression whose infix operators bind at least so tightly.
pub(crate) fn expression_from(input: &mut Input, power: i64) -> Result<Id> {
    let mut is_first = true;
    let operand = |input: &mut Input| {
        // A chain that groups to the right nests, until `join` closes each of its operators.
        let follows_operator = !std::mem::take(&mut is_first);
        let operator = input.state.grammar.operator(input.behind().text());
        if follows_operator && matches!(operator, Some((_, Grouping::Right, _))) {
            input.enter().map_err(|error| Stop(Some(error)))?;
        }
        let left = input.eof_offset();
        let operand = input.nested(input.state.grammar.operand);
        operand.map(|id| Operand(id, left)).map_err(|error| Stop(Some(error)))
    };
    let parser = combinator::expression(operand).infix(infix);
    match parser.current_precedence_level(2 * power).parse_next(input) {
        Ok(Operand(id, _)) => Ok(id),
        Err(Stop(error)) => Err(error.unwrap_or_else(|| input.expected("an expression"))),
    }
}

/// A prefix operator and its operand, if one of the table comes next.
pub(crate) fn prefixed(input: &mut Input, table: &[(&[&str], i64, Op)]) -> Result<Option<Id>> {
    let found = table.iter().find(|(spellings, ..)| spellings.contains(&input.text(0)));
    let Some(&(_, power, op)) = found else { return Ok(None) };
    let token = input.advance();
    let operand = expression_from(input, power)?;
    Ok(Some(input.build(op, token, &[operand])))
}

/// What `inside` reads, between the bracket that comes next and `close`.
pub(crate) fn bracketed(
    input: &mut Input,
    close: &str,
    inside: impl FnOnce(&mut Input) -> Result<Id>,
) -> Result<Id> {
    let open = input.advance();
    let id = inside(input)?;
    if !input.eat(close) {
        return Err(input.expected(&format!("an operator or `{close}`")));
    }
    input.state.tree[id].span = open.to(input.behind());
    Ok(id)
}

impl Grammar {
    fn operator(&self, text: &str) -> Option<(i64, Grouping, Op)> {
        let found = self.infix.iter().find(|(spellings, ..)| spellings.contains(&text));
        found.map(|&(_, power, grouping, op)| (power, grouping, op))
    }
}

fn infix<'t, 'a>(input: &mut Input<'t, 'a>) -> Result<Infix<Input<'t, 'a>, Operand, Stop>, Stop> {
    let grammar = input.state.grammar;
    let operator = grammar.operator(input.text(0)).filter(|_| !(grammar.ends)(input));
    let (power, grouping, _) = operator.ok_or(Stop(None))?;
    input.advance();
    // The parser needs a free level between any two.
    Ok(match grouping {
        Grouping::Left => Infix::Left(2 * power, join),
        Grouping::Right => Infix::Right(2 * power, join),
        Grouping::Neither => Infix::Neither(2 * power, join),
    })
}

fn join(input: &mut Input, left: Operand, right: Operand) -> Result<Operand, Stop> {
    let token = input.input.previous_tokens().nth(right.1 - input.eof_offset());
    let token = token.ok_or(Stop(None))?.span;
    let (_, grouping, op) = input.state.grammar.operator(token.text()).ok_or(Stop(None))?;
    if grouping == Grouping::Right {
        input.leave();
    }
    let tree = &mut *input.state.tree;
    let span = tree[left.0].span.to(tree[right.0].span);
    if matches!(op, Op::And | Op::Or) && tree[left.0].op == op {
        tree[left.0].operands.push(right.0);
        tree[left.0].span = span;
        return Ok(left);
    }
    Ok(Operand(tree.add(op, token, span, &[left.0, right.0]), left.1))
}
