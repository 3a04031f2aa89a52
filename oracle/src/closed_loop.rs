//! Plays a strategy against every behaviour of the opponent, and checks each of its moves.

use crate::outcome::{Failure, Fault, Outcome, Step};
use crate::{Game, Graph, Player};
use indexmap::IndexSet;
use std::hash::Hash;

/// Where the plays to check begin.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Start<Memory> {
    /// At the beginning of the game, with the strategy making its first move.
    Initial,
    /// At each of these positions, with the environment to move.
    Positions(Vec<Position<Memory>>),
}

/// The situation after a whole step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position<Memory> {
    /// The environment's state.
    pub input: usize,
    /// The system's state.
    pub output: usize,
    /// What the strategy remembers.
    pub memory: Memory,
}

impl<Memory> Position<Memory> {
    /// A position from its parts.
    pub fn new(input: usize, output: usize, memory: Memory) -> Self {
        Position { input, output, memory }
    }
}

/// What a strategy knows when it must move.
#[derive(Debug)]
#[non_exhaustive]
pub struct Turn<'a, Memory> {
    /// Its own last state and its memory; `None` in the first step.
    pub last: Option<(usize, &'a Memory)>,
    /// The opponent's latest state; `None` for the environment's first move.
    pub seen: Option<usize>,
}

/// All plays that follow a strategy, as a graph of positions.
pub(crate) struct ClosedLoop {
    pub graph: Graph,
    /// The input and output of each position.
    pub states: Vec<(usize, usize)>,
    /// The position from which each was first reached.
    parents: Vec<Option<usize>>,
}

impl ClosedLoop {
    /// Explores breadth first, so that a trace to an illegal move is a shortest one.
    pub fn explore<Memory: Clone + Eq + Hash>(
        game: &Game,
        player: Player,
        start: Start<Memory>,
        max_edges: usize,
        mut strategy: impl FnMut(Turn<Memory>) -> Vec<(usize, Memory)>,
    ) -> Result<ClosedLoop, Outcome> {
        let graph = Graph::from_successors::<[usize; 0]>([]);
        let mut plays = ClosedLoop { graph, states: Vec::new(), parents: Vec::new() };
        let mut positions = IndexSet::new();
        let first = match start {
            Start::Positions(positions) => positions,
            Start::Initial => steps(game, player, None, &mut strategy)
                .map_err(|(step, fault)| Outcome::Refuted(Failure { steps: vec![step], fault }))?,
        };
        for position in first {
            plays.number(&mut positions, position, None);
        }
        let mut rows = Vec::new();
        let mut edges = 0;
        while let Some(position) = positions.get_index(rows.len()) {
            let from = rows.len();
            let next =
                steps(game, player, Some(position), &mut strategy).map_err(|(step, fault)| {
                    let mut steps = plays.trace_to(from);
                    steps.push(step);
                    Outcome::Refuted(Failure { steps, fault })
                })?;
            edges += next.len();
            if edges > max_edges {
                return Err(Outcome::TooLarge);
            }
            let numbers = next.into_iter().map(|to| plays.number(&mut positions, to, Some(from)));
            let row: Vec<_> = numbers.collect();
            rows.push(row);
        }
        plays.graph = Graph::from_successors(rows);
        Ok(plays)
    }

    fn number<Memory: Eq + Hash>(
        &mut self,
        positions: &mut IndexSet<Position<Memory>>,
        position: Position<Memory>,
        parent: Option<usize>,
    ) -> usize {
        let states = (position.input, position.output);
        let (number, is_new) = positions.insert_full(position);
        if is_new {
            self.states.push(states);
            self.parents.push(parent);
        }
        number
    }

    pub fn step(&self, position: usize) -> Step {
        let (input, output) = self.states[position];
        Step { input: Some(input), output: Some(output) }
    }

    /// The steps from the start up to and including this position.
    pub fn trace_to(&self, position: usize) -> Vec<Step> {
        let ancestors = std::iter::successors(Some(position), |&later| self.parents[later]);
        let mut steps: Vec<_> = ancestors.map(|ancestor| self.step(ancestor)).collect();
        steps.reverse();
        steps
    }
}

/// Every position that one step leads to, or the step in which the strategy fails.
fn steps<Memory: Clone>(
    game: &Game,
    player: Player,
    from: Option<&Position<Memory>>,
    strategy: &mut impl FnMut(Turn<Memory>) -> Vec<(usize, Memory)>,
) -> Result<Vec<Position<Memory>>, (Step, Fault)> {
    let state_of = |position: &Position<Memory>, owner| match owner {
        Player::Environment => position.input,
        Player::System => position.output,
    };
    let last = from.map(|position| (state_of(position, player), &position.memory));
    let other = game.side(player.opponent());
    let opponents_moves: Vec<usize> = match from {
        Some(position) => other.graph.successors(state_of(position, player.opponent())).collect(),
        None => other.initial.clone(),
    };
    let mut legal_moves = |seen| {
        let own = game.side(player);
        let moves = strategy(Turn { last, seen });
        for &(state, _) in &moves {
            match last {
                None if own.initial.binary_search(&state).is_err() => {
                    return Err((Some(state), Fault::Initial));
                }
                Some((before, _)) if !own.graph.has_edge(before, state) => {
                    return Err((Some(state), Fault::Safety));
                }
                _ => {}
            }
        }
        if moves.is_empty() { Err((None, Fault::NoMove)) } else { Ok(moves) }
    };
    let mut next = Vec::new();
    match player {
        Player::System => {
            for input in opponents_moves {
                let answers = legal_moves(Some(input))
                    .map_err(|(output, fault)| (Step { input: Some(input), output }, fault))?;
                next.extend(answers.into_iter().map(|(o, memory)| Position::new(input, o, memory)));
            }
        }
        Player::Environment => {
            let moves = legal_moves(from.map(|position| position.output))
                .map_err(|(input, fault)| (Step { input, output: None }, fault))?;
            for (input, memory) in moves {
                next.extend(
                    opponents_moves.iter().map(|&o| Position::new(input, o, memory.clone())),
                );
            }
        }
    }
    Ok(next)
}
