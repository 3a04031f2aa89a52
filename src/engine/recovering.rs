//! A realizable game in which steps may be broken. It stays realizable, since the system may refuse
//! those, so it is solved only if more is asked.

use super::general;
use super::solved::{Policy, Region, Solved};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::Arc;

pub(super) struct Recovering(pub Game);

impl Solved for Recovering {
    fn is_realizable(&self) -> bool {
        true
    }

    fn region(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Region>> {
        general::solve(&self.0, job)?.region(player, job)
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        general::solve(&self.0, job)?.policy(player, job)
    }
}
