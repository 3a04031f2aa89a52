//! Strategies that win without getting in the environment's way.
//!
//! A vertex is *viable* if some endless play from it meets each assumption again and again. A
//! winning strategy is *cooperative* if, at each viable vertex that it reaches, such a play is
//! still possible against it.
//!
//! The fixpoint is that of Majumdar, Piterman and Schmuck, *Environmentally-Friendly GR(1) Synthesis*
//! (2019), with two changes. Each assumption is a goal too, and the environment may leave the viable
//! vertices, wherever the system still wins.

use super::verify::{Outcome, closed_loop, path};
use super::{Game, Solution};
use crate::{Graph, Player};
use bitvec::vec::BitVec;
use std::hash::Hash;

/// Whether the system has a cooperative strategy from `start`. The game's condition must say that the
/// `guarantees` recur if all the `assumptions` do.
pub fn has_cooperative_strategy(
    game: &Game,
    solution: &Solution,
    [assumptions, guarantees]: [&[usize]; 2],
    start: usize,
) -> bool {
    let viable = fair(&game.graph, assumptions, |vertex, goal| game.goals[goal][vertex]);
    let wins = |vertex| solution.winner(vertex) == Player::System;
    let [nothing, everything] = [false, true].map(|value| BitVec::repeat(value, viable.len()));
    // The play can move into `some`, and the system can keep it in `all`, which holds `some`.
    let pre = |some: &BitVec, all: &BitVec, vertex: usize| {
        let mut next = game.graph.successors(vertex);
        next.clone().any(|to| some[to])
            && (game.owners[vertex] == Player::System
                || next.all(|to| if viable[to] { all[to] } else { wins(to) }))
    };
    let sets = |goals: &[usize]| match goals {
        [] => vec![&everything],
        _ => goals.iter().map(|&goal| &game.goals[goal]).collect(),
    };
    let (assumed, goals) = (sets(assumptions), sets(&[assumptions, guarantees].concat()));

    let waiting = |z: &BitVec, goal: &BitVec, y: &BitVec, assumption: &BitVec| {
        fixpoint(&viable, |x| {
            fixpoint(&nothing, |w| {
                let holds = |v| {
                    (goal[v] && pre(z, z, v)) || pre(y, y, v) || (!assumption[v] && pre(w, x, v))
                };
                (0..viable.len()).map(|v| x[v] && holds(v)).collect()
            })
        })
    };
    let reaching = |z: &BitVec, goal: &BitVec| {
        fixpoint(&nothing, |y| {
            assumed.iter().fold(nothing.clone(), |any, a| any | waiting(z, goal, y, a))
        })
    };
    let region =
        fixpoint(&viable, |z| goals.iter().fold(z.clone(), |all, goal| all & reaching(z, goal)));
    if viable[start] { region[start] } else { wins(start) }
}

/// Checks that a winning strategy of the system is cooperative. The other arguments are those of
/// [`verify`](super::verify()). A refutation is a play up to a viable vertex from which the strategy
/// leaves the environment no way to keep its assumptions. `None` if the strategy breaks a rule.
pub fn cooperates<Memory: Clone + Eq + Hash>(
    game: &Game,
    assumptions: &[usize],
    starts: impl IntoIterator<Item = (usize, Memory)>,
    limit: usize,
    strategy: impl FnMut(usize, &Memory) -> (Option<usize>, Memory),
) -> Option<Outcome<Vec<usize>>> {
    let (positions, plays) = match closed_loop(game, Player::System, starts, limit, strategy) {
        Ok(listed) => listed,
        Err(outcome) => return (outcome == Outcome::TooLarge).then_some(Outcome::TooLarge),
    };
    let vertices: Vec<usize> = positions.keys().map(|&(vertex, _)| vertex).collect();
    let viable = fair(&game.graph, assumptions, |vertex, goal| game.goals[goal][vertex]);
    let hopeful = fair(&plays, assumptions, |position, goal| game.goals[goal][vertices[position]]);
    let defeat =
        (0..vertices.len()).find(|&position| viable[vertices[position]] && !hopeful[position]);
    Some(defeat.map_or(Outcome::Verified, |position| Outcome::Refuted(path(&positions, position))))
}

/// The vertices that lead to a cycle through all these goals.
fn fair(graph: &Graph, goals: &[usize], meets: impl Fn(usize, usize) -> bool) -> BitVec {
    let mut sccs = graph.cyclic_sccs(0..graph.vertex_count());
    sccs.retain(|scc| goals.iter().all(|&goal| scc.iter().any(|&vertex| meets(vertex, goal))));
    graph.reversed().distances(sccs.concat(), |_, _| true).iter().map(Option::is_some).collect()
}

fn fixpoint(start: &BitVec, next: impl Fn(&BitVec) -> BitVec) -> BitVec {
    let mut set = start.clone();
    loop {
        let later = next(&set);
        if later == set {
            return set;
        }
        set = later;
    }
}
