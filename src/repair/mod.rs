//! Finds assumptions that make an unrealizable spec realizable.
//!
//! The search adds one assumption at a time, drawn from how the environment still wins, as in Alur,
//! Moarref and Topcu, *Counter-Strategy Guided Refinement of GR(1) Temporal Logic Specifications* (2013).
//! Safety comes before liveness, as in Chatterjee, Henzinger and Jobstmann, *Environment Assumptions for
//! Synthesis* (2008). What works is then weakened, written into the spec's text, and solved from that.

mod confirm;
mod evidence;
mod examine;
mod fairness;
mod harvest;
mod learn;
mod prospect;
mod rank;
mod search;
#[cfg(test)]
mod tests;
mod trials;
mod weaken;

use crate::error::{Error, Result};
use crate::explain::{Board, Explanation};
use crate::game::Quote;
use crate::input::Source;
use crate::options::Options;
use sepgrk_language::{Language, Partition, Text};

/// Assumptions with which a spec is realizable. They can be kept, and a cooperative controller exists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// They are in the spec's own language and names.
    pub statements: Vec<String>,
    /// Where in the spec they go, as a sentence.
    pub place: &'static str,
    /// The whole spec with them.
    pub text: String,
    /// Whether a system that ignores its guarantees could make the environment break them. Such a repair is
    /// given only if no other is found.
    pub is_defeatable: bool,
}

/// What a search for repairs has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Repairs {
    /// At most five, the weakest first.
    pub found: Vec<Repair>,
    /// Whether no play keeps all of the spec's statements, so that no assumption can help.
    pub is_hopeless: bool,
    /// If so: guarantees that no play keeps together with the assumptions, though one does without any of them.
    pub contradiction: Vec<Quote>,
    /// How many sets of assumptions were tried.
    pub tried: usize,
}

impl Explanation {
    /// Searches for repairs. The search has a budget of some ten seconds, and may find none.
    ///
    /// # Errors
    /// If the watch stops the job.
    pub fn repairs(&self, options: &Options) -> Result<Repairs> {
        self.repairs_with(options, |_| {})
    }

    /// The same, and tells `progress` what it has after each try.
    ///
    /// # Errors
    /// As [`Explanation::repairs`].
    pub fn repairs_with(
        &self,
        options: &Options,
        mut progress: impl FnMut(&Repairs),
    ) -> Result<Repairs> {
        let (spec, job) = (&self.spec, &options.job.part());
        job.enter("repairs");
        let printed = || Text {
            source: Source::new("<spec>", spec.to_string()),
            language: Language::Sgrk,
            partition: Partition::default(),
        };
        // A spec that was made in code has the variables of its print, though perhaps in another order.
        let text = spec.0.text.clone().unwrap_or_else(printed);
        let steps = job.tuning.diagnosis.repair_steps;
        let board = Board::within(spec.game(), self.order.as_deref(), steps, job, |board| {
            Ok(board.clone())
        })?;
        let Some(board) = board else { return Ok(Repairs::default()) };
        match search::search(&board, &text, &mut progress) {
            Err(Error::Limit(_)) => job.check().map(|()| Repairs::default()),
            found => found,
        }
    }
}
