//! Holds an outside solver's answer against our verdict, and its controller against the game.

use super::finding::{Finding, FindingKind};
use super::outside::Answer;
use super::report::{Crosscheck, verdict_name};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::spec::Spec;
use crate::verify::verify_by;
use sepgrk_oracle::Player;
use sepgrk_verify::{ControllerFile, Effort, Mode};

/// A controller that is too large to check is noted in the report as skipped.
pub(super) fn judged(
    answer: Answer,
    spec: &Spec,
    job: &Job,
    ours: &mut Crosscheck,
) -> Result<Option<Finding>> {
    let found = |kind, detail| Some(Finding::new(kind, spec, detail));
    let controller = match answer {
        Answer::Verdict { is_realizable, .. } if is_realizable != ours.is_realizable => {
            let [truth, claim] = [!is_realizable, is_realizable].map(verdict_name);
            return Ok(found(
                FindingKind::WrongVerdict,
                format!("the game is {truth}, but the solver says {claim}"),
            ));
        }
        Answer::Verdict { controller: Some(controller), .. } => controller,
        Answer::Verdict { controller: None, .. } => return Ok(None),
        Answer::Unfit(reason) => return Err(Error::Limit(reason)),
        Answer::Crash(description) => return Ok(found(FindingKind::Crash, description)),
        Answer::Timeout => {
            return Ok(found(FindingKind::Timeout, "the solver does not end in time".into()));
        }
    };
    ours.has_checked_controller = true;
    let winner = if ours.is_realizable { Player::System } else { Player::Environment };
    let checked = ControllerFile::parse("its controller", &controller)
        .and_then(|file| verify_by(spec, &file, winner, (Mode::Auto, Effort::Bounded), job));
    let wrong = |fault: &str| {
        found(FindingKind::WrongController, format!("the verdict is right, but {fault}"))
    };
    match checked {
        Ok(Some(verification)) => Ok(verification.failure.and_then(|failure| {
            Some(Finding { trace: Some(failure.trace), ..wrong(&failure.reason)? })
        })),
        Err(Error::Input(refusal)) => {
            Ok(wrong(&format!("the controller does not fit the game: {}", refusal.message())))
        }
        Ok(None) | Err(Error::Limit(_)) => {
            ours.has_checked_controller = false;
            ours.skipped.push("the solver's controller: it is too large to verify".into());
            Ok(None)
        }
        Err(error) => Err(error),
    }
}
