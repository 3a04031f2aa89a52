//! Has the oracle verify a circuit as a strategy on the listed game. Nothing of `verify` takes part,
//! so this also tells what its modes should answer.

use super::general::{loss_text, play_text};
use crate::circuit::{Circuit, Lanes, Signal, read};
use crate::enumeration::Pairs;
use crate::spec::Spec;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;
use sepgrk_oracle::general::{Outcome, cooperates, verify};

/// Whether the circuit's ports are just the variables of the game, step by step.
pub(super) fn fits(spec: &Spec, circuit: &Circuit, player: Player) -> bool {
    let game = spec.game();
    !game.is_moore()
        && spec.reduction_against(player).is_none()
        && circuit.aig.input_count == game.width(player.opponent())
        && circuit.aig.outputs.len() == game.width(player)
}

/// With `assumptions`, it must also be cooperative. A flaw is the rest of a sentence about it.
pub(super) fn outcome(
    pairs: &Pairs,
    circuit: &Circuit,
    player: Player,
    assumptions: Option<&[usize]>,
    limit: usize,
) -> Outcome<String> {
    let next_states = circuit.aig.latches.iter().map(|latch| latch.next_state).collect_vec();
    let mut values = Vec::<Lanes>::new();
    let mut run = |seen: &State, latches: &State, signals: &[Signal]| -> State {
        let known = [false].into_iter().chain(seen.iter()).chain(latches.iter());
        values.clear();
        values.extend(known.map(|value| [u64::from(value); _]));
        circuit.simulate(&mut values);
        signals.iter().map(|&signal| read(&values, signal)[0] & 1 == 1).collect()
    };
    // No output of the environment's circuit reads an input.
    let unread = State::zeros(circuit.aig.input_count);
    let mut strategy = |vertex: usize, latches: &State| {
        if pairs.game.owners[vertex] != player {
            return (None, latches.clone());
        }
        let seen = (vertex != Pairs::START).then(|| pairs.choice(vertex));
        let next = seen.map_or_else(|| latches.clone(), |seen| run(seen, latches, &next_states));
        let chosen = match (player, seen) {
            (Player::System, Some(input)) => run(input, latches, &circuit.aig.outputs),
            _ => run(&unread, &next, &circuit.aig.outputs),
        };
        (Some(pairs.after(vertex, &chosen).unwrap_or(usize::MAX)), next)
    };
    let resets = circuit.aig.latches.iter().map(|latch| {
        [false, true].into_iter().filter(|&value| latch.initialization != Some(!value))
    });
    let starts =
        resets.multi_cartesian_product().map(|reset| (Pairs::START, State::from_iter(reset)));
    match (verify(&pairs.game, player, starts.clone(), limit, &mut strategy), assumptions) {
        (Outcome::Refuted(loss), _) => Outcome::Refuted(loss_text(pairs, &loss)),
        (Outcome::TooLarge, _) => Outcome::TooLarge,
        (Outcome::Verified, None) => Outcome::Verified,
        (Outcome::Verified, Some(assumptions)) => {
            match cooperates(&pairs.game, assumptions, starts, limit, strategy) {
                Some(Outcome::Verified) => Outcome::Verified,
                Some(Outcome::Refuted(play)) => Outcome::Refuted(format!(
                    "defeats the assumptions after {}",
                    play_text(pairs, &play)
                )),
                Some(Outcome::TooLarge) | None => Outcome::TooLarge,
            }
        }
    }
}
