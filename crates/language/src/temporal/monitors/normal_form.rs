//! Takes any formula apart into pieces that have a deterministic Büchi automaton, or whose
//! negations have.
//!
//! The laws are those of Esparza, Rubio and Sickert, *Efficient Normalization of Linear Temporal
//! Logic* (2024). Each splits into cases by what a subformula does in the long run. The pieces of a
//! step together mean what the formula did, and each has fewer of the subformulas that are in the way.

use super::breakpoint::Debt;
use super::polarity::Rewriting;
use super::{Attempt, Monitors, TooLarge};
use crate::game::builder::Formula;
use crate::tuning::Fault;
use itertools::Itertools;

impl Monitors<'_> {
    /// As [`Monitors::acceptance`], for a temporal operator that has no tableau.
    pub(super) fn normalized(&mut self, formula: Formula) -> Attempt<Formula> {
        // The pieces can be many, and each would try for a tableau.
        self.tableau_steps = self.tuning.ltl.tableau_steps_per_piece;
        if let Some(pieces) = self.distributed(formula) {
            return self.acceptance(pieces);
        } else if let Some(limit) = self.outermost(formula, |logic, f| logic.facts(f).is_limit)? {
            return self.by_limit(formula, limit);
        }
        let (own, negated) =
            (self.untils_under_release(formula)?, self.untils_under_release(!formula)?);
        let (accepts, untils) =
            if own.len() < negated.len() { (false, own) } else { (true, negated) };
        // Where one side has no `U` under an `R`, the other has no `R` under a `U`.
        let (side, tuning) = (formula.negated_if(accepts), &self.tuning.ltl);
        let automaton = match untils.last() {
            None => self
                .by_breakpoints(!side, Debt::Due)?
                .or_else(|| self.by_safra_trees(!side, tuning.automaton_states)),
            Some(_) if untils.len() > tuning.normal_form_cases => {
                self.by_safra_trees(!side, tuning.few_trees)
            }
            Some(_) => None,
        };
        match (automaton, untils.last()) {
            (Some(automaton), _) => self.goal_of(&automaton, accepts),
            (None, Some(&until)) => Ok(self.by_until(side, until)?.negated_if(accepts)),
            (None, None) => Err(TooLarge(Some(formula))),
        }
    }

    /// `F (a & (b | c))` as `F (a & b) | F (a & c)`, and the same for `G`. Two small automata side by
    /// side are far smaller than their product.
    fn distributed(&mut self, formula: Formula) -> Option<Formula> {
        let (steps, root) = self.under_next(formula);
        let (stay, goal) = self.logic.as_until(root.plain())?;
        let (guard, others) = self.guarded(!goal);
        let ways = self.timed_conjuncts(others.into_iter().exactly_one().ok()?);
        if ways.len() < 2 || !self.logic.is_bounded(stay) {
            return None;
        }
        let pieces = Vec::from_iter(ways.into_iter().map(|(offset, way)| {
            let way = self.logic.ahead(!way, offset);
            let goal = self.logic.and(!guard, way);
            self.logic.until(stay, goal)
        }));
        let pieces = self.logic.any(pieces);
        Some(self.logic.ahead(pieces.negated_if(root.is_negated()), steps))
    }

    /// A limit formula has the same value in every step.
    fn by_limit(&mut self, formula: Formula, limit: Formula) -> Attempt<Formula> {
        let is_monotone = self.outermost(formula, |_, part| part == !limit)?.is_none();
        let [then, otherwise] = [true, false].map(|value| self.assuming(formula, limit, value));
        let holds = self.recurring(limit)?;
        let (then, otherwise) = (self.acceptance(then)?, self.acceptance(otherwise)?);
        let both = self.logic.and(holds, then);
        Ok(if is_monotone {
            self.logic.or(both, otherwise)
        } else {
            self.logic.ite(holds, then, otherwise)
        })
    }

    /// The outermost comes last.
    fn untils_under_release(&mut self, formula: Formula) -> Attempt<Vec<Formula>> {
        let inner = self.occurrences(formula)?.into_iter().filter(|part| part.is_under_release);
        let untils = inner.map(|part| part.formula).filter(|&f| self.logic.as_until(f).is_some());
        Ok(untils.sorted().collect())
    }

    /// If the goal of a `U` recurs, it is as good as `W`. If not, it is false from some step on. An
    /// `R` above it then ends, or from some step on holds without it.
    fn by_until(&mut self, formula: Formula, until: Formula) -> Attempt<Formula> {
        let (stay, goal) = self.logic.as_until(until).expect("it is an until");
        let weak = self.logic.weak_until(stay, goal);
        let if_recurs = self.replaced(formula, until, weak);
        let (mut without, mut never) =
            (Rewriting::default(), |_: &mut _, part, _| (part == until).then_some(Formula::FALSE));
        let if_ceases = Rewriting::default().of(self.logic, formula, &mut |logic, old, new| {
            let (_, old_breach) = logic.as_until(!old)?;
            (without.of(logic, old, &mut never) != old).then_some(())?;
            let (waits, breach) = logic.as_until(!new)?;
            let (late, ends) =
                (without.of(logic, !old_breach, &mut never), logic.and(!waits, !breach));
            let lasts = logic.always(late);
            let goal = logic.or(ends, lasts);
            Some(logic.until(!breach, goal))
        });
        let recurs = match self.tuning.has(Fault::UntilIsAlwaysWeak) {
            true => Formula::TRUE,
            false => self.recurring(goal)?,
        };
        let (if_recurs, if_ceases) = (self.acceptance(if_recurs)?, self.acceptance(if_ceases)?);
        let both = self.logic.and(recurs, if_recurs);
        Ok(self.logic.or(both, if_ceases))
    }

    /// As [`Monitors::recurring`]. An `R` either holds from some step on, or is as good as the
    /// strong release, which must end.
    pub(super) fn recurring_normalized(&mut self, formula: Formula) -> Attempt<Formula> {
        let parts = self.occurrences(formula)?.into_iter().map(|part| part.formula);
        let releases =
            parts.filter(|&part| self.logic.is_release(part)).sorted().dedup().collect_vec();
        let eventually = self.logic.eventually(formula);
        let recurs = self.logic.always(eventually);
        let automaton = match releases.len() {
            0 => self.by_breakpoints(eventually, Debt::Again)?,
            count if count > self.tuning.ltl.normal_form_cases => {
                self.by_safra_trees(recurs, self.tuning.ltl.few_trees)
            }
            _ => None,
        };
        let release = match (automaton, releases.last()) {
            (Some(automaton), _) => return self.goal_of(&automaton, true),
            (None, Some(&release)) => release,
            (None, None) => return Err(TooLarge(Some(formula))),
        };
        let (waits, breach) = self.logic.as_until(!release).expect("it is a release");
        let ends = self.logic.and(!waits, !breach);
        let strong = self.logic.until(!breach, ends);
        let [if_ends, if_lasts] =
            [strong, Formula::TRUE].map(|new| self.replaced(formula, release, new));
        let (lasts, if_lasts) = (!self.recurring(breach)?, self.recurring(if_lasts)?);
        let (both, if_ends) = (self.logic.and(lasts, if_lasts), self.recurring(if_ends)?);
        Ok(self.logic.or(both, if_ends))
    }
}
