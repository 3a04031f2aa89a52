//! What a crosscheck has found so far.

use crate::engine::Solution;
use crate::error::{Error, Result};
use crate::options::Engine;
use std::fmt::Display;

/// What [`crosscheck`](super::crosscheck) found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct Crosscheck {
    /// The engines that solved the game.
    pub engines: Vec<Engine>,
    /// The first engine's verdict.
    pub is_realizable: bool,
    /// Whether a realizable game has a cooperative controller, if the oracle was asked.
    pub has_cooperative_controller: Option<bool>,
    /// Whether the ordinary strategy is not one.
    pub(super) is_ordinary_uncooperative: bool,
    /// Whether an outside solver has printed a controller, and the checker has judged it.
    pub(super) has_checked_controller: bool,
    /// The further checks that ran, such as `auto` and `as a general game`.
    pub checks: Vec<&'static str>,
    /// The engines and checks that the game was too large for, each as a sentence.
    pub skipped: Vec<String>,
    /// The first state or move in which engines differ, or the flaw in a certificate.
    pub difference: Option<String>,
}

/// Why a crosscheck ends early.
pub(super) enum Stop {
    Difference(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::Internal(difference) => Stop::Difference(difference),
            _ => Stop::Error(error),
        }
    }
}

pub(super) type Checked<T = ()> = Result<T, Stop>;

/// Ends the crosscheck unless something holds.
pub(super) fn ensure(holds: bool, difference: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(Stop::Difference(difference())) }
}

impl Crosscheck {
    /// A step that reaches a limit is noted as skipped. Any other error is a bug.
    pub(super) fn attempt<T>(
        &mut self,
        step: impl Display,
        result: Result<T>,
    ) -> Checked<Option<T>> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Error::Limit(reason)) => {
                self.skipped.push(format!("{step}: {reason}"));
                Ok(None)
            }
            Err(Error::Internal(cause)) => Err(Stop::Difference(format!("{step}: {cause}"))),
            Err(error) => Err(Stop::Difference(format!("{step}: {error}"))),
        }
    }

    pub(super) fn note_engines(&mut self, solutions: &[(Engine, Solution)]) -> Checked {
        let [(_, first), _, ..] = solutions else {
            let skipped = self.skipped.join("\nskipped ");
            let reason = format!("the game fits fewer than two engines\nskipped {skipped}");
            return Err(Error::Limit(reason).into());
        };
        self.is_realizable = first.is_realizable();
        self.engines = solutions.iter().map(|&(engine, _)| engine).collect();
        Ok(())
    }
}

pub(super) fn verdict_name(is_realizable: bool) -> &'static str {
    if is_realizable { "Realizable" } else { "Unrealizable" }
}
