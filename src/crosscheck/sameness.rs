//! Checks that a written controller makes the moves of the one that is stepped, on all legal plays.

use super::report::{Checked, Crosscheck, ensure};
use crate::controller::Controller;
use crate::controller::plays::Plays;
use crate::engine::Solution;
use crate::game::project;
use crate::job::Job;
use crate::options::Options;
use sepgrk_oracle::Player;
use sepgrk_verify::ControllerFile;

pub(super) fn check(
    solution: &Solution,
    name: &str,
    bytes: &[u8],
    job: &Job,
    report: &mut Crosscheck,
) -> Checked {
    let (spec, player) = (solution.spec(), solution.winner());
    // Its counter-strategy is made in another game.
    if spec.reduction_against(player).is_some() {
        return Ok(());
    }
    let plays = Plays::of_policy(spec.game(), player, &*solution.winning_policy()?, job);
    let Some(plays) = report.attempt(format_args!("the moves of {name}"), plays)? else {
        return Ok(());
    };
    let written = Controller::of_file(
        spec,
        &ControllerFile::parse(name, bytes)?,
        player,
        &Options::within(job),
    )?;
    // Each edge is taken once. The written controller's state need not follow from the position.
    let mut is_seen = vec![false; plays.mealy.rows.len()];
    let mut pending = vec![(0, written)];
    while let Some((position, before)) = pending.pop() {
        for edge in
            plays.mealy.rows[position].iter().filter(|edge| edge.input < plays.letters.len())
        {
            let mut written = before.clone();
            let (seen, own) = (&plays.letters[edge.input], &plays.moves[edge.output]);
            let reply = written.step(seen);
            let made = match player {
                Player::System => reply.ok(),
                Player::Environment => before.last_move(),
            };
            let shown = spec.game().shown(player);
            ensure(
                made.as_ref().map(|made| project(&made.state, &shown))
                    == Some(project(own, &shown)),
                || {
                    format!(
                        "{name} does not make the move {own} of the stepped controller, on {seen}"
                    )
                },
            )?;
            if !std::mem::replace(&mut is_seen[edge.target], true) {
                pending.push((edge.target, written));
            }
        }
    }
    Ok(())
}
