//! Tries sets of assumptions on a game, within a budget.

use super::learn::Grammar;
use super::prospect::{Fairness, Prospect};
use crate::error::Result;
use crate::explain::Board;
use crate::game::{Assumption, Tense};
use rustc_hash::FxHashMap;

/// It is sorted.
pub(super) type Set = Vec<Assumption>;

pub(super) struct Trials<'a> {
    pub board: &'a Board,
    pub grammar: Grammar<'a>,
    pub fairness: Fairness,
    /// The manager's steps, and the number of trials, at which the budget ends.
    pub end: (u64, usize),
    pub count: usize,
    /// What [`Trials::works`] would say.
    pub works: FxHashMap<Set, bool>,
    /// Whether the spec itself is, once that has been asked.
    was_well_separated: Option<bool>,
}

impl<'a> Trials<'a> {
    pub fn new(board: &'a Board, grammar: Grammar<'a>, fairness: Fairness) -> Self {
        let tuning = &board.job.tuning.diagnosis;
        let end = (tuning.repair_steps, tuning.repair_trials[0]);
        Trials {
            board,
            grammar,
            fairness,
            end,
            count: 0,
            works: FxHashMap::default(),
            was_well_separated: None,
        }
    }

    pub fn steps(&self) -> u64 {
        self.board.symbolic.manager.steps()
    }

    /// Leaves just enough of the budget to look for alternatives.
    pub fn end_soon(&mut self) {
        let tuning = &self.board.job.tuning.diagnosis;
        self.end.0 = self.end.0.min(self.steps() + tuning.further_repair_steps);
        self.end.1 = self.end.1.min(self.count + tuning.repair_trials[1]);
    }

    pub fn is_spent(&self) -> bool {
        self.steps() >= self.end.0 || self.count >= self.end.1
    }

    /// What `work` makes of the game with these assumptions, unless that takes too long.
    pub fn run<T>(
        &mut self,
        set: &[Assumption],
        work: impl FnOnce(&Board, &Grammar) -> Result<T>,
    ) -> Result<Option<T>> {
        // What has been found may be weakened past the end of the search.
        let whole = self.board.job.tuning.diagnosis.repair_steps;
        let steps = (self.end.0 + whole / 5).saturating_sub(self.steps()).min(whole / 2);
        self.count += 1;
        self.board.attempt(steps, || {
            work(&self.board.assuming(self.grammar.vocabulary, set), &self.grammar)
        })
    }

    /// Whether the system wins with them, and can do so without getting in the way of any.
    pub fn works(&mut self, set: &[Assumption]) -> Result<bool> {
        if let Some(&known) = self.works.get(set) {
            return Ok(known);
        }
        let fairness = self.fairness;
        let works = self.run(set, |board, _| {
            Ok(board.is_realizable()?
                && Prospect::of(board, fairness)?.is_some_and(|it| it.is_secure(board))
                && board.can_cooperate()?)
        })? == Some(true);
        self.works.insert(set.to_vec(), works);
        Ok(works)
    }

    /// Whether the system could keep the environment from meeting the new `GF` assumptions. If it could defeat none
    /// of the spec's own, also whether it can now, even by ignoring its guarantees.
    pub fn is_defeatable(&mut self, set: &[Assumption]) -> Result<bool> {
        let (fairness, old) = (self.fairness, self.board.game.condition.atoms.len());
        let is_blocked = |board: &Board, _: &Grammar| {
            let new = Vec::from_iter(old..board.game.condition.atoms.len());
            let Some(prospect) = Prospect::of(board, fairness)? else { return Ok(true) };
            let independent =
                board.symbolic.independent(&board.game, &new, &prospect.secure, &board.job);
            Ok(!(board.first_pairs() & prospect.secure).is_subset(&independent))
        };
        if set.iter().any(|it| it.tense == Tense::Recurring)
            && self.run(set, is_blocked)? == Some(true)
        {
            return Ok(true);
        }
        let is_separated = |board: &Board, _: &Grammar| {
            Ok(board.symbolic.is_well_separated(
                &board.game,
                &Fairness::Common.atoms(&board.game),
                &board.job,
            ))
        };
        if self.was_well_separated.is_none() {
            self.was_well_separated = Some(self.run(&[], is_separated)? == Some(true));
        }
        Ok(self.was_well_separated == Some(true) && self.run(set, is_separated)? == Some(false))
    }
}
