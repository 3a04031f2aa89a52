//! Turns a solver of numbered graphs into a solver of specs.

use super::{Move, Region, Solved, SolvedSides, States, Strategy};
use crate::error::Result;
use crate::job::Job;
use crate::state::State;
use bitvec::vec::BitVec;
use num_bigint::BigUint;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::Arc;

/// A solved game whose states are numbers.
pub(crate) trait GraphSolution: Send + Sync + 'static {
    fn is_realizable(&self) -> bool;
    fn arena(&self, player: Player) -> &BitVec;
    /// Both states are in their arenas.
    fn wins(&self, input: usize, output: usize) -> bool;
    fn winning_pairs(&self) -> u64;
    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool;
    fn strategy(self: Arc<Self>, player: Player) -> impl GraphStrategy;
}

/// As [`Strategy`]. A state of the opponent that has no number is `None`.
pub(crate) trait GraphStrategy: Send + Sync + 'static {
    fn first(&self, seen: Option<usize>) -> Option<usize>;
    fn next(&self, own: usize, memory: usize, seen: Option<usize>) -> Option<Move<usize>>;
}

/// A solution or a strategy, with the state that each number stands for.
pub(crate) struct Listed<T> {
    /// For each player, in ascending order.
    states: Arc<[Vec<State>; 2]>,
    inner: T,
}

impl<T> Listed<T> {
    fn number(&self, player: Player, state: &State) -> Option<usize> {
        self.states[player as usize].binary_search(state).ok()
    }

    fn state(&self, player: Player, number: usize) -> State {
        self.states[player as usize][number].clone()
    }
}

impl<S: GraphSolution> Listed<Arc<S>> {
    pub fn solved(states: [Vec<State>; 2], solution: S) -> Arc<dyn Solved> {
        Arc::new(Listed { states: Arc::new(states), inner: Arc::new(solution) })
    }

    fn in_arena(&self, player: Player, state: &State) -> Option<usize> {
        self.number(player, state).filter(|&number| self.inner.arena(player)[number])
    }
}

impl<S: GraphSolution> Region for Listed<Arc<S>> {
    fn arena_size(&self, player: Player) -> BigUint {
        self.inner.arena(player).count_ones().into()
    }

    fn winning_pairs(&self) -> BigUint {
        self.inner.winning_pairs().into()
    }

    fn wins(&self, input: &State, output: &State) -> bool {
        let pair =
            self.in_arena(Player::Environment, input).zip(self.in_arena(Player::System, output));
        pair.is_some_and(|(input, output)| self.inner.wins(input, output))
    }

    fn arena(&self, player: Player) -> States<'_> {
        Box::new(self.inner.arena(player).iter_ones().map(move |number| self.state(player, number)))
    }

    fn winning_outputs(&self, input: &State) -> States<'_> {
        let input = self.in_arena(Player::Environment, input);
        let outputs = self.inner.arena(Player::System).iter_ones();
        let winning =
            outputs.filter(move |&output| input.is_some_and(|i| self.inner.wins(i, output)));
        Box::new(winning.map(|output| self.state(Player::System, output)))
    }
}

impl<S: GraphSolution> SolvedSides for Listed<Arc<S>> {
    fn system_wins(&self) -> bool {
        self.inner.is_realizable()
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        self.inner.can_recur(player, goals)
    }

    fn strategy(self: Arc<Self>, player: Player, _: &Job) -> Result<Arc<dyn Strategy>> {
        let inner = (player, self.inner.clone().strategy(player));
        Ok(Arc::new(Listed { states: self.states.clone(), inner }))
    }
}

impl<S: GraphStrategy> Strategy for Listed<(Player, S)> {
    fn first(&self, seen: Option<&State>) -> Option<State> {
        let (player, strategy) = &self.inner;
        let first = strategy.first(seen.and_then(|seen| self.number(player.opponent(), seen)))?;
        Some(self.state(*player, first))
    }

    fn next(&self, own: &State, memory: usize, seen: &State) -> Option<Move> {
        let (player, strategy) = &self.inner;
        let seen = self.number(player.opponent(), seen);
        let Move { state, memory, pursued } =
            strategy.next(self.number(*player, own)?, memory, seen)?;
        Some(Move { state: self.state(*player, state), memory, pursued })
    }
}
