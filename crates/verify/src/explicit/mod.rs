//! Lists the closed loop, and has the oracle search it for a losing cycle.

mod answers;
mod automaton;
mod circuit;
mod moves;
mod plays;
mod referee;
mod runner;

pub(super) use moves::Coverage;

use super::report::{Check, Loss, Lost};
use super::symbolic;
use super::task::{Finding, Task};
use crate::game::oracle_condition;
use plays::{Halt, Plays};
use sepgrk_oracle::general::{Outcome, losing_cycle};
use std::cell::Cell;

/// `None` if the closed loop takes more steps, or if a sample of it holds no loss.
pub(super) fn verify(task: &Task, mut coverage: Coverage, steps: u64) -> Option<Finding> {
    if coverage == Coverage::Live && task.invariants().next().is_none() {
        coverage = Coverage::All;
    }
    let check = if coverage == Coverage::Sample { Check::Sampled } else { Check::Explicit };
    task.job.enter(if check == Check::Sampled { "sampling" } else { "explicit check" });
    let mut plays = Plays::new(task, coverage, steps);
    let lost = match plays.explore() {
        Ok(()) => losing_lasso(task, &mut plays)?,
        Err(Halt::Lost(lost)) => Some(lost),
        Err(Halt::TooLarge) => {
            log::info!("the {check} check gives up after {} positions", plays.count());
            return None;
        }
    };
    log::info!("the {check} check has listed {} positions", plays.count());
    match coverage {
        _ if lost.is_some() => Some(Finding { check, lost }),
        Coverage::All => Some(Finding { check, lost }),
        Coverage::Live => {
            let positions =
                Vec::from_iter((0..plays.count()).map(|position| plays.states(position)));
            let lost = match symbolic::answers_dead_ends(task, &positions)? {
                true => None,
                false => symbolic::verify(task)?.lost,
            };
            Some(Finding { check: Check::Mixed, lost })
        }
        Coverage::Sample => None,
    }
}

fn losing_lasso(task: &Task, plays: &mut Plays) -> Option<Option<Lost>> {
    let (condition, tuning) = (task.game.condition(), &task.job.tuning.verify);
    let labels = plays.count() * condition.atoms.len();
    (labels <= tuning.max_labels).then_some(())?;
    plays.budget.spend(labels)?;
    let pairs = (0..plays.count()).map(|position| plays.pair(position));
    let goals = referee::goal_sets(task.game, &condition.atoms, pairs);
    // The search cannot be interrupted, but it soon ends if no goal is met any more.
    let steps = Cell::new(plays.budget.steps);
    let meets = |position: usize, goal: usize| {
        steps.set(if task.job.is_stopped() { 0 } else { steps.get().saturating_sub(4) });
        steps.get() > 0 && goals[goal][position]
    };
    let (graph, condition) = (plays.graph(), oracle_condition(&condition));
    match losing_cycle(&graph, goals.len(), meets, &condition, task.player, tuning.max_edges) {
        _ if steps.get() == 0 => None,
        Outcome::Verified => Some(None),
        Outcome::TooLarge => None,
        Outcome::Refuted(cycle) => {
            let mut steps = plays.trace_to(Some(cycle[0]));
            let loss = Loss::Cycle { start: steps.len() - 1 };
            steps.extend(cycle[1..].iter().map(|&position| plays.step(position)));
            Some(Some(Lost { steps, loss }))
        }
    }
}
