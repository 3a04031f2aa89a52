//! Runs a HOA machine, along every edge that it could take. Its memory is the number of its state.

use super::runner::{Question, Reaction, Runner};
use crate::budget::{Budget, Finished};
use crate::game::Term;
use crate::hoa::{Automaton, HoaEdge};
use crate::labels::Labels;
use crate::state::{State, bits_for};
use sepgrk_oracle::Player;

pub(super) struct AutomatonRunner<'a> {
    automaton: &'a Automaton,
    player: Player,
    labels: Labels,
}

impl<'a> AutomatonRunner<'a> {
    pub fn new(automaton: &'a Automaton, player: Player, labels: Labels) -> Self {
        AutomatonRunner { automaton, player, labels }
    }

    fn memory(&self, state: usize) -> State {
        State::from_number(state, bits_for(self.automaton.states.len()))
    }

    /// The player's moves that an edge allows.
    fn moves(
        &mut self,
        edge: &HoaEdge,
        question: Question<&State>,
        budget: &mut Budget,
    ) -> Finished<Vec<State>> {
        match (question.own, question.seen) {
            (_, None) => self.labels.openings(&edge.label, budget),
            (None, Some(seen)) => self.labels.answers(&edge.label, seen, budget),
            (Some(made), Some(seen)) => {
                budget.spend(edge.label.len())?;
                let side = |owner| if owner == self.player { made } else { seen };
                let is_taken = Term(&edge.label).holds(&|l| side(l.player).get(l.index as usize));
                Ok(Vec::from_iter(is_taken.then(|| made.clone())))
            }
        }
    }
}

impl Runner for AutomatonRunner<'_> {
    fn resets(&self, _: &mut Budget) -> Finished<Vec<State>> {
        Ok(self.automaton.starts.iter().map(|&start| self.memory(start)).collect())
    }

    fn react(
        &mut self,
        questions: &[Question<&State>],
        budget: &mut Budget,
    ) -> Finished<Vec<Vec<Reaction<State>>>> {
        let react = |&question: &Question<&State>| {
            let state = question.memory.iter().fold(0, |number, bit| 2 * number + usize::from(bit));
            let mut reactions = Vec::new();
            for edge in &self.automaton.states[state].edges {
                let moves = self.moves(edge, question, budget)?;
                reactions.extend(moves.into_iter().map(|own| (own, self.memory(edge.target))));
            }
            Ok(reactions)
        };
        questions.iter().map(react).collect()
    }
}
