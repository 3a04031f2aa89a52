//! The hard cases of a general game.

use super::Features;
use crate::engine::zielonka::SolvedPairs;
use crate::enumeration::Pairs;
use crate::error::Result;
use crate::game::{Game, PLAYERS, Rule};
use crate::job::Job;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;
use sepgrk_oracle::general::{Loss, Outcome, verify};

pub(crate) fn features(spec: &Game, job: &Job) -> Result<Features> {
    let solved = SolvedPairs::of(spec, job)?;
    let (pairs, graph) = (&solved.pairs, &solved.pairs.game.graph);
    let is_stuck = |vertex| graph.successors(vertex).len() == 0;
    // One of the opponent's moves leaves the player without any, and another does not.
    let can_be_cornered = |player| {
        let turns = (0..graph.vertex_count()).filter(|&vertex| pairs.game.owners[vertex] != player);
        turns.into_iter().any(|vertex| !graph.successors(vertex).map(is_stuck).all_equal())
    };
    let reads_both_sides = |goal: &Rule| !goal.term().literals().map(|l| l.player).all_equal();
    let winner = solved.winner(Pairs::START);
    let mut search = Memoryless {
        solved: &solved,
        choices: FxHashMap::default(),
        tries: job.tuning.crosscheck.memoryless_tries,
    };
    let needs_memory = !search.may_exist();
    let [environment, system] = PLAYERS;
    Ok(vec![
        ("realizable", winner == system),
        ("pairs that each player wins", !pairs.iter().map(|(v, _)| solved.winner(v)).all_equal()),
        ("input dead ends that the system causes", can_be_cornered(environment)),
        ("output dead ends that the environment causes", can_be_cornered(system)),
        ("a goal over both sides", spec.condition.atoms.iter().any(reads_both_sides)),
        ("a win that is shown to need memory", needs_memory),
    ])
}

/// A vertex of the winner, and for the system the pair before it.
type Turn = (usize, usize);

/// A search for a winning strategy that reads only the last pair and the new input.
struct Memoryless<'a> {
    solved: &'a SolvedPairs,
    /// Which of its winning moves is taken at a turn, and whether the search has settled on it.
    choices: FxHashMap<Turn, (usize, bool)>,
    tries: usize,
}

impl Memoryless<'_> {
    /// False if there is no such strategy, and true if there is one or the tries run out.
    fn may_exist(&mut self) -> bool {
        let Some(tries) = self.tries.checked_sub(1) else { return true };
        self.tries = tries;
        let (game, player) = (&self.solved.pairs.game, self.solved.winner(Pairs::START));
        let solved = self.solved;
        let moves =
            |vertex| game.graph.successors(vertex).filter(move |&to| solved.winner(to) == player);
        let remembered = |vertex| {
            usize::from(game.owners[vertex] != player && player == Player::System) * vertex
        };
        let outcome = verify(game, player, [(Pairs::START, 0)], usize::MAX, |vertex, &last| {
            let choice = self.choices.get(&(last, vertex)).map_or(0, |choice| choice.0);
            (moves(vertex).nth(choice), remembered(vertex))
        });
        let Outcome::Refuted(Loss::Cycle(stem, cycle)) = outcome else { return true };
        // Some move of this play must change. Each branch keeps those of the branches before it.
        let play = [0].into_iter().chain(stem).chain(cycle.iter().copied()).chain([cycle[0]]);
        let turns = play.tuple_windows().map(|(last, vertex)| (remembered(last), vertex));
        let turns = turns.filter(|&(_, vertex)| game.owners[vertex] == player).collect_vec();
        let before = self.choices.clone();
        for turn in turns.into_iter().rev() {
            let (choice, is_settled) = self.choices.get(&turn).copied().unwrap_or_default();
            if !is_settled && choice + 1 < moves(turn.1).count() {
                self.choices.insert(turn, (choice + 1, false));
                if self.may_exist() {
                    return true;
                }
                self.choices.insert(turn, (choice, true));
            }
        }
        self.choices = before;
        false
    }
}
