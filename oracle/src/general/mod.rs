//! Games on one graph, whose condition is any Boolean combination of goals that recur.
//!
//! ```
//! use bitvec::prelude::*;
//! use sepgrk_oracle::general::{Condition, Game, Gate, Solution};
//! use sepgrk_oracle::{Graph, Player};
//!
//! // From vertex 0, the system must visit both 1 and 2 forever, which takes memory.
//! let graph = Graph::from_successors([vec![1, 2], vec![0], vec![0]]);
//! let both = Condition::new(vec![Gate::Recurs(0), Gate::Recurs(1), Gate::And(vec![0, 1])]);
//! let goals = vec![bitvec![0, 1, 0], bitvec![0, 0, 1]];
//! let game = Game::new(graph, vec![Player::System; 3], goals, both);
//! let solution = Solution::of(&game, &|_| true).expect("nothing stops it");
//! assert_eq!(solution.winner(0), Player::System);
//! ```

mod attractor;
mod condition;
mod cooperation;
mod plan;
mod verify;
mod zielonka;

pub use condition::{Condition, Gate};
pub use cooperation::{cooperates, has_cooperative_strategy};
pub use verify::{Loss, Outcome, losing_cycle, verify};
pub use zielonka::Solution;

use crate::{Graph, Player};
use bitvec::vec::BitVec;

/// The owner of a vertex picks the next one, and loses if there is none. The system wins an endless
/// play that satisfies the condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Game {
    /// The legal moves.
    pub graph: Graph,
    /// Who moves at each vertex.
    pub owners: Vec<Player>,
    /// For each goal, the vertices that meet it.
    pub goals: Vec<BitVec>,
    /// Which goals must recur, and which must not.
    pub condition: Condition,
}

impl Game {
    /// Puts a game together.
    ///
    /// # Panics
    /// If the owners or a goal have not one entry for each vertex.
    pub fn new(
        graph: Graph,
        owners: Vec<Player>,
        goals: Vec<BitVec>,
        condition: Condition,
    ) -> Self {
        assert_eq!(owners.len(), graph.vertex_count());
        assert!(goals.iter().all(|goal| goal.len() == graph.vertex_count()));
        Game { graph, owners, goals, condition }
    }
}
