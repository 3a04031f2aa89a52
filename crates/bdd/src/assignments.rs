//! Lists the states in a set.

use super::{Bdd, Group, Slot, Space};
use crate::state::State;

/// The states in a set over one slot of one group, in ascending order.
pub struct Assignments<'a> {
    space: &'a Space,
    group: Group,
    slot: Slot,
    /// Sets still to list, each with the values of its first few variables.
    pending: Vec<(Bdd, State, usize)>,
}

impl<'a> Assignments<'a> {
    pub fn of(space: &'a Space, set: Bdd, group: Group, slot: Slot) -> Self {
        Assignments {
            space,
            group,
            slot,
            pending: vec![(set, State::zeros(space.width(group)), 0)],
        }
    }
}

impl Iterator for Assignments<'_> {
    type Item = State;

    fn next(&mut self) -> Option<State> {
        loop {
            let (set, mut state, known) = self.pending.pop()?;
            if set.is_false() {
                continue;
            } else if known == state.len() {
                return Some(state);
            }
            let variable = self.space.variable((self.group, known), self.slot);
            for value in [true, false] {
                state.set(known, value);
                self.pending.push((set.restrict(&[(variable, value)]), state.clone(), known + 1));
            }
        }
    }
}
