//! The reference solver and the verifier of sepgrk, kept plain enough to check by reading.
//!
//! It works on labelled graphs, dead ends included, and knows neither syntax nor BDDs. It solves
//! a game on the whole product of its two sides, so it checks the shortcuts that faster solvers
//! take. [`general`] does the same for games that are not separated, and [`ltl`] checks a
//! machine against a formula.
//!
//! ```
//! use bitvec::prelude::*;
//! use sepgrk_oracle::{Game, Graph, Implication, Side, Solution};
//!
//! // The environment stays in its goal. The system may move on from state 0 to its own.
//! let input = Side::new(Graph::from_successors([[0]]), vec![0], vec![bitvec![1]]);
//! let moves = Graph::from_successors([vec![0, 1], vec![1]]);
//! let output = Side::new(moves, vec![0], vec![bitvec![0, 1]]);
//! let game = Game::new(input, output, vec![Implication::new(0..1, 0..1)]);
//! assert!(Solution::of(game).is_realizable());
//! ```

mod closed_loop;
mod cycles;
mod game;
pub mod general;
mod graph;
mod lasso;
pub mod ltl;
mod outcome;
mod product;
mod solution;
mod strategy;
mod tarjan;
mod verify;
mod weak_buchi;

pub use closed_loop::{Position, Start, Turn};
pub use game::{Game, Implication, Player, Side};
pub use graph::Graph;
pub use outcome::{Failure, Fault, Outcome, Step};
pub use solution::Solution;
pub use strategy::{Move, Strategy};
pub use verify::verify;
pub use weak_buchi::{NotWeak, solve_weak_buchi};
