//! Rates sets of changes by a quick search, within one budget for all.

use super::change::{self, Change, Changes};
use crate::adapter::faithful::search::{Budget, Search};
use crate::adapter::faithful::setting::Setting;
use crate::error::Result;
use crate::job::Job;
use crate::watch::Watch;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A smaller gain is not worth a permission, unless it makes the adapter exact.
pub(super) const LEAST_GAIN: f64 = 0.0001;
/// The part of the remaining loss that a further permission must remove, to be worth showing.
const WORTHWHILE_PART: f64 = 0.02;
/// Losses that are this near count as equal.
const RESOLUTION: f64 = 0.00005;
/// How many of the best sets are grown further.
const BEAM: usize = 2;
/// How many are rated at once, before the budget is looked at.
const BATCH: usize = 16;

#[derive(Clone)]
pub(super) struct Rated {
    pub changes: Changes,
    pub loss: f64,
}

impl Rated {
    pub fn gains_on(&self, other: &Rated) -> bool {
        self.loss < other.loss - LEAST_GAIN || (self.loss == 0.0 && other.loss > 0.0)
    }

    /// Whether it gains enough to be shown beside a smaller set.
    pub fn is_worth_more_than(&self, smaller: &Rated) -> bool {
        self.gains_on(smaller) && self.loss < (1.0 - WORTHWHILE_PART) * smaller.loss
    }

    /// The permissions, and one more if there are rows.
    pub fn size(&self) -> usize {
        let permissions = self.changes.iter().filter(|change| change.is_permission()).count();
        permissions + usize::from(permissions < self.changes.len())
    }

    /// The least loss comes first.
    pub fn order(&self) -> u64 {
        (self.loss / RESOLUTION).ceil() as u64
    }
}

pub(super) struct Ratings<'a> {
    setting: &'a Setting,
    job: &'a Job,
    known: FxHashMap<Changes, f64>,
    work: usize,
    pub is_cut_short: bool,
}

impl<'a> Ratings<'a> {
    pub fn new(setting: &'a Setting, job: &'a Job) -> Self {
        Ratings { setting, job, known: FxHashMap::default(), work: 0, is_cut_short: false }
    }

    /// As many as the budget allows, the best first. Equal ones keep their order.
    pub fn rate(&mut self, sets: Vec<Changes>) -> Result<Vec<Rated>> {
        let (setting, job, tuning) = (self.setting, self.job, &self.job.tuning.adapter);
        let moves = tuning.candidate_moves;
        let budget = Budget { moves, work: 20 * moves, precision: RESOLUTION / 10.0 };
        let sets = sets.into_iter().unique().collect_vec();
        let new = sets.iter().filter(|&set| !self.known.contains_key(set)).collect_vec();
        // Each of these searches is too short to show, or to need stopping.
        let unwatched = job.clone().watched_by(Watch::new());
        for batch in new.chunks(BATCH) {
            job.check()?;
            if self.work > tuning.candidate_work {
                self.is_cut_short = true;
                break;
            }
            let rate = |changes: &&Changes| {
                let changed = change::applied(setting, changes);
                let search = Search::of_pairs(&changed, budget, false, &unwatched)?;
                Ok((search.loss(), search.work(), search.is_whole()))
            };
            let rated: Vec<_> = batch.par_iter().map(rate).collect::<Result<_>>()?;
            job.advance(batch.len());
            for (&changes, (loss, work, is_whole)) in batch.iter().zip(rated) {
                self.known.insert(changes.clone(), loss);
                self.work += work;
                self.is_cut_short |= !is_whole;
            }
        }
        let rated = |changes| Some(Rated { loss: *self.known.get(&changes)?, changes });
        Ok(sets.into_iter().filter_map(rated).sorted_by_key(Rated::order).collect())
    }

    /// Adds one candidate after another for as long as that gains, and gives the best of each round.
    pub fn grown(
        &mut self,
        base: &Rated,
        candidates: &[Change],
        rounds: usize,
    ) -> Result<Vec<Rated>> {
        let (mut beam, mut best) = (vec![base.clone()], Vec::new());
        while best.len() < rounds && beam[0].loss > 0.0 {
            let larger = beam.iter().cartesian_product(candidates);
            let larger = larger.filter(|(rated, change)| !rated.changes.contains(change));
            let larger = larger.map(|(rated, &change)| &rated.changes | &Changes::from([change]));
            let mut rated = self.rate(larger.collect())?;
            rated.retain(|next| next.gains_on(&beam[0]));
            rated.truncate(BEAM);
            let Some(first) = rated.first().cloned() else { break };
            best.push(self.pruned(first, Change::is_permission)?);
            beam = rated;
        }
        Ok(best)
    }

    /// Without the changes that it can do without. The last are dropped first.
    pub fn pruned(&mut self, whole: Rated, may_go: fn(&Change) -> bool) -> Result<Rated> {
        let mut kept = whole.clone();
        for &change in whole.changes.iter().rev().filter(|change| may_go(change)) {
            let smaller = self.rate(vec![&kept.changes - &Changes::from([change])])?.pop();
            kept = smaller.filter(|smaller| !whole.gains_on(smaller)).unwrap_or(kept);
        }
        Ok(kept)
    }
}
