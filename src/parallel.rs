//! Work on both sides of a separated game.

use crate::game::{Game, PLAYERS};
use crate::job::Job;
use sepgrk_oracle::Player;

/// Does the same for both players; at once, unless the game is too small to repay a thread.
pub(crate) fn both_sides<T: Send>(
    game: &Game,
    job: &Job,
    work: impl Fn(Player) -> T + Sync,
) -> [T; 2] {
    match PLAYERS.iter().all(|&player| game.width(player) <= job.tuning.engine.serial_variables) {
        true => PLAYERS.map(work),
        false => rayon::join(|| work(Player::Environment), || work(Player::System)).into(),
    }
}
