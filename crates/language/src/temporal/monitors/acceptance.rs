//! Boolean combinations of formulas that can be monitored, or whose negations can.

use super::{Attempt, Check, Duties, Monitors, TooLarge};
use crate::game::builder::Formula;
use crate::input::descend;
use crate::model::logic::{Atom, Shape};

impl Monitors<'_> {
    /// Adds what it takes for a formula to hold in the first step.
    pub(super) fn demand(&mut self, formula: Formula, duties: &mut Duties) -> Attempt<()> {
        for conjunct in self.logic.conjuncts(formula) {
            if self.logic.is_bounded(conjunct) {
                duties.checks.push(Check { breach: !conjunct, is_initial: true });
            } else if self.suits_tableau(conjunct)
                && let Some(Duties { checks, goals }) = self.monitor(conjunct)?
            {
                duties.checks.extend(checks);
                duties.goals.extend(goals);
            } else {
                duties.goals.push(self.acceptance(conjunct)?);
            }
        }
        Ok(())
    }

    /// Whether a formula is one obligation behind guards. A choice of several costs fewer bits as
    /// a Boolean combination.
    fn suits_tableau(&mut self, formula: Formula) -> bool {
        let [only] = self.guarded(formula).1[..] else { return false };
        let (steps, only) = self.under_next(only);
        match self.logic.shape(only) {
            _ if self.logic.facts(only).is_limit => false,
            Shape::Atom(Atom::Until(_, goal)) => only.is_negated() || self.logic.is_bounded(goal),
            Shape::And(..) if !only.is_negated() => {
                let mut conjuncts = self.logic.conjuncts(only).into_iter();
                conjuncts.all(|c| self.logic.is_bounded(c) || descend(|| self.suits_tableau(c)))
            }
            _ => steps > 0 && descend(|| self.suits_tableau(only)),
        }
    }

    /// A goal that a play meets just if the formula holds in its first step.
    pub(super) fn acceptance(&mut self, formula: Formula) -> Attempt<Formula> {
        if let Some(&known) = self.acceptances.get(&formula) {
            return known;
        }
        self.spend(1)?;
        let goal = descend(|| self.accept_root(formula));
        self.acceptances.insert(formula, goal);
        goal
    }

    fn accept_root(&mut self, formula: Formula) -> Attempt<Formula> {
        let facts = self.logic.facts(formula);
        let (steps, root) = self.under_next(formula);
        match self.logic.shape(root) {
            _ if !facts.is_unbounded => {
                Ok(!self.broken([Check { breach: !formula, is_initial: true }]))
            }
            _ if facts.is_limit => self.recurring(formula),
            Shape::And(..) if root.is_negated() => {
                let ((guard, others), mut goal) = (self.guarded(root), Formula::FALSE);
                for disjunct in others.into_iter().chain((guard != Formula::FALSE).then_some(guard))
                {
                    let disjunct = self.logic.ahead(disjunct, steps);
                    let way = self.acceptance(disjunct)?;
                    goal = self.logic.or(goal, way);
                }
                Ok(goal)
            }
            Shape::And(..) => {
                let mut duties = Duties::default();
                for conjunct in self.logic.conjuncts(root) {
                    let conjunct = self.logic.ahead(conjunct, steps);
                    self.demand(conjunct, &mut duties)?;
                }
                Ok(self.as_goal(duties))
            }
            Shape::Xor(a, b) => {
                let (a, b) = (self.logic.ahead(a, steps), self.logic.ahead(b, steps));
                let (a, b) = (self.acceptance(a)?, self.acceptance(b)?);
                Ok(self.logic.xor(a, b).negated_if(root.is_negated()))
            }
            _ => {
                // Of an operator and its negation, the weak one needs no goal of its own.
                let weak = formula.negated_if(!root.is_negated());
                for monitored in [weak, !weak] {
                    if let Some(duties) = self.monitor(monitored)? {
                        return Ok(self.as_goal(duties).negated_if(monitored != formula));
                    }
                }
                // The pieces of a formula are not written anywhere, so it takes the blame.
                self.normalized(formula).map_err(|_| TooLarge(Some(root)))
            }
        }
    }

    pub(super) fn as_goal(&mut self, duties: Duties) -> Formula {
        let is_safe = !self.broken(duties.checks);
        self.logic.all(duties.goals.into_iter().chain([is_safe]))
    }
}
