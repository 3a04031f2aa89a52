//! The verifier for either player. It uses the rules of the game, and no theorem about it.
//!
//! It refines strongly connected sets, as in Emerson and Lei, *Modalities for Model Checking:
//! Branching Time Logic Strikes Back* (1987). Each losing cycle lies within some candidate.

use super::{Condition, Game};
use crate::{Graph, Player};
use indexmap::IndexMap;
use std::hash::Hash;

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// The player wins every play.
    Verified,
    /// The player loses this one.
    Refuted(T),
    /// The check reached its limit, and proves nothing.
    TooLarge,
}

/// A play that a strategy loses, as vertices of the game.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// It has no move at the last vertex.
    NoMove(Vec<usize>),
    /// The last move is its own, and is not an edge.
    Illegal(Vec<usize>),
    /// The first vertices are followed by the second, which repeat forever.
    Cycle(Vec<usize>, Vec<usize>),
}

/// Checks that a finite-memory strategy wins for `player` from each start, a vertex with a memory.
///
/// `strategy` sees each vertex of a play with its memory, and gives the next memory. At the player's
/// own vertices it also gives the move. `limit` bounds both the edges of the closed loop and the sets
/// searched for a cycle.
pub fn verify<Memory: Clone + Eq + Hash>(
    game: &Game,
    player: Player,
    starts: impl IntoIterator<Item = (usize, Memory)>,
    limit: usize,
    strategy: impl FnMut(usize, &Memory) -> (Option<usize>, Memory),
) -> Outcome<Loss> {
    let (positions, plays) = match closed_loop(game, player, starts, limit, strategy) {
        Ok(listed) => listed,
        Err(outcome) => return outcome,
    };
    let vertices: Vec<usize> = positions.keys().map(|&(vertex, _)| vertex).collect();
    let meets = |position: usize, goal: usize| game.goals[goal][vertices[position]];
    match losing_cycle(&plays, game.goals.len(), meets, &game.condition, player, limit) {
        Outcome::Verified => Outcome::Verified,
        Outcome::TooLarge => Outcome::TooLarge,
        Outcome::Refuted(cycle) => {
            let mut stem = path(&positions, cycle[0]);
            stem.pop();
            Outcome::Refuted(Loss::Cycle(stem, cycle.iter().map(|&p| vertices[p]).collect()))
        }
    }
}

/// Each vertex with a memory, and the position from which it was first reached.
pub(super) type Positions<Memory> = IndexMap<(usize, Memory), Option<usize>>;

/// The plays of a strategy, unless it lacks a legal move somewhere, or they pass the limit.
pub(super) fn closed_loop<Memory: Clone + Eq + Hash>(
    game: &Game,
    player: Player,
    starts: impl IntoIterator<Item = (usize, Memory)>,
    limit: usize,
    mut strategy: impl FnMut(usize, &Memory) -> (Option<usize>, Memory),
) -> Result<(Positions<Memory>, Graph), Outcome<Loss>> {
    let mut positions: Positions<_> = starts.into_iter().map(|start| (start, None)).collect();
    let (mut rows, mut edges) = (Vec::<Vec<usize>>::new(), 0);
    while let Some((&(vertex, ref memory), _)) = positions.get_index(rows.len()) {
        let from = rows.len();
        let (chosen, memory) = strategy(vertex, memory);
        let moves = match chosen {
            _ if game.owners[vertex] != player => game.graph.successors(vertex).collect(),
            Some(to) if game.graph.has_edge(vertex, to) => vec![to],
            Some(to) => {
                let play = [path(&positions, from), vec![to]].concat();
                return Err(Outcome::Refuted(Loss::Illegal(play)));
            }
            None => return Err(Outcome::Refuted(Loss::NoMove(path(&positions, from)))),
        };
        edges += moves.len();
        if edges > limit {
            return Err(Outcome::TooLarge);
        }
        let number = |to| {
            let entry = positions.entry((to, memory.clone()));
            let number = entry.index();
            entry.or_insert(Some(from));
            number
        };
        rows.push(moves.into_iter().map(number).collect());
    }
    Ok((positions, Graph::from_successors(rows)))
}

/// The vertices from a start up to and including this position.
pub(super) fn path<Memory>(positions: &Positions<Memory>, to: usize) -> Vec<usize> {
    let ancestors = std::iter::successors(Some(to), |&later| positions[later]);
    let mut path: Vec<_> = ancestors.filter_map(|p| Some(positions.get_index(p)?.0.0)).collect();
    path.reverse();
    path
}

/// Searches a graph of plays for a cycle on which `player` loses, and gives its vertices in order.
/// `meets(vertex, goal)` labels the graph, and `limit` bounds the sets that are searched for each
/// conjunct.
///
/// Where the player wins by visiting a whole strongly connected set, a losing cycle within it must
/// avoid one of the goals that this win rests on. Trying each can take exponential time.
pub fn losing_cycle(
    plays: &Graph,
    goal_count: usize,
    meets: impl Fn(usize, usize) -> bool,
    condition: &Condition,
    player: Player,
    limit: usize,
) -> Outcome<Vec<usize>> {
    let cyclic_sccs = plays.cyclic_sccs(0..plays.vertex_count());
    for duty in condition.duties(player) {
        let (mut candidates, mut budget) = (cyclic_sccs.clone(), 0..limit);
        while let Some(scc) = candidates.pop() {
            if budget.next().is_none() {
                return Outcome::TooLarge;
            }
            let value = duty.value(|goal| scc.iter().any(|&vertex| meets(vertex, goal)));
            if value.winner != player {
                return Outcome::Refuted(plays.cycle(&scc, 0..goal_count, meets));
            }
            for goal in value.reasons {
                candidates
                    .extend(plays.cyclic_sccs(scc.iter().copied().filter(|&v| !meets(v, goal))));
            }
        }
    }
    Outcome::Verified
}
