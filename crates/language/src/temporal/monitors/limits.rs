//! Formulas on which no finite part of a play has any effect: `GF`, `FG` and their combinations.

use super::{Attempt, Monitors};
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Logic, Shape};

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
        let is_eventually = |logic: &mut Logic, part: Formula| {
            matches!(logic.as_until(part.plain()), Some((Formula::TRUE, _)))
        };
        let Some(case) = self.outermost(formula, is_eventually)?.map(Formula::plain) else {
            return self.recurring_normalized(formula);
        };
        let holds = self.recurring(case)?;
        let [then, otherwise] = [true, false].map(|value| self.assuming(formula, case, value));
        let (then, otherwise) = (self.recurring(then)?, self.recurring(otherwise)?);
        Ok(self.logic.ite(holds, then, otherwise))
    }
}
