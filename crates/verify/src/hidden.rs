//! The spec's own state in a lost play: the monitors and auxiliary variables that the controller
//! does not drive.
//!
//! A check lets an open auxiliary variable take every value that the rules allow, or the one that a
//! hint gives. A loss is the controller's own only if no other values would have saved that play.

use super::binding::Candidate;
use super::budget::{Budget, Finished, GaveUp, within};
use super::completion::Completion;
use super::report::{Loss, Lost};
use super::task::Task;
use crate::error::{Error, Result};
use crate::game::{Literal, Rule, TraceStep, oracle_condition};
use crate::sat::conjunction;
use crate::state::State;
use indexmap::IndexSet;
use itertools::Itertools;
use sepgrk_oracle::general::{Outcome, losing_cycle};
use sepgrk_oracle::{Graph, Player};

/// Confirms a loss that was found for `checked`. The task's own candidate takes no hints.
///
/// # Errors
/// If other values of the hidden variables may save the play.
pub(super) fn settle(task: &Task, mut lost: Lost, checked: &Candidate) -> Result<Lost> {
    let hidden = task.candidate.hidden();
    if hidden.is_empty() {
        return Ok(lost);
    }
    let completion = Completion::new(task.game.width(Player::System), hidden);
    let budget = Budget { steps: task.budget(task.job.tuning.verify.listing_steps), job: task.job };
    let mut solver = Solver { task, completion, budget, choice: None };
    let is_own = checked.open.is_empty() && !checked.is_hinted;
    if (is_own || solver.is_lost_anyway(&lost).is_ok_and(|is_lost| is_lost))
        && solver.blame(&mut lost).is_ok()
    {
        return Ok(lost);
    }
    let mut signals = task.game.signals(Player::System).iter();
    Err(Error::Limit(match solver.choice.and_then(|bit| signals.find(|s| s.bits.contains(&bit))) {
        Some(signal) => format!(
            "the controller does not say which value the auxiliary variable `{}` takes, and it \
             loses with some; give it a latch or an output of that name",
            signal.name
        ),
        None => "the spec's own state is too hard to follow".into(),
    }))
}

struct Solver<'a> {
    task: &'a Task<'a>,
    completion: Completion,
    budget: Budget<'a>,
    /// An open variable that the rules have been seen to leave a choice for.
    choice: Option<usize>,
}

impl Solver<'_> {
    /// Follows the play's ports with all values of the hidden variables. Whether in each case the
    /// inputs stay legal, and the system gets stuck or goes round a cycle that it loses.
    fn is_lost_anyway(&mut self, Lost { steps, loss }: &Lost) -> Finished<bool> {
        let Task { game, job, .. } = *self.task;
        let most = steps.len() + job.tuning.verify.max_moves;
        // Each is a step of the play, with an output that it can have. The first is the start.
        let mut positions = IndexSet::<Option<(usize, [State; 2])>>::from([None]);
        let (mut rows, mut edges) = (Vec::new(), 0);
        while let Some(from) = positions.get_index(rows.len()).cloned() {
            let step = match (from.as_ref().map_or(0, |(step, _)| step + 1), loss) {
                (step, _) if step < steps.len() => step,
                (_, Loss::Cycle { start }) => *start,
                _ => return Ok(false),
            };
            let last = from.as_ref().map(|(_, pair)| pair.each_ref());
            let input = steps[step].input.as_ref().ok_or(GaveUp)?;
            if game.rule_broken_by(Player::Environment, last, [input; 2]).is_some() {
                return Ok(false);
            }
            let rules = self.task.rules(Player::System, last.is_none());
            let outputs = self.outputs(rules, last, &steps[step], most + 1)?;
            edges += outputs.len();
            within(edges <= most)?;
            let number = |output| positions.insert_full(Some((step, [input.clone(), output]))).0;
            rows.push(outputs.into_iter().map(number).collect_vec());
        }
        let condition = &game.condition;
        let meets = |position: usize, goal: usize| {
            let (goal, pair) = (condition.atoms[goal].term(), positions[position].as_ref());
            pair.is_some_and(|(_, pair)| goal.holds(&|l| l.read(None, pair.each_ref())))
        };
        let (graph, goals) = (Graph::from_successors(rows), condition.atoms.len());
        let won = losing_cycle(
            &graph,
            goals,
            meets,
            &oracle_condition(condition),
            Player::Environment,
            most,
        );
        Ok(matches!(won, Outcome::Verified))
    }

    /// Gives the hidden variables of an illegal move the values that break the fewest rules, so that
    /// the rule to blame is one that no value could have saved.
    fn blame(&mut self, lost: &mut Lost) -> Finished<()> {
        let (Loss::IllegalMove, Some((end, earlier))) = (lost.loss, lost.steps.split_last_mut())
        else {
            return Ok(());
        };
        let last =
            earlier.last().and_then(|step| Some([step.input.as_ref()?, step.output.as_ref()?]));
        let rules = self.task.rules(Player::System, last.is_none()).iter();
        let (mut kept, mut output) = (Vec::new(), end.output.clone());
        for rule in rules.sorted_by_key(|rule| !rule.is_added) {
            kept.push(rule);
            match self.outputs(kept.iter().copied(), last, end, 1)?.pop() {
                Some(found) => output = Some(found),
                None => _ = kept.pop(),
            }
        }
        end.output = output;
        Ok(())
    }

    /// Outputs that obey the rules, and differ from that of `next` in hidden variables only.
    fn outputs<'r>(
        &mut self,
        rules: impl IntoIterator<Item = &'r Rule>,
        last: Option<[&State; 2]>,
        next: &TraceStep,
        most: usize,
    ) -> Finished<Vec<State>> {
        let Some(base) = &next.output else { return Ok(Vec::new()) };
        let is_hidden = self.completion.mask();
        let known = |l: Literal| match last.filter(|_| !l.next) {
            Some(last) => Some(last[l.player as usize].get(l.index as usize)),
            None if l.player == Player::System && is_hidden.get(l.index as usize) => None,
            None => next.of(l.player).map(|state| state.get(l.index as usize)),
        };
        let found =
            self.completion.some(&conjunction(rules), known, base, most, &mut self.budget)?;
        let differs = |&bit: &usize| !found.iter().map(|output| output.get(bit)).all_equal();
        self.choice =
            self.choice.or_else(|| self.task.candidate.open.iter().copied().find(differs));
        Ok(found)
    }
}
