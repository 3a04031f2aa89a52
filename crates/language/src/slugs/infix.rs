//! The infix form of structured slugs.

use crate::error::Result;
use crate::syntax::cursor::Grouping::{Left, Neither};
use crate::syntax::cursor::{Cursor, Grammar, Input, input};
use crate::syntax::expression::{bracketed, expression, prefixed};
use crate::syntax::lexer::{BlockComments, Kind, Lexicon};
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Id, Op, Tree};

pub(super) static LEXICON: Lexicon = Lexicon {
    symbols: &[
        "<-->", "<->", "-->", "->", "\\/", "/\\", "||", "&&", "!=", "<=", ">=", "<>", "[]", "()",
    ],
    line_comments: &["#"],
    block_comments: BlockComments::None,
    word_starts: ".'@",
    word_parts: "",
    quotes: "",
};

static GRAMMAR: Grammar = Grammar {
    operand,
    infix: &[
        (&["<->", "<-->"], 1, Left, Op::Iff),
        (&["->", "-->"], 2, Left, Op::Implies),
        (&["^"], 3, Left, Op::Xor),
        (&["|", "||", "\\/"], 4, Left, Op::Or),
        (&["&", "&&", "/\\"], 5, Left, Op::And),
        (&["="], 7, Neither, Op::Compare(Comparison::Equal)),
        (&["!="], 7, Neither, Op::Compare(Comparison::Unequal)),
        (&["<"], 7, Neither, Op::Compare(Comparison::Less)),
        (&["<="], 7, Neither, Op::Compare(Comparison::AtMost)),
        (&[">"], 7, Neither, Op::Compare(Comparison::Greater)),
        (&[">="], 7, Neither, Op::Compare(Comparison::AtLeast)),
        (&["+"], 8, Left, Op::Add),
        (&["LEASTSIGNIFICANTBITOVERWRITES"], 9, Neither, Op::Overwrite),
    ],
    ends: |_| false,
    unit: "line",
};

/// Both take a whole comparison: `X a = b` is `a' = b'`.
const PREFIX: [(&[&str], i64, Op); 2] =
    [(&["!", "~"], 6, Op::Not), (&["X", "next", "()"], 6, Op::Next)];

pub(super) fn parse(line: Span<'_>) -> Result<(Tree<'_>, Id)> {
    let (tokens, mut tree) = (LEXICON.tokens(line)?, Tree::default());
    for token in &tokens {
        let (construct, help) = match token.span.text() {
            "G" | "F" | "U" | "W" | "[]" | "<>" => {
                ("the temporal operator", "the section says when a formula must hold")
            }
            "-" => ("subtraction with", "add to the other side of the comparison"),
            "*" => ("multiplication with", "write it as a sum"),
            _ => continue,
        };
        let message = format!("slugs does not support {construct} {}", token.span.quoted());
        return Err(token.span.error_with_help(message, help));
    }
    let input = &mut input(&tokens, &mut tree, &GRAMMAR);
    let root = expression(input)?;
    input.take(Kind::End, "an operator or the end of the line")?;
    Ok((tree, root))
}

fn operand(input: &mut Input) -> Result<Id> {
    match input.text(0) {
        "(" => bracketed(input, ")", expression),
        "[" => bracketed(input, "]", expression),
        word @ ("TRUE" | "FALSE") => {
            let token = input.advance();
            Ok(input.build(Op::Constant(word == "TRUE"), token, &[]))
        }
        _ => prefixed(input, &PREFIX)?.map_or_else(|| input.leaf(), Ok),
    }
}
