//! One step of a play.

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
