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
    let mode = match options.engine {
        Engine::Auto => Mode::Auto,
        Engine::Symbolic => Mode::Symbolic,
        _ => Mode::Listed,
    };
    let verification = verify_by(spec, controller, player, (mode, Effort::Thorough), &options.job)?;
    verification.ok_or_else(|| Error::Limit("the closed loop is too large to check".into()))
}

/// `None` if this mode finds no answer with this effort.
pub(crate) fn verify_by(
    spec: &Spec,
    controller: &ControllerFile,
    player: Player,
    how: (Mode, Effort),
    job: &Job,
) -> Result<Option<Verification>> {
    let reduction = spec.reduction_against(player);
    let game = reduction.map_or(spec.game(), |reduction| &reduction.original);
    let failure = |Refutation { reason, rule, mut steps, mut cycle_start }| {
        // The caller knows only the states of the reduced game.
        if let Some(reduction) = reduction {
            (steps, cycle_start) = reduction.reduce_play(spec.game(), &steps, cycle_start);
        }
        if game.is_moore() {
            steps = in_moore_timing(steps, cycle_start);
        }
        Failure { reason, rule, trace: Trace { steps, cycle_start } }
    };
    Ok(sepgrk_verify::verify(game, controller, player, how, job)?.map(|verdict| match verdict {
        Verdict::Verified(proof) => Verification { check: proof.check(), failure: None },
        Verdict::Refuted(check, lost) => Verification { check, failure: Some(failure(lost)) },
    }))
}
