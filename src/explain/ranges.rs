//! Finds the integers whose range is a cause: with more values, the system would do better.

use super::board::Board;
use super::demands::{Demand, demands, without};
use super::relevance::Relevance;
use crate::error::{Error, Result};
use crate::game::{Game, Quote, Signal, Values};
use crate::job::Job;
use crate::spec::Spec;
use sepgrk_oracle::Player::{Environment, System};

/// The most integers that are tried, though the core does not seem to read them. A comparison with a
/// number outside the range has come to a constant.
const UNREAD: usize = 32;

/// Those integers, each with its range as a quote. The system loses by the `core`, which reads the variables of
/// these `names`. It holds out for `steps`, or else forever.
pub(super) fn to_blame(
    spec: &Spec,
    core: &[Demand],
    names: &[String],
    steps: Option<usize>,
    job: &Job,
) -> Result<Vec<(String, Quote)>> {
    let (Some(text), mut blamed) = (&spec.0.text, Vec::new()) else { return Ok(Vec::new()) };
    let integers =
        spec.game().signals(System).iter().filter(|it| matches!(it.values, Values::Range { .. }));
    let (read, unread): (Vec<_>, Vec<_>) = integers.partition(|it| names.contains(&it.name));
    for Signal { name, values, .. } in read.into_iter().chain(unread.into_iter().take(UNREAD)) {
        let wider = match text.widened(name, &job.tuning) {
            Ok(reading) => reading.game,
            // It may be an index, which must not leave its array.
            Err(Error::Input(_) | Error::Limit(_)) => continue,
            Err(other) => return Err(other),
        };
        let is_in_core = |it: &Demand| {
            core.iter()
                .any(|kept| (kept.quote.line, &kept.quote.text) == (it.quote.line, &it.quote.text))
        };
        let (kept, dropped): (Vec<_>, Vec<_>) = demands(&wider).into_iter().partition(is_in_core);
        let is_read = names.contains(name)
            || Relevance::of(&wider, kept.iter().filter(|it| it.defines.is_none()), &kept)
                .names()
                .contains(name);
        if is_read && does_better(&without(&wider, dropped.iter()), steps, job)? {
            let line = spec.0.declarations.get(name).copied().unwrap_or(1);
            blamed.push((
                name.clone(),
                Quote::new("range", line, format!("{name} is one of {values}")),
            ));
        }
    }
    Ok(blamed)
}

fn does_better(game: &Game, steps: Option<usize>, job: &Job) -> Result<bool> {
    let is_better = |board: &Board| {
        let Some(steps) = steps else { return board.is_realizable() };
        let mut traps = board.traps().take(steps + 1);
        Ok(!traps.any(|trap| board.symbolic.starts_in(Environment, &trap)))
    };
    let budget = job.tuning.diagnosis.attempt_steps / 4;
    Ok(Board::within(game, None, budget, job, is_better)? == Some(true))
}
