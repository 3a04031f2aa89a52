//! Checks any tool's controller against a spec.
//!
//! A position is the input, the output and the controller's memory after a whole step. The closed
//! loop is the graph of the positions that plays reach.
//!
//! This crate is internal to `sepgrk`, and promises no stable interface.

#![allow(missing_docs)]

mod binding;
mod completion;
mod explicit;
mod file;
mod hidden;
mod labels;
mod report;
mod symbolic;
mod task;

pub use file::ControllerFile;
pub use report::{Check, Refutation, Verdict, in_moore_timing, numbered_failure};
pub use task::Effort;

use crate::error::Result;
use crate::job::Job;
use sepgrk_bdd as bdd;
use sepgrk_game::{circuit, diagnostic, error, game, hoa, input, job, sat, state, tuning};

use crate::game::Game;
use binding::Candidate;
use explicit::Coverage;
use sepgrk_oracle::Player;
use task::{Finding, Task};

/// Which checks to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Auto,
    /// `Explicit` if that is quick, and else `Mixed`.
    Listed,
    Explicit,
    /// The same as `Explicit` if the opponent has no rule without `X`.
    Mixed,
    Symbolic,
    /// Random plays, which can only refute.
    Sampling,
}

/// `None` if this mode finds no answer with this effort.
pub fn verify(
    game: &Game,
    controller: &ControllerFile,
    player: Player,
    (mode, effort): (Mode, Effort),
    job: &Job,
) -> Result<Option<Verdict>> {
    let candidate = &Candidate::bind(game, controller, player, job)?;
    let task = &Task { game, candidate, player, effort, job };
    let small = || explicit::verify(task, Coverage::All, job.tuning.verify.head_start);
    let finding = match mode {
        Mode::Auto => small().or_else(|| race(task)),
        Mode::Listed => small().or_else(|| listed(task, Coverage::Live)),
        Mode::Explicit => listed(task, Coverage::All),
        Mode::Mixed => listed(task, Coverage::Live),
        Mode::Symbolic => symbolic::verify(task),
        Mode::Sampling => listed(task, Coverage::Sample),
    };
    job.check()?;
    let report = |Finding { check, lost }| {
        let lost = lost.map(|lost| hidden::settle(task, lost)).transpose()?;
        Ok(match lost {
            None => Verdict::Verified(check),
            Some(lost) => Verdict::Refuted(check, Refutation::new(game, player, lost)),
        })
    };
    finding.map(report).transpose()
}

fn listed(task: &Task, coverage: Coverage) -> Option<Finding> {
    explicit::verify(task, coverage, task.budget(task.job.tuning.verify.listing_steps))
}

/// Nothing tells beforehand whether listing or BDDs will be faster, so the first answer counts.
fn race(task: &Task) -> Option<Finding> {
    log::info!("the closed loop is not small: listing races the symbolic check");
    let race = task.job.part();
    let run = |check: fn(&Task) -> Option<Finding>| {
        check(&Task { job: &race, ..*task }).inspect(|_| race.stop())
    };
    let listing =
        |task: &Task| listed(task, Coverage::Live).or_else(|| listed(task, Coverage::Sample));
    std::thread::scope(|scope| {
        let rival = scope.spawn(|| run(listing));
        let own = run(symbolic::verify);
        rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).or(own)
    })
}
