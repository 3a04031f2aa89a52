//! Lists the moves that the label of an automaton's edge allows.

use super::completion::Completion;
use crate::budget::{Budget, Finished};
use crate::game::{Game, Literal, Node};
use crate::sat::residual;
use crate::state::State;
use sepgrk_oracle::Player;

pub(super) struct Labels {
    player: Player,
    /// For the player and then for its opponent: a state of zeros, and how to fill it in.
    sides: [(State, Completion); 2],
}

impl Labels {
    /// A move leaves false the variables that are not `driven`.
    pub fn new(game: &Game, player: Player, driven: &[usize]) -> Self {
        let [own, other] = [player, player.opponent()].map(|side| game.width(side));
        let sides = [(own, driven.to_vec()), (other, (0..other).collect())]
            .map(|(width, unknown)| (State::zeros(width), Completion::new(width, unknown)));
        Labels { player, sides }
    }

    /// The player's moves that go with this one of its opponent.
    pub fn answers(
        &mut self,
        label: &[Node],
        seen: &State,
        budget: &mut Budget,
    ) -> Finished<Vec<State>> {
        let (no_move, own) = &mut self.sides[0];
        own.all(label, move_of(self.player.opponent(), seen), no_move, budget)
    }

    /// The player's moves that go with some move of its opponent.
    pub fn openings(&mut self, label: &[Node], budget: &mut Budget) -> Finished<Vec<State>> {
        let (player, [(no_move, own), (no_answer, other)]) = (self.player, &mut self.sides);
        // A residual has no negation left but on literals, so wishing each literal of the answer
        // true loses no move. Then each move must have an answer that fits.
        let mut wishful = Vec::new();
        residual(label, |_| None, &mut wishful);
        let wish = |l: Literal| (l.player != player).then_some(l.positive);
        let mut moves = Vec::new();
        for made in own.all(&wishful, wish, no_move, budget)? {
            let answers = other.some(label, move_of(player, &made), no_answer, 1, budget)?;
            moves.extend((!answers.is_empty()).then_some(made));
        }
        Ok(moves)
    }
}

/// Knows the variables of one player.
pub(super) fn move_of(player: Player, state: &State) -> impl Fn(Literal) -> Option<bool> {
    move |literal| (literal.player == player).then(|| state.get(literal.index as usize))
}
