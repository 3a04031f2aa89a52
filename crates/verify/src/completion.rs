//! Lists the values that a formula leaves for some variables of a state.

use crate::budget::{Budget, Finished, within};
use crate::game::{Literal, Node};
use crate::sat::{Search, Visitor, residual};
use crate::state::State;
use std::ops::ControlFlow::{self, Break, Continue};

/// Fills in the unknown variables of a state.
pub(super) struct Completion {
    unknown: Vec<usize>,
    /// For each variable, its place among the unknown ones.
    places: Vec<Option<u32>>,
    search: Search,
    rest: Vec<Node>,
}

/// Gives the value of each literal's variable, unless that is one of the unknown ones.
pub(super) trait Known: Fn(Literal) -> Option<bool> {}
impl<F: Fn(Literal) -> Option<bool>> Known for F {}

impl Completion {
    pub fn new(width: usize, unknown: Vec<usize>) -> Self {
        let mut places = vec![None; width];
        unknown.iter().zip(0..).for_each(|(&variable, place)| places[variable] = Some(place));
        Completion { search: Search::new(unknown.len()), unknown, places, rest: Vec::new() }
    }

    /// The state in which just the unknown variables are true.
    pub fn mask(&self) -> State {
        self.places.iter().map(Option::is_some).collect()
    }

    /// Every state that satisfies the formula and is `base` but for the unknown variables.
    pub fn all(
        &mut self,
        formula: &[Node],
        known: impl Known,
        base: &State,
        budget: &mut Budget,
    ) -> Finished<Vec<State>> {
        let most = budget.job.tuning.verify.max_moves;
        let found = self.some(formula, known, base, most + 1, budget)?;
        within(found.len() <= most).map(|()| found)
    }

    /// Up to `most` of those states. The first is as near to `base` as comes easily.
    pub fn some(
        &mut self,
        formula: &[Node],
        known: impl Known,
        base: &State,
        most: usize,
        budget: &mut Budget,
    ) -> Finished<Vec<State>> {
        budget.spend(formula.len())?;
        residual(formula, known, &mut self.rest);
        // The search is for the variables that differ from `base`.
        for node in &mut self.rest {
            if let Node::Literal(Literal { index, positive, .. }) = node {
                *positive ^= base.get(*index as usize);
                *index = self.places[*index as usize].expect("all other variables are known");
            }
        }
        let mut found = Found { unknown: &self.unknown, base, states: Vec::new(), most, budget };
        let flow = self.search.run(&self.rest, &mut found);
        within(flow.is_continue() || found.states.len() == most).map(|()| found.states)
    }
}

struct Found<'a, 'b> {
    unknown: &'a [usize],
    base: &'a State,
    states: Vec<State>,
    most: usize,
    budget: &'a mut Budget<'b>,
}

impl Visitor for Found<'_, '_> {
    type Stop = ();

    fn solution(&mut self, differences: &State) -> ControlFlow<()> {
        let mut state = self.base.clone();
        for (&variable, differs) in self.unknown.iter().zip(differences.iter()) {
            state.set(variable, state.get(variable) ^ differs);
        }
        self.states.push(state);
        if self.states.len() == self.most { Break(()) } else { self.work(100 + self.unknown.len()) }
    }

    fn work(&mut self, nodes: usize) -> ControlFlow<()> {
        self.budget.spend(nodes).map_or(Break(()), Continue)
    }
}
