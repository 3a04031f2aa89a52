//! A game and its strategy in a manager of their own, which no earlier work has reordered.

use super::choices::Choices;
use super::fixpoint::{Fixpoint, Subgame};
use super::game::SymbolicGame;
use super::layout::{Layout, Words};
use crate::bdd::managed::Set;
use crate::error::Result;
use crate::game::{Condition, Game};
use crate::job::Job;
use sepgrk_oracle::Player;
use std::sync::Arc;

impl SymbolicGame {
    /// Its manager fails after so many `steps`. Unless `has_condition`, it has only the rules.
    pub fn within(spec: &Game, has_condition: bool, steps: u64, job: &Job) -> SymbolicGame {
        let manager = Layout::of(spec).manager(spec, Words::Interleaved, job);
        manager.limit(Arc::new(steps.into()));
        if has_condition {
            return SymbolicGame::new(spec, manager, job);
        }
        let rules = Game { condition: Condition::default(), separation: None, ..spec.clone() };
        SymbolicGame::new(&rules, manager, job)
    }
}

impl Choices {
    /// `player` must win the game.
    pub fn find(game: &SymbolicGame, player: Player, job: &Job) -> Result<Choices> {
        let (before, wins_start) =
            (|set: &Set| game.forces(player, set), |set: &Set| game.starts_in(player, set));
        let condition = game.colouring.condition.clone();
        let condition = if player == Player::System { condition } else { !condition };
        let (exit, open) = (game.manager.constant(false), game.around_reachable(job));
        let fixpoint = Fixpoint::new(&game.colouring, &before, job).keeping_plan();
        let won = fixpoint.until(&wins_start).solve(Subgame { condition, open, exit })?;
        Ok(Choices::of(game, player, &won))
    }
}
