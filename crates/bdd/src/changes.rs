//! Which variables a set of moves can turn on, and which off.

use super::{Bdd, Level, Slot, Space, Variable};

/// Whether a function has a solution with each value of the variable at its top.
#[derive(Clone, Copy)]
struct Top {
    level: usize,
    allows: [bool; 2],
}

impl Space {
    /// For a variable, whether some move turns it on and whether some turns it off. One pass finds
    /// this for all, since every path that avoids `false` can be completed to a move.
    pub fn changes(&self, moves: &Bdd) -> impl Fn(Variable) -> [bool; 2] + use<'_> {
        let count = self.variable_count();
        let mut changes = vec![[false; 2]; count];
        // For each place, how far the edges reach that skip the variables from there on.
        let mut skipped = vec![0; count + 1];
        // `from` is the place of the first variable that the edge does not begin in.
        let mut edge = |from: usize, value: Option<bool>, to: Top| {
            if to.allows == [false; 2] {
                return;
            }
            let (place, is_next) = (to.level / 3, to.level % 3 == Slot::Next as usize);
            skipped[from] = skipped[from].max(place);
            if let Some(now) = value {
                changes[from - 1][usize::from(now)] |=
                    place >= from || to.allows[usize::from(!now)];
            }
            if is_next && place >= from {
                changes[place][0] |= to.allows[1];
                changes[place][1] |= to.allows[0];
            }
        };
        let terminals = [false, true].map(|value| Top { level: 3 * count, allows: [value; 2] });
        let root = moves.fold(terminals, |Level(level), &low, &high| {
            let level = level.to_index();
            let is_now = level % 3 == Slot::Now as usize;
            edge(level / 3 + 1, is_now.then_some(false), low);
            edge(level / 3 + 1, is_now.then_some(true), high);
            Top { level, allows: [low, high].map(|child| child.allows != [false; 2]) }
        });
        edge(0, None, root);
        let mut reach = 0;
        for (place, both) in changes.iter_mut().enumerate() {
            reach = reach.max(skipped[place]);
            *both = both.map(|seen| seen || place < reach);
        }
        move |variable| changes[self.variable(variable, Slot::Now).0.to_index() / 3]
    }
}
