//! Formulas on which no finite part of a play has any effect: `GF`, `FG` and their combinations.

use super::{Attempt, Monitors, Refusal};
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Shape};
use rustc_hash::FxHashMap;

impl Monitors<'_> {
    /// The goal that means `GF formula`. For a limit formula, that is the formula itself.
    pub(super) fn recurring(&mut self, formula: Formula) -> Attempt<Formula> {
        let formula = self.under_next(formula).1;
        if let Some(&known) = self.recurrences.get(&formula) {
            return known;
        }
        self.spend(1)?;
        let goal = descend(|| self.recurring_root(formula));
        self.recurrences.insert(formula, goal);
        goal
    }

    fn recurring_root(&mut self, formula: Formula) -> Attempt<Formula> {
        let (facts, negated) = (self.logic.facts(formula), formula.is_negated());
        match self.logic.shape(formula) {
            _ if !facts.is_unbounded => Ok(self.recurs(formula)),
            Shape::Atom(Atom::Until(_, goal)) if !negated => self.recurring(goal),
            Shape::Atom(Atom::Until(stay, goal)) => {
                let ends = self.logic.and(!stay, !goal);
                let (ends, fails) = (self.recurring(ends)?, self.recurring(goal)?);
                Ok(self.logic.or(ends, !fails))
            }
            Shape::And(..) if negated => {
                let (bounded, others) = self.guarded(formula);
                let ways = [bounded].into_iter().chain(others).map(|way| self.recurring(way));
                let ways = ways.collect::<Attempt<Vec<_>>>()?;
                Ok(self.logic.any(ways))
            }
            Shape::And(a, b) if self.logic.facts(a).is_limit || self.logic.facts(b).is_limit => {
                let (a, b) = (self.recurring(a)?, self.recurring(b)?);
                Ok(self.logic.and(a, b))
            }
            Shape::Xor(a, b) if facts.is_limit => {
                let (a, b) = (self.recurring(a)?, self.recurring(b)?);
                Ok(self.logic.xor(a, b).negated_if(negated))
            }
            _ => self.recurring_by_cases(formula),
        }
    }

    /// From some step on, each `F` in a formula keeps its value.
    fn recurring_by_cases(&mut self, formula: Formula) -> Attempt<Formula> {
        let mut parts = self.subformulas(formula, |facts| facts.is_unbounded);
        self.spend(parts.len())?;
        parts.sort_unstable();
        let is_eventually = |&&part: &&Formula| {
            matches!(self.logic.as_atom(part), Some(Atom::Until(Formula::TRUE, _)))
        };
        let Some(&case) = parts.iter().rfind(is_eventually) else {
            let is_until =
                |&&part: &&Formula| matches!(self.logic.as_atom(part), Some(Atom::Until(..)));
            return Err(Refusal::Unsupported(*parts.iter().rfind(is_until).unwrap_or(&formula)));
        };
        let holds = self.recurring(case)?;
        let [then, otherwise] = [Formula::TRUE, Formula::FALSE]
            .map(|value| self.replaced(formula, &parts, case, value));
        let (then, otherwise) = (self.recurring(then)?, self.recurring(otherwise)?);
        Ok(self.logic.ite(holds, then, otherwise))
    }

    /// `parts` are the formula's unbounded subformulas, operands first.
    fn replaced(
        &mut self,
        formula: Formula,
        parts: &[Formula],
        old: Formula,
        new: Formula,
    ) -> Formula {
        let mut done = FxHashMap::from_iter([(old, new)]);
        let after = |done: &FxHashMap<Formula, Formula>, part: Formula| {
            done.get(&part.plain()).map_or(part, |new| new.negated_if(part.is_negated()))
        };
        for &part in parts.iter().filter(|&&part| part > old) {
            let new = match self.logic.shape(part) {
                Shape::And(a, b) => self.logic.and(after(&done, a), after(&done, b)),
                Shape::Xor(a, b) => self.logic.xor(after(&done, a), after(&done, b)),
                Shape::Atom(Atom::Until(a, b)) => {
                    self.logic.until(after(&done, a), after(&done, b))
                }
                Shape::Atom(Atom::Next(a)) => self.logic.next(after(&done, a)),
                _ => part,
            };
            done.insert(part, new);
        }
        after(&done, formula)
    }
}
