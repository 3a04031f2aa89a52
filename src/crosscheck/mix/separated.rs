//! The hard cases of a separated game.

use super::Features;
use crate::crosscheck::generate::Style;
use crate::engine::factored::Condensation;
use crate::enumeration::{DeadEnds, Enumerator};
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Engine;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::{Graph, Player};

pub(in crate::crosscheck) fn features(
    spec: &Game,
    styles: [Style; 2],
    is_realizable: bool,
) -> Result<Features> {
    let game = Enumerator::new(spec, Engine::Factored, &Job::default()).list(DeadEnds::All)?.game;
    let sides = PLAYERS.map(|player| Condensation::of(game.side(player)));
    let has_chain = |side: &Condensation| {
        side.cyclic.iter_zeros().any(|c| side.graph.successors(c).any(|to| !side.cyclic[to]))
    };
    let periods = PLAYERS.into_iter().zip(&sides).flat_map(|(player, side)| {
        side.cyclic
            .iter_ones()
            .map(|component| period(&game.side(player).graph, side, component))
            .collect_vec()
    });
    let several = |player| {
        spec.implications().iter().any(|implication| implication.goals_of(player).len() > 1)
    };
    Ok(vec![
        ("realizable", is_realizable),
        ("a side from a random graph", styles.contains(&Style::Graph)),
        ("a side from random formulas", styles.contains(&Style::Formulas)),
        ("a side without variables", PLAYERS.iter().any(|&player| spec.width(player) == 0)),
        ("a transient chain", sides.iter().any(has_chain)),
        ("cycles of differing periods", !periods.into_iter().all_equal()),
        ("a side with four SCCs or more", sides.iter().any(|side| side.count() >= 4)),
        ("input dead ends", !sides[0].arena.all()),
        ("output dead ends", !sides[1].arena.all()),
        ("several assumptions to an implication", several(Player::Environment)),
        ("several guarantees to an implication", several(Player::System)),
        (
            "several initial states",
            PLAYERS.iter().any(|&player| game.side(player).initial.len() > 1),
        ),
    ])
}

/// The greatest common divisor of the lengths of a component's cycles.
fn period(graph: &Graph, side: &Condensation, component: usize) -> usize {
    let root = side.members[component][0] as usize;
    let (mut depths, mut pending, mut period) =
        (FxHashMap::from_iter([(root, 0usize)]), vec![root], 0);
    while let Some(from) = pending.pop() {
        let depth = depths[&from] + 1;
        for to in graph.successors(from).filter(|&to| side.containing(to) == component) {
            let known = depths.entry(to).or_insert_with(|| {
                pending.push(to);
                depth
            });
            let mut slack = known.abs_diff(depth);
            while slack > 0 {
                (period, slack) = (slack, period % slack);
            }
        }
    }
    period
}
