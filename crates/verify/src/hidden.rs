//! The spec's own state in a lost play: the monitors and auxiliary variables that the controller
//! does not drive.
//!
//! The checks let an open auxiliary variable take every value that the rules allow. A controller
//! that wins so wins with any choice. A loss is the controller's only if it left no choice.

use super::completion::{Budget, Completion};
use super::report::{Loss, Lost};
use super::task::Task;
use crate::error::{Error, Result};
use crate::game::{Literal, Rule, TraceStep};
use crate::sat::conjunction;
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;

/// Gives the hidden variables of an illegal move the values that break the fewest rules, so that
/// the rule to blame is one that no value could have saved.
///
/// # Errors
/// If the play rests on a choice for an open variable.
pub(super) fn settle(task: &Task, mut lost: Lost) -> Result<Lost> {
    let hidden = task.candidate.hidden();
    if hidden.is_empty() {
        return Ok(lost);
    }
    let mut solver = Solver {
        completion: Completion::new(task.game.width(Player::System), hidden),
        budget: Budget { steps: task.budget(task.job.tuning.verify.listing_steps), job: task.job },
    };
    let steps = &lost.steps;
    let before = |step: usize| step.checked_sub(1).map(|before| &steps[before]);
    let mut moves = steps.iter().enumerate().map(|(step, next)| (before(step), next)).collect_vec();
    match lost.loss {
        Loss::Cycle { start } => moves.push((steps.last(), &steps[start])),
        Loss::IllegalMove | Loss::NoMove => moves.truncate(steps.len() - 1),
    }
    for (last, next) in moves.into_iter().filter(|_| !task.candidate.open.is_empty()) {
        let rules = task.rules(Player::System, last.is_none());
        if let [one, other] = &solver.outputs(rules, last, next, 2)?[..] {
            return Err(undecided(task, one, other));
        }
    }
    if let Loss::IllegalMove = lost.loss {
        let end = steps.len() - 1;
        let rules = task.rules(Player::System, end == 0).iter();
        let (mut kept, mut output) = (Vec::new(), steps[end].output.clone());
        for rule in rules.sorted_by_key(|rule| !rule.is_added) {
            kept.push(rule);
            match solver.outputs(kept.iter().copied(), before(end), &steps[end], 1)?.pop() {
                Some(found) => output = Some(found),
                None => _ = kept.pop(),
            }
        }
        lost.steps[end].output = output;
    }
    Ok(lost)
}

struct Solver<'a> {
    completion: Completion,
    budget: Budget<'a>,
}

impl Solver<'_> {
    /// Outputs that obey the rules, and differ from that of `next` in hidden variables only.
    fn outputs<'r>(
        &mut self,
        rules: impl IntoIterator<Item = &'r Rule>,
        last: Option<&TraceStep>,
        next: &TraceStep,
        most: usize,
    ) -> Result<Vec<State>> {
        let is_hidden = self.completion.mask();
        let known = |l: Literal| match last.filter(|_| !l.next) {
            None if l.player == Player::System && is_hidden.get(l.index as usize) => None,
            step => step.unwrap_or(next).of(l.player).map(|state| state.get(l.index as usize)),
        };
        let base = next.output.as_ref().expect("the system has moved");
        let found = self.completion.some(&conjunction(rules), known, base, most, &mut self.budget);
        found.ok_or_else(|| Error::Limit("the spec's own state is too hard to follow".into()))
    }
}

fn undecided(task: &Task, one: &State, other: &State) -> Error {
    let differs =
        |&bit: &usize| task.candidate.open.contains(&bit) && one.get(bit) != other.get(bit);
    let signals = task.game.signals(Player::System).iter();
    let names = signals.filter(|signal| signal.bits.iter().any(differs));
    Error::Limit(format!(
        "the controller does not say which value the auxiliary variable {} takes, and it loses with \
         some; give it a latch or an output of that name",
        names.take(1).map(|signal| format!("`{}`", signal.name)).join("")
    ))
}
