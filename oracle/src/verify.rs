//! The verifier. It uses the rules of the game, and no theorem about it.

use crate::closed_loop::{ClosedLoop, Start, Turn};
use crate::lasso::CycleSearch;
use crate::outcome::Outcome;
use crate::{Game, Player};
use std::hash::Hash;

/// Checks that a finite-memory strategy wins for `player`, whatever the opponent does.
///
/// `strategy` gives every move that it might make, each as a state and the new memory; all of them
/// must win. It may name a state that the side does not have, which is an illegal move. `limit`
/// bounds both the edges of the closed loop and the sets searched for a cycle.
pub fn verify<Memory: Clone + Eq + Hash>(
    game: &Game,
    player: Player,
    start: Start<Memory>,
    limit: usize,
    strategy: impl FnMut(Turn<Memory>) -> Vec<(usize, Memory)>,
) -> Outcome {
    let plays = match ClosedLoop::explore(game, player, start, limit, strategy) {
        Ok(plays) => plays,
        Err(outcome) => return outcome,
    };
    let search = CycleSearch { game, plays: &plays };
    match player {
        Player::System => search.against_system(),
        Player::Environment => search.against_environment(limit),
    }
}
