//! Words and expressions. Unlike in most LTL tools, `U` binds less tightly than `->`.

use crate::error::Result;
use crate::syntax::cursor::Grouping::{Left, Right};
use crate::syntax::cursor::{Cursor, Grammar, Input};
use crate::syntax::expression::{bracketed, expression, expression_from};
use crate::syntax::lexer::{BlockComments, Kind, Lexicon};
use crate::syntax::tree::{Comparison, Fold, Id, Op};

pub(crate) static LEXICON: Lexicon = Lexicon {
    symbols: &[
        "(+)", "(*)", "(-)", "(\\)", "<->", "<-", "->", "&&", "||", "==", "!=", "/=", "<=", ">=",
        "..",
    ],
    line_comments: &["//"],
    block_comments: BlockComments::Nested,
    word_starts: "@",
    word_parts: "'",
    quotes: "\"“",
};

/// How tightly the operand of a prefix operator binds, by the operator's kind.
const LOGICAL: i64 = 11;
const SET: i64 = 16;
const NUMERIC: i64 = 19;

pub(super) static GRAMMAR: Grammar = Grammar {
    operand,
    infix: &[
        (&["&&", "AND"], 10, Left, Op::And),
        (&["||", "OR"], 9, Left, Op::Or),
        (&["->", "IMPLIES"], 8, Right, Op::Implies),
        (&["<->", "EQUIV"], 8, Right, Op::Iff),
        (&["W"], 7, Right, Op::WeakUntil),
        (&["U"], 6, Right, Op::Until),
        (&["R"], 5, Left, Op::Release),
        (&["S"], 4, Right, Op::Since),
        (&["T"], 3, Left, Op::Triggered),
        (&["~"], 2, Left, Op::Matches),
        (&[":"], 1, Left, Op::Colon),
        (&["<-", "IN", "ELEM"], 11, Left, Op::Member),
        (&["==", "EQ"], 12, Left, Op::Compare(Comparison::Equal)),
        (&["!=", "/=", "NEQ"], 12, Left, Op::Compare(Comparison::Unequal)),
        (&["<", "LE"], 12, Left, Op::Compare(Comparison::Less)),
        (&["<=", "LEQ"], 12, Left, Op::Compare(Comparison::AtMost)),
        (&[">", "GE"], 12, Left, Op::Compare(Comparison::Greater)),
        (&[">=", "GEQ"], 12, Left, Op::Compare(Comparison::AtLeast)),
        (&["(+)", "CUP"], 13, Left, Op::Union),
        (&["(*)", "CAP"], 14, Left, Op::Intersection),
        (&["(-)", "(\\)", "SETMINUS"], 15, Right, Op::Difference),
        (&["+", "PLUS"], 16, Left, Op::Add),
        (&["-", "MINUS"], 16, Left, Op::Subtract),
        (&["/", "DIV"], 17, Right, Op::Divide),
        (&["%", "MOD"], 17, Right, Op::Remainder),
        (&["*", "MUL"], 18, Left, Op::Multiply),
    ],
    // A big operator starts the next case of a function.
    ends: |input| input.text(1) == "[",
    unit: "file",
};

fn big_operator(text: &str) -> Option<(Fold, i64)> {
    Some(match text {
        "&&" | "AND" | "FORALL" => (Fold::All, LOGICAL),
        "||" | "OR" | "EXISTS" => (Fold::Any, LOGICAL),
        "(+)" | "CUP" => (Fold::Union, SET),
        "(*)" | "CAP" => (Fold::Intersection, SET),
        "+" | "SUM" => (Fold::Sum, NUMERIC),
        "*" | "PROD" => (Fold::Product, NUMERIC),
        _ => return None,
    })
}

fn prefix_operator(text: &str) -> Option<(Op, i64)> {
    Some(match text {
        "!" | "NOT" => (Op::Not, LOGICAL),
        "X" => (Op::Next, LOGICAL),
        "G" => (Op::Always, LOGICAL),
        "F" => (Op::Eventually, LOGICAL),
        "Y" => (Op::Previous, LOGICAL),
        "H" => (Op::Historically, LOGICAL),
        "O" => (Op::Once, LOGICAL),
        "SIZEOF" => (Op::Width, NUMERIC),
        "SIZE" => (Op::Fold(Fold::Count), NUMERIC),
        "MIN" => (Op::Fold(Fold::Min), NUMERIC),
        "MAX" => (Op::Fold(Fold::Max), NUMERIC),
        _ => return None,
    })
}

fn operand(input: &mut Input) -> Result<Id> {
    let (token, text) = (input.here(), input.text(0));
    if let Some((fold, power)) = big_operator(text).filter(|_| input.text(1) == "[") {
        input.advance();
        input.advance();
        let mut operands = input.list("]", expression)?;
        operands.push(expression_from(input, power)?);
        return Ok(input.build(Op::Big(fold), token, &operands));
    }
    // No word is reserved: `H` is a name unless an operand follows.
    let is_operator = text == "!" || input.text(1) == "[" || starts_operand(input, 1);
    if let Some((op, power)) = prefix_operator(text).filter(|_| is_operator) {
        input.advance();
        let is_temporal = power == LOGICAL && op != Op::Not;
        let mut operands = Vec::from_iter(if is_temporal { steps(input)? } else { None });
        operands.push(expression_from(input, power)?);
        return Ok(input.build(op, token, &operands));
    }
    match text {
        "(" => bracketed(input, ")", expression),
        "{" => set(input),
        "|" => {
            let set = bracketed(input, "|", expression)?;
            Ok(input.build(Op::Fold(Fold::Count), token, &[set]))
        }
        "true" | "false" => {
            input.advance();
            Ok(input.build(Op::Constant(text == "true"), token, &[]))
        }
        _ if input.kind() == Kind::Word => name(input),
        _ => input.leaf(),
    }
}

fn starts_operand(input: &Input, places: usize) -> bool {
    let text = input.text(places);
    matches!(input.ahead(places).kind, Kind::Word | Kind::Number)
        || ["(", "!", "{", "|"].contains(&text)
        || big_operator(text).is_some() && input.text(places + 1) == "["
}

/// What stands in brackets after a temporal operator. A `!` there matters only on finite words.
fn steps(input: &mut Input) -> Result<Option<Id>> {
    if !input.eat("[") || input.eat("!") && input.eat("]") {
        return Ok(None);
    }
    let steps = expression(input)?;
    input.eat("!");
    input.expect("]")?;
    Ok(Some(steps))
}

fn name(input: &mut Input) -> Result<Id> {
    let token = input.advance();
    if input.eat("(") {
        let arguments = input.list(")", expression)?;
        Ok(input.build(Op::Call, token, &arguments))
    } else if input.eat("[") {
        let index = expression(input)?;
        input.expect("]")?;
        Ok(input.build(Op::Index, token, &[index]))
    } else {
        Ok(input.build(Op::Name, token, &[]))
    }
}

fn set(input: &mut Input) -> Result<Id> {
    let (token, mut elements) = (input.advance(), Vec::new());
    while !input.eat("}") {
        if elements.len() == 2 && input.eat("..") {
            elements.push(expression(input)?);
            input.expect("}")?;
            return Ok(input.build(Op::Range, token, &elements));
        }
        if input.text(0) == ".." {
            return Err(input
                .here()
                .error("a range starts with two elements, as in `{0, 1 .. 9}`"));
        }
        if !elements.is_empty() && !input.eat(",") {
            return Err(input.expected("`,` or `}`"));
        }
        elements.push(expression(input)?);
    }
    Ok(input.build(Op::List, token, &elements))
}
