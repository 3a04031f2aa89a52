//! Turns the sets of assumptions that work into checked repairs.

use super::Repair;
use super::confirm::is_repaired;
use super::evidence::Sample;
use super::rank::{Ranked, best};
use super::trials::{Set, Trials};
use crate::error::Result;
use crate::game::{Assumption, Comparison, Tense};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use sepgrk_language::Text;

/// The search ends once it has checked so many repairs.
const MOST_CHECKS: usize = 12;
/// It ends soon after a repair of at most so many comparisons.
const SHORT: usize = 6;

pub(super) struct Harvest<'a> {
    text: &'a Text,
    /// A sample of the inputs that the spec itself allows.
    legal: Vec<Sample>,
    /// The steps of a first look at the game. A check takes about twice as many, in BDDs of its own.
    first_steps: u64,
    /// The sets that have been weakened or checked.
    seen: FxHashSet<Set>,
    checks: usize,
    found: Vec<Ranked>,
    /// Those to show.
    pub best: Vec<Repair>,
}

impl<'a> Harvest<'a> {
    pub fn new(text: &'a Text, legal: Vec<Sample>, first_steps: u64) -> Self {
        let (seen, found, best) = Default::default();
        Harvest { text, legal, first_steps, seen, checks: 0, found, best }
    }

    pub fn is_spent(&self) -> bool {
        self.checks >= MOST_CHECKS
    }

    /// Weakens a set that works, and keeps it if its text passes the check.
    pub fn add(&mut self, trials: &mut Trials, set: &Set, departures: usize) -> Result<()> {
        let short = trials.shortened(set)?;
        if !self.seen.insert(short.clone()) {
            return Ok(());
        }
        let mut weak = trials.weakened(short.clone())?;
        if weak != short && !self.seen.insert(weak.clone()) {
            return Ok(());
        }
        let mut is_defeatable = trials.is_defeatable(&weak)?;
        if is_defeatable && let Some(softer) = trials.softened(&weak)? {
            (weak, is_defeatable) = (softer, false);
        }
        if !self.keep(trials, &weak, is_defeatable, departures)? && weak != short {
            let is_defeatable = trials.is_defeatable(&short)?;
            self.keep(trials, &short, is_defeatable, departures)?;
        }
        Ok(())
    }

    /// Gives false if the set fails its check.
    fn keep(
        &mut self,
        trials: &mut Trials,
        set: &Set,
        is_defeatable: bool,
        departures: usize,
    ) -> Result<bool> {
        let (board, set) = (trials.board, &tidied(set));
        let amendment = self.text.amended(&board.game, trials.grammar.vocabulary, set)?;
        let (place, text) =
            (self.text.language.place_of_assumptions(), amendment.text.source.text().to_owned());
        let repair = Repair { statements: amendment.statements, place, text, is_defeatable };
        let doubt = if set.iter().any(|it| !it.premise.is_empty()) { departures } else { 0 };
        self.found.push(
            Ranked::new(repair.clone(), set, board, &trials.grammar, &self.legal).after(doubt),
        );
        let shown = best(&self.found);
        if !shown.contains(&repair) {
            self.found.pop();
            return Ok(true);
        }
        self.checks += 1;
        trials.end.0 = trials.end.0.saturating_sub(2 * self.first_steps);
        if !is_repaired(&amendment.text, &board.job)? {
            log::info!("{:?} fails the check", repair.statements);
            self.found.pop();
            return Ok(false);
        }
        log::info!("{:?} is a repair", repair.statements);
        self.best = shown;
        if !is_defeatable && set.iter().flat_map(Assumption::comparisons).count() <= SHORT {
            trials.end_soon();
        }
        Ok(true)
    }
}

/// The same without the premises that always hold, and with one statement for all that have the same premise.
fn tidied(set: &Set) -> Set {
    let invariants = set.iter().filter(|it| it.tense == Tense::Always && it.premise.is_empty());
    let given = invariants.flat_map(|it| &it.conclusion).collect_vec();
    let plainer = set.iter().cloned().map(|mut assumption| {
        assumption.premise.retain(|it| {
            it.words().count() > 1 || !given.contains(&&Comparison { next: false, ..*it })
        });
        assumption
    });
    let join = |a: Assumption, b: Assumption| match (a.tense, &a.premise) == (b.tense, &b.premise) {
        true if a.tense != Tense::Recurring => {
            Ok(Assumption { conclusion: [a.conclusion, b.conclusion].concat(), ..a })
        }
        _ => Err((a, b)),
    };
    plainer.sorted().coalesce(join).collect()
}
