//! Spectra's expressions and types. No word is reserved, since older specs use newer keywords as names.

use crate::error::{Error, Result};
use crate::syntax::cursor::Grouping::{Left, Neither, Right};
use crate::syntax::cursor::{Cursor, Grammar, Grouping, Input};
use crate::syntax::expression::{bracketed, expression, expression_from};
use crate::syntax::lexer::{BlockComments, Kind, Lexicon};
use crate::syntax::span::Span;
use crate::syntax::tree::{Comparison, Fold, Id, Op};

pub(super) static LEXICON: Lexicon = Lexicon {
    symbols: &["<->", "->", "|=>", ":=", "..", "!=", "<=", ">="],
    line_comments: &["//", "--"],
    block_comments: BlockComments::Flat,
    word_starts: "^",
    word_parts: "",
    quotes: "\"'“”",
};

const INFIX: &[(&[&str], i64, Grouping, Op)] = &[
    (&["->", "implies"], 1, Right, Op::Implies),
    (&["<->", "iff"], 2, Left, Op::Iff),
    (&["|", "or"], 3, Left, Op::Or),
    (&["xor"], 3, Left, Op::Xor),
    (&["&", "and"], 4, Left, Op::And),
    (&["U"], 5, Right, Op::Until),
    (&["W"], 5, Right, Op::WeakUntil),
    (&["R"], 5, Right, Op::Release),
    (&["="], 6, Neither, Op::Compare(Comparison::Equal)),
    (&["!="], 6, Neither, Op::Compare(Comparison::Unequal)),
    (&["<"], 6, Neither, Op::Compare(Comparison::Less)),
    (&["<="], 6, Neither, Op::Compare(Comparison::AtMost)),
    (&[">"], 6, Neither, Op::Compare(Comparison::Greater)),
    (&[">="], 6, Neither, Op::Compare(Comparison::AtLeast)),
    (&["%", "mod"], 7, Left, Op::Remainder),
    (&["+"], 8, Left, Op::Add),
    (&["-"], 8, Left, Op::Subtract),
    (&["*"], 9, Left, Op::Multiply),
    (&["/"], 9, Left, Op::Divide),
    (&["S", "SINCE"], 10, Left, Op::Since),
    (&["T", "TRIGGERED"], 10, Left, Op::Triggered),
];

/// The operand of `F` or `G` takes in a comparison, as in `F level = 3`.
const COMPARISON: i64 = 6;

pub(super) static GRAMMAR: Grammar =
    Grammar { operand, infix: INFIX, ends: |_| false, unit: "file" };

/// The operand of `GF` or `FG` reaches as far as it can, but not over another of them. So
/// `GF a -> b` means what it does in Spectra, and `GF a -> GF b` what it seems to.
static UNDER_LIMIT: Grammar = Grammar { operand, infix: INFIX, ends: limit_follows, unit: "file" };

fn limit_follows(input: &Input) -> bool {
    let mut place = 1;
    loop {
        match input.text(place) {
            "(" | "!" => {}
            _ if is_quantifier(input, place) => {
                while !matches!(input.text(place), "." | ";" | "") {
                    place += 1;
                }
            }
            _ => {
                return matches!(
                    prefix_at(input, place),
                    Some(Op::InfinitelyOften | Op::FinallyAlways)
                );
            }
        }
        place += 1;
    }
}

fn is_quantifier(input: &Input, place: usize) -> bool {
    matches!(input.text(place), "forall" | "exists") && input.text(place + 2) == "in"
}

/// Whether the word so many places on has an operand after it, and so is no name.
pub(super) fn has_operand(input: &Input, place: usize) -> bool {
    let (kind, text) = (input.ahead(place + 1).kind, input.text(place + 1));
    // Spectra has no `U`, `W` or `R`, so in `G U` that is a name.
    let is_infix = INFIX.iter().any(|(spellings, ..)| spellings.contains(&text))
        && !["U", "W", "R"].contains(&text)
        || (text == "in" && input.text(place + 2) == "{")
        || (text == "not" && input.text(place + 2) == "in");
    matches!(text, "(" | "!" | "-") || (matches!(kind, Kind::Word | Kind::Number) && !is_infix)
}

/// Whether Spectra would read the word as a name, though an operand seems to follow.
fn is_named(input: &Input, place: usize) -> bool {
    let next = input.text(place + 1);
    next == "-" || next == "(" && input.state.callables.contains(&input.text(place))
}

fn prefix_at(input: &Input, place: usize) -> Option<Op> {
    let op = match input.text(place) {
        "!" => return Some(Op::Not),
        "-" => return Some(Op::Negate),
        "next" if input.text(place + 1) == "(" => Op::Next,
        "Y" | "PREV" => Op::Previous,
        "O" | "ONCE" => Op::Once,
        "H" | "HISTORICALLY" => Op::Historically,
        "GF" | "alwEv" | "alwaysEventually" => Op::InfinitelyOften,
        "FG" => Op::FinallyAlways,
        "F" | "G" if is_named(input, place) => return None,
        "F" => Op::Eventually,
        "G" => Op::Always,
        _ => return None,
    };
    has_operand(input, place).then_some(op)
}

