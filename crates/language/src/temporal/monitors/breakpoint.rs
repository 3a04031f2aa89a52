//! A deterministic Büchi automaton for a formula that has no `R` under a `U`.
//!
//! This is the breakpoint construction of Miyano and Hayashi (1984), on Boolean functions in place
//! of sets, as in Sickert and Esparza, *An Efficient Normalisation Procedure for Linear Temporal
//! Logic and Very Weak Alternating Automata* (2020). A state has what is *due*, which is the rest of
//! the formula, and what is *owed*: the `U` parts that were due at the last breakpoint. An edge has
//! priority 0 when those are paid.

use super::automaton::{Automaton, Edge};
use super::diagrams::Diagrams;
use super::expansion::{Expansion, Negations};
use super::{Attempt, Monitors};
use crate::bdd::managed::Bdd;
use crate::game::builder::Formula;
use crate::tuning::Fault;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// What is owed after a breakpoint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Debt {
    /// The `U` parts of what is due. The automaton accepts the formula.
    Due,
    /// The whole formula, which is an `F` and has no `R`. The automaton accepts `G` of it.
    Again,
}

impl Monitors<'_> {
    /// `None` if it is too large.
    pub(super) fn by_breakpoints(
        &mut self,
        formula: Formula,
        debt: Debt,
    ) -> Attempt<Option<Automaton>> {
        let tuning = self.tuning;
        let expansion = Expansion::new(self.logic, formula, Negations::Apart, &tuning.ltl);
        // A bounded part may be what is left of a `U`, and so is owed too, if there is any `U`.
        let has_until = self.outermost(formula, |logic, f| logic.as_until(f).is_some())?.is_some();
        let mut never_owed = Vec::new();
        for (place, &part) in expansion.later.iter().enumerate() {
            let has_release = self.outermost(part, |logic, f| logic.is_release(f))?.is_some();
            never_owed.extend((!has_until || has_release).then(|| expansion.variable(place)));
        }

        // One function holds a state: the spare variable chooses between what is due and owed.
        let (manager, selector) = (expansion.manager(), expansion.letters.len());
        let automaton = manager.attempt(tuning.ltl.automaton_steps, || {
            let (step, paid) = (expansion.step(&manager), manager.variables(never_owed));
            let [whole, is_owed] =
                [expansion.variable(0), selector].map(|v| manager.literal(v, true));
            // A breakpoint takes the parts that are never owed for true, and the others as they are.
            // Functions that agree on all guesses before such a moment are as good as equal.
            let anything = manager.constant(true);
            let care = manager.attempt(tuning.ltl.care_steps, || {
                let steps = expansion.steps_back(&manager);
                steps.leading_to(steps.fair(&[]).exists(&paid) & &paid, &anything)
            });
            let care = care.unwrap_or(anything.clone());
            let renewed = |due: &Bdd| match debt {
                _ if tuning.has(Fault::BreakpointOwesNothing) => &is_owed | due,
                Debt::Due => is_owed.ite(&due.simplified(&paid), due),
                Debt::Again => is_owed.ite(&whole, due),
            };
            let start = renewed(if debt == Debt::Due { &whole } else { &anything });

            // States that unfold alike are one.
            let mut diagrams = Diagrams::new(&manager);
            let mut unfolded =
                IndexSet::from([diagrams.number(&(start.substitute(&step) & &care))]);
            let (mut states, mut targets) = (Vec::new(), FxHashMap::default());
            while let Some(&state) = unfolded.get_index(states.len()) {
                (unfolded.len() <= tuning.ltl.automaton_states && !manager.has_failed())
                    .then_some(())?;
                let branches = diagrams.branches(state, selector);
                let edge = |(rest, guard): (usize, Bdd)| {
                    let (target, priority) = *targets.entry(rest).or_insert_with(|| {
                        let rest = diagrams.function(rest);
                        let [due, owed] = rest.cofactors(selector);
                        let is_paid = care.is_subset(&owed);
                        let next = if is_paid { renewed(&due) } else { rest };
                        let next = diagrams.number(&(next.substitute(&step) & &care));
                        (unfolded.insert_full(next).0, usize::from(!is_paid))
                    });
                    Edge { guard, target, priority }
                };
                states.push(branches.into_iter().map(edge).collect());
            }
            Some(Automaton::new(states, &expansion.letters, &mut diagrams, tuning))
        });
        Ok(automaton.flatten())
    }
}
