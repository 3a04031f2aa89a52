//! A deterministic Büchi automaton for a formula that has no `R` under a `U`.
//!
//! This is the breakpoint construction of Miyano and Hayashi (1984), on Boolean functions in place
//! of sets, as in Sickert and Esparza, *An Efficient Normalisation Procedure for Linear Temporal
//! Logic and Very Weak Alternating Automata* (2020). A state has what is *due*, which is the rest of
//! the formula, and what is *owed*: the `U` parts that were due at the last breakpoint. An edge is
//! marked when those are paid.

use super::buchi::{Buchi, Edge};
use super::diagrams::Diagrams;
use super::{Attempt, Monitors, TooLarge};
use crate::bdd::managed::{Bdd, Manager};
use crate::game::builder::{Formula, Formulas};
use crate::game::{Literal, Term};
use crate::input::descend;
use crate::job::Job;
use crate::model::logic::{Atom, Logic, Shape};
use crate::tuning::Fault;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{self, Environment, System};

/// What is owed after a breakpoint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Debt {
    /// The `U` parts of what is due. The automaton accepts the formula.
    Due,
    /// The whole formula, which has no `R`. The automaton accepts `GF` of it.
    Again,
}

/// Applies the expansion laws, such as `a U b = b | (a & X (a U b))`. In its gates, an "input" is a
/// letter, and an "output" is a formula for the next step.
struct Expansion<'l> {
    logic: &'l mut Logic,
    gates: Formulas,
    /// What the automaton reads. Each looks at most one step ahead.
    letters: IndexSet<Formula>,
    later: IndexSet<Formula>,
    done: FxHashMap<Formula, Formula>,
    max_letters: usize,
}

impl Expansion<'_> {
    fn of(&mut self, formula: Formula, is_in_letter: bool) -> Formula {
        if let Some(&known) = self.done.get(&formula) {
            return known;
        }
        let gate = descend(|| self.of_root(formula, is_in_letter));
        self.done.insert(formula, gate);
        gate
    }

    fn of_root(&mut self, formula: Formula, is_in_letter: bool) -> Formula {
        let (facts, sign) = (self.logic.facts(formula), formula.is_negated());
        let is_letter = !facts.is_unbounded && facts.depth <= 1;
        // Arithmetic may have a huge BDD, so a wide formula is one letter.
        let is_wide =
            is_letter && !is_in_letter && self.logic.atoms(formula).count() > self.max_letters;
        let signed =
            |this: &mut Self, f: Formula| this.of(f.negated_if(sign), is_letter).negated_if(sign);
        let plain = match self.logic.shape(formula) {
            Shape::False => Formula::FALSE,
            Shape::And(a, b) if !is_wide => {
                let (a, b) = (signed(self, a), signed(self, b));
                self.gates.and(a, b)
            }
            Shape::Xor(a, b) if !is_wide => {
                let [a, not_a, b, not_b] = [a, !a, b, !b].map(|side| signed(self, side));
                let ways = [self.gates.and(a, not_b), self.gates.and(not_a, b)];
                self.gates.any(ways)
            }
            Shape::Atom(Atom::Until(stay, goal)) => {
                let (stay, goal) = (signed(self, stay), signed(self, goal));
                let again = self.variable(System, formula).negated_if(sign);
                let goes_on = self.gates.and(stay, again);
                self.gates.or(goal, goes_on)
            }
            Shape::Atom(Atom::Next(inner)) if !is_letter => {
                self.variable(System, inner.negated_if(sign)).negated_if(sign)
            }
            _ => self.variable(Environment, formula.plain()),
        };
        plain.negated_if(sign)
    }

    fn variable(&mut self, player: Player, formula: Formula) -> Formula {
        let known = if player == System { &mut self.later } else { &mut self.letters };
        let index = known.insert_full(formula).0 as u32;
        self.gates.literal(Literal { index, player, next: false, positive: true })
    }
}

impl Monitors<'_> {
    /// The automaton, and the formula that each variable of its guards stands for.
    pub(super) fn determinized(
        &mut self,
        formula: Formula,
        debt: Debt,
    ) -> Attempt<(Buchi, Vec<Formula>)> {
        let (tuning, (gates, letters, done)) = (&self.tuning.ltl, Default::default());
        let (later, max_letters) = (IndexSet::from([formula]), tuning.letters_per_formula);
        let mut expansion =
            Expansion { logic: self.logic, gates, letters, later, done, max_letters };
        let mut expanded = Vec::new();
        while let Some(&later) = expansion.later.get_index(expanded.len()) {
            expanded.push(expansion.of(later, false));
        }
        let Expansion { gates, letters, later, .. } = expansion;
        // A bounded part may be what is left of a `U`, and so is owed too, if there is any `U`.
        let has_until = self.outermost(formula, |logic, f| logic.as_until(f).is_some())?.is_some();
        let mut unpaid = Vec::new();
        for &part in &later {
            let has_release = self.outermost(part, |logic, f| logic.is_release(f))?.is_some();
            unpaid.push(has_until && !has_release);
        }

        // The letters are on top. Below them, one variable chooses between what is due and owed.
        // As one block, they are never reordered.
        let (selector, first) = (letters.len(), letters.len() + 1);
        let manager = Manager::new(std::iter::once(0..first + later.len()), &Job::default());
        let automaton = manager.attempt(tuning.automaton_steps, || {
            let meaning = |l: Literal| {
                manager.literal(l.index as usize + if l.player == System { first } else { 0 }, true)
            };
            let laws =
                expanded.iter().map(|&gate| manager.term(Term(&gates.nodes(gate, 0)), &meaning));
            let step = manager.substitution((first..).zip(laws));
            let paid =
                manager.cube((first..).zip(&unpaid).filter(|it| !it.1).map(|it| (it.0, true)));
            let (whole, is_owed) = (manager.literal(first, true), manager.literal(selector, true));
            let renewed = |due: &Bdd| match debt {
                _ if self.tuning.has(Fault::BreakpointOwesNothing) => &is_owed | due,
                Debt::Due => is_owed.ite(&due.simplified(&paid), due),
                Debt::Again => is_owed.ite(&whole, due),
            };
            let start =
                renewed(&if debt == Debt::Due { whole.clone() } else { manager.constant(true) });

            // States that unfold alike are one.
            let mut diagrams = Diagrams::new(&manager);
            let mut unfolded = IndexSet::from([diagrams.number(&start.substitute(&step))]);
            let (mut states, mut targets) = (Vec::new(), FxHashMap::default());
            while let Some(&state) = unfolded.get_index(states.len()) {
                (unfolded.len() <= tuning.automaton_states && !manager.has_failed())
                    .then_some(())?;
                let branches = diagrams.branches(state, selector);
                let edge = |(rest, guard): (usize, Bdd)| {
                    let (target, is_marked) = *targets.entry(rest).or_insert_with(|| {
                        let rest = diagrams.function(rest);
                        let [due, owed] = rest.cofactors(selector);
                        let next = if owed.is_true() { renewed(&due) } else { rest.clone() };
                        (
                            unfolded.insert_full(diagrams.number(&next.substitute(&step))).0,
                            owed.is_true(),
                        )
                    });
                    Edge { guard, target, is_marked }
                };
                states.push(branches.into_iter().map(edge).collect());
            }
            Some(Buchi { states }.minimized(&mut diagrams, self.tuning))
        });
        let automaton = automaton.flatten().ok_or(TooLarge(Some(formula)))?;
        self.spend(automaton.states.iter().map(Vec::len).sum())?;
        Ok((automaton, letters.into_iter().collect()))
    }
}
