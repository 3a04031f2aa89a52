//! One step of a play.

use super::{Game, Quote, Rule};
use crate::state::State;
use sepgrk_oracle::Player;

/// One step of a play. Only the last step of a finite play can lack a move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// The environment's move.
    pub input: Option<State>,
    /// The system's move.
    pub output: Option<State>,
}

impl TraceStep {
    #[doc(hidden)]
    pub fn new(input: Option<State>, output: Option<State>) -> Self {
        TraceStep { input, output }
    }

    /// The move of a player.
    pub fn of(&self, player: Player) -> Option<&State> {
        [&self.input, &self.output][player as usize].as_ref()
    }
}

impl Game {
    /// For each atom of the condition, whether some step of the cycle meets it.
    pub fn recurring(&self, cycle: &[TraceStep]) -> Vec<bool> {
        let meets = |atom: &Rule, step: &TraceStep| {
            atom.term().holds(&|l| step.of(l.player).is_some_and(|side| side.get(l.index as usize)))
        };
        self.condition.atoms.iter().map(|atom| cycle.iter().any(|step| meets(atom, step))).collect()
    }

    /// A guarantee of a separated game that is due and does not recur, and a sentence that says so.
    pub fn starved(&self, recurring: &[bool]) -> Option<(String, Quote)> {
        let (assumed, guaranteed) = recurring.split_at(self.goals(Player::Environment).len());
        let due = self
            .implications()
            .iter()
            .filter(|i| !assumed[i.goals_of(Player::Environment)].contains(&false));
        let missed =
            due.flat_map(|i| i.goals_of(Player::System)).find(|&goal| !guaranteed[goal])?;
        let quote = self.goal(Player::System, missed)?;
        Some((format!("the cycle meets all the assumptions of {quote}, and never meets it"), quote))
    }
}
