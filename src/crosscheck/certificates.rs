//! Has the oracle's verifier prove a region: each player's strategy must win on its part.

use crate::engine::{SolvedSides, Strategy};
use crate::enumeration::Enumeration;
use crate::game::{PLAYERS, player_name};
use crate::job::Job;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::{Outcome, Player, Position, Start, Step, verify};

/// How the strategy loses from a pair, or from a start, that the solution gives to its player.
pub(super) fn flaw(
    enumerated: &Enumeration,
    solved: &dyn SolvedSides,
    strategy: &dyn Strategy,
    player: Player,
    job: &Job,
    skipped: &mut Vec<String>,
) -> Option<String> {
    let limits = &job.tuning.crosscheck;
    let (who, is_system) = (player_name(player), player == Player::System);
    let state = |owner: Player, number: usize| &enumerated.states[owner as usize][number];
    let number = |owner: Player, state| {
        enumerated.states[owner as usize].binary_search(&state).unwrap_or(usize::MAX)
    };
    let [inputs, outputs] =
        PLAYERS.map(|owner| solved.arena(owner).map(|state| number(owner, state)).collect_vec());
    let pairs =
        (inputs.len().saturating_mul(outputs.len()) <= limits.max_certified_pairs).then(|| {
            let pairs = inputs.iter().cartesian_product(&outputs);
            let won = pairs.filter(|&(&i, &o)| {
                solved.wins(state(Player::Environment, i), state(Player::System, o)) == is_system
            });
            Start::Positions(won.map(|(&input, &output)| Position::new(input, output, 0)).collect())
        });
    let start = (solved.system_wins() == is_system).then_some(("the start", Some(Start::Initial)));
    for (place, start) in start.into_iter().chain([("every pair that it should win", pairs)]) {
        let outcome = start.map(|start| {
            verify(&enumerated.game, player, start, limits.max_closed_loop, |turn| {
                let seen = turn.seen.map(|seen| state(player.opponent(), seen));
                let last = turn.last.map(|(own, &memory)| (state(player, own), memory));
                let next = strategy.reply(last, seen);
                next.into_iter().map(|next| (number(player, next.state), next.memory)).collect()
            })
        });
        match outcome {
            Some(Outcome::Verified) => {}
            Some(Outcome::Refuted(failure)) => {
                let known = |owner: Player, number: Option<usize>| {
                    let state =
                        number.and_then(|number| enumerated.states[owner as usize].get(number));
                    state.map_or("?".to_owned(), State::to_string)
                };
                let step = |step: &Step| {
                    format!(
                        "{}/{}",
                        known(Player::Environment, step.input),
                        known(Player::System, step.output)
                    )
                };
                let (play, fault) = (failure.steps.iter().map(step).join(" "), failure.fault);
                return Some(format!(
                    "the {who}'s strategy loses from {place} by {play}: {fault:?}"
                ));
            }
            _ => skipped.push(format!(
                "verifying the {who}'s strategy from {place}: the closed loop is too large"
            )),
        }
    }
    None
}
