//! Checks a repair as its user would: by reading the repaired text, and solving that from nothing.

use crate::engine::{Outlook, solve};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::lint::is_earned;
use crate::options::Options;
use crate::spec::Spec;
use sepgrk_language::{Text, read_partitioned};

/// Whether the spec is realizable, has a cooperative controller, and has assumptions that can be kept. A check
/// that gives up has not passed.
pub(super) fn is_repaired(text: &Text, job: &Job) -> Result<bool> {
    let mut tuning = (*job.tuning).clone();
    let steps = tuning.diagnosis.repair_steps;
    (tuning.general.max_steps, tuning.general.cooperation_steps, tuning.diagnosis.lint_steps) =
        (steps, steps, steps);
    let part = job.part().tuned(tuning);
    let check = || {
        let spec =
            Spec::of(read_partitioned(text.language, &text.source, &text.partition, &part.tuning)?);
        let solution = solve(&spec, &Options::within(&part))?;
        Ok(solution.is_realizable()
            && !matches!(solution.outlook()?, Outlook::Impossible | Outlook::TooLarge)
            && is_earned(&solution)?)
    };
    let confirmed = match check() {
        Err(error @ (Error::Input(_) | Error::Limit(_))) => {
            log::info!("a repair could not be checked: {error}");
            job.check().map(|()| false)
        }
        confirmed => confirmed,
    };
    job.enter("repairs");
    confirmed
}
