//! The formulas of gr1c.

use crate::error::Result;
use crate::syntax::cursor::Grouping::Left;
use crate::syntax::cursor::{Cursor, Grammar, Input};
use crate::syntax::expression::{bracketed, expression, prefixed};
use crate::syntax::lexer::{BlockComments, Kind, Lexicon};
use crate::syntax::tree::{Comparison, Id, Op};

pub(super) static LEXICON: Lexicon = Lexicon {
    symbols: &["[]<>", "[]", "<>", "<->", "->", "<=", ">=", "!="],
    line_comments: &["#"],
    block_comments: BlockComments::None,
    word_starts: "",
    word_parts: ".",
    quotes: "",
};

pub(super) static GRAMMAR: Grammar = Grammar {
    operand,
    infix: &[
        (&["<->"], 1, Left, Op::Iff),
        (&["->"], 2, Left, Op::Implies),
        (&["&"], 3, Left, Op::And),
        (&["|"], 3, Left, Op::Or),
    ],
    ends: |input| input.text(0) == "&" && input.text(1).starts_with("[]"),
    unit: "file",
};

fn operand(input: &mut Input) -> Result<Id> {
    match input.text(0) {
        "(" => bracketed(input, ")", expression),
        word @ ("True" | "False") => {
            let token = input.advance();
            Ok(input.build(Op::Constant(word == "True"), token, &[]))
        }
        _ => prefixed(input, &[(&["!"], 4, Op::Not)])?.map_or_else(|| comparison(input), Ok),
    }
}

/// A variable, perhaps primed, and perhaps compared with a number.
fn comparison(input: &mut Input) -> Result<Id> {
    let name = input.take(Kind::Word, "a formula")?;
    let mut variable = input.build(Op::Name, name, &[]);
    if input.eat("'") {
        variable = input.build(Op::Next, name, &[variable]);
    }
    let comparison = match input.text(0) {
        "=" => Comparison::Equal,
        "!=" => Comparison::Unequal,
        "<" => Comparison::Less,
        "<=" => Comparison::AtMost,
        ">" => Comparison::Greater,
        ">=" => Comparison::AtLeast,
        _ => return Ok(variable),
    };
    input.advance();
    let number = Op::Number(input.number()?);
    let number = input.build(number, input.behind(), &[]);
    Ok(input.build(Op::Compare(comparison), name, &[variable, number]))
}
