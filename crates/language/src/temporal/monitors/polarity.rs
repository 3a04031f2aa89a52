//! Reads a formula as if its negations were pushed down to the bounded parts. A negated `U` is then
//! an `R`, and a formula can only gain if one of its parts does.

use super::{Attempt, Monitors};
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Logic, Shape};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// An unbounded subformula, with its sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Occurrence {
    pub formula: Formula,
    pub is_under_release: bool,
}

impl Logic {
    /// The operands, if the formula is `stay U goal`.
    pub(super) fn as_until(&self, formula: Formula) -> Option<(Formula, Formula)> {
        match self.as_atom(formula)? {
            Atom::Until(stay, goal) => Some((stay, goal)),
            _ => None,
        }
    }

    pub(super) fn is_release(&self, formula: Formula) -> bool {
        self.as_until(!formula).is_some()
    }
}

impl Monitors<'_> {
    pub(super) fn occurrences(&mut self, formula: Formula) -> Attempt<Vec<Occurrence>> {
        let mut pending = vec![Occurrence { formula, is_under_release: false }];
        let mut found = IndexSet::<Occurrence>::new();
        while let Some(occurrence @ Occurrence { formula, .. }) = pending.pop() {
            if self.logic.is_bounded(formula) || !found.insert(occurrence) {
                continue;
            }
            let is_under_release = occurrence.is_under_release || self.logic.is_release(formula);
            let operands = match self.logic.shape(formula) {
                Shape::And(a, b) | Shape::Atom(Atom::Until(a, b)) => vec![a, b],
                Shape::Xor(a, b) => vec![a, b, !a, !b],
                Shape::Atom(Atom::Next(a)) => vec![a],
                _ => Vec::new(),
            };
            let signed =
                operands.into_iter().map(|operand| operand.negated_if(formula.is_negated()));
            pending.extend(signed.map(|formula| Occurrence { formula, is_under_release }));
        }
        self.spend(found.len())?;
        Ok(found.into_iter().collect())
    }

    /// The outermost subformula that passes a test.
    pub(super) fn outermost(
        &mut self,
        formula: Formula,
        test: impl Fn(&mut Logic, Formula) -> bool,
    ) -> Attempt<Option<Formula>> {
        let parts = self.occurrences(formula)?.into_iter().map(|part| part.formula);
        Ok(parts.filter(|&part| test(self.logic, part)).max())
    }

    /// Puts `new` for `old`, but not for its negation.
    pub(super) fn replaced(&mut self, formula: Formula, old: Formula, new: Formula) -> Formula {
        Rewriting::default().of(self.logic, formula, &mut |_, part, _| (part == old).then_some(new))
    }

    /// The formula if a part has this value in every step.
    pub(super) fn assuming(&mut self, formula: Formula, part: Formula, value: bool) -> Formula {
        Rewriting::default().of(self.logic, formula, &mut |_, other, _| {
            (other.plain() == part.plain()).then(|| Formula::from(value == (other == part)))
        })
    }
}

/// Rebuilds a formula from its operands up, and remembers what each part has become.
#[derive(Default)]
pub(super) struct Rewriting(FxHashMap<Formula, Formula>);

/// Gets a part and what its new operands make of it, and may give something else for it.
type Rule<'r> = dyn FnMut(&mut Logic, Formula, Formula) -> Option<Formula> + 'r;

impl Rewriting {
    pub fn of(&mut self, logic: &mut Logic, formula: Formula, rule: &mut Rule) -> Formula {
        if logic.is_bounded(formula) {
            return formula;
        } else if let Some(&known) = self.0.get(&formula) {
            return known;
        }
        let sign = formula.is_negated();
        let mut operand = |logic: &mut Logic, operand: Formula| {
            descend(|| self.of(logic, operand.negated_if(sign), rule)).negated_if(sign)
        };
        let rebuilt = match logic.shape(formula) {
            Shape::And(a, b) => {
                let (a, b) = (operand(logic, a), operand(logic, b));
                logic.and(a, b)
            }
            Shape::Xor(a, b) => match [a, !a, b, !b].map(|side| operand(logic, side)) {
                [a, not_a, b, not_b] if a == !not_a && b == !not_b => logic.xor(a, b),
                [a, not_a, b, not_b] => {
                    let ways = [logic.and(a, not_b), logic.and(not_a, b)];
                    logic.any(ways)
                }
            },
            Shape::Atom(Atom::Until(stay, goal)) => {
                let (stay, goal) = (operand(logic, stay), operand(logic, goal));
                logic.until(stay, goal)
            }
            Shape::Atom(Atom::Next(inner)) => {
                let inner = operand(logic, inner);
                logic.next(inner)
            }
            _ => formula.plain(),
        };
        let rebuilt = rebuilt.negated_if(sign);
        let new = rule(logic, formula, rebuilt).unwrap_or(rebuilt);
        self.0.insert(formula, new);
        new
    }
}
