//! Writes a machine in HOA.

use super::machine::{Conditions, Machine};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::hoa::{cube_label, document};
use crate::job::Job;
use itertools::Itertools;
use sepgrk_oracle::Player;

pub(crate) fn write(game: &Game, machine: &Machine, job: &Job) -> Result<String> {
    let names = PLAYERS.map(|player| game.shown_names(player));
    let first = |player| if player == Player::System { names[0].len() } else { 0 };
    let (own, other) = (first(machine.player), first(machine.player.opponent()));
    let mut conditions = Conditions::new(game, machine, job);
    let rows = (0..machine.state_count()).map(|state| {
        let edges = machine.branches(state).map(|branch| {
            let seen = conditions.of(branch.letters);
            let seen = seen.iter().map(|cube| cube_label(cube, other)).join(" | ");
            let own = cube_label(&branch.own.iter().enumerate().collect(), own);
            (format!("({seen}) & {own}"), branch.target)
        });
        edges.collect_vec().into_iter()
    });
    let controllable = own..own + names[machine.player as usize].len();
    let text = document(&names.iter().flatten().collect_vec(), controllable, rows);
    conditions.ops.check().map(|()| text)
}
