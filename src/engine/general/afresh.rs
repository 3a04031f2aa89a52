//! A game and its strategy in a manager of their own, which no earlier work has reordered.

use super::choices::Choices;
use super::fixpoint::{Fixpoint, Subgame};
use super::game::SymbolicGame;
use super::layout::{Layout, Words};
use crate::bdd::managed::Bdd;
use crate::error::Result;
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

impl Choices {
    /// `player` must win the game.
    pub fn find(symbolic: &SymbolicGame, player: Player, job: &Job) -> Result<Choices> {
        let (predecessor, wins_start) = (
            |set: &Bdd| symbolic.controllable_predecessor(player, set),
            |set: &Bdd| symbolic.starts_in(player, set),
        );
        let condition = symbolic.colouring.condition.clone();
        let condition = if player == Player::System { condition } else { !condition };
        let (exit, open) = (symbolic.manager.constant(false), symbolic.around_reachable(job));
        let fixpoint = Fixpoint::new(&symbolic.colouring, &predecessor, job).keeping_plan();
        let won = fixpoint.until(&wins_start).solve(Subgame { condition, open, exit })?;
        Ok(Choices::of(symbolic, player, &won))
    }
}
