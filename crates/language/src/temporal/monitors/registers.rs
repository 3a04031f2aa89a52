//! Runs a deterministic automaton beside the play, with the number of its state in monitors.

use super::automaton::{Automaton, Edge};
use super::{Attempt, Check, Monitors};
use crate::game::builder::Formula;
use crate::model::logic::Logic;
use crate::state::bits_for;
use itertools::Itertools;

/// An automaton's state, in bits.
struct Registers<'a> {
    automaton: &'a Automaton,
    /// The states that have a number, in the order of those.
    numbered: Vec<usize>,
    bits: Vec<Formula>,
}

impl Monitors<'_> {
    /// The goal that the automaton accepts the play, or else that it rejects it.
    pub(super) fn goal_of(&mut self, automaton: &Automaton, accepts: bool) -> Attempt<Formula> {
        log::info!("a subformula gets an automaton of {} states", automaton.states.len());
        self.spend(automaton.states.iter().map(Vec::len).sum())?;
        // A step into the state where all is lost fails a check, so that state needs no number.
        let lost = automaton.sink(!accepts);
        if lost == Some(0) {
            return Ok(Formula::FALSE);
        }
        let registers = Registers::new(self.logic, automaton, lost);
        let edges = registers.numbered.iter().flat_map(|&state| &automaton.states[state]);
        let edges = edges.filter(|edge| Some(edge.target) != lost).collect_vec();
        let mut goal = Formula::from(
            edges.iter().max_by_key(|edge| edge.priority).is_some_and(|edge| edge.is_even()),
        );
        if automaton.is_weak() && !edges.iter().map(|edge| edge.is_even()).all_equal() {
            // This settles, but its parts need not, so one atom holds it.
            let is_even = registers.takes(self.logic, Edge::is_even);
            goal = self.logic.previous(is_even);
        } else {
            for priority in edges.iter().map(|edge| edge.priority).sorted().rev().dedup().skip(1) {
                let is_taken = registers.takes(self.logic, |edge| edge.priority == priority);
                let recurs = self.recurs(is_taken);
                goal = self.logic.ite(recurs, priority.is_multiple_of(2).into(), goal);
            }
        }
        let is_safe = match registers.takes(self.logic, |edge| Some(edge.target) == lost) {
            Formula::FALSE => Formula::TRUE,
            breach => !self.broken([Check { breach, is_initial: false }]),
        };
        Ok(self.logic.and(is_safe, goal.negated_if(!accepts)))
    }
}

impl<'a> Registers<'a> {
    fn new(logic: &mut Logic, automaton: &'a Automaton, lost: Option<usize>) -> Self {
        let numbered =
            (0..automaton.states.len()).filter(|&state| Some(state) != lost).collect_vec();
        let bits = logic.registers(bits_for(numbered.len()), &automaton.letters);
        let registers = Registers { automaton, numbered, bits };
        for (place, &bit) in registers.bits.iter().enumerate() {
            let number = |edge: &Edge| registers.numbered.binary_search(&edge.target).unwrap_or(0);
            let next = registers.takes(logic, |edge| number(edge) >> place & 1 == 1);
            logic.define(bit, next);
        }
        registers
    }

    /// Holds when the automaton takes an edge that passes a test.
    fn takes(&self, logic: &mut Logic, test: impl Fn(&Edge) -> bool) -> Formula {
        let guard = |&state: &usize| {
            let edges = self.automaton.states[state].iter().filter(|edge| test(edge));
            let guard = edges.map(|edge| edge.guard.clone()).reduce(|a, b| a | b);
            guard.map_or(Formula::FALSE, |guard| {
                guard.fold([Formula::FALSE, Formula::TRUE], |letter, &low, &high| {
                    logic.ite(self.automaton.letters[letter], high, low)
                })
            })
        };
        let mut cases = self.numbered.iter().map(guard).collect_vec();
        for &bit in &self.bits {
            cases =
                cases.chunks(2).map(|pair| logic.ite(bit, pair[pair.len() - 1], pair[0])).collect();
        }
        cases[0]
    }
}
