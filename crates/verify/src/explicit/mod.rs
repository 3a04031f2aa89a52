//! Lists the closed loop, and has the oracle search it for a losing cycle.

mod answers;
mod automaton;
mod circuit;
mod cooperation;
mod moves;
mod plays;
mod referee;
mod runner;
mod stepper;

pub(super) use moves::Coverage;
pub use stepper::Stepper;

use super::cooperation::Cooperation;
use super::report::{Check, Loss, Lost};
use super::symbolic;
use super::task::{Outcome, Task};
use crate::budget::{Finished, GaveUp, within};
use crate::game::oracle_condition;
use plays::{Halt, Plays};
use sepgrk_oracle::general::{self, losing_cycle};
use std::cell::Cell;

/// Only a listing of the whole closed loop, searched to its end, makes one.
#[derive(Debug)]
pub struct Proof(Check, Cooperation);

impl Proof {
    pub(super) fn check(&self) -> Check {
        self.0
    }

    pub(super) fn cooperation(self) -> Cooperation {
        self.1
    }
}

/// A sample that holds no loss gives up, since it proves nothing.
pub(super) fn verify(task: &Task, mut coverage: Coverage, steps: u64) -> Finished<Outcome<Proof>> {
    if coverage == Coverage::Live && task.invariants().next().is_none() {
        coverage = Coverage::All;
    }
    let check = if coverage == Coverage::Sample { Check::Sampled } else { Check::Explicit };
    task.job.enter(if check == Check::Sampled { "sampling" } else { "explicit check" });
    let mut plays = Plays::new(task, coverage, steps);
    let lost = match plays.explore() {
        Ok(()) => losing_lasso(task, &mut plays)?,
        Err(Halt::Lost(lost)) => Some(lost),
        Err(Halt::GaveUp) => {
            log::info!("the {check} check gives up after {} positions", plays.count());
            return Err(GaveUp);
        }
    };
    log::info!("the {check} check has listed {} positions", plays.count());
    let won = |check| {
        let search = |assumptions: &[usize]| cooperation::defeat(task, &plays, assumptions);
        Outcome::Won(Proof(check, Cooperation::judge(task, search)))
    };
    match (lost, coverage) {
        (Some(lost), _) => Ok(Outcome::Lost(check, lost)),
        (None, Coverage::All) => Ok(won(check)),
        (None, Coverage::Live) => {
            let positions = Vec::from_iter((0..plays.count()).map(|at| plays.states(at)));
            if symbolic::answers_dead_ends(task, &positions)? {
                return Ok(won(Check::Mixed));
            }
            Ok(match symbolic::verify(task)? {
                Outcome::Won(proof) => Outcome::Won(Proof(Check::Mixed, proof.cooperation())),
                Outcome::Lost(_, lost) => Outcome::Lost(Check::Mixed, lost),
            })
        }
        (None, Coverage::Sample) => Err(GaveUp),
    }
}

fn losing_lasso(task: &Task, plays: &mut Plays) -> Finished<Option<Lost>> {
    let (condition, tuning) = (&task.game.condition, &task.job.tuning.verify);
    let labels = plays.count() * condition.atoms.len();
    within(labels <= tuning.max_labels)?;
    plays.budget.spend(labels)?;
    let pairs = (0..plays.count()).map(|position| plays.pair(position));
    let goals = referee::goal_sets(task.game, &condition.atoms, pairs);
    // The search cannot be interrupted, but it soon ends if no goal is met any more.
    let steps = Cell::new(plays.budget.steps);
    let meets = |position: usize, goal: usize| {
        steps.set(if task.job.is_stopped() { 0 } else { steps.get().saturating_sub(4) });
        steps.get() > 0 && goals[goal][position]
    };
    let (graph, condition) = (plays.graph(), oracle_condition(condition));
    match losing_cycle(&graph, goals.len(), meets, &condition, task.player, tuning.max_edges) {
        _ if steps.get() == 0 => Err(GaveUp),
        general::Outcome::Verified => Ok(None),
        general::Outcome::TooLarge => Err(GaveUp),
        general::Outcome::Refuted(cycle) => {
            let mut steps = plays.trace_to(Some(cycle[0]));
            let loss = Loss::Cycle { start: steps.len() - 1 };
            steps.extend(cycle[1..].iter().map(|&position| plays.step(position)));
            Ok(Some(Lost { steps, loss }))
        }
    }
}
