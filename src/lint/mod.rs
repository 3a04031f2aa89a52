//! Finds mistakes that leave a spec with a true but useless verdict.

mod advice;
mod findings;
mod general;
mod separated;
mod separation;
#[cfg(test)]
mod tests;
mod text;
mod vacuity;

pub use findings::Lint;

use crate::engine::Solution;
use crate::error::{Error, Result};
use crate::game::{PLAYERS, Quote};
use sepgrk_oracle::Player;

/// All that `lint` has to say of a spec.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Review {
    /// The likely mistakes, by line.
    pub lints: Vec<Lint>,
    /// The codes of the lints that would have taken too long to look for.
    pub unchecked: Vec<&'static str>,
    /// What keeps the game from being separated, and so from far faster engines. It is no mistake.
    pub crossings: Vec<Quote>,
    /// The statements that a realizable spec could do without, by line. They are no mistakes either.
    pub notes: Vec<Lint>,
    /// The codes of the notes that would have taken too long to look for everywhere.
    pub unchecked_notes: Vec<&'static str>,
}

impl Solution {
    /// The lint, if any, that says that the system wins for no merit of its own. It is cheap, so of
    /// a general game it sees only an initial assumption that plainly cannot hold.
    pub fn vacuity(&self) -> Option<Lint> {
        match self.separated() {
            Some(solved) => separated::vacuity(self, &*solved).ok()?,
            None => (self.is_realizable()
                && separated::search_start(self.game(), Player::Environment) == Some(false))
            .then(|| findings::no_start(self.game(), Player::Environment)),
        }
    }

    /// All likely mistakes, by line.
    ///
    /// # Errors
    /// As [`Solution::review`], and if that leaves any lint unchecked.
    pub fn lints(&self) -> Result<Vec<Lint>> {
        let (lints, unchecked) = self.mistakes()?;
        match unchecked.first() {
            Some(code) => Err(Error::Limit(format!("the game is too large for the lint `{code}`"))),
            None => Ok(lints),
        }
    }

    /// The likely mistakes, with what could not be checked, what keeps the game from being
    /// separated, and what the spec could do without.
    ///
    /// # Errors
    /// If the job is stopped, or its BDDs grow too large.
    pub fn review(&self) -> Result<Review> {
        let (lints, unchecked) = self.mistakes()?;
        // Where the assumptions cannot be kept, each guarantee is idle.
        let is_sound = self.is_realizable()
            && !lints.iter().any(|lint| findings::UNEARNED.contains(&lint.code));
        let (notes, unchecked_notes) =
            if is_sound { vacuity::notes(self)? } else { Default::default() };
        Ok(Review { lints, unchecked, crossings: self.game().crossings(), notes, unchecked_notes })
    }

    fn mistakes(&self) -> Result<(Vec<Lint>, Vec<&'static str>)> {
        let game = self.game();
        self.job.enter("lints");
        let (mut lints, unchecked) = match self.separated() {
            Some(solved) => (separated::lints(self, &*solved)?, Vec::new()),
            None => general::lints(self)?,
        };
        // The other languages declare their names.
        if !game.is_typed() {
            lints.extend(PLAYERS.into_iter().flat_map(|player| text::misspellings(game, player)));
            lints.extend(text::loose_joints(self.spec()));
        }
        lints.sort_by_key(|lint| lint.line);
        // One statement can become several rules.
        lints.dedup();
        Ok((lints, unchecked))
    }
}

/// Whether a realizable game is known to have none of the lints that say that the system wins for no merit.
pub(crate) fn is_earned(solution: &Solution) -> Result<bool> {
    match solution.separated() {
        Some(solved) => Ok(separated::vacuity(solution, &*solved)?.is_none()),
        None => general::is_earned(solution),
    }
}
