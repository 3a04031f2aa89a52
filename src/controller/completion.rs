//! Fills in the parts of a move that a person need not type.

use super::Controller;
use crate::game::{Literal, Role, Rule};
use crate::sat::{Search, conjunction, residual};
use crate::state::State;
use sepgrk_oracle::Player;

impl Controller {
    /// The opponent's move with values for its monitors, and for its auxiliary variables that are
    /// zero, which make it legal. If none do, the values are those that their definitions give.
    pub fn completed(&self, seen: &State) -> State {
        let (game, player) = (self.game(), self.player().opponent());
        if seen.len() != game.width(player) {
            return seen.clone();
        }
        let mut is_open = vec![false; seen.len()];
        for signal in game.signals(player).iter().filter(|signal| signal.role != Role::Port) {
            let is_zero = signal.number(seen) == 0;
            signal.bits.iter().for_each(|&bit| is_open[bit] = is_zero);
        }
        if !is_open.contains(&true) {
            return seen.clone();
        }
        let announced = self.own.as_ref().filter(|_| player == Player::System);
        let known = |literal: Literal| {
            let bit = literal.index as usize;
            match self.last.as_ref().filter(|_| !literal.next) {
                Some(last) => Some(last[literal.player as usize].get(bit)),
                None if literal.player != player => announced.map(|input| input.state.get(bit)),
                None => (!is_open[bit]).then(|| seen.get(bit)),
            }
        };
        let side = game.side(player);
        let rules = if self.last.is_some() { &side.safety } else { &side.initial };
        let solve = |keep: fn(&&Rule) -> bool| {
            let mut rest = Vec::new();
            residual(&conjunction(rules.iter().filter(keep)), known, &mut rest);
            Search::new(seen.len()).least(&rest).flatten()
        };
        match solve(|_| true).or_else(|| solve(|rule| rule.is_added)) {
            Some(open) => {
                seen.iter().zip(open.iter()).map(|(given, found)| given | found).collect()
            }
            None => seen.clone(),
        }
    }
}
