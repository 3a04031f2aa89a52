//! The public face of the checker.

use crate::error::{Error, Result};
use crate::game::Quote;
use crate::job::Job;
use crate::options::{Engine, Options};
use crate::spec::{Spec, Trace};
use sepgrk_oracle::Player;
use sepgrk_verify::{Check, ControllerFile, Effort, Mode, Refutation, Verdict, in_moore_timing};

/// The result of [`verify`](crate::verify()).
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Verification {
    /// The check that ran.
    pub check: Check,
    /// A play that the controller loses, or `None` if it wins all.
    pub failure: Option<Failure>,
    /// Whether a winner is cooperative, if [`verify_cooperative`] was asked.
    pub cooperation: Cooperation,
}

/// Whether a controller wins without getting in the environment's way: wherever some answer would
/// let the environment go on and keep its assumptions, so does the one that it gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cooperation {
    /// It was not asked for, or the spec is not `GF` assumptions implying `GF` guarantees.
    NotJudged,
    /// A budget ran out.
    Undecided,
    /// The controller is cooperative.
    Holds,
    /// It is not. In this play it defeats the assumptions, unless the budget ran out before one was found.
    Broken(Option<Box<Failure>>),
}

/// A play that a controller loses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// Why it loses, as a sentence.
    pub reason: String,
    /// The rule or guarantee that it breaks, if a single one is to blame.
    pub rule: Option<Quote>,
    /// The play.
    pub trace: Trace,
}

/// Checks that a controller wins every play for `player`.
///
/// The closed loop is listed and given to the oracle if it is small enough, and else checked on
/// BDDs. [`Engine::Symbolic`] asks for the second check, and the other named engines for the first.
///
/// # Errors
/// If the controller's signals are not the spec's, if it is too large, if the answer rests on
/// auxiliary variables that it leaves open, or if the job is stopped.
pub fn verify(
    spec: &Spec,
    controller: &ControllerFile,
    player: Player,
    options: &Options,
) -> Result<Verification> {
    verify_by(spec, controller, player, thorough(options), &options.job)?.ok_or_else(too_large)
}

/// The same for the system, and if it wins, whether it is cooperative.
///
/// # Errors
/// As [`verify`](crate::verify()).
pub fn verify_cooperative(
    spec: &Spec,
    controller: &ControllerFile,
    options: &Options,
) -> Result<Verification> {
    verify_cooperative_by(spec, controller, thorough(options), &options.job)?.ok_or_else(too_large)
}

fn thorough(options: &Options) -> (Mode, Effort) {
    let mode = match options.engine {
        Engine::Auto => Mode::Auto,
        Engine::Symbolic => Mode::Symbolic,
        _ => Mode::Listed,
    };
    (mode, Effort::Thorough)
}

fn too_large() -> Error {
    Error::Limit("the closed loop is too large to check".into())
}

/// `None` if this mode finds no answer with this effort.
pub(crate) fn verify_by(
    spec: &Spec,
    controller: &ControllerFile,
    player: Player,
    how: (Mode, Effort),
    job: &Job,
) -> Result<Option<Verification>> {
    let game = spec.reduction_against(player).map_or(spec.game(), |reduction| &reduction.original);
    let verdict = sepgrk_verify::verify(game, controller, player, how, job)?;
    Ok(verdict.map(|verdict| Verification {
        cooperation: Cooperation::NotJudged,
        ..verification(spec, player, verdict)
    }))
}

pub(crate) fn verify_cooperative_by(
    spec: &Spec,
    controller: &ControllerFile,
    how: (Mode, Effort),
    job: &Job,
) -> Result<Option<Verification>> {
    let verdict = sepgrk_verify::verify_cooperative(spec.game(), controller, how, job)?;
    Ok(verdict.map(|verdict| verification(spec, Player::System, verdict)))
}

fn verification(spec: &Spec, player: Player, verdict: Verdict) -> Verification {
    let failure = |Refutation { reason, rule, mut steps, mut cycle_start }| {
        // The caller knows only the states of the reduced game.
        if let Some(reduction) = spec.reduction_against(player) {
            (steps, cycle_start) = reduction.reduce_play(spec.game(), &steps, cycle_start);
        }
        if spec.game().is_moore() {
            steps = in_moore_timing(steps, cycle_start);
        }
        Failure { reason, rule, trace: Trace { steps, cycle_start } }
    };
    match verdict {
        Verdict::Refuted(check, lost) => Verification {
            check,
            failure: Some(failure(lost)),
            cooperation: Cooperation::NotJudged,
        },
        Verdict::Verified(proof) => Verification {
            check: proof.check(),
            failure: None,
            cooperation: match proof.cooperation(spec.game()) {
                sepgrk_verify::Cooperation::NotJudged => Cooperation::NotJudged,
                sepgrk_verify::Cooperation::Undecided => Cooperation::Undecided,
                sepgrk_verify::Cooperation::Holds => Cooperation::Holds,
                sepgrk_verify::Cooperation::Broken(play) => {
                    Cooperation::Broken(Some(failure(*play).into()))
                }
            },
        },
    }
}
