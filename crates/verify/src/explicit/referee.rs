//! Evaluates the spec's formulas on the controller's moves, a word of them at a time.

use crate::budget::{Budget, Finished};
use crate::completion::Completion;
use crate::game::{Game, Literal, Node, PLAYERS, Rule, Term};
use crate::sat::conjunction;
use crate::state::State;
use crate::task::Task;
use bitvec::vec::BitVec;
use itertools::Itertools;
use sepgrk_oracle::Player;

const WORD: usize = usize::BITS as usize;

/// An input and an output.
pub(super) type Pair<'a> = [&'a State; 2];

/// The pair before a move, unless it is the first, and the pair with the move. The output is not
/// read if the move is the environment's.
pub(super) type Proposal<'a> = (Option<Pair<'a>>, Pair<'a>);

/// Judges the controller's first moves, or its later ones.
pub(super) struct Referee<'a> {
    task: &'a Task<'a>,
    is_first: bool,
    rules: Vec<Node>,
    hidden: Completion,
}

impl<'a> Referee<'a> {
    pub fn new(task: &'a Task, is_first: bool) -> Self {
        let hidden = Completion::new(task.game.width(task.player), task.candidate.hidden());
        Referee { task, is_first, rules: conjunction(task.rules(task.player, is_first)), hidden }
    }

    /// Calls `legal` with the number of a move and its state, for each way to fill in the hidden
    /// variables that the rules allow.
    pub fn judge(
        &mut self,
        moves: &[Proposal],
        budget: &mut Budget,
        mut legal: impl FnMut(usize, State),
    ) -> Finished<()> {
        if !self.task.candidate.open.is_empty() {
            let is_hidden = self.hidden.mask();
            for (number, &(last, next)) in moves.iter().enumerate() {
                let known = |l: Literal| match last.filter(|_| !l.next) {
                    None if l.player == Player::System && is_hidden.get(l.index as usize) => None,
                    _ => Some(l.read(last, next)),
                };
                let outputs = self.hidden.all(&self.rules, known, next[1], budget)?;
                outputs.into_iter().for_each(|output| legal(number, output));
            }
            return Ok(());
        }
        let Task { game, candidate, player, .. } = *self.task;
        for (word, moves) in moves.chunks(WORD).enumerate() {
            budget.spend(self.rules.len())?;
            let last = columns(game, moves.iter().filter_map(|&(last, _)| last));
            let mut next = columns(game, moves.iter().map(|&(_, next)| next));
            let evaluate = |term: Term, next: &Columns| {
                let side = |l: Literal| if l.next || self.is_first { next } else { &last };
                term.evaluate(&|l| side(l)[l.player as usize][l.index as usize])
            };
            for monitor in &candidate.monitors {
                let value = if self.is_first { &monitor.initial } else { &monitor.next };
                next[1][monitor.variable] = evaluate(value.term(), &next);
            }
            let obeyed = evaluate(Term(&self.rules), &next);
            for lane in (0..moves.len()).filter(|lane| obeyed >> lane & 1 == 1) {
                let mut state = moves[lane].1[player as usize].clone();
                for monitor in &candidate.monitors {
                    state.set(monitor.variable, next[1][monitor.variable] >> lane & 1 == 1);
                }
                legal(word * WORD + lane, state);
            }
        }
        Ok(())
    }
}

/// For each goal, the pairs that meet it.
pub(super) fn goal_sets<'a>(
    game: &Game,
    goals: &[Rule],
    pairs: impl Iterator<Item = Pair<'a>>,
) -> Vec<BitVec> {
    let mut sets = vec![Vec::new(); goals.len()];
    for pairs in &pairs.chunks(WORD) {
        let columns = columns(game, pairs);
        let value = |l: Literal| columns[l.player as usize][l.index as usize];
        goals.iter().zip(&mut sets).for_each(|(goal, set)| set.push(goal.term().evaluate(&value)));
    }
    sets.into_iter().map(BitVec::from_vec).collect()
}

/// For each player and each of its variables, a word with the value in each pair.
type Columns = [Vec<usize>; 2];

fn columns<'a>(game: &Game, pairs: impl Iterator<Item = Pair<'a>>) -> Columns {
    let mut columns = PLAYERS.map(|player| vec![0; game.width(player)]);
    for (lane, pair) in pairs.enumerate() {
        for (words, state) in columns.iter_mut().zip(pair) {
            for (word, value) in words.iter_mut().zip(state.iter()) {
                *word |= usize::from(value) << lane;
            }
        }
    }
    columns
}
