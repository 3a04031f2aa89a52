//! Finds mistakes that leave a spec with a true but useless verdict.

mod findings;
mod general;
mod separated;
mod separation;
#[cfg(test)]
mod tests;
mod text;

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
        let Review { lints, unchecked, .. } = self.review()?;
        match unchecked.first() {
            Some(code) => Err(Error::Limit(format!("the game is too large for the lint `{code}`"))),
            None => Ok(lints),
        }
    }

    /// The likely mistakes, with what could not be checked and what keeps the game from being
    /// separated.
    ///
    /// # Errors
    /// If the job is stopped, or its BDDs grow too large.
    pub fn review(&self) -> Result<Review> {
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
        Ok(Review { lints, unchecked, crossings: game.crossings() })
    }
}
