//! What the checks find out about a winner's cooperation, which [`crate::game::Plant`] defines.
//!
//! A position is *hopeful* if the environment can go on from it forever, and meet each assumption
//! again and again, whatever a machine that leaves choices open chooses. A controller is cooperative
//! unless it answers an input with a position that is not hopeful, though a viable answer exists.

use crate::budget::Finished;
use crate::game::{Game, Literal, Quote, Rule, TraceStep, rule_role};
use crate::report::Refutation;
use crate::sat::{Search, conjunction, residual};
use crate::task::Task;
use crate::tuning::Fault;
use itertools::Itertools;
use sepgrk_oracle::Player::Environment;

#[derive(Debug)]
pub enum Cooperation {
    NotJudged,
    /// The check has given up on it.
    Undecided,
    Holds,
    Broken(Box<Refutation>),
}

/// A play in which the controller defeats the assumptions.
pub(super) struct Defeat {
    pub steps: Vec<TraceStep>,
    /// The step whose output does it.
    pub fatal: usize,
    pub missed: Missed,
}

/// What the environment cannot do any more.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Missed {
    /// Go on forever. The play ends where it has no move.
    Move,
    Assumption(usize),
    AllTogether,
}

impl Missed {
    /// `can_meet` says whether the environment can go on forever, and meet these atoms.
    pub fn find(
        assumptions: &[usize],
        mut can_meet: impl FnMut(&[usize]) -> Finished<bool>,
    ) -> Finished<Missed> {
        if !can_meet(&[])? {
            return Ok(Missed::Move);
        }
        for &atom in assumptions {
            if !can_meet(&[atom])? {
                return Ok(Missed::Assumption(atom));
            }
        }
        Ok(Missed::AllTogether)
    }
}

impl Cooperation {
    /// Runs a check's `search` if the task asks for it.
    pub(super) fn judge(
        task: &Task,
        search: impl FnOnce(&[usize]) -> Finished<Option<Defeat>>,
    ) -> Self {
        let Some(assumptions) = task.assumptions else { return Cooperation::NotJudged };
        task.job.enter("check of cooperation");
        match search(if task.job.tuning.has(Fault::VerifierSkipsAssumptions) {
            &[]
        } else {
            assumptions
        }) {
            Ok(None) => Cooperation::Holds,
            Ok(Some(defeat)) => Cooperation::Broken(Box::new(described(task.game, defeat))),
            Err(_) => Cooperation::Undecided,
        }
    }
}

fn described(game: &Game, Defeat { mut steps, fatal, missed }: Defeat) -> Refutation {
    let (result, rule) = match missed {
        Missed::Move => {
            let clash = steps.last().map(|last| clashing_rules(game, last)).unwrap_or_default();
            let rules = clash.iter().join(" and ");
            let cause = if clash.is_empty() { rules } else { format!(": no input keeps {rules}") };
            steps.push(TraceStep::default());
            (format!("the environment is left without a move{cause}"), clash.into_iter().next())
        }
        Missed::Assumption(atom) => {
            let quote = game
                .goal(Environment, atom)
                .map(|goal| Quote::new("assumption", goal.line, goal.text));
            (format!("the environment cannot keep {}", quote.iter().format("")), quote)
        }
        Missed::AllTogether => {
            ("the environment cannot keep all its `GF` assumptions".to_owned(), None)
        }
    };
    Refutation {
        reason: format!("after the output of step {fatal}, {result}"),
        rule,
        steps,
        cycle_start: None,
    }
}

/// A minimal set of the safety assumptions that leaves no input in range after this step.
fn clashing_rules(game: &Game, last: &TraceStep) -> Vec<Quote> {
    let clashes = |rules: &[&Rule]| {
        let known =
            |l: Literal| last.of(l.player).filter(|_| !l.next).map(|it| it.get(l.index as usize));
        let mut rest = Vec::new();
        residual(&conjunction(rules.iter().copied()), known, &mut rest);
        Search::new(game.width(Environment)).least(&rest) == Some(None)
    };
    let mut rules = game.side(Environment).safety.iter().collect_vec();
    for place in (0..rules.len()).rev() {
        let rest = [&rules[..place], &rules[place + 1..]].concat();
        if !rules[place].is_added && clashes(&rest) {
            rules = rest;
        }
    }
    let written = rules.into_iter().filter(|rule| !rule.is_added);
    written.map(|rule| game.quote(rule_role(Environment, true), rule)).dedup().collect()
}
