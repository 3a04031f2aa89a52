//! The reference engine for general games: lists the reachable pairs, and hands them to the oracle.

use super::{Move, Policy, Region, Solved, States};
use crate::enumeration::Pairs;
use crate::error::Result;
use crate::game::{Game, PLAYERS};
use crate::job::Job;
use crate::options::Engine;
use crate::state::State;
use itertools::Itertools;
use num_bigint::BigUint;
use sepgrk_oracle::{Player, general};
use std::cell::Cell;
use std::sync::Arc;

/// A general game, with the winner of each vertex.
pub(crate) struct SolvedPairs {
    pub pairs: Pairs,
    pub solution: general::Solution,
}

impl SolvedPairs {
    pub fn of(spec: &Game, job: &Job) -> Result<Self> {
        let pairs = Pairs::list(spec, job)?;
        job.enter("recursion");
        let work = Cell::new(0usize);
        let may_work = |steps| {
            job.advance(1);
            work.set(work.get().saturating_add(steps));
            work.get() <= job.tuning.enumeration.max_recursion_work && !job.is_stopped()
        };
        let solution = general::Solution::of(&pairs.game, &may_work);
        job.check()?;
        let too_large = || Engine::Product.too_large("its condition has too many sets of goals");
        Ok(SolvedPairs { solution: solution.ok_or_else(too_large)?, pairs })
    }

    pub fn winner(&self, vertex: usize) -> Player {
        self.solution.winner(vertex)
    }
}

impl Solved for SolvedPairs {
    fn is_realizable(&self) -> bool {
        self.winner(Pairs::START) == Player::System
    }

    fn region(self: Arc<Self>, player: Player, _: &Job) -> Result<Arc<dyn Region>> {
        let half = |owner| self.pairs.iter().map(move |(_, pair)| pair[owner as usize]);
        let won = self.pairs.iter().filter(|&(vertex, _)| self.winner(vertex) == player);
        Ok(Arc::new(ListedRegion {
            arenas: PLAYERS.map(|owner| half(owner).sorted_unstable().dedup().cloned().collect()),
            pairs: won.map(|(_, pair)| pair.map(State::clone)).sorted_unstable().collect(),
        }))
    }

    fn policy(self: Arc<Self>, player: Player, _: &Job) -> Result<Arc<dyn Policy>> {
        Ok(Arc::new((player, self)))
    }
}

impl Policy for (Player, Arc<SolvedPairs>) {
    fn play(&self, last: Option<([&State; 2], usize)>, input: Option<&State>) -> Option<Move> {
        let (player, SolvedPairs { pairs, solution }) = (self.0, &*self.1);
        let (last, memory) = (last.map(|last| last.0), last.map_or(0, |last| last.1));
        let input = input.filter(|_| player == Player::System);
        let planned = || {
            let vertex = pairs.vertex(last)?;
            let (mut to, mut memory) = solution.play(&pairs.game, player, vertex, memory);
            if let Some(input) = input {
                (to, memory) =
                    solution.play(&pairs.game, player, pairs.after(vertex, input)?, memory);
            }
            Some(Move { state: pairs.choice(to?).clone(), memory, pursued: None })
        };
        planned().or_else(|| pairs.least_move(last, input).map(Move::plain))
    }
}

/// All in ascending order.
struct ListedRegion {
    arenas: [Vec<State>; 2],
    pairs: Vec<[State; 2]>,
}

impl Region for ListedRegion {
    fn arena_size(&self, player: Player) -> BigUint {
        self.arenas[player as usize].len().into()
    }

    fn winning_pairs(&self) -> BigUint {
        self.pairs.len().into()
    }

    fn wins(&self, input: &State, output: &State) -> bool {
        self.pairs.binary_search_by(|pair| pair.each_ref().cmp(&[input, output])).is_ok()
    }

    fn arena(&self, player: Player) -> States<'_> {
        Box::new(self.arenas[player as usize].iter().cloned())
    }

    fn winning_outputs(&self, input: &State) -> States<'_> {
        let from = self.pairs.partition_point(|pair| pair[0] < *input);
        let to = self.pairs.partition_point(|pair| pair[0] <= *input);
        Box::new(self.pairs[from..to].iter().map(|pair| pair[1].clone()))
    }
}
