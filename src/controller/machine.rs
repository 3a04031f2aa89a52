//! A strategy as a minimal explicit machine over the shown variables.

use super::plays::{Numbered, Plays, UNANSWERED, too_many_edges};
use crate::bdd::{Group, Ops, Slot, Space};
use crate::engine::{Move, Policy, Solution, Strategy};
use crate::error::Result;
use crate::game::{Game, project};
use crate::job::Job;
use crate::mealy::{Edge, Mealy};
use crate::state::{Cube, State};
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use std::rc::Rc;
use std::sync::Arc;

/// The letter for all moves of the opponent that have no number.
pub(crate) const OTHERS: usize = UNANSWERED - 1;

/// An edge's input is the number of a letter, [`OTHERS`] or [`UNANSWERED`], and its output is that
/// of a move. The environment's edges from one state all make the same move, since it moves first.
pub(crate) struct Machine {
    pub player: Player,
    pub mealy: Mealy,
    /// The opponent's moves.
    pub letters: Vec<State>,
    pub moves: Vec<State>,
}

/// The edges from one state that differ only in their letters.
pub(crate) struct Branch<'a> {
    /// In ascending order.
    pub letters: Vec<usize>,
    pub own: &'a State,
    pub target: usize,
}

impl Machine {
    pub fn of(solution: &Solution) -> Result<Machine> {
        let (game, player) = (solution.game(), solution.winner());
        if game.is_separated() && game.monitors().is_empty() {
            return Machine::of_strategy(solution, &*solution.strategy()?);
        }
        Machine::of_policy(game, player, &*solution.winning_policy()?, &solution.job)
    }

    /// It has edges for the opponent's legal moves only.
    pub fn of_policy(game: &Game, player: Player, policy: &dyn Policy, job: &Job) -> Result<Self> {
        job.enter("machine");
        let Plays { player, mut mealy, letters, moves, .. } =
            Plays::of_policy(game, player, policy, job)?;
        let shown = |owner, states: Numbered<State>| {
            let (variables, mut shown) = (game.shown(owner), Numbered::default());
            let numbers =
                states.iter().map(|state| shown.insert_full(project(state, &variables)).0);
            (numbers.collect_vec(), Vec::from_iter(shown))
        };
        let (letter_numbers, letters) = shown(player.opponent(), letters);
        let (move_numbers, moves) = shown(player, moves);
        for row in &mut mealy.rows {
            for edge in row.iter_mut() {
                edge.input = letter_numbers.get(edge.input).copied().unwrap_or(UNANSWERED);
                edge.output = move_numbers[edge.output];
            }
            row.sort_unstable_by_key(|edge| edge.input);
        }
        Ok(Machine { player, mealy: mealy.minimized(), letters, moves })
    }

    /// It answers every move, and never lists the pairs of a separated game.
    fn of_strategy(solution: &Solution, strategy: &dyn Strategy) -> Result<Machine> {
        let (game, player, job) = (solution.game(), solution.winner(), &solution.job);
        job.enter("machine");
        let most = job.tuning.synth.max_edges;
        if solution.arena_size(player.opponent()) > most.into() {
            return Err(too_many_edges(most));
        }
        let letters: Vec<State> = solution.arena(player.opponent()).collect();
        // The strategy treats all states outside the opponent's arena alike, so one stands for them.
        let other = least_missing(&letters, game.width(player.opponent()));
        let heard = || letters.iter().enumerate().chain(other.iter().map(|state| (OTHERS, state)));

        let (mut moves, mut edges) = (Numbered::default(), 0);
        // Where the strategy has no move, the opponent has lost already.
        let any_move = || (State::zeros(game.width(player)), 0);
        let position = |next: Move| (next.state, next.memory);
        let first = |seen| strategy.first(seen).map_or_else(any_move, |state| (state, 0));
        let start = (player == Player::Environment).then(|| first(None));
        let mealy = Mealy::explore(start, |from| {
            edges += letters.len();
            job.advance(1);
            job.check()?;
            let edge = |(letter, seen)| {
                let to = match from {
                    Some(from @ (own, memory)) => {
                        strategy.next(own, *memory, seen).map_or_else(|| from.clone(), position)
                    }
                    None => first(Some(seen)),
                };
                let own = from.as_ref().filter(|_| player == Player::Environment).unwrap_or(&to);
                (letter, moves.insert_full(own.0.clone()).0, Some(to))
            };
            if edges > most { Err(too_many_edges(most)) } else { Ok(heard().map(edge).collect()) }
        })?;
        Ok(Machine { player, mealy: mealy.minimized(), letters, moves: Vec::from_iter(moves) })
    }

