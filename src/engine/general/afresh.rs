//! A game and its strategy in a manager of their own, which no earlier work has reordered.

use super::course::Planner;
use super::game::SymbolicGame;
use super::layout::{Layout, Words};
use super::wiring::{Permissive, Stage};
use crate::game::{Condition, Game};
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::Arc;

impl SymbolicGame {
    /// Its manager fails after so many `steps`. Unless `has_condition`, it has only the rules.
    pub fn within(game: &Game, has_condition: bool, steps: u64, job: &Job) -> SymbolicGame {
        let manager = Layout::of(game).manager(game, Words::Interleaved, job);
        manager.limit(Arc::new(steps.into()));
        if has_condition {
            return SymbolicGame::new(game, manager, job);
        }
        let rules = Game { condition: Condition::default(), separation: None, ..game.clone() };
        SymbolicGame::new(&rules, manager, job)
    }
}

impl Permissive {
    /// `player` must win the game. `None` if there is a limit, or no strategy that is cooperative
    /// as demanded.
    pub fn find<'a>(
        game: &'a Game,
        symbolic: &'a SymbolicGame,
        player: Player,
        must_cooperate: bool,
        job: &'a Job,
    ) -> Option<(Stage<'a>, Permissive)> {
        let (bound, open) = (symbolic.manager.constant(true), symbolic.around_reachable(job));
        let planner = Planner { symbolic, player, bound, open, is_whole: false, job };
        let course = match must_cooperate {
            true => {
                planner.cooperative(game).ok().filter(|course| course.outlook.is_cooperative())?
            }
            false => planner.ordinary().ok()?,
        };
        let stage = Stage::new(game, symbolic, player, course.won.counters.width(), job);
        let known = stage.rules_on(&stage.near(&course.won.variables()));
        let permissive = Permissive::of(&stage, &course, &course.won.region, &known);
        Some((stage, permissive))
    }
}
