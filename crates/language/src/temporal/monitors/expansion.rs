//! Applies the expansion laws, such as `a U b = b | (a & X (a U b))`, for an automaton. They give
//! each formula's value from the *letters* of one step and from what holds in the next.

use crate::bdd::managed::{Bdd, Manager, Substitution};
use crate::game::builder::{Formula, Formulas};
use crate::game::{Literal, Term};
use crate::input::descend;
use crate::job::Job;
use crate::model::logic::{Atom, Logic, Shape};
use crate::tuning::LtlTuning;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{self, Environment, System};

/// What the variable of a negated formula is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Negations {
    /// One of its own, so that each law is monotone in the variables.
    Apart,
    /// The negation of the formula's.
    Shared,
}

/// In its gates, an "input" is a letter, and an "output" is a formula in the next step.
pub(super) struct Expansion {
    gates: Formulas,
    /// What the automaton reads. Each looks at most one step ahead.
    pub letters: IndexSet<Formula>,
    /// The formulas that have a variable. The first is the whole.
    pub later: IndexSet<Formula>,
    done: FxHashMap<Formula, Formula>,
    negations: Negations,
    max_letters: usize,
}

impl Expansion {
    pub fn new(
        logic: &mut Logic,
        formula: Formula,
        negations: Negations,
        tuning: &LtlTuning,
    ) -> Self {
        let (gates, letters, later, done) = Default::default();
        let mut this = Expansion {
            gates,
            letters,
            later,
            done,
            negations,
            max_letters: tuning.letters_per_formula,
        };
        this.in_next_step(formula);
        let mut expanded = 0;
        while let Some(&later) = this.later.get_index(expanded) {
            this.of(logic, later, false);
            expanded += 1;
        }
        this
    }

    /// The letters are on top. Below them is a spare variable, and then each formula's with a spare
    /// one of its own. As one block, they are never reordered.
    pub fn manager(&self) -> Manager {
        Manager::new(std::iter::once(0..self.variable(self.later.len())), &Job::default())
    }

    /// That of a formula, by its place in `later`.
    pub fn variable(&self, place: usize) -> usize {
        self.letters.len() + 1 + 2 * place
    }

    /// The law of a formula in `later`, or of an operand of one that is a `U` and is not negated.
    pub fn law(&self, manager: &Manager, formula: Formula) -> Bdd {
        let meaning = |l: Literal| {
            let place = l.index as usize;
            manager.literal(if l.player == System { self.variable(place) } else { place }, true)
        };
        manager.term(Term(&self.gates.nodes(self.done[&formula], 0)), &meaning)
    }

    /// Takes a function of the formulas in one step to one of the letters and the next step.
    pub fn step(&self, manager: &Manager) -> Substitution {
        let laws = self.later.iter().enumerate();
        manager.substitution(
            laws.map(|(place, &formula)| (self.variable(place), self.law(manager, formula))),
        )
    }

    fn of(&mut self, logic: &mut Logic, formula: Formula, is_in_letter: bool) -> Formula {
        if let Some(&known) = self.done.get(&formula) {
            return known;
        }
        let gate = descend(|| self.of_root(logic, formula, is_in_letter));
        self.done.insert(formula, gate);
        gate
    }

    fn of_root(&mut self, logic: &mut Logic, formula: Formula, is_in_letter: bool) -> Formula {
        let (facts, sign, shape) =
            (logic.facts(formula), formula.is_negated(), logic.shape(formula));
        let is_letter = !facts.is_unbounded && facts.depth <= 1;
        // Arithmetic may have a huge BDD, so a wide formula is one letter.
        let is_wide = is_letter && !is_in_letter && logic.atoms(formula).count() > self.max_letters;
        let mut signed =
            |f: Formula| self.of(logic, f.negated_if(sign), is_letter).negated_if(sign);
        let plain = match shape {
            Shape::False => Formula::FALSE,
            Shape::And(a, b) if !is_wide => {
                let [a, b] = [a, b].map(signed);
                self.gates.and(a, b)
            }
            Shape::Xor(a, b) if !is_wide => {
                let [a, not_a, b, not_b] = [a, !a, b, !b].map(signed);
                let ways = [self.gates.and(a, not_b), self.gates.and(not_a, b)];
                self.gates.any(ways)
            }
            Shape::Atom(Atom::Until(stay, goal)) => {
                let (stay, goal) = (signed(stay), signed(goal));
                let again = self.in_next_step(formula).negated_if(sign);
                let goes_on = self.gates.and(stay, again);
                self.gates.or(goal, goes_on)
            }
            Shape::Atom(Atom::Next(inner)) if !is_letter => {
                self.in_next_step(inner.negated_if(sign)).negated_if(sign)
            }
            _ => self.literal(Environment, formula.plain()),
        };
        plain.negated_if(sign)
    }

    fn in_next_step(&mut self, formula: Formula) -> Formula {
        let is_flipped = self.negations == Negations::Shared && formula.is_negated();
        self.literal(System, formula.negated_if(is_flipped)).negated_if(is_flipped)
    }

    fn literal(&mut self, player: Player, formula: Formula) -> Formula {
        let known = if player == System { &mut self.later } else { &mut self.letters };
        let index = known.insert_full(formula).0 as u32;
        self.gates.literal(Literal { index, player, next: false, positive: true })
    }
}
