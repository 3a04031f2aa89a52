//! A game whose verdict is known from another, and which is solved only if more is asked.

use super::chosen::ChosenStrategy;
use super::solve_whole;
use crate::engine::solved::{Chosen, Policy, Region, Solved};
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
        solve_whole(&self.game, job)?.region(player, job)
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        solve_whole(&self.game, job)?.policy(player, job)
    }

    fn chosen(
        self: Arc<Self>,
        game: &Game,
        cooperates: bool,
        job: &Job,
    ) -> Result<Option<Arc<dyn Chosen>>> {
        let solver = || solve_whole(&self.game, job);
        Ok(Some(Arc::new(ChosenStrategy::of(self.is_realizable, solver, game, cooperates, job)?)))
    }
}
