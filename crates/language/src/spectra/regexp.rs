//! The regular expressions of triggers.

use super::grammar::{formula, misplaced};
use crate::error::Result;
use crate::syntax::cursor::{Cursor, Input};
use crate::syntax::expression::bracketed;
use crate::syntax::lexer::Kind;
use crate::syntax::tree::{Id, Op};

/// Concatenation, `&` and `|` bind equally, and group to the left.
pub(super) fn regexp(input: &mut Input) -> Result<Id> {
    let (start, mut left) = (input.here(), repetition(input)?);
    loop {
        let op = match input.text(0) {
            "&" => Op::Intersection,
            "|" => Op::Union,
            "(" | "[" | "~" => Op::Sequence,
            _ if input.kind() == Kind::Word => Op::Sequence,
            _ => return Ok(left),
        };
        input.eat_any(&["&", "|"]);
        let right = repetition(input)?;
        left = input.build(op, start, &[left, right]);
    }
}

/// `G regexp(r)` is the trigger `() |=> r`, and `GF regexp(r)` is `() |=> [true]* r`.
pub(super) fn as_trigger(input: &mut Input) -> Result<[Id; 2]> {
    let may_wait = !matches!(input.advance().text(), "G" | "trans");
    let word = input.advance();
    let mut effect = bracketed(input, ")", regexp)?;
    if input.text(0) != ";" {
        return Err(misplaced(word));
    }
    if may_wait {
        let [always, zero] =
            [Op::Constant(true), Op::Number(0)].map(|op| input.build(op, word, &[]));
        let step = input.build(Op::List, word, &[always]);
        let wait = input.build(Op::Repeat, word, &[step, zero]);
        effect = input.build(Op::Sequence, word, &[wait, effect]);
    }
    Ok([input.build(Op::Sequence, word, &[]), effect])
}

fn repetition(input: &mut Input) -> Result<Id> {
    let (start, repeated) = (input.here(), primary(input)?);
    let counts: &[i64] = match input.text(0) {
        "*" => &[0],
        "+" => &[1],
        "?" => &[0, 1],
        "{" => &[],
        _ => return Ok(repeated),
    };
    let (mark, mut operands) = (input.advance(), vec![repeated]);
    operands.extend(counts.iter().map(|&count| input.build(Op::Number(count), mark, &[])));
    if counts.is_empty() {
        operands.push(input.leaf()?);
        match input.eat(",") {
            false => operands.push(operands[1]),
            true if input.text(0) == "}" => {}
            true => operands.push(input.leaf()?),
        }
        input.expect("}")?;
    }
    Ok(input.build(Op::Repeat, start, &operands))
}

fn primary(input: &mut Input) -> Result<Id> {
    let start = input.here();
    let (op, operands) = match input.text(0) {
        "(" if input.text(1) != ")" => return input.nested(|input| bracketed(input, ")", regexp)),
        "(" => (input.advance(), input.advance(), (Op::Sequence, vec![])).2,
        "[" => (Op::List, vec![bracketed(input, "]", formula)?]),
        "~" => (input.advance(), (Op::Not, vec![input.nested(primary)?])).1,
        "true" | "TRUE" | "false" | "FALSE" => {
            let value = input.advance().text().eq_ignore_ascii_case("true");
            (Op::List, vec![input.build(Op::Constant(value), start, &[])])
        }
        _ => input.take(Kind::Word, "a regular expression").map(|_| (Op::Name, vec![]))?,
    };
    Ok(input.build(op, start, &operands))
}
