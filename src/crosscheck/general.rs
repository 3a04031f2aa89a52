//! Compares solutions of a general game with the oracle's, and verifies their strategies.

use super::report::{Checked, Crosscheck, Stop, ensure, verdict_name};
use crate::engine::zielonka::SolvedPairs;
use crate::engine::{Policy, Solution, Solved, SolvedSides};
use crate::enumeration::Pairs;
use crate::game::{PLAYERS, player_name, signal_kind};
use crate::job::Job;
use crate::options::Engine;
use crate::state::State;
use itertools::{EitherOrBoth, Itertools};
use sepgrk_oracle::Player;
use sepgrk_oracle::general::{Loss, Outcome, verify};
use std::sync::Arc;

pub(super) fn compare(
    reference: &Arc<SolvedPairs>,
    solutions: &[(Engine, Solution)],
    job: &Job,
    report: &mut Crosscheck,
) -> Checked {
    job.enter("comparing");
    for (engine, solution) in solutions {
        if *engine != Engine::Product {
            compare_regions(reference, *engine, solution, job, report)?;
        }
        for player in PLAYERS {
            let whose = || format!("the {}'s general strategy from {engine}", player_name(player));
            let Some(policy) = report.attempt(whose(), solution.policy(player))? else { continue };
            match check_policy(reference, &*policy, player, job) {
                Outcome::Verified => {}
                Outcome::Refuted(flaw) => {
                    return Err(Stop::Difference(format!("{} {flaw}", whose())));
                }
                Outcome::TooLarge => report
                    .skipped
                    .push(format!("verifying {}: the closed loop is too large", whose())),
            }
            job.check()?;
        }
    }
    Ok(())
}

pub(super) fn compare_regions(
    reference: &Arc<SolvedPairs>,
    engine: Engine,
    solution: &Solution,
    job: &Job,
    report: &mut Crosscheck,
) -> Checked {
    for player in PLAYERS {
        let who = player_name(player);
        let region = solution.solved.clone().region(player, job);
        let Some(theirs) = report.attempt(format_args!("the region of {engine}"), region)? else {
            break;
        };
        let ours = reference.clone().region(player, job)?;
        let only = |is_ours| if is_ours { Engine::Product } else { engine };
        let kind = signal_kind(player);
        if let Some((is_ours, state)) = first_lone(ours.arena(player), theirs.arena(player)) {
            let engine = only(is_ours);
            return Err(Stop::Difference(format!("only {engine} reaches the {kind} {state}")));
        }
        for input in ours.arena(Player::Environment) {
            let lone = first_lone(ours.winning_outputs(&input), theirs.winning_outputs(&input));
            if let Some((is_ours, output)) = lone {
                return Err(Stop::Difference(format!(
                    "only {} has input {input} with output {output} in the {who}'s general region",
                    only(is_ours)
                )));
            }
        }
        let is_right = |&(_, [i, o]): &(usize, [&State; 2])| ours.wins(i, o) == theirs.wins(i, o);
        let holds = reference.pairs.iter().all(|pair| is_right(&pair))
            && ours.winning_pairs() == theirs.winning_pairs()
            && ours.arena_size(player) == theirs.arena_size(player);
        ensure(holds, || format!("{engine} counts or tests the {who}'s region unlike its list"))?;
    }
    let [ours, theirs] = [reference.is_realizable(), solution.is_realizable()].map(verdict_name);
    ensure(ours == theirs, || {
        format!("as a general game, product says {ours}, {engine} says {theirs}")
    })
}

/// The first state that only one of two ascending lists has, and whether that is the first list.
pub(super) fn first_lone(
    one: impl Iterator<Item = State>,
    other: impl Iterator<Item = State>,
) -> Option<(bool, State)> {
    let lone = one.merge_join_by(other, State::cmp).find(|state| !state.is_both())?;
    Some((lone.is_left(), EitherOrBoth::into_left(lone)))
}

