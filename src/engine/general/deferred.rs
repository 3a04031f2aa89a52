//! A game whose verdict is known from another, and which is solved only if more is asked.

use super::solve;
use crate::engine::solved::{Policy, Region, Solved};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::Arc;

pub(crate) struct Deferred {
    pub game: Game,
    pub is_realizable: bool,
}

impl Solved for Deferred {
    fn is_realizable(&self) -> bool {
        self.is_realizable
    }

    fn region(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Region>> {
        solve(&self.game, job)?.region(player, job)
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        solve(&self.game, job)?.policy(player, job)
    }
}
