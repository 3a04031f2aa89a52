//! Counts and lists the reachable pairs that a player wins.

use super::layout::Layout;
use crate::bdd::managed::Bdd;
use crate::engine::solved::{Region, States};
use crate::state::{State, members};
use num_bigint::BigUint;
use sepgrk_oracle::Player;

pub(super) struct Pairs {
    pub layout: Layout,
    pub arenas: [Bdd; 2],
    pub won: Bdd,
}

impl Pairs {
    /// The solutions of a set over one player's variables, in ascending order.
    fn states(&self, set: Bdd, player: Player) -> States<'_> {
        let variables: Vec<usize> = self.layout.variables(player, false).collect();
        let all = (set, variables.len());
        Box::new(members(all, Bdd::is_false, move |set, index| set.cofactors(variables[index])))
    }
}

impl Region for Pairs {
    fn arena_size(&self, player: Player) -> BigUint {
        self.arenas[player as usize].count(self.layout.bits(player).len())
    }

    fn winning_pairs(&self) -> BigUint {
        self.won.count(self.layout.width)
    }

    fn wins(&self, input: &State, output: &State) -> bool {
        self.won.evaluate(|variable| self.layout.value([input, output], variable))
    }

    fn arena(&self, player: Player) -> States<'_> {
        self.states(self.arenas[player as usize].clone(), player)
    }

    fn winning_outputs(&self, input: &State) -> States<'_> {
        let input = self.won.manager.cube(self.layout.values(Player::Environment, false, input));
        self.states(self.won.simplified(&input), Player::System)
    }
}
