//! Tells the checker why the winner's circuit wins.

use super::Symbolic;
use crate::bdd::managed::{self, Manager};
use crate::bdd::{Bdd, Direction, Group, Ops, Relation, Slot};
use crate::state::bits_for;
use itertools::{Itertools, chain};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use sepgrk_verify::{Argument, Certificate, Components};

/// The circuit counts so many `goals`. A winner without an arena has no cycles to speak of.
pub(super) fn of(
    ops: &Ops,
    solved: &Symbolic,
    player: Player,
    goals: usize,
) -> Option<Certificate> {
    let [own, other] = [player, player.opponent()].map(|it| &solved.arenas[it as usize].states);
    (!own.is_false()).then_some(())?;
    let memory = (0..bits_for(goals)).rev().map(|bit| (Group::Memory, bit));
    let pair = ops.space.top_down(&[Group::Input, Group::Output]);
    let order = chain(memory.clone(), pair).collect_vec();
    let places: FxHashMap<_, usize> = order.iter().copied().zip(0..).collect();
    let manager = &Manager::new((0..2 * order.len()).map(|number| [number]), &ops.job);
    let managed = |set: &Bdd| {
        manager.translated(set, |level| {
            let (variable, slot) = ops.space.meaning(level);
            2 * places[&variable] + usize::from(slot == Slot::Next)
        })
    };
    let holds = |goal: usize| {
        manager.cube(memory.clone().map(|bit| (2 * places[&bit], goal >> bit.1 & 1 == 1)))
    };
    let mut sets = Vec::new();
    let mut add = |set: managed::Bdd| {
        sets.push(set);
        sets.len() - 1
    };
    let (invariant, sides) = manager.in_one_pass(|| {
        let winning = managed(&solved.winning);
        let invariant = [
            managed(own),
            managed(&possible(ops, solved, player.opponent())),
            (if player == Player::System { winning } else { !winning }) | !managed(other),
            manager.any((0..goals.max(1)).map(holds)),
        ];
        let invariant = invariant.map(&mut add).into();
        let sides = solved.cycles.each_ref().map(|cycles| Components {
            inner: add(managed(cycles.inner.whole(ops))),
            occurs: cycles.occurs.iter().map(|occurs| add(managed(occurs))).collect(),
        });
        (invariant, sides)
    });
    manager.check().ok()?;
    Some(Certificate {
        sets: manager.export(&sets),
        order,
        constants: Vec::new(),
        invariant,
        moves: Vec::new(),
        argument: Argument::Separated(sides),
    })
}

/// The states that a player's legal moves can lead to, and all that a rule leaves with no move.
fn possible(ops: &Ops, solved: &Symbolic, player: Player) -> Bdd {
    let (arena, rules) = (&solved.arenas[player as usize], &solved.rules[player as usize]);
    let [sources, steps, targets] =
        [&rules.invariant, &rules.steps, &rules.enterable].map(Bdd::clone);
    let moves = Relation::between(sources, steps, targets, &[arena.group]);
    let known = ops.or(&arena.states, &ops.and(&arena.initial, &rules.invariant));
    ops.implies(&rules.invariant, &moves.reach(ops, known, &ops.constant(true), Direction::Forward))
}
