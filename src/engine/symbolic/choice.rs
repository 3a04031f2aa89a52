//! Turns sets of allowed moves into a function that takes the least.

use crate::bdd::{Bdd, Group, Ops, Slot};
use crate::state::State;
use itertools::Itertools;

/// A function for each variable of the next state. Each may use the ones before it.
pub(crate) struct Choice {
    pub bits: Vec<Bdd>,
}

/// For each variable, the function that all moves obey, if there is a simple one.
pub(super) type Forced = [Option<Bdd>];

/// Finds the variables that the safety rules leave no choice about. Their functions are small, and
/// all parts of a strategy share them.
pub(super) fn forced(ops: &Ops, group: Group, safety: Bdd, moves: &Bdd) -> Vec<Option<Bdd>> {
    let obeyed = |(index, bit): (usize, Bdd)| {
        let differs = ops.xor(&bit, &ops.space.literal((group, index), Slot::Next, true));
        (!ops.overlap(moves, &differs)).then_some(bit)
    };
    Choice::least(ops, group, safety, &[]).bits.into_iter().enumerate().map(obeyed).collect()
}

/// The union of some sets of moves, if those that serve a situation all allow the same there.
pub(super) fn united<'a>(
    ops: &Ops,
    group: Group,
    sets: impl Iterator<Item = &'a Bdd>,
) -> Option<Bdd> {
    let served = |moves: &Bdd| ops.exists(moves, &[group], Slot::Next);
    let union = |left: Option<Bdd>, right: Option<Bdd>| {
        let (left, right) = (left?, right?);
        let both = ops.and(&served(&left), &served(&right));
        (!ops.overlap(&ops.xor(&left, &right), &both)).then(|| ops.or(&left, &right))
    };
    sets.cloned().map(Some).tree_reduce(union).flatten()
}

impl Choice {
    /// Takes the least of the `allowed` next states. Where none is allowed, it takes any.
    pub(super) fn least(ops: &Ops, group: Group, mut allowed: Bdd, forced: &Forced) -> Self {
        let (space, anything) = (&ops.space, &ops.constant(true));
        let forced_bit = |index: usize| forced.get(index)?.as_ref();
        if !forced.is_empty() {
            let known = (0..forced.len()).filter(|&index| forced_bit(index).is_some());
            let known = space.levels_among(known.map(|index| (group, index)), Slot::Next);
            allowed = ops.product(&allowed, anything, known);
        }
        let bit = |index| {
            forced_bit(index).cloned().unwrap_or_else(|| {
                let [off, on] = [false, true].map(|value| {
                    allowed.restrict(&[(space.variable((group, index), Slot::Next), value)])
                });
                allowed = ops.or(&off, &on);
                off.simplified(&allowed).not()
            })
        };
        let mut bits: Vec<_> = (0..space.width(group)).rev().map(bit).collect();
        bits.reverse();
        Choice { bits }
    }

    /// `holds` evaluates a function on the next state as far as it is known.
    pub fn apply(&self, holds: impl Fn(&Bdd, &State) -> bool) -> State {
        let mut next = State::zeros(self.bits.len());
        for (index, bit) in self.bits.iter().enumerate() {
            next.set(index, holds(bit, &next));
        }
        next
    }
}

/// Collects the moves into the best tier of targets that each situation can reach.
pub(super) struct Preference<'a> {
    ops: &'a Ops,
    group: Group,
    moves: &'a Bdd,
    /// The situations that have no move yet.
    pub open: Bdd,
    pub allowed: Bdd,
}

impl<'a> Preference<'a> {
    pub fn new(ops: &'a Ops, group: Group, moves: &'a Bdd, situations: Bdd) -> Self {
        Preference { ops, group, moves, open: situations, allowed: ops.constant(false) }
    }

    /// Allows the open situations to move into `targets`, and gives those that can.
    pub fn offer(&mut self, targets: &Bdd) -> Bdd {
        let (ops, groups) = (self.ops, &[self.group]);
        let taken = ops.and(&ops.and(&ops.space.primed(targets, groups), &self.open), self.moves);
        let served = ops.exists(&taken, groups, Slot::Next);
        self.allowed = ops.or(&self.allowed, &taken);
        self.open = ops.minus(&self.open, &served);
        served
    }

    /// Prefers the moves that are nearest to `targets`, along paths through open situations.
    pub fn approach(&mut self, targets: Bdd) {
        let mut layer = targets;
        while !layer.is_false() && !self.open.is_false() {
            layer = self.offer(&layer);
        }
    }

    pub fn choice(self, forced: &Forced) -> Choice {
        Choice::least(self.ops, self.group, self.allowed, forced)
    }
}
