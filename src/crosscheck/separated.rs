//! Finds the first thing in which solutions of a separated game differ.

use super::general::first_lone;
use super::report::verdict_name;
use super::{Contestant, certificates};
use crate::engine::symbolic::census;
use crate::engine::{Move, SolvedSides, Strategy};
use crate::enumeration::{DeadEnds, Enumeration, Enumerator};
use crate::error::Result;
use crate::game::{Game, PLAYERS, player_name, signal_kind};
use crate::job::Job;
use crate::options::Engine;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::fmt::Display;
use std::sync::Arc;

pub(super) fn first_difference(
    spec: &Game,
    solutions: &[Contestant],
    job: &Job,
    skipped: &mut Vec<String>,
) -> Result<Option<String>> {
    let dead_ends = DeadEnds::for_oracle(spec, job);
    let enumerated =
        Enumerator::new(spec, Engine::Factored, job).counting(census).list(dead_ends)?;
    job.enter("comparing");
    let names = solutions.iter().map(|&(engine, _)| engine).collect_vec();
    let mut comparison = Comparison {
        names,
        enumerated: &enumerated,
        most: job.tuning.crosscheck.max_compared,
        skipped,
    };
    let solved = solutions.iter().map(|(_, solved)| &**solved).collect_vec();
    if let Some(difference) = comparison.regions(&solved) {
        return Ok(Some(difference));
    }
    for player in PLAYERS {
        let strategies: Vec<_> = solutions
            .iter()
            .map(|(_, solved)| solved.clone().strategy(player, job))
            .try_collect()?;
        let difference = comparison.strategies(&strategies, solved[0], player);
        // They agree, so one stands for all.
        let flaw = || {
            certificates::flaw(
                &enumerated,
                solved[0],
                &*strategies[0],
                player,
                job,
                comparison.skipped,
            )
        };
        if let Some(difference) = difference.or_else(flaw) {
            return Ok(Some(difference));
        }
        job.check()?;
    }
    Ok(None)
}

struct Comparison<'a> {
    names: Vec<Engine>,
    enumerated: &'a Enumeration,
    most: usize,
    skipped: &'a mut Vec<String>,
}

impl Comparison<'_> {
    /// Puts one question to all, and words the answers if they differ.
    fn ask<C, A: PartialEq, D: Display>(
        &self,
        contestants: &[C],
        question: impl Fn(&C) -> A,
        show: impl Fn(A) -> D,
    ) -> Option<String> {
        let answers = || {
            self.names
                .iter()
                .zip(contestants)
                .map(|(name, one)| format!("{name} says {}", show(question(one))))
        };
        (!contestants.iter().map(&question).all_equal()).then(|| answers().join(", "))
    }

    fn regions(&mut self, solved: &[&dyn SolvedSides]) -> Option<String> {
        for (player, other) in PLAYERS.into_iter().cartesian_product(1..solved.len()) {
            if let Some((is_first, state)) =
                first_lone(solved[0].arena(player), solved[other].arena(player))
            {
                let name = self.names[if is_first { 0 } else { other }];
                return Some(format!(
                    "only {name} has {state} in the {} arena",
                    signal_kind(player)
                ));
            }
        }
        let [inputs, outputs] = PLAYERS.map(|player| solved[0].arena(player).collect_vec());
        for [input, output] in
            self.all_or_sample("pairs of the region", [inputs.len(), outputs.len()])
        {
            let (input, output) = (&inputs[input], &outputs[output]);
            let show = |wins| if wins { "winning" } else { "losing" };
            if let Some(answers) = self.ask(solved, |solved| solved.wins(input, output), show) {
                return Some(format!("at input {input} and output {output}, {answers}"));
            }
        }
        let counts = || {
            self.ask(
                solved,
                |solved| solved.winning_pairs(),
                |count| format!("{count} winning pairs"),
            )
        };
        self.ask(solved, |solved| solved.system_wins(), verdict_name).or_else(counts)
    }

    fn strategies(
        &mut self,
        strategies: &[Arc<dyn Strategy>],
        solved: &dyn SolvedSides,
        player: Player,
    ) -> Option<String> {
        let (enumerated, who) = (self.enumerated, player_name(player));
        let others = &enumerated.states[player.opponent() as usize];
        let openings = match player {
            Player::System => {
                enumerated.game.input.initial.iter().map(|&input| Some(&others[input])).collect()
            }
            Player::Environment => vec![None],
        };
        for seen in openings {
            let show = |state: Option<State>| {
                state.map_or("no move".to_owned(), |state| state.to_string())
            };
            if let Some(answers) = self.ask(strategies, |strategy| strategy.first(seen), show) {
                let seen = seen.map_or(String::new(), |seen| format!(" on input {seen}"));
                return Some(format!("for the {who}'s first move{seen}, {answers}"));
            }
        }
        let mut own = solved.arena(player).collect_vec();
        if own.is_empty() {
            own = enumerated.states[player as usize].clone();
        }
        let memories = enumerated.game.side(player).goals.len().max(1);
        for [seen, state, memory] in
            self.all_or_sample(&format!("moves of the {who}"), [others.len(), own.len(), memories])
        {
            let (seen, state) = (&others[seen], &own[state]);
            let show = |next: Option<Move>| {
                next.map_or("no move".to_owned(), |next| {
                    format!("{} with mem {}", next.state, next.memory)
                })
            };
            if let Some(answers) =
                self.ask(strategies, |strategy| strategy.next(state, memory, seen), show)
            {
                return Some(format!(
                    "for the {who}'s move from {state} with mem {memory} on seeing {seen}, {answers}"
                ));
            }
        }
        None
    }

    /// The tuples below `sizes` in ascending order, or an even sample of them.
    fn all_or_sample<const N: usize>(
        &mut self,
        what: &str,
        sizes: [usize; N],
    ) -> impl Iterator<Item = [usize; N]> + use<N> {
        let total: u128 = sizes.iter().map(|&size| size as u128).product();
        let taken = total.min(self.most as u128);
        if taken < total {
            self.skipped.push(format!("all but a sample of {taken} of the {total} {what}"));
        }
        let mut random = fastrand::Rng::with_seed(0);
        (0..taken).map(move |step| {
            let mut rest = if taken == total {
                step
            } else {
                random.u128(step * total / taken..(step + 1) * total / taken)
            };
            let mut tuple = [0; N];
            for (digit, size) in tuple.iter_mut().zip(sizes).rev() {
                (*digit, rest) = ((rest % size as u128) as usize, rest / size as u128);
            }
            tuple
        })
    }
}
