//! The lints of a general game, which ask what the players could do together.

use super::findings::{self, ACYCLIC, DEAD_END, DOOMED, FORCED, Lint, NOT_WELL_SEPARATED, VACUOUS};
use super::separation;
use crate::engine::Solution;
use crate::engine::general::{Plays, gr1_form};
use crate::error::Result;
use crate::game::{Condition, Game, PLAYERS, Plant, Rule, recurrence};
use itertools::Itertools;
use sepgrk_oracle::Player::{Environment, System};

struct Linter<'a> {
    solution: &'a Solution,
    game: &'a Game,
    condition: &'a Condition,
    plays: &'a Plays<'a>,
    lints: Vec<Lint>,
    unchecked: Vec<&'static str>,
}

/// The lints, and the codes of those that took too long to look for.
pub(super) fn lints(solution: &Solution) -> Result<(Vec<Lint>, Vec<&'static str>)> {
    Plays::of(solution, |plays| {
        let mut linter = Linter::new(solution, plays);
        if linter.can_start() {
            let is_doomed = solution.is_realizable() && linter.cheap_win()?;
            if !is_doomed {
                linter.acyclic_guarantees();
            }
            linter.dead_ends();
            linter.well_separation()?;
        }
        Ok((linter.lints, linter.unchecked.into_iter().unique().collect()))
    })
}

pub(super) fn is_earned(solution: &Solution) -> Result<bool> {
    Plays::of(solution, |plays| {
        let mut linter = Linter::new(solution, plays);
        Ok(linter.can_start()
            && !linter.cheap_win()?
            && linter.lints.is_empty()
            && linter.unchecked.is_empty())
    })
}

impl<'a> Linter<'a> {
    fn new(solution: &'a Solution, plays: &'a Plays<'a>) -> Self {
        let (game, condition) = (solution.game(), &solution.game().condition);
        Linter { solution, game, condition, plays, lints: vec![], unchecked: vec![] }
    }

    /// Whether a question has this answer. One that takes too long has none, and is noted.
    fn is(&mut self, code: &'static str, answer: Option<bool>, expected: bool) -> bool {
        self.unchecked.extend(answer.is_none().then_some(code));
        answer == Some(expected)
    }

    fn can_start(&mut self) -> bool {
        let without = PLAYERS.into_iter().filter(|&player| !self.plays.has_start(player));
        self.lints.extend(without.map(|player| findings::no_start(self.game, player)));
        let can_start = self.lints.is_empty();
        if let Some(input) = self.plays.unanswered_start().filter(|_| can_start) {
            let input = self.game.describe(Environment, &input);
            self.lints.push(findings::unanswered_start(self.solution.spec(), &input));
        }
        can_start
    }

    fn can_recur(&self, atoms: &[usize]) -> Option<bool> {
        self.plays.can_recur(atoms.iter().map(|&atom| &self.condition.atoms[atom]))
    }

    /// Finds why the system wins for no merit, if it does, and says whether every play ends.
    fn cheap_win(&mut self) -> Result<bool> {
        if self.is(DOOMED, self.can_recur(&[]), false) {
            self.lints.push(findings::doomed(self.solution.spec()));
            return Ok(true);
        }
        let conjuncts = self.condition.conjuncts.iter();
        let conjuncts = conjuncts.filter(|conjunct| conjunct.term().literals().next().is_some());
        let assumed = conjuncts.map(|c| c.term().assumptions()).unique().collect_vec();
        let line = assumed.iter().flatten().map(|&atom| self.condition.atoms[atom].line).min();
        if let Some(line) = line
            && !assumed.iter().any(Vec::is_empty)
            && assumed.iter().all(|atoms| self.is(VACUOUS, self.can_recur(atoms), false))
        {
            self.lints.push(findings::vacuous(self.solution.spec(), line));
        } else {
            self.forced_win(&assumed.concat())?;
        }
        Ok(false)
    }

    fn forced_win(&mut self, assumed: &[usize]) -> Result<()> {
        let reads_outputs = |rule: &&Rule| rule.term().literals().any(|l| l.player == System);
        let rules = self.game.side(Environment).safety.iter().filter(reads_outputs).collect_vec();
        // `FG g` means that `GF !g` fails, but that makes it no assumption.
        let goals = gr1_form(self.game, &self.solution.job)?.map(|[goals, _]| goals.concat());
        let goals = goals.filter(|goals| goals.iter().all(|atom| assumed.contains(atom)));
        let goals = goals.iter().flatten().map(|&atom| &self.condition.atoms[atom]).collect_vec();
        let is_forced = match (rules.is_empty(), goals.is_empty()) {
            (true, _) if !goals.iter().any(reads_outputs) => false,
            (_, is_empty) => self.is(FORCED, self.plays.is_won_by_force(!is_empty)?, true),
        };
        if is_forced {
            let by_goal = !goals.is_empty() && self.plays.is_won_by_force(false)? != Some(true);
            let suspects = if by_goal { goals } else { rules };
            let suspect = suspects.into_iter().find_or_first(reads_outputs);
            self.lints.push(findings::forced(suspect.map_or(1, |rule| rule.line), by_goal));
        }
        Ok(())
    }

    fn well_separation(&mut self) -> Result<()> {
        let (game, plays) = (self.game, self.plays);
        let goals = match game.plant() {
            Plant::Driven { assumptions, .. } => assumptions,
            _ => Vec::new(),
        };
        let is_hopeless = self.lints.iter().any(|lint| [DOOMED, VACUOUS].contains(&lint.code));
        if game.is_formula || is_hopeless || !game.assumptions_read_outputs(&goals) {
            return Ok(());
        }
        let found =
            plays.sabotaging(game, |sabotage| separation::lint(game, &goals, plays, sabotage))?;
        self.unchecked.extend(found.is_none().then_some(NOT_WELL_SEPARATED));
        // A forced win is the graver case of the same mistake.
        match (found.flatten(), self.lints.iter_mut().find(|lint| lint.code == FORCED)) {
            (Some(found), Some(forced)) => {
                (forced.assumptions, forced.trace) = (found.assumptions, found.trace)
            }
            (found, _) => self.lints.extend(found),
        }
        Ok(())
    }

    fn acyclic_guarantees(&mut self) {
        let parts = self.condition.conjuncts.iter().flat_map(|c| c.term().guarantees());
        let atoms = parts.filter_map(recurrence).unique().collect_vec();
        // Mostly one play meets them all.
        if atoms.len() > 1 && self.can_recur(&atoms) == Some(true) {
            return;
        }
        for atom in atoms {
            if self.is(ACYCLIC, self.can_recur(&[atom]), false) {
                self.lints.extend(
                    self.game
                        .goal(System, atom)
                        .as_ref()
                        .map(|goal| findings::acyclic(self.solution.spec(), goal)),
                );
            } else if self.unchecked.contains(&ACYCLIC) {
                return;
            }
        }
    }

    fn dead_ends(&mut self) {
        for player in PLAYERS {
            for rule in findings::invariants(self.game, player) {
                if self.is(DEAD_END, self.plays.can_step_out_of(rule), true) {
                    self.lints.push(findings::dead_end(self.solution.spec(), player, rule));
                } else if self.unchecked.contains(&DEAD_END) {
                    return;
                }
            }
        }
    }
}
