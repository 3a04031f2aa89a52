//! Runs a deterministic automaton beside the play, with the number of its state in monitors.

use super::breakpoint::Debt;
use super::buchi::Edge;
use super::{Attempt, Check, Monitors};
use crate::game::builder::Formula;
use crate::model::logic::Logic;
use crate::state::bits_for;
use itertools::Itertools;

impl Monitors<'_> {
    /// The goal for a formula that has no `R` under a `U`, or for its negation.
    pub(super) fn automaton_goal(
        &mut self,
        formula: Formula,
        is_negated: bool,
    ) -> Attempt<Formula> {
        self.run(formula, Debt::Due, is_negated)
    }

    /// The goal that means `GF formula`, for a formula without `R`. It has no formula that settles.
    pub(super) fn recurrence_goal(&mut self, formula: Formula) -> Attempt<Formula> {
        let eventually = self.logic.eventually(formula);
        self.run(eventually, Debt::Again, false)
    }

    fn run(&mut self, formula: Formula, debt: Debt, is_negated: bool) -> Attempt<Formula> {
        let (automaton, letters) = self.determinized(formula, debt)?;
        log::info!("a subformula gets an automaton of {} states", automaton.states.len());
        if automaton.sink(false) == Some(0) || automaton.sink(true) == Some(0) {
            return Ok(Formula::from(automaton.sink(true) == Some(0)).negated_if(is_negated));
        }
        // A step into the state where all is lost fails a check, so that state needs no number.
        let lost = automaton.sink(is_negated).filter(|_| debt == Debt::Due);
        let kept = (0..automaton.states.len()).filter(|&state| Some(state) != lost).collect_vec();
        let bits = self.logic.registers(bits_for(kept.len()), &letters);
        let mut taken = |test: &dyn Fn(&Edge) -> bool| {
            let guards = kept.iter().map(|&state| {
                let edges = &automaton.states[state];
                let guards = edges.iter().filter(|edge| test(edge)).map(|edge| edge.guard.clone());
                let guard = guards.reduce(|a, b| a | b);
                guard.map_or(Formula::FALSE, |guard| {
                    guard.fold([Formula::FALSE, Formula::TRUE], |letter, &low, &high| {
                        self.logic.ite(letters[letter], high, low)
                    })
                })
            });
            let guards = guards.collect_vec();
            selected(self.logic, &bits, guards)
        };
        let number = |edge: &Edge| kept.binary_search(&edge.target).unwrap_or(0);
        let next =
            (0..bits.len()).map(|bit| taken(&|edge| number(edge) >> bit & 1 == 1)).collect_vec();
        let (breach, marked) =
            (taken(&|edge| Some(edge.target) == lost), taken(&|edge| edge.is_marked));
        let is_safety = kept
            .iter()
            .flat_map(|&state| &automaton.states[state])
            .all(|edge| edge.is_marked != is_negated || Some(edge.target) == lost);
        bits.iter().zip(next).for_each(|(&bit, next)| self.logic.define(bit, next));

        let goal = match debt {
            Debt::Due if is_safety => Formula::TRUE.negated_if(is_negated),
            // The marks settle, but the parts of their formula need not, so one atom holds it.
            Debt::Due if automaton.is_weak() => self.logic.previous(marked),
            _ => self.recurs(marked),
        };
        let is_safe = match lost {
            Some(_) => !self.broken([Check { breach, is_initial: false }]),
            None => Formula::TRUE,
        };
        Ok(self.logic.and(is_safe, goal.negated_if(is_negated)))
    }
}

/// The value whose place the bits hold, least significant first.
fn selected(logic: &mut Logic, bits: &[Formula], mut values: Vec<Formula>) -> Formula {
    for &bit in bits {
        values =
            values.chunks(2).map(|pair| logic.ite(bit, pair[pair.len() - 1], pair[0])).collect();
    }
    values[0]
}
