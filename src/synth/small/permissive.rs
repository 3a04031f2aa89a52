//! A strategy that leaves moves open, and the situations that it can lead to.

use crate::bdd::managed::{Bdd, Substitution};
use crate::engine::general::{Choices, SymbolicGame};
use itertools::{Itertools, chain};
use sepgrk_oracle::Player;

/// A *situation* is what the latches could hold: whether the game has begun, the last pair and the
/// memory. At the start all of it is false. The player picks its *own* variables: its next move and
/// its next memory.
pub(super) struct PermissiveStrategy<'a> {
    pub symbolic: &'a SymbolicGame,
    pub player: Player,
    pub has_begun: usize,
    /// Each bit's variable now and next.
    pub memory: Vec<[usize; 2]>,
    /// What the player may pick in each situation. The system also sees the new input.
    pub moves: Bdd,
    /// What the opponent may do.
    opponent: Bdd,
    past: Bdd,
    to_now: Substitution,
    to_next: Substitution,
}

impl<'a> PermissiveStrategy<'a> {
    /// `moves` holds those of the first step, and the later ones.
    pub fn new(
        symbolic: &'a SymbolicGame,
        player: Player,
        memory: Vec<[usize; 2]>,
        [first, later]: [Bdd; 2],
    ) -> Self {
        let (manager, other) = (&symbolic.manager, player.opponent());
        let has_begun = manager.add_variables(1).start;
        let begun = manager.literal(has_begun, true);
        let rules = manager.all(symbolic.rules(other).cloned());
        let bits = (0..symbolic.layout.width).map(|bit| [2 * bit, 2 * bit + 1]);
        let bits = bits.chain(memory.iter().copied()).collect_vec();
        let renaming = |from: usize| {
            let pairs =
                bits.iter().map(move |bit| (bit[from], manager.literal(bit[1 - from], true)));
            manager.substitution(pairs.chain([(has_begun, manager.constant(true))]))
        };
        PermissiveStrategy {
            symbolic,
            player,
            has_begun,
            moves: begun.ite(&later, &first),
            opponent: begun.ite(&rules, &symbolic.next(&symbolic.side(other).initial)),
            past: manager.variables(bits.iter().map(|bit| bit[0]).chain([has_begun])),
            to_now: renaming(1),
            to_next: renaming(0),
            memory,
        }
    }

    /// The general engine's strategy. It wins whatever its memory is after the first step.
    pub fn of_choices(symbolic: &'a SymbolicGame, player: Player, choices: Choices) -> Self {
        let manager = &symbolic.manager;
        let next = manager.add_variables(choices.memory.len());
        let memory = choices.memory.zip(next).map(|(now, next)| [now, next]).collect_vec();
        let updates = memory.iter().zip(&choices.next_memory);
        let updates = updates.map(|(bit, value)| manager.literal(bit[1], false) ^ value);
        let later = choices.later.moves & manager.all(updates);
        PermissiveStrategy::new(symbolic, player, memory, [choices.first.moves, later])
    }

    /// The variables of a situation.
    pub fn latched(&self) -> impl Iterator<Item = usize> + '_ {
        let pair = (0..self.symbolic.layout.width).map(|bit| 2 * bit);
        chain!(pair, self.memory.iter().map(|bit| bit[0]), [self.has_begun])
    }

    /// Where the player must pick.
    pub fn care(&self, situations: &Bdd) -> Bdd {
        if self.player == Player::System { situations & &self.opponent } else { situations.clone() }
    }

    /// The situations that these moves can lead to.
    pub fn reachable(&self, moves: &Bdd) -> Bdd {
        let manager = &self.symbolic.manager;
        let (steps, begun) = (moves & &self.opponent, manager.literal(self.has_begun, true));
        let mut reached = manager.cube(self.latched().map(|variable| (variable, false)));
        let mut fresh = reached.clone();
        while !fresh.is_false() {
            let next =
                (fresh.and_exists(&steps, &self.past).substitute(&self.to_now) & &begun) - &reached;
            fresh = next.simplified(&!&reached);
            reached = reached | next;
        }
        reached
    }

    /// The moves that stay among these situations, or end the game.
    pub fn moves_within(&self, situations: &Bdd) -> Bdd {
        let answer = self.symbolic.variables(self.player.opponent(), true);
        &self.moves
            & match self.player {
                Player::System => {
                    (situations | !self.opponent.exists(&answer)).substitute(&self.to_next)
                }
                Player::Environment => {
                    !self.opponent.and_exists(&!situations.substitute(&self.to_next), &answer)
                }
            }
    }
}
