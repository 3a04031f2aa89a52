//! A formula as it was written, for other tools.

use crate::formula::{Ltl, Symbol};
use itertools::Itertools;
use sepgrk_game::escape::quoted;

/// The words that are no names to ltlsynt, Strix or us, though they look like ones.
const RESERVED: [&str; 5] = ["true", "false", "tt", "ff", "xor"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Ltl,
    Tlsf,
}

enum Piece {
    Text(&'static str),
    /// The subformula at a place.
    Formula(usize),
}

/// One line. Tools differ on how tightly operators bind, so parentheses leave nothing to that.
pub fn ltl(formula: &Ltl) -> String {
    text(formula, Dialect::Ltl) + "\n"
}

/// `None` if TLSF cannot hold one of the names.
pub fn tlsf(formula: &Ltl) -> Option<String> {
    formula.names.iter().flatten().all(|name| is_plain(name)).then_some(())?;
    let [inputs, outputs] =
        formula.names.each_ref().map(|names| names.iter().map(|name| format!(" {name};")).join(""));
    Some(format!(
        "INFO {{\n  TITLE:       \"LTL formula\"\n  DESCRIPTION: \"Exported by sepgrk\"\n  \
         SEMANTICS:   Mealy\n  TARGET:      Mealy\n}}\n\nMAIN {{\n  INPUTS {{{inputs} }}\n  \
         OUTPUTS {{{outputs} }}\n  GUARANTEE {{\n    {};\n  }}\n}}\n",
        text(formula, Dialect::Tlsf)
    ))
}

fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name))
}

fn text(formula: &Ltl, dialect: Dialect) -> String {
    let (symbols, ends) = (&formula.symbols, formula.ends());
    let (mut text, mut pending) = (String::new(), vec![Piece::Formula(0)]);
    while let Some(piece) = pending.pop() {
        let place = match piece {
            Piece::Text(words) => {
                text += words;
                continue;
            }
            Piece::Formula(place) => place,
        };
        let symbol = symbols[place];
        if let Symbol::Signal(player, number) = symbol {
            let name = &formula.names[player as usize][number as usize];
            text += &if is_plain(name) { name.clone() } else { quoted(name).to_string() };
            continue;
        }
        let is_junction = matches!(symbol, Symbol::And | Symbol::Or);
        let is_bare = |operand: usize| match symbols[operand] {
            Symbol::Not if is_junction => symbols[operand + 1].arity() == 0,
            inner => {
                inner.arity() == 0
                    || is_junction && inner == symbol
                    || symbol.arity() == 1 && inner.arity() == 1
            }
        };
        let operand = |operand| match is_bare(operand) {
            true => vec![Piece::Formula(operand)],
            false => vec![Piece::Text("("), Piece::Formula(operand), Piece::Text(")")],
        };
        let [before, between, after] = spelling(symbol, dialect);
        let mut pieces = vec![Piece::Text(before)];
        pieces.extend((symbol.arity() > 0).then(|| operand(place + 1)).into_iter().flatten());
        pieces.push(Piece::Text(between));
        pieces.extend((symbol.arity() > 1).then(|| operand(ends[place + 1])).into_iter().flatten());
        pieces.push(Piece::Text(after));
        pending.extend(pieces.into_iter().rev());
    }
    text
}

/// What stands before the operands, between them, and after them.
fn spelling(symbol: Symbol, dialect: Dialect) -> [&'static str; 3] {
    let (prefix, infix) = (|word| [word, "", ""], |word| ["", word, ""]);
    match symbol {
        Symbol::Xor if dialect == Dialect::Tlsf => ["", " <-> (!", ")"],
        Symbol::StrongRelease if dialect == Dialect::Tlsf => ["!((!", ") W (!", "))"],
        Symbol::Constant(true) => prefix("true"),
        Symbol::Constant(false) => prefix("false"),
        Symbol::Signal(..) => prefix(""),
        Symbol::Not => prefix("!"),
        Symbol::Next => prefix("X "),
        Symbol::Eventually => prefix("F "),
        Symbol::Always => prefix("G "),
        Symbol::And => infix(" && "),
        Symbol::Or => infix(" || "),
        Symbol::Xor => infix(" xor "),
        Symbol::Implies => infix(" -> "),
        Symbol::Iff => infix(" <-> "),
        Symbol::Until => infix(" U "),
        Symbol::WeakUntil => infix(" W "),
        Symbol::Release => infix(" R "),
        Symbol::StrongRelease => infix(" M "),
    }
}
