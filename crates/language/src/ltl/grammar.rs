//! The spellings of ltlsynt and of Strix. Operators bind as in ltlsynt.

use super::tokens::constant;
use crate::error::Result;
use crate::syntax::cursor::Grouping::{Left, Right};
use crate::syntax::cursor::{Cursor, Grammar, Input};
use crate::syntax::expression::{bracketed, expression};
use crate::syntax::lexer::Kind;
use crate::syntax::tree::{Id, Op};

pub(super) static GRAMMAR: Grammar = Grammar {
    operand,
    infix: &[
        (&["->", "-->", "=>", "IMP", "→", "⟶", "⇒", "⟹"], 1, Right, Op::Implies),
        (&["<->", "<-->", "<=>", "BIIMP", "↔", "⇔"], 1, Right, Op::Iff),
        (&["|", "||", "\\/", "+", "OR", "∨", "∪"], 2, Left, Op::Or),
        (&["xor", "XOR", "^", "⊕"], 3, Left, Op::Xor),
        (&["&", "&&", "/\\", "*", "AND", "∧", "∩"], 4, Left, Op::And),
        (&["U"], 5, Right, Op::Until),
        (&["W"], 5, Right, Op::WeakUntil),
        (&["R", "V"], 5, Right, Op::Release),
        (&["M"], 5, Right, Op::StrongRelease),
    ],
    ends: |_| false,
    unit: "formula",
};

pub(super) fn formula(input: &mut Input) -> Result<Id> {
    let id = expression(input)?;
    match input.kind() {
        Kind::End => Ok(id),
        _ if input.behind().end().to(input.here()).text().contains('\n') => {
            let help = "a file holds one formula; join several with `&&`";
            Err(input.here().error_with_help("an operator is missing before this line", help))
        }
        _ => Err(input.expected("an operator")),
    }
}

fn operand(input: &mut Input) -> Result<Id> {
    let (token, text) = (input.here(), input.text(0));
    let op = match text {
        _ if matches!(input.kind(), Kind::Word | Kind::String) => return name(input),
        "(" => return bracketed(input, ")", expression),
        "{" => return Err(token.error("the regular expressions of PSL are not supported")),
        "!" | "~" | "¬" | "NOT" => Op::Not,
        "X" | "()" | "○" | "◯" => Op::Next,
        "F" | "<>" | "◇" | "⋄" | "♢" => Op::Eventually,
        "G" | "[]" | "□" | "⬜" | "◻" => Op::Always,
        _ => {
            let value = constant(text).ok_or_else(|| input.expected("a formula"))?;
            input.advance();
            return Ok(input.build(Op::Constant(value), token, &[]));
        }
    };
    input.advance();
    let mut operands = if op != Op::Not && input.eat("[") { steps(input, op)? } else { Vec::new() };
    operands.push(input.nested(operand)?);
    Ok(input.build(op, token, &operands))
}

/// `a=0` is Wring's way to write `!a`.
fn name(input: &mut Input) -> Result<Id> {
    let token = input.advance();
    let name = input.build(Op::Name, token, &[]);
    if input.text(0) == "[" {
        let help = "put a name with brackets in double quotes";
        return Err(input.here().error_with_help("expected an operator, found `[`", help));
    }
    Ok(if !input.eat("=1") && input.eat("=0") {
        input.build(Op::Not, token, &[name])
    } else {
        name
    })
}

/// The first step of `X[2]` or `F[1:3]`, and the last if there is one. A `!` there matters only on
/// finite words.
fn steps(input: &mut Input, op: Op) -> Result<Vec<Id>> {
    let number =
        |input: &mut Input| (input.kind() == Kind::Number).then(|| input.leaf()).transpose();
    let mut steps = Vec::from_iter(number(input)?);
    if op != Op::Next {
        if !input.eat_any(&[":", "..", ",", "to"]) {
            return Err(input.expected("the first and the last step, as in `[0:3]`"));
        } else if steps.is_empty() {
            steps.push(input.build(Op::Number(0), input.behind(), &[]));
        }
        if !input.eat_any(&["$", "inf"]) {
            steps.extend(number(input)?);
        }
    }
    input.eat("!");
    input.expect("]").map(|_| steps)
}
