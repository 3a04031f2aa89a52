//! Zielonka's recursion on the condition's tree of subsets.
//!
//! That is the Zielonka tree, from Zielonka, *Infinite Games on Finitely Coloured Graphs with
//! Applications to Automata on Infinite Trees* (1998). Each vertex of `rest` has a move within it,
//! and each vertex that has left it is decided.

use super::Game;
use super::attractor::attract;
use super::condition::Goals;
use super::plan::{Leg, Part, Plan, follow};
use crate::{Graph, Player};
use bitvec::{bitvec, vec::BitVec};

/// Who wins from each vertex of a [`Game`], and how.
#[derive(Debug)]
pub struct Solution {
    /// For each player.
    regions: [BitVec; 2],
    plans: [Plan; 2],
}

impl Solution {
    /// Solves a game from every vertex. This can take exponential time, so `may_work` hears about
    /// how many steps come next. If it refuses them, there is no solution.
    pub fn of(game: &Game, may_work: &dyn Fn(usize) -> bool) -> Option<Solution> {
        let solver = Solver { game, reversed: game.graph.reversed(), may_work };
        let mut solution = solver.nothing();
        let mut rest = bitvec![1; game.graph.vertex_count()];
        // The attractor of no vertex is that of the opponent's dead ends.
        for player in [Player::System, Player::Environment] {
            solver.award(&mut solution, player, solver.nothing(), &mut rest);
        }
        solver.solve(rest, solution)
    }

    /// The player who wins from a vertex.
    pub fn winner(&self, vertex: usize) -> Player {
        let system_wins = self.regions[Player::System as usize][vertex];
        if system_wins { Player::System } else { Player::Environment }
    }

    /// The strategy of a player in the `game` that was solved: its move, if the vertex is its own
    /// and no dead end, and its next memory. It must see each vertex of the play that meets a goal.
    ///
    /// It wins from each vertex of the player's region, with any memory. Elsewhere it takes the
    /// first move.
    pub fn play(
        &self,
        game: &Game,
        player: Player,
        vertex: usize,
        memory: usize,
    ) -> (Option<usize>, usize) {
        let planned = follow(&self.plans[player as usize], game, vertex, memory);
        let (to, memory) = planned.unwrap_or((game.graph.successors(vertex).next(), 0));
        (to.filter(|_| game.owners[vertex] == player), memory)
    }
}

struct Solver<'a> {
    game: &'a Game,
    reversed: Graph,
    may_work: &'a dyn Fn(usize) -> bool,
}

impl Solver<'_> {
    /// Adds the solution of the game within `rest`, where each vertex has a move.
    fn solve(&self, mut rest: BitVec, mut solution: Solution) -> Option<Solution> {
        'shrunk: while rest.any() {
            let occurs = |&goal: &usize| (rest.clone() & &self.game.goals[goal]).any();
            let goals: Goals = (0..self.game.goals.len()).filter(occurs).collect();
            // The opponent of the favourite wins only by keeping to the goals of some child.
            let favourite = self.game.condition.winner(|goal| goals.contains(&goal));
            let opponent = favourite.opponent();
            let mut legs = Vec::new();
            for child in self.game.condition.children(&goals, self.may_work)? {
                (self.may_work)(self.game.graph.edge_count()).then_some(())?;
                let outside = goals.difference(&child).map(|&goal| &self.game.goals[goal]);
                let targets = outside.fold(self.no_vertices(), |all, goal| all | goal) & &rest;
                let mut subgame = rest.clone();
                let moves = attract(self.game, &self.reversed, favourite, &targets, &mut subgame);
                let mut inner = self.solve(subgame, self.nothing())?;
                if inner.regions[opponent as usize].any() {
                    self.award(&mut solution, opponent, inner, &mut rest);
                    continue 'shrunk;
                }
                let mut plan = std::mem::take(&mut inner.plans[favourite as usize]);
                plan.push(Part::Attract(moves));
                legs.push(Leg::new(targets, plan));
            }
            solution.regions[favourite as usize] |= &rest;
            solution.plans[favourite as usize].push(Part::Tour { region: rest, legs });
            break;
        }
        Some(solution)
    }

    /// The opponent cannot leave the player's region of `inner` within `rest`. So the player wins
    /// there, and in the attractor.
    fn award(
        &self,
        solution: &mut Solution,
        player: Player,
        mut inner: Solution,
        rest: &mut BitVec,
    ) {
        let (before, own) = (rest.clone(), player as usize);
        let moves = attract(self.game, &self.reversed, player, &inner.regions[own], rest);
        solution.regions[own] |= before ^ &*rest;
        solution.plans[own].append(&mut inner.plans[own]);
        solution.plans[own].push(Part::Attract(moves));
    }

    fn nothing(&self) -> Solution {
        Solution { regions: [self.no_vertices(), self.no_vertices()], plans: Default::default() }
    }

    fn no_vertices(&self) -> BitVec {
        bitvec![0; self.game.graph.vertex_count()]
    }
}
