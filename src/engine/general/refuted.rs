//! A game that is lost already with most inputs held. It is solved as a whole only if more is asked.

use super::chosen::ChosenStrategy;
use super::race;
use super::restriction::Restriction;
use super::solver::Solver;
use crate::engine::solved::{Chosen, Policy, Region, Solved};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::{Arc, OnceLock};

pub(super) struct Refuted {
    game: Game,
    restriction: Restriction,
    whole: OnceLock<Arc<Solver>>,
}

impl Refuted {
    pub fn new(game: &Game, restriction: Restriction) -> Self {
        Refuted { game: game.clone(), restriction, whole: OnceLock::new() }
    }

    fn whole(&self, job: &Job) -> Result<Arc<Solver>> {
        if let Some(whole) = self.whole.get() {
            return Ok(whole.clone());
        }
        // Its head start has run out already.
        let whole = Solver::new(race::decide(&self.game, job)?, job)?;
        Ok(self.whole.get_or_init(|| whole).clone())
    }
}

impl Solved for Refuted {
    fn is_realizable(&self) -> bool {
        false
    }

    fn region(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Region>> {
        self.whole(job)?.region(player, job)
    }

    fn policy(self: Arc<Self>, player: Player, job: &Job) -> Result<Arc<dyn Policy>> {
        self.whole(job)?.policy(player, job)
    }

    fn chosen(self: Arc<Self>, _: &Game, _: bool, job: &Job) -> Result<Option<Arc<dyn Chosen>>> {
        Ok(Some(Arc::new(ChosenStrategy::restricted(self.restriction.clone(), job)?)))
    }
}