    /// The machine for a Moore spec's file, from that for its game, whose steps hold each input a
    /// step late.
    pub fn in_moore_timing(self) -> Machine {
        let rows = &self.mealy.rows;
        let mealy: Result<_, std::convert::Infallible> = match self.player {
            // A state also holds the output that it shows. The game's first input means nothing.
            Player::System => {
                let Some(first) = rows[0].first() else { return self };
                Mealy::explore((first.target, first.output), |&from @ (state, shown)| {
                    let edges = rows[state].iter().map(|e| (e.input, shown, (e.target, e.output)));
                    Ok(edges
                        .chain(rows[state].is_empty().then_some((UNANSWERED, shown, from)))
                        .collect())
                })
            }
            // An edge makes the move of the state that it enters.
            Player::Environment => Mealy::explore(0, |&state| {
                let early = |edge: &Edge| rows[edge.target].first().unwrap_or(edge).output;
                Ok(rows[state].iter().map(|edge| (edge.input, early(edge), edge.target)).collect())
            }),
        };
        let Ok(mealy) = mealy;
        Machine { mealy: mealy.minimized(), ..self }
    }

    pub fn state_count(&self) -> usize {
        self.mealy.rows.len()
    }

    pub fn branches(&self, state: usize) -> impl Iterator<Item = Branch<'_>> {
        let mut groups = IndexMap::<_, Vec<usize>>::new();
        for &Edge { input, output, target } in &self.mealy.rows[state] {
            groups.entry((output, target)).or_default().push(input);
        }
        let branch = |((own, target), letters)| Branch { letters, own: &self.moves[own], target };
        groups.into_iter().map(branch)
    }
}

/// Turns sets of letters into few cubes.
pub(crate) struct Conditions<'a> {
    pub ops: Ops,
    letters: &'a [State],
    known: FxHashMap<Vec<usize>, Rc<[Cube]>>,
}

impl<'a> Conditions<'a> {
    pub fn new(game: &Game, machine: &'a Machine, job: &Job) -> Self {
        let width = game.shown(machine.player.opponent()).len();
        let space = Space::new((0..width).map(|index| (Group::Input, index)).collect());
        let ops = Ops::new(Arc::new(space), job);
        Conditions { ops, letters: &machine.letters, known: FxHashMap::default() }
    }

    pub fn of(&mut self, letters: Vec<usize>) -> Rc<[Cube]> {
        let (ops, states) = (&self.ops, self.letters);
        let cubes = self.known.entry(letters).or_insert_with_key(|letters| {
            let point = |letter: usize| ops.space.point(Group::Input, Slot::Now, &states[letter]);
            let set = match letters.last() {
                Some(&UNANSWERED) => ops.constant(true),
                Some(&OTHERS) => {
                    let absent = (0..states.len()).filter(|n| letters.binary_search(n).is_err());
                    ops.any(absent.map(point)).not()
                }
                _ => ops.any(letters.iter().copied().map(point)),
            };
            let literal = |(variable, value)| (ops.space.meaning(variable).0.1, value);
            set.cubes().map(|path| path.into_iter().map(literal).collect()).collect()
        });
        cubes.clone()
    }
}

/// The least state that a sorted list lacks.
pub(super) fn least_missing(states: &[State], width: usize) -> Option<State> {
    let fits = |&number: &usize| number.checked_shr(width as u32).unwrap_or(0) == 0;
    let candidates = (0..=states.len()).take_while(fits).map(|n| State::from_number(n, width));
    candidates.into_iter().find(|state| states.binary_search(state).is_err())
}
