//! The same for the oracle of 933bd5b.

use super::library::{fields, signatures, traits};
use bitvec::prelude::*;
use petgraph::visit::{GraphBase, IntoNeighbors, NodeCount};
use sepgrk_oracle::{
    Failure, Fault, Game, Graph, Implication, Move, NotWeak, Outcome, Player, Position, Side,
    Solution, Start, Step, Strategy, Turn, solve_weak_buchi, verify,
};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;

traits! {
    [Sized]: Solution, Strategy<Solution>, Turn<u8>;
    [Clone]: Start<u8>;
    [Clone + Eq]: Side, Implication, Game, Outcome, Failure;
    [Clone + Eq + Hash]: Position<u8>;
    [Clone + Eq + GraphBase + NodeCount]: Graph;
    [IntoNeighbors]: &Graph;
    [Copy + Eq]: Move, Step, Fault;
    [Copy + Ord + Hash]: Player;
    [Copy + Eq + std::error::Error]: NotWeak;
}

fields! {
    Position<u8> { input: usize, output: usize, memory: u8 }
    Turn<'static, u8> { last: Option<(usize, &'static u8)>, seen: Option<usize> }
    Side { graph: Graph, initial: Vec<usize>, goals: Vec<BitVec> }
    Implication { assumptions: Range<usize>, guarantees: Range<usize> }
    Game { input: Side, output: Side, implications: Vec<Implication> }
    Move { state: usize, memory: usize, pursued: Option<usize> }
    Failure { steps: Vec<Step>, fault: Fault }
    Step { input: Option<usize>, output: Option<usize> }
    NotWeak { accepting: usize, rejecting: usize }
}

signatures! {
    Player::opponent => fn(Player) -> sepgrk::Player;
    Position::new => fn(usize, usize, u8) -> Position<u8>;
    Start::Positions => fn(Vec<Position<u8>>) -> Start<u8>;
    Game::side => fn(&Game, Player) -> &Side;
    [Graph::vertex_count, Graph::edge_count] => [fn(&Graph) -> usize; 2];
    |graph| graph.successors(0).clone().len() => fn(&Graph) -> usize;
    Graph::has_edge => fn(&Graph, usize, usize) -> bool;
    Graph::reversed => fn(&Graph) -> Graph;
    Solution::wins => fn(&Solution, usize, usize) -> bool;
    Solution::arena => fn(&Solution, Player) -> &BitVec;
    Solution::can_recur => fn(&Solution, Player, Range<usize>) -> bool;
    [Fault::Initial, Fault::Safety, Fault::NoMove] => [Fault; 3];
    |fault| match fault {
        Fault::Starved { cycle_start, implication, guarantee } => cycle_start + implication + guarantee,
        Fault::Satisfied { cycle_start } => cycle_start,
        _ => 0,
    } => fn(Fault) -> usize;
    // These two enums could be matched without a last arm.
    |outcome| match outcome {
        Outcome::Refuted(failure) => Some(failure),
        Outcome::Verified | Outcome::TooLarge => None,
    } => fn(Outcome) -> Option<Failure>;
    |player| match player {
        Player::Environment => 0,
        Player::System => 1,
    } => fn(Player) -> u8;
}

#[test]
fn a_game_is_solved_and_its_strategy_verified() {
    let input = Side::new(Graph::from_successors([[0]]), vec![0], vec![bitvec![1]]);
    let moves = Graph::from_successors([vec![0, 1], vec![1]]);
    let output = Side::new(moves.clone(), vec![0], vec![bitvec![0, 1]]);
    let solution = Solution::of(Game::new(input, output, vec![Implication::new(0..1, 0..1)]));
    assert!(solution.is_realizable());
    let strategy = Strategy::new(&solution, Player::System);
    let moves_of = |turn: Turn<usize>| match turn.last {
        None => Vec::from_iter(strategy.first(turn.seen).map(|state| (state, 0))),
        Some((own, &memory)) => {
            Vec::from_iter(strategy.next(own, memory, turn.seen).map(|to| (to.state, to.memory)))
        }
    };
    let outcome = verify(solution.game(), Player::System, Start::Initial, 100, moves_of);
    assert_eq!(outcome, Outcome::Verified);
    let won = solve_weak_buchi(&moves, |_| Player::System, |vertex| Some(vertex == 1));
    assert_eq!(won, Ok(bitvec![1, 1]));
}
