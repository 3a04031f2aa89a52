//! The plays of explanations against the listed game.

use super::{Explanation, demands, explain, without};
use crate::crosscheck::RandomGames;
use crate::engine::Class;
use crate::enumeration::Pairs;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Options;
use crate::spec::Spec;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player::System;

/// The step in which the system has no move if both play their best, unless it always has one.
fn last_step(game: &Game) -> Option<usize> {
    let listed = Pairs::list(game, &Job::default()).unwrap().game;
    let mut is_trapped = vec![false; listed.owners.len()];
    (0..=listed.owners.len()).find(|_| {
        let is_lost = |input| listed.graph.successors(input).all(|pair| is_trapped[pair]);
        let traps = |vertex| {
            listed.owners[vertex] != System && listed.graph.successors(vertex).any(is_lost)
        };
        is_trapped = (0..listed.owners.len()).map(traps).collect();
        is_trapped[Pairs::START]
    })
}

/// The game of the core, if no two statements of the spec look alike.
fn core_game(spec: &Spec, explanation: &Explanation) -> Option<Game> {
    let all = demands(spec.game());
    let dropped = all.iter().filter(|it| !explanation.core.contains(&it.quote)).collect_vec();
    (dropped.len() + explanation.core.len() == all.len())
        .then(|| without(spec.game(), dropped.into_iter()).as_general())
}

#[test]
fn the_play_is_legal_and_lost_and_the_system_holds_out_as_long_as_it_can() {
    let (mut trapped, mut risked, mut barred) = (0, 0, 0);
    for (seed, &class) in (0..400).zip(Class::ALL.iter().cycle()) {
        let spec = RandomGames::new().max_variables(3).class(class).spec(seed);
        let Some(explanation) = explain(&spec, &Options::new()).unwrap() else { continue };
        let Some(game) = core_game(&spec, &explanation) else { continue };
        let (steps, lost_at) = (&explanation.play.steps, explanation.lost_at.unwrap());
        let pair = |step: usize| Some([steps[step].input.as_ref()?, steps[step].output.as_ref()?]);
        let order = (0..steps.len()).chain(explanation.play.cycle_start);
        for (last, step) in std::iter::once(None).chain(order.clone().map(Some)).zip(order) {
            let next = pair(step).unwrap_or([steps[step].input.as_ref().unwrap(); 2]);
            let movers = &PLAYERS[..1 + usize::from(pair(step).is_some())];
            assert!(
                movers.iter().all(|&player| game
                    .rule_broken_by(player, last.and_then(pair), next)
                    .is_none()),
                "{spec}"
            );
        }
        if let Some(start) = explanation.play.cycle_start {
            let recurs = game.recurring(&steps[start..]);
            assert!(
                !game.condition.holds(|atom| recurs[atom])
                    && last_step(&game).is_none()
                    && lost_at >= start,
                "{spec}"
            );
            barred += usize::from(!explanation.ways_out.is_empty());
            continue;
        }
        match last_step(&game) {
            Some(step) => assert_eq!(step, steps.len() - 1, "{spec}"),
            None => assert!(explanation.outcome.contains("risk"), "{spec}"),
        }
        *if last_step(&game).is_some() { &mut trapped } else { &mut risked } += 1;

        // The rules that are named must bar every output of the lost step, at once or in the step after.
        let named = explanation.ways_out.iter().filter_map(|way| way.rule.as_ref()).collect_vec();
        let bound = without(
            spec.game(),
            demands(spec.game()).iter().filter(|it| !named.contains(&&it.quote)),
        );
        let (width, input) = (game.width(System), steps[lost_at].input.as_ref().unwrap());
        for output in (0..1 << width).map(|number| State::from_number(number, width)) {
            let is_illegal = bound
                .rule_broken_by(System, lost_at.checked_sub(1).and_then(pair), [input, &output])
                .is_some();
            assert!(
                is_illegal
                    || bound
                        .state_rules(System)
                        .any(|rule| !rule.term().holds(&|l| l.read(None, [input, &output]))),
                "{spec}"
            );
        }
    }
    assert!(trapped > 10 && risked > 0 && barred > 10, "{trapped} {risked} {barred}");
}
