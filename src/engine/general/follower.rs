//! Follows a plan one move at a time.

use super::fixpoint::Won;
use super::game::SymbolicGame;
use super::plan::Plan;
use crate::bdd::managed::Bdd;
use crate::engine::solved::{Move, Policy};
use crate::state::State;
use sepgrk_oracle::Player::{self, Environment, System};
use std::sync::Arc;

pub(super) struct Follower {
    pub symbolic: Arc<SymbolicGame>,
    pub player: Player,
    pub won: Won,
}

impl Follower {
    /// Where the plan wants the next pair, with the next memory and the goal.
    fn aim(&self, pair: [&State; 2], memory: usize) -> Move<Bdd> {
        let holds = |set: &Bdd| set.evaluate(|variable| self.symbolic.layout.value(pair, variable));
        let (mut plan, mut pursued) = (&*self.won.plan, None);
        loop {
            plan = match plan {
                Plan::Enter(target) => return Move { state: target.clone(), memory, pursued },
                Plan::Descend(layers) => {
                    match layers.get(layers.partition_point(|layer| !holds(&layer.0))) {
                        Some((_, plan)) => plan,
                        None => return Move::plain(self.won.region.clone()),
                    }
                }
                Plan::Tour { region, tours, counter } => {
                    let bits = self.won.counters.bits(*counter);
                    let count = memory >> bits.start & ((1 << bits.len()) - 1);
                    let turn = count.min(tours.len() - 1);
                    pursued = pursued.or(Some(tours[turn].atom));
                    if holds(&tours[turn].reached) || !holds(region) {
                        let next = (turn + 1) % tours.len();
                        let memory = memory ^ (count ^ next) << bits.start;
                        return Move { state: region.clone(), memory, pursued };
                    }
                    &tours[turn].plan
                }
            }
        }
    }

    /// The least of the `good` moves, or else of the `legal` ones.
    fn pick(&self, legal: Bdd, good: Bdd, next: bool) -> Option<State> {
        let mut moves = Some(&legal & good).filter(|moves| !moves.is_false()).unwrap_or(legal);
        let is_possible = !moves.is_false();
        let state = self.symbolic.layout.variables(self.player, next).map(|variable| {
            let [low, high] = moves.cofactors(variable);
            let value = low.is_false();
            moves = if value { high } else { low };
            value
        });
        is_possible.then(|| state.collect())
    }
}

impl Policy for Follower {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let (symbolic, layout) = (&self.symbolic, self.symbolic.layout);
        let seen = input.filter(|_| self.player == System).into_iter();
        let seen = seen.flat_map(|input| layout.values(Environment, last.is_some(), input));
        let Some((pair, memory)) = last else {
            let known = symbolic.manager.cube(seen);
            let good = match self.player {
                System => self.won.region.simplified(&known),
                Environment => !symbolic.answers_first(&!&self.won.region),
            };
            return self
                .pick(symbolic.side(self.player).initial.simplified(&known), good, false)
                .map(Move::plain);
        };
        let past =
            layout.values(Environment, false, pair[0]).chain(layout.values(System, false, pair[1]));
        let known = symbolic.manager.cube(past.chain(seen));
        let legal = |player| {
            symbolic.manager.all(symbolic.rules(player).map(|rule| rule.simplified(&known)))
        };
        let Move { state: target, memory, pursued } = self.aim(pair, memory);
        let target = symbolic.next(&target).simplified(&known);
        let good = match self.player {
            System => target,
            Environment => !legal(System).and_exists(&!target, &symbolic.variables(System, true)),
        };
        self.pick(legal(self.player), good, true).map(|state| Move { state, memory, pursued })
    }
}