/// An expression, perhaps tested against a set: `in` binds most loosely of all.
pub(super) fn formula(input: &mut Input) -> Result<Id> {
    let tested = expression(input)?;
    let (start, is_negated) = (input.state.tree[tested].span, input.text(0) == "not");
    if input.text(usize::from(is_negated)) != "in" {
        return Ok(tested);
    }
    input.eat("not");
    input.advance();
    input.expect("{")?;
    let members = input.list("}", member)?;
    let test = input.build(Op::Member, start, &[&[tested], &members[..]].concat());
    Ok(if is_negated { input.build(Op::Not, start, &[test]) } else { test })
}

/// A value, or `first-last`.
fn member(input: &mut Input) -> Result<Id> {
    let (start, first) = (input.here(), input.nested(operand)?);
    if !input.eat("-") {
        return Ok(first);
    }
    let last = input.nested(operand)?;
    Ok(input.build(Op::Range, start, &[first, last]))
}

fn formula_in(input: &mut Input, grammar: &'static Grammar) -> Result<Id> {
    let outer = std::mem::replace(&mut input.state.grammar, grammar);
    let id = formula(input);
    input.state.grammar = outer;
    id
}

fn operand(input: &mut Input) -> Result<Id> {
    let start = input.here();
    if let Some(op) = prefix_at(input, 0) {
        input.advance();
        let inner = match op {
            Op::InfinitelyOften | Op::FinallyAlways => formula_in(input, &UNDER_LIMIT)?,
            Op::Eventually | Op::Always => expression_from(input, COMPARISON)?,
            _ => input.nested(operand)?,
        };
        return Ok(input.build(op, start, &[inner]));
    }
    match input.text(0) {
        "(" => bracketed(input, ")", |input| formula_in(input, &GRAMMAR)),
        "true" | "TRUE" | "false" | "FALSE" => {
            let value = input.advance().text().eq_ignore_ascii_case("true");
            Ok(input.build(Op::Constant(value), start, &[]))
        }
        "regexp" if input.text(1) == "(" => Err(misplaced(start)),
        _ if is_quantifier(input, 0) => quantifier(input),
        _ if input.kind() == Kind::Word && input.text(1) == "(" => {
            input.advance();
            input.advance();
            let arguments = input.list(")", formula)?;
            Ok(input.build(Op::Call, start, &arguments))
        }
        _ => selection(input),
    }
}

/// Its token is the name that it binds, and its operands are a type and a formula.
fn quantifier(input: &mut Input) -> Result<Id> {
    let start = input.advance();
    let fold = if start.text() == "forall" { Fold::All } else { Fold::Any };
    let name = input.name()?;
    input.expect("in")?;
    let domain = type_expression(input)?;
    input.expect(".")?;
    let body = formula(input)?;
    let id = input.build(Op::Big(fold), start, &[domain, body]);
    input.state.tree[id].token = name;
    Ok(id)
}

/// A number, or a name with its indices and perhaps a function of arrays.
fn selection(input: &mut Input) -> Result<Id> {
    let (start, mut id) = (input.here(), input.leaf()?);
    while input.text(0) == "[" {
        let index = bracketed(input, "]", formula)?;
        id = input.build(Op::Index, start, &[id, index]);
    }
    if !input.eat(".") {
        return Ok(id);
    }
    const NAMES: [&str; 6] = ["all", "any", "sum", "prod", "min", "max"];
    const FOLDS: [Fold; 6] = [Fold::All, Fold::Any, Fold::Sum, Fold::Product, Fold::Min, Fold::Max];
    let name = input.name()?;
    let place = NAMES.iter().position(|&known| known == name.text());
    let fold = FOLDS[place.ok_or_else(|| name.unknown("function of arrays", NAMES))?];
    Ok(input.build(Op::Fold(fold), start, &[id]))
}

/// A name, a range or a list of names. An array is an [`Op::Index`] of that and of all its sizes.
pub(super) fn type_expression(input: &mut Input) -> Result<Id> {
    let start = input.here();
    let mut operands = vec![if input.eat("{") {
        let names = input.list("}", |input| input.leaf())?;
        input.build(Op::List, start, &names)
    } else if input.text(1) == "(" && input.eat("Int") {
        range(input)?
    } else {
        input.take(Kind::Word, "a type")?;
        input.build(Op::Name, start, &[])
    }];
    operands.extend(sizes(input)?);
    Ok(if operands.len() == 1 { operands[0] } else { input.build(Op::Index, start, &operands) })
}

pub(super) fn sizes(input: &mut Input) -> Result<Vec<Id>> {
    let mut sizes = Vec::new();
    while input.text(0) == "[" {
        sizes.push(bracketed(input, "]", expression)?);
    }
    Ok(sizes)
}

/// `(min..max)`
pub(super) fn range(input: &mut Input) -> Result<Id> {
    let start = input.expect("(")?;
    let min = expression(input)?;
    input.expect("..")?;
    let max = expression(input)?;
    input.expect(")")?;
    Ok(input.build(Op::Range, start, &[min, max]))
}

/// A formula, or braces around such things.
pub(super) fn array_or_formula(input: &mut Input) -> Result<Id> {
    let start = input.here();
    if !input.eat("{") {
        return formula(input);
    }
    let elements = input.nested(|input| input.list("}", array_or_formula))?;
    Ok(input.build(Op::List, start, &elements))
}

pub(super) fn misplaced(regexp: Span) -> Error {
    let help = "it must be all that follows a statement's `G` or `GF`";
    regexp.error_with_help("`regexp(...)` is not supported here", help)
}