/// A separated game has the same verdict as a general one, and the same winner at each reachable
/// pair of arena states.
pub(super) fn check_theorems(general: &SolvedPairs, separated: &dyn SolvedSides) -> Checked {
    let arenas = PLAYERS.map(|player| separated.arena(player).collect_vec());
    for (vertex, pair @ [input, output]) in general.pairs.iter() {
        let is_in_arenas = (0..2).all(|side| arenas[side].binary_search(pair[side]).is_ok());
        let wins = is_in_arenas && general.winner(vertex) == Player::System;
        ensure(wins == separated.wins(input, output), || {
            let way = if wins { "general" } else { "separated" };
            format!("the system wins at input {input} and output {output} only as a {way} game")
        })?;
    }
    ensure(general.is_realizable() == separated.system_wins(), || {
        format!("the game is {} only as a general one", verdict_name(general.is_realizable()))
    })
}

/// The vertex of the last pair, which the system's own vertex does not tell, and the policy's memory.
pub(super) type Memory = (usize, usize);

/// A policy in the form that the oracle verifies.
pub(super) fn as_strategy(
    pairs: &Pairs,
    policy: &dyn Policy,
    player: Player,
) -> impl Fn(usize, &Memory) -> (Option<usize>, Memory) {
    move |vertex: usize, &(last, memory): &(usize, usize)| {
        if pairs.game.owners[vertex] != player {
            return (None, (if player == Player::System { vertex } else { 0 }, memory));
        }
        let chosen = match player {
            Player::System => {
                policy.play(pairs.pair(last).zip(Some(memory)), Some(pairs.choice(vertex)))
            }
            Player::Environment => policy.play(pairs.pair(vertex).zip(Some(memory)), None),
        };
        chosen.map_or((None, (0, 0)), |chosen| {
            (Some(pairs.after(vertex, &chosen.state).unwrap_or(usize::MAX)), (0, chosen.memory))
        })
    }
}

/// The policy must win from each pair of the player's region, and from the start if that is won.
/// Elsewhere, its first move must be legal if any is.
fn check_policy(
    reference: &SolvedPairs,
    policy: &dyn Policy,
    player: Player,
    job: &Job,
) -> Outcome<String> {
    let pairs = &reference.pairs;
    let strategy = as_strategy(pairs, policy, player);
    let starts = std::iter::once(Pairs::START).chain(pairs.iter().map(|(vertex, _)| vertex));
    let (won, lost): (Vec<_>, Vec<_>) =
        starts.partition(|&start| reference.winner(start) == player);
    let graph = &pairs.game.graph;
    for start in lost {
        let turns =
            if player == Player::System { graph.successors(start).collect() } else { vec![start] };
        for turn in turns.into_iter().filter(|&turn| graph.successors(turn).len() > 0) {
            if !strategy(turn, &(start, 0)).0.is_some_and(|to| graph.has_edge(turn, to)) {
                let place = play_text(pairs, &[start, turn][..1 + usize::from(turn != start)]);
                return Outcome::Refuted(format!(
                    "has lost, and finds no legal move after {place}"
                ));
            }
        }
    }
    let starts = won.into_iter().map(|start| (start, (0, 0)));
    match verify(&pairs.game, player, starts, job.tuning.crosscheck.max_closed_loop, strategy) {
        Outcome::Verified => Outcome::Verified,
        Outcome::TooLarge => Outcome::TooLarge,
        Outcome::Refuted(loss) => Outcome::Refuted(loss_text(pairs, &loss)),
    }
}

/// What a strategy does wrong, as the rest of a sentence about it.
pub(super) fn loss_text(pairs: &Pairs, loss: &Loss) -> String {
    let text = |vertices| play_text(pairs, vertices);
    match loss {
        Loss::NoMove(path) => format!("has no move after {}", text(path)),
        Loss::Illegal(path) => format!("breaks a rule after {}", text(&path[..path.len() - 1])),
        Loss::Cycle(stem, cycle) => {
            format!("loses the play {} ({}) forever", text(stem), text(cycle))
        }
    }
}

/// Each pair as `input/output`, and a last input that waits for its answer.
pub(super) fn play_text(pairs: &Pairs, vertices: &[usize]) -> String {
    let step = |(place, &vertex): (usize, &usize)| match pairs.pair(vertex) {
        Some([input, output]) => Some(format!("{input}/{output}")),
        None if vertex == Pairs::START => Some("start".to_owned()),
        None => (place + 1 == vertices.len()).then(|| format!("{}/", pairs.choice(vertex))),
    };
    vertices.iter().enumerate().filter_map(step).join(" ")
}
