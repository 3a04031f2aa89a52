//! The vertices from which a player can force the play into a set.
//!
//! This is the textbook attractor, by counting. For each of the opponent's vertices, `escapes`
//! counts the moves to vertices whose predecessors have not yet been looked at.

use super::Game;
use crate::{Graph, Player};
use bitvec::vec::BitVec;
use std::collections::VecDeque;

/// Vertices in ascending order, each with the player's move if the vertex is the player's.
pub(super) type Moves = Vec<(usize, Option<usize>)>;

/// Takes the targets out of the region, and each vertex from which the player can force the play to
/// them or to a dead end of the opponent, while all moves stay in the region. Gives the latter.
pub(super) fn attract(
    game: &Game,
    reversed: &Graph,
    player: Player,
    targets: &BitVec,
    region: &mut BitVec,
) -> Moves {
    let mut escapes = vec![0; region.len()];
    let mut moves = Moves::new();
    for vertex in region.iter_ones().filter(|&v| game.owners[v] != player && !targets[v]) {
        escapes[vertex] = game.graph.successors(vertex).filter(|&to| region[to]).count();
        if escapes[vertex] == 0 {
            moves.push((vertex, None));
        }
    }
    let dead_ends = moves.iter().map(|&(vertex, _)| vertex);
    let mut taken: VecDeque<usize> = targets.iter_ones().chain(dead_ends).collect();
    taken.iter().for_each(|&vertex| region.set(vertex, false));
    while let Some(to) = taken.pop_front() {
        for from in reversed.successors(to) {
            if !region[from] {
                continue;
            }
            let is_own = game.owners[from] == player;
            if !is_own {
                escapes[from] -= 1;
            }
            if is_own || escapes[from] == 0 {
                region.set(from, false);
                moves.push((from, is_own.then_some(to)));
                taken.push_back(from);
            }
        }
    }
    moves.sort_unstable();
    moves
}
