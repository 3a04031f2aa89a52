//! The reference engine: lists both sides, and hands them to the oracle.

use super::listed::{GraphSolution, GraphStrategy, Listed};
use super::symbolic::census;
use super::zielonka::SolvedPairs;
use super::{Move, Solved};
use crate::enumeration::{self, DeadEnds, Enumerator, Size};
use crate::error::Result;
use crate::game::Game;
use crate::job::Job;
use crate::options::Engine;
use crate::tuning::EnumerationTuning;
use bitvec::vec::BitVec;
use sepgrk_oracle as oracle;
use sepgrk_oracle::Player;
use std::ops::Range;
use std::sync::Arc;

pub(crate) fn solve(spec: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    let dead_ends = DeadEnds::for_oracle(spec, job);
    let enumerated = Enumerator::new(spec, Engine::Product, job)
        .counting(census)
        .fitting(|sizes| fits(sizes, job))
        .list(dead_ends)?;
    job.enter("product");
    Ok(Listed::solved(enumerated.states, oracle::Solution::of(enumerated.game)))
}

pub(crate) fn solve_general(spec: &Game, job: &Job) -> Result<Arc<dyn Solved>> {
    Ok(Arc::new(SolvedPairs::of(spec, job)?))
}

fn fits(sizes: [Size; 2], job: &Job) -> Result<(), String> {
    enumeration::fits(sizes, job)?;
    let EnumerationTuning { max_product_pairs: max_pairs, max_product_edges: max_edges, .. } =
        job.tuning.enumeration;
    let [input, output] = sizes;
    let pairs = input.states * output.states;
    let edges = input.edges * output.states + output.edges * input.states;
    match pairs <= max_pairs && edges <= max_edges {
        true => Ok(()),
        false => Err(format!(
            "its product has {pairs} pairs and {edges} edges, and the limits are {max_pairs} and {max_edges}"
        )),
    }
}

impl GraphSolution for oracle::Solution {
    fn is_realizable(&self) -> bool {
        self.is_realizable()
    }

    fn arena(&self, player: Player) -> &BitVec {
        self.arena(player)
    }

    fn wins(&self, input: usize, output: usize) -> bool {
        self.wins(input, output)
    }

    fn winning_pairs(&self) -> u64 {
        let outputs: Vec<_> = self.arena(Player::System).iter_ones().collect();
        let row = |input| outputs.iter().filter(|&&output| self.wins(input, output)).count() as u64;
        self.arena(Player::Environment).iter_ones().map(row).sum()
    }

    fn can_recur(&self, player: Player, goals: Range<usize>) -> bool {
        self.can_recur(player, goals)
    }

    fn strategy(self: Arc<Self>, player: Player) -> impl GraphStrategy {
        oracle::Strategy::new(self, player)
    }
}

impl GraphStrategy for oracle::Strategy<Arc<oracle::Solution>> {
    fn first(&self, seen: Option<usize>) -> Option<usize> {
        self.first(seen)
    }

    fn next(&self, own: usize, memory: usize, seen: Option<usize>) -> Option<Move<usize>> {
        let oracle::Move { state, memory, pursued, .. } = self.next(own, memory, seen)?;
        Some(Move { state, memory, pursued })
    }
}
