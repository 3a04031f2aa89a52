//! Waits for what a bounded formula looks ahead to, with few bits.

use super::{Attempt, Check, Monitors};
use crate::game::builder::Formula;
use crate::model::logic::{Atom, Facts, Shape};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

impl Monitors<'_> {
    /// The number of `X` at the root of a formula, and what stands under them.
    pub(super) fn under_next(&self, mut formula: Formula) -> (u32, Formula) {
        let mut steps = 0;
        while let Shape::Atom(Atom::Next(inner)) = self.logic.shape(formula) {
            (steps, formula) = (steps + 1, inner.negated_if(formula.is_negated()));
        }
        (steps, formula)
    }

    /// The conjuncts of a formula, found also under `X`, each with its number of `X`.
    pub(super) fn timed_conjuncts(&self, formula: Formula) -> Vec<(u32, Formula)> {
        let (mut pending, mut seen) = (vec![(0, formula)], FxHashSet::default());
        let mut found = Vec::new();
        while let Some((offset, formula)) = pending.pop() {
            for conjunct in self.logic.conjuncts(formula) {
                match self.under_next(conjunct) {
                    _ if !seen.insert((offset, conjunct)) => {}
                    (0, _) => found.push((offset, conjunct)),
                    (steps, inner) => pending.push((offset + steps, inner)),
                }
            }
        }
        found
    }

    /// Checks that look at most one step ahead, and that fail on the same plays as this one.
    pub(super) fn prompt(&mut self, check: Check) -> Vec<Check> {
        let mut checks = Vec::new();
        for conjunct in self.logic.conjuncts(!check.breach) {
            if self.logic.facts(conjunct).depth + u32::from(check.is_initial) <= 1 {
                checks.push(Check { breach: !conjunct, ..check });
                continue;
            }
            let start = if check.is_initial { self.logic.first() } else { Formula::TRUE };
            for (offset, part) in self.timed_conjuncts(conjunct) {
                let breach = self.logic.ahead(!part, offset);
                let breach = self.logic.and(start, breach);
                checks.push(Check { breach: self.tracked(breach), is_initial: false });
            }
        }
        checks
    }

    /// Holds as often as the formula, some steps later, and looks at most one step ahead. One bit
    /// for each step says that the conjuncts up to that step have held.
    fn tracked(&mut self, formula: Formula) -> Formula {
        if self.logic.facts(formula).depth <= 1 {
            return formula;
        }
        let mut stages = BTreeMap::<u32, Formula>::new();
        for (offset, part) in self.timed_conjuncts(formula) {
            let delay = (offset + self.logic.facts(part).depth).saturating_sub(1);
            let (part, stage) = (self.logic.ahead(part, offset), stages.entry(delay));
            let stage = stage.or_insert(Formula::TRUE);
            *stage = self.logic.and(*stage, part);
        }
        let Some((mut time, first)) = stages.pop_first() else { return formula };
        let mut so_far = self.logic.delayed(first, time, false);
        for (delay, stage) in stages {
            so_far = (time..delay).fold(so_far, |so_far, _| self.logic.previous(so_far));
            let stage = self.logic.roughly_delayed(stage, delay);
            (time, so_far) = (delay, self.logic.and(so_far, stage));
        }
        so_far
    }

    /// Holds when one of the formulas has just proved true. They look at most one step ahead.
    pub fn just_held(&mut self, formulas: impl IntoIterator<Item = Formula>) -> Formula {
        let (now, ahead): (Vec<_>, Vec<_>) =
            formulas.into_iter().partition(|&formula| self.logic.facts(formula).depth == 0);
        let (now, ahead) = (self.logic.any(now), self.logic.any(ahead));
        let stored = self.logic.previous(ahead);
        self.logic.or(now, stored)
    }

    /// One bit that is set for good when any of the checks fails.
    pub fn broken(&mut self, checks: impl IntoIterator<Item = Check>) -> Formula {
        let checks = Vec::from_iter(checks.into_iter().flat_map(|check| self.prompt(check)));
        let breaches = Vec::from_iter(checks.into_iter().map(|check| self.breach(check)));
        match self.just_held(breaches) {
            breach if self.logic.rises(breach) => breach,
            breach => self.logic.atom(Atom::Since(Formula::TRUE, breach)),
        }
    }

    /// What must not hold in any step.
    pub fn breach(&mut self, check: Check) -> Formula {
        let start = if check.is_initial { self.logic.first() } else { Formula::TRUE };
        self.logic.and(start, check.breach)
    }

    /// `GF` of a bounded formula. Each disjunct may be shifted in time on its own.
    pub(super) fn recurs(&mut self, formula: Formula) -> Formula {
        let mut disjuncts = Vec::new();
        for (_, conjunct) in self.timed_conjuncts(!formula) {
            let lead = self.logic.facts(conjunct).lead;
            let disjunct = self.logic.roughly_delayed(!conjunct, lead);
            disjuncts.push(self.tracked(disjunct));
        }
        match self.just_held(disjuncts) {
            constant @ (Formula::TRUE | Formula::FALSE) => constant,
            known => self.logic.atom(Atom::Recurs(known)),
        }
    }

    /// Pays for the worst case, in which each gate is delayed by each number of steps.
    pub(super) fn spend_on_delays(&mut self, formula: Formula) -> Attempt<()> {
        match self.logic.facts(formula).depth as usize {
            0..=2 => Ok(()),
            depth => {
                let gates = self.subformulas(formula, |_| true).len();
                self.spend(depth * gates)
            }
        }
    }

    /// The subformulas that `is_open` accepts, without negation, as far as such ones lead to them.
    pub(super) fn subformulas(
        &mut self,
        formula: Formula,
        is_open: impl Fn(Facts) -> bool,
    ) -> Vec<Formula> {
        let (mut pending, mut seen, mut found) = (vec![formula], FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop().map(Formula::plain) {
            if !is_open(self.logic.facts(formula)) || !seen.insert(formula) {
                continue;
            }
            found.push(formula);
            match self.logic.shape(formula) {
                Shape::And(a, b) | Shape::Xor(a, b) | Shape::Atom(Atom::Until(a, b)) => {
                    pending.extend([a, b]);
                }
                Shape::Atom(Atom::Next(a)) => pending.push(a),
                _ => {}
            }
        }
        found
    }
}
