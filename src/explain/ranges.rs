//! Finds the integers whose range is a cause: with more values, the system would do better.

use super::board::Board;
use super::demands::{Demand, demands, without};
use super::relevance::Relevance;
use crate::error::{Error, Result};
use crate::game::{Game, Quote, Signal, Values, rule_role};
use crate::job::Job;
use crate::spec::Spec;
use sepgrk_oracle::Player::{Environment, System};

/// The most integers that are tried, though the core does not seem to read them. A comparison with a
/// number outside the range has come to a constant.
const UNREAD: usize = 32;

/// How well the system can do, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Endurance {
    Steps(usize),
    Forever,
    Wins,
}

/// Those integers, each with its range as a quote. The `core` reads the variables of these `names`.
pub(super) fn to_blame(
    spec: &Spec,
    core: &[Demand],
    names: &[String],
    job: &Job,
) -> Result<Vec<(String, Quote)>> {
    let (Some(text), mut blamed) = (&spec.0.text, Vec::new()) else { return Ok(Vec::new()) };
    let is_in_core = |it: &Demand| {
        core.iter()
            .any(|kept| (kept.quote.line, &kept.quote.text) == (it.quote.line, &it.quote.text))
    };
    let integers =
        spec.game().signals(System).iter().filter(|it| matches!(it.values, Values::Range { .. }));
    let (read, unread): (Vec<_>, Vec<_>) = integers.partition(|it| names.contains(&it.name));
    let mut own = None;
    for Signal { name, values, .. } in read.into_iter().chain(unread.into_iter().take(UNREAD)) {
        let wider = match text.widened(name, &job.tuning) {
            Ok(reading) => reading.game,
            // It may be an index, which must not leave its array.
            Err(Error::Input(_) | Error::Limit(_)) => continue,
            Err(other) => return Err(other),
        };
        let kept = Vec::from_iter(demands(&wider).into_iter().filter(is_in_core));
        let roots = kept.iter().filter(|it| it.defines.is_none());
        if !names.contains(name) && !Relevance::of(&wider, roots, &kept).names().contains(name) {
            continue;
        }
        own =
            own.map_or_else(|| endurance(spec.game(), is_in_core, job), |known| Ok(Some(known)))?;
        let Some(own) = own else { break };
        if endurance(&wider, is_in_core, job)? > Some(own) {
            let line = spec.0.declarations.get(name).copied().unwrap_or(1);
            blamed.push((
                name.clone(),
                Quote::new("range", line, format!("{name} is one of {values}")),
            ));
        }
    }
    Ok(blamed)
}

/// That of a system that is bound by the core, unless the game is too large. It also keeps all
/// definitions and starts as it should, or it would gain time just by counting from further away.
fn endurance(
    game: &Game,
    is_in_core: impl Fn(&Demand) -> bool,
    job: &Job,
) -> Result<Option<Endurance>> {
    let is_kept = |it: &Demand| {
        is_in_core(it) || it.defines.is_some() || it.quote.role == rule_role(System, false)
    };
    let bound = without(game, demands(game).iter().filter(|it| !is_kept(it)));
    Board::within(&bound, None, job.tuning.diagnosis.attempt_steps / 4, job, |board| {
        Ok(match board.traps().position(|trap| board.symbolic.starts_in(Environment, &trap)) {
            Some(steps) => Endurance::Steps(steps),
            None if board.is_realizable()? => Endurance::Wins,
            None => Endurance::Forever,
        })
    })
}
