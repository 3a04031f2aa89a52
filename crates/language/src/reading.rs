//! What a reader makes of a text.

use crate::diagnostic::Diagnostic;
use crate::game::Game;

/// A game, and what its reader has to say about it.
#[derive(Debug, Default)]
pub struct Reading {
    pub game: Game,
    /// The reduction that made the game, if it is not the text's own.
    pub reduction: Option<EarlyLoss>,
    pub warnings: Vec<Diagnostic>,
    /// The lines with an `&` that seems to end a rule, but lies inside an arrow's operand.
    pub loose_joints: Vec<usize>,
}

impl From<Game> for Reading {
    fn from(game: Game) -> Self {
        Reading { game, ..Reading::default() }
    }
}

/// The reduction that makes the system lose as soon as it breaks a safety guarantee.
///
/// In TLSF it loses only if the environment then keeps its assumptions forever. Where the
/// environment always *can*, both games have the same winner, and a controller for the system wins
/// both or neither. A counter-strategy must really keep them, so it is made and checked in the
/// original game.
#[derive(Debug)]
pub struct EarlyLoss {
    pub original: Game,
}
