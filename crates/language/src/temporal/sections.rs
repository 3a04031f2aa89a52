//! The formulas of a spec, in the sections of TLSF, and the one formula that they mean together.

use super::terms::{TermId, Terms};
use crate::formula::Symbol;
use crate::game::PLAYERS;
use crate::game::builder::Formula;
use crate::model::Model;
use crate::model::logic::{Atom, Shape};
use crate::state::bits_for;
use crate::syntax::span::Span;
use crate::syntax::tree::Op;
use sepgrk_oracle::Player;
use std::iter::repeat_n;

pub(crate) struct Sections<'a> {
    pub terms: Terms<'a>,
    pub is_strict: bool,
    pub ranges: Vec<Range<'a>>,
    pub formulas: Vec<(Player, Section, TermId)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Section {
    Initial,
    Invariant,
    Temporal,
}

/// That a bus holds a value of its enumeration.
#[derive(Clone, Copy)]
pub(crate) struct Range<'a> {
    pub owner: Player,
    pub formula: Formula,
    pub declaration: Span<'a>,
}

/// What is yet to be spelled out.
#[derive(Clone, Copy)]
enum Part {
    Symbol(Symbol),
    Term(TermId),
    Gate(Formula),
}

impl Sections<'_> {
    /// `None` if it has a past operator, or is too long once its definitions are written out.
    pub(super) fn symbols(&self, model: &Model) -> Option<Vec<Symbol>> {
        let mut counts = [0; 2];
        let mut signals = Vec::new();
        for variable in &model.variables {
            for _ in 0..bits_for(variable.values.count()) {
                signals.push(Symbol::Signal(variable.owner, counts[variable.owner as usize]));
                counts[variable.owner as usize] += 1;
            }
        }
        let (mut symbols, mut pending) = (Vec::new(), self.outline());
        pending.reverse();
        while let Some(part) = pending.pop() {
            match part {
                Part::Symbol(symbol) => symbols.push(symbol),
                Part::Term(id) => {
                    let term = &self.terms[id];
                    let count = match term.op {
                        Op::And | Op::Or => term.operands.len().saturating_sub(1),
                        _ => 1,
                    };
                    match term.op {
                        _ if term.operands.is_empty() => pending.push(Part::Gate(term.formula)),
                        Op::Call | Op::Number(_) => {}
                        op => symbols.extend(repeat_n(symbol_of(op)?, count)),
                    }
                    pending.extend(term.operands.iter().rev().map(|&id| Part::Term(id)));
                }
                Part::Gate(gate @ (Formula::FALSE | Formula::TRUE)) => {
                    symbols.push(Symbol::Constant(gate == Formula::TRUE));
                }
                Part::Gate(gate) => {
                    let (symbol, operands) = match model.logic.shape(gate) {
                        Shape::And(a, b) => (Symbol::And, vec![b, a]),
                        Shape::Xor(a, b) => (Symbol::Xor, vec![b, a]),
                        Shape::Atom(Atom::Next(a)) => (Symbol::Next, vec![a]),
                        Shape::Atom(Atom::Bit(bit, _)) => (signals[bit], Vec::new()),
                        _ => return None,
                    };
                    symbols.extend(gate.is_negated().then_some(Symbol::Not));
                    symbols.push(symbol);
                    pending.extend(operands.into_iter().map(Part::Gate));
                }
            }
            (symbols.len() <= model.tuning.ltl.written_symbols).then_some(())?;
        }
        Some(symbols)
    }

    /// The semantics of TLSF. An empty list stands for `true`, and is left out where it can be.
    fn outline(&self) -> Vec<Part> {
        let section = |section| {
            PLAYERS.map(|player| {
                let ranges = self.ranges.iter().filter(|range| range.owner == player);
                let ranges = ranges.filter(|_| section == Section::Invariant);
                let own = self.formulas.iter().filter(|own| (own.0, own.1) == (player, section));
                let ranges = ranges.map(|range| vec![Part::Gate(range.formula)]);
                all(ranges.chain(own.map(|own| vec![Part::Term(own.2)])))
            })
        };
        let [initially, preset] = section(Section::Initial);
        let [required, asserted] = section(Section::Invariant);
        let [assumed, guaranteed] = section(Section::Temporal);
        let (in_time, asserted) = match self.is_strict {
            true if asserted.is_empty() || required.is_empty() => (always(asserted), Vec::new()),
            true => {
                let broken = applied(Symbol::Not, [required.clone()]);
                (applied(Symbol::WeakUntil, [asserted, broken]), Vec::new())
            }
            false => (Vec::new(), always(asserted)),
        };
        let inner = implies(all([always(required), assumed]), all([asserted, guaranteed]));
        let whole = implies(initially, all([preset, in_time, inner]));
        if whole.is_empty() { vec![Part::Symbol(Symbol::Constant(true))] } else { whole }
    }
}

fn applied<const N: usize>(symbol: Symbol, operands: [Vec<Part>; N]) -> Vec<Part> {
    [Part::Symbol(symbol)].into_iter().chain(operands.into_iter().flatten()).collect()
}

fn all(conjuncts: impl IntoIterator<Item = Vec<Part>>) -> Vec<Part> {
    let conjuncts = Vec::from_iter(conjuncts.into_iter().filter(|parts| !parts.is_empty()));
    let ands = repeat_n(Part::Symbol(Symbol::And), conjuncts.len().saturating_sub(1));
    ands.chain(conjuncts.into_iter().flatten()).collect()
}

fn always(operand: Vec<Part>) -> Vec<Part> {
    if operand.is_empty() { operand } else { applied(Symbol::Always, [operand]) }
}

fn implies(premise: Vec<Part>, then: Vec<Part>) -> Vec<Part> {
    if premise.is_empty() || then.is_empty() {
        then
    } else {
        applied(Symbol::Implies, [premise, then])
    }
}

fn symbol_of(op: Op) -> Option<Symbol> {
    Some(match op {
        Op::Not => Symbol::Not,
        Op::Next => Symbol::Next,
        Op::Eventually => Symbol::Eventually,
        Op::Always => Symbol::Always,
        Op::And => Symbol::And,
        Op::Or => Symbol::Or,
        Op::Xor => Symbol::Xor,
        Op::Implies => Symbol::Implies,
        Op::Iff => Symbol::Iff,
        Op::Until => Symbol::Until,
        Op::WeakUntil => Symbol::WeakUntil,
        Op::Release => Symbol::Release,
        Op::StrongRelease => Symbol::StrongRelease,
        _ => return None,
    })
}
