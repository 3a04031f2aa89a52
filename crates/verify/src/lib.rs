//! Checks any tool's controller against a spec.
//!
//! A position is the input, the output and the controller's memory after a whole step. The closed
//! loop is the graph of the positions that plays reach.
//!
//! This crate is internal to `sepgrk`, and promises no stable interface.

#![allow(missing_docs)]

mod binding;
mod budget;
mod certificate;
mod completion;
mod cooperation;
mod explicit;
mod file;
mod hidden;
mod labels;
mod report;
mod strategy;
mod symbolic;
mod task;

pub use certificate::{Argument, Certificate, Components, RankedMoves, Ranking, Turn, memory_name};
pub use cooperation::Cooperation;
pub use explicit::Stepper;
pub use file::ControllerFile;
pub use report::{Check, Refutation, in_moore_timing};
pub use task::Effort;

use crate::error::Result;
use crate::job::Job;
use sepgrk_bdd as bdd;
use sepgrk_game::{circuit, diagnostic, error, game, hoa, input, job, sat, state, tuning};

use crate::game::{Game, Plant};
use binding::Candidate;
use budget::{Finished, GaveUp};
use explicit::Coverage;
use sepgrk_oracle::Player;
use task::{Outcome, Task};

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
    /// By the file's certificate alone, which can only verify.
    Certified,
    /// Random plays, which can only refute.
    Sampling,
}

/// The answer of a check that has finished.
#[derive(Debug)]
pub enum Verdict {
    Verified(Proof),
    Refuted(Check, Refutation),
}

/// That the controller wins every play. Nothing but the end of a search can make the contents.
#[derive(Debug)]
pub enum Proof {
    Listed(explicit::Proof),
    Symbolic(symbolic::Proof),
}

impl Proof {
    pub fn check(&self) -> Check {
        match self {
            Proof::Listed(proof) => proof.check(),
            Proof::Symbolic(_) => Check::Symbolic,
        }
    }

    /// What [`verify_cooperative`] has found for this game.
    pub fn cooperation(self, game: &Game) -> Cooperation {
        match self {
            _ if game.plant() == Plant::Unaffected => Cooperation::Holds,
            Proof::Listed(proof) => proof.cooperation(),
            Proof::Symbolic(proof) => proof.cooperation(),
        }
    }
}

/// `None` if this mode gives up with this effort.
pub fn verify(
    game: &Game,
    controller: &ControllerFile,
    player: Player,
    how: (Mode, Effort),
    job: &Job,
) -> Result<Option<Verdict>> {
    verify_with(game, controller, (player, None), how, job)
}

/// The same for the system. A winner's cooperation is checked too, if it is defined for the game.
pub fn verify_cooperative(
    game: &Game,
    controller: &ControllerFile,
    how: (Mode, Effort),
    job: &Job,
) -> Result<Option<Verdict>> {
    let plant = game.plant();
    let assumptions = match &plant {
        Plant::Driven { assumptions, .. } => Some(&assumptions[..]),
        Plant::Absent | Plant::Unaffected => None,
    };
    verify_with(game, controller, (Player::System, assumptions), how, job)
}

fn verify_with(
    game: &Game,
    controller: &ControllerFile,
    (player, assumptions): (Player, Option<&[usize]>),
    (mode, effort): (Mode, Effort),
    job: &Job,
) -> Result<Option<Verdict>> {
    let candidate = &Candidate::bind(game, controller, player, job)?;
    let certificate = controller.certificate.as_deref();
    let task = &Task { game, candidate, certificate, player, effort, assumptions, job };
    let hinted = candidate.with_hints(game, controller, player);
    // A win with the hints is a win. A loss may be their fault, and then the check runs without.
    for candidate in hinted.iter().chain([candidate]) {
        let outcome = check(&Task { candidate, ..*task }, mode);
        job.check()?;
        match outcome {
            Err(GaveUp) => return Ok(None),
            Ok(Outcome::Won(proof)) => return Ok(Some(Verdict::Verified(proof))),
            Ok(Outcome::Lost(check, lost)) => match hidden::settle(task, lost, candidate) {
                Ok(lost) => {
                    let mut refutation = Refutation::new(game, player, lost);
                    if let Some(&omitted) = candidate.omitted().first() {
                        let name = &game.wires(player)[omitted].1;
                        refutation.reason += &format!(
                            " (the circuit has no output `{name}`, so that may take any value)"
                        );
                    }
                    return Ok(Some(Verdict::Refuted(check, refutation)));
                }
                Err(_) if candidate.is_hinted => {}
                Err(undecided) => return Err(undecided),
            },
        }
    }
    Ok(None)
}

fn check(task: &Task, mode: Mode) -> Finished<Outcome<Proof>> {
    let is_ranked = task.certificate.is_some_and(|it| matches!(it.argument, Argument::Ranked(_)));
    let steps = task.job.tuning.verify.head_start[usize::from(is_ranked)];
    let small = || explicit::verify(task, Coverage::All, steps).map(|it| it.map(Proof::Listed));
    match mode {
        // A separated game's closed loop may be a few long cycles, which are quicker to list.
        Mode::Auto if !is_ranked => small().or_else(|GaveUp| {
            race(task, |task| certified(task).map(won).or_else(|GaveUp| on_bdds(task)))
        }),
        Mode::Auto => small().or_else(|GaveUp| match certified(task) {
            Ok(proof) if !proof.is_undecided() => Ok(won(proof)),
            // A search may also settle the cooperation that a certificate leaves open.
            partial => race(task, on_bdds).or(partial.map(won)),
        }),
        Mode::Certified => certified(task).map(won),
        Mode::Listed => small().or_else(|GaveUp| listed(task, Coverage::Live)),
        Mode::Explicit => listed(task, Coverage::All),
        Mode::Mixed => listed(task, Coverage::Live),
        Mode::Symbolic => on_bdds(task),
        Mode::Sampling => listed(task, Coverage::Sample),
    }
}

fn won(proof: symbolic::Proof) -> Outcome<Proof> {
    Outcome::Won(Proof::Symbolic(proof))
}

fn listed(task: &Task, coverage: Coverage) -> Finished<Outcome<Proof>> {
    let steps = task.budget(task.job.tuning.verify.listing_steps);
    Ok(explicit::verify(task, coverage, steps)?.map(Proof::Listed))
}

fn certified(task: &Task) -> Finished<symbolic::Proof> {
    let proof = symbolic::certified::verify(task, task.certificate.ok_or(GaveUp)?);
    if proof.is_err() && !task.job.is_stopped() {
        log::info!("the certificate does not show that the controller wins");
    }
    proof
}

fn on_bdds(task: &Task) -> Finished<Outcome<Proof>> {
    Ok(symbolic::verify(task)?.map(Proof::Symbolic))
}

type Search = fn(&Task) -> Finished<Outcome<Proof>>;

/// Nothing tells beforehand whether listing or BDDs will be faster, so the first answer counts.
fn race(task: &Task, symbolic: Search) -> Finished<Outcome<Proof>> {
    log::info!("the closed loop is not small: listing races the symbolic check");
    let race = task.job.part();
    let run = |check: Search| check(&Task { job: &race, ..*task }).inspect(|_| race.stop());
    let listing =
        |task: &Task| listed(task, Coverage::Live).or_else(|GaveUp| listed(task, Coverage::Sample));
    std::thread::scope(|scope| {
        let rival = scope.spawn(|| run(listing));
        let own = run(symbolic);
        rival.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).or(own)
    })
}
