//! Tests many random games, and shrinks those that fail.

use super::finding::{Finding, FindingKind, FuzzReport};
use super::mix::{self, Features};
use super::outside::Answer;
use super::report::{Crosscheck, verdict_name};
use super::shrink::shrink;
use super::{Depth, OutsideSolver, RandomGames};
use crate::engine::Class;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Options;
use crate::spec::Spec;
use crate::tuning::CrosscheckTuning;
use crate::watch::Watch;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A campaign of differential tests.
///
/// ```
/// let report = sepgrk::Fuzz::new().cases(20).run(&sepgrk::Options::new(), |_| Ok(()))?;
/// assert!(report.findings.is_empty());
/// # Ok::<(), sepgrk::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fuzz {
    seed: u64,
    cases: u64,
    games: RandomGames,
    depth: Option<Depth>,
    solver: Option<OutsideSolver>,
    shrunk_per_kind: usize,
}

/// A failure with its detail.
type Failure = (FindingKind, String);

struct Case {
    seed: u64,
    features: Features,
    skipped: Option<String>,
    failure: Option<Failure>,
}

impl Default for Fuzz {
    fn default() -> Self {
        Fuzz {
            seed: 0,
            cases: 1000,
            games: RandomGames::new(),
            depth: None,
            solver: None,
            shrunk_per_kind: usize::MAX,
        }
    }
}

impl Fuzz {
    /// Crosschecks our engines on 1,000 games, from seed 0. Each game has the
    /// [random tuning](Options::random_tuning) of its seed.
    pub fn new() -> Self {
        Fuzz::default()
    }

    /// Sets the first game's seed. The next game has the next seed, so a campaign can be split.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Fuzz { seed, ..self }
    }

    /// Sets the number of games.
    #[must_use]
    pub fn cases(self, cases: u64) -> Self {
        Fuzz { cases, ..self }
    }

    /// Sets where the games come from.
    #[must_use]
    pub fn games(self, games: RandomGames) -> Self {
        Fuzz { games, ..self }
    }

    /// Sets how far each game is crosschecked. Without this, one game in eight goes to the full
    /// depth, and the others to [`Depth::Algorithms`], which takes a fifth of the time.
    #[must_use]
    pub fn depth(self, depth: Depth) -> Self {
        Fuzz { depth: Some(depth), ..self }
    }

    /// Tests an outside solver instead, against our crosschecked verdict.
    #[must_use]
    pub fn solver(self, solver: OutsideSolver) -> Self {
        Fuzz { solver: Some(solver), ..self }
    }

    /// Shrinks only the first few failures of each kind, rather than all. The rest are counted.
    #[must_use]
    pub fn shrink_first(self, shrunk_per_kind: usize) -> Self {
        Fuzz { shrunk_per_kind, ..self }
    }

    /// Runs the campaign on all cores. `found` hears of findings early, in the order of their seeds.
    ///
    /// # Errors
    /// If the solver cannot be started, no game can be tested, `found` fails, or the job is stopped.
    pub fn run(
        &self,
        options: &Options,
        mut found: impl FnMut(&(u64, Finding)) -> Result<()>,
    ) -> Result<FuzzReport> {
        let job = &options.job;
        job.enter("games");
        let (mut report, mut counts) = (FuzzReport::default(), FxHashMap::<_, usize>::default());
        let tuning = &job.tuning.crosscheck;
        let batch = if self.solver.is_some() { tuning.batch_with_solver } else { tuning.batch };
        for first in (0..self.cases).step_by(batch as usize) {
            let numbers = (first..self.cases.min(first.saturating_add(batch))).into_par_iter();
            let cases = numbers.map(|number| self.case(self.seed.wrapping_add(number), job));
            let mut to_shrink = Vec::new();
            for Case { seed, features, skipped, failure } in cases.collect::<Result<Vec<_>>>()? {
                report.mix.resize(report.mix.len().max(features.len()), ("", 0));
                for (entry, (name, is_present)) in report.mix.iter_mut().zip(features) {
                    *entry = (name, entry.1 + u64::from(is_present));
                }
                report.skipped.extend(skipped.map(|check| (seed, check)));
                let Some(failure) = failure else { continue };
                report.failures.push((seed, failure.0));
                let count = counts.entry(failure.0).or_default();
                *count += 1;
                to_shrink.extend((*count <= self.shrunk_per_kind).then_some((seed, failure)));
            }
            let findings = to_shrink.into_par_iter().map(|(seed, failure)| {
                self.shrunk_case(seed, failure, job).map(|finding| (seed, finding))
            });
            for finding in findings.collect::<Result<Vec<_>>>()? {
                found(&finding)?;
                report.findings.push(finding);
            }
        }
        match report.skipped.first() {
            Some((_, reason)) if report.mix.is_empty() => {
                Err(Error::Limit(format!("no game could be tested: {reason}")))
            }
            _ => Ok(report),
        }
    }

    /// Tests one given game, and shrinks it if it fails.
    ///
    /// # Errors
    /// If the solver cannot be started, the game is too large, or the job is stopped.
    pub fn shrink(&self, spec: &Spec, options: &Options) -> Result<Option<Finding>> {
        let job = &options.job;
        self.solver.iter().try_for_each(|solver| solver.input.try_write(spec).map(drop))?;
        let failure = self.test(spec, self.depth.unwrap_or_default(), job, job)?.1;
        failure.map(|failure| self.shrunk(spec, failure, job, job)).transpose()
    }

    /// Each game has a watch of its own, so that the campaign's counts games.
    fn job_of(&self, seed: u64, campaign: &Job) -> Job {
        let alone = campaign.clone().watched_by(Watch::new());
        if self.solver.is_some() { alone } else { alone.tuned(campaign.tuning.shuffled(seed)) }
    }

    fn case(&self, seed: u64, campaign: &Job) -> Result<Case> {
        campaign.check()?;
        let styled = (self.games.class == Class::Separated).then(|| self.games.styled(seed));
        let spec = styled.as_ref().map_or_else(|| self.games.spec(seed), |(spec, _)| spec.clone());
        let job = &self.job_of(seed, campaign);
        let is_deep = seed.is_multiple_of(job.tuning.crosscheck.games_per_deep_check);
        let depth =
            self.depth.unwrap_or(if is_deep { Depth::default() } else { Depth::Algorithms });
        let tested = self.test(&spec, depth, job, campaign);
        campaign.advance(1);
        let (report, failure) = match tested {
            Err(Error::Limit(reason)) if !campaign.is_stopped() => {
                return Ok(Case {
                    seed,
                    features: Vec::new(),
                    skipped: Some(reason),
                    failure: None,
                });
            }
            tested => tested?,
        };
        let mut features = match styled {
            Some((_, styles)) => mix::of_separated(spec.game(), styles, report.is_realizable)?,
            None => mix::of_general(spec.game(), job)?,
        };
        if self.games.are_plants && self.solver.is_none() {
            let (exists, differs) =
                (report.has_cooperative_controller, report.is_ordinary_uncooperative);
            features.extend([
                (
                    "a cooperative controller, though the ordinary one is not",
                    exists == Some(true) && differs,
                ),
                ("a winning controller, but no cooperative one", exists == Some(false)),
            ]);
        }
        if self.depth.is_none() && self.solver.is_none() {
            features.push(("its controllers checked as well", is_deep));
        }
        Ok(Case { seed, features, skipped: report.skipped.into_iter().next(), failure })
    }

    fn shrunk_case(&self, seed: u64, failure: Failure, campaign: &Job) -> Result<Finding> {
        let job = self.job_of(seed, campaign);
        let mut finding = self.shrunk(&self.games.spec(seed), failure, &job, campaign)?;
        if self.solver.is_none() {
            let plain = campaign.clone().watched_by(Watch::new());
            let shows = matches!(
                self.test(&finding.spec, self.depth.unwrap_or_default(), &plain, campaign),
                Ok((_, Some(_)))
            );
            finding.tuning = (!shows).then_some(seed);
        }
        Ok(finding)
    }

    fn shrunk(
        &self,
        spec: &Spec,
        failure: Failure,
        job: &Job,
        campaign: &Watch,
    ) -> Result<Finding> {
        let (kind, mut detail) = failure;
        // A smaller game has other controllers, so the same fault may take other damage to show.
        let mut tuning = (*job.tuning).clone();
        tuning.crosscheck.damaged_copies = CrosscheckTuning::default().damaged_copies;
        let tests = match kind {
            FindingKind::Timeout => tuning.crosscheck.shrink_tests_for_timeout,
            _ => tuning.crosscheck.shrink_tests,
        };
        let job = &job.clone().tuned(tuning);
        let spec = shrink(spec, tests, |smaller| {
            // One that is too large, or that the solver's format cannot hold, is passed over.
            let failure = self
                .test(smaller, self.depth.unwrap_or_default(), job, campaign)
                .ok()
                .and_then(|tested| tested.1);
            campaign.check()?;
            Ok(failure
                .filter(|failure| failure.0 == kind)
                .map(|failure| detail = failure.1)
                .is_some())
        })?;
        Ok(Finding { kind, spec, detail, tuning: None })
    }

    fn test(
        &self,
        spec: &Spec,
        depth: Depth,
        job: &Job,
        campaign: &Watch,
    ) -> Result<(Crosscheck, Option<Failure>)> {
        let ours = || match self.solver {
            None => super::run(spec, job, depth),
            Some(_) if spec.game().is_tiny() => super::run(spec, job, Depth::Strategies),
            Some(_) => crate::engine::solve(spec, &Options::within(job)).map(|solution| {
                Crosscheck { is_realizable: solution.is_realizable(), ..Crosscheck::default() }
            }),
        };
        let mut report = catch_unwind(AssertUnwindSafe(ours)).unwrap_or_else(|_| {
            Ok(Crosscheck { difference: Some("sepgrk panics".into()), ..Crosscheck::default() })
        })?;
        let failure = match (report.difference.take(), &self.solver) {
            (Some(difference), _) => Some((FindingKind::Difference, difference)),
            (None, None) => None,
            (None, Some(solver)) => match solver
                .ask(spec, &job.clone().watched_by(campaign.clone()))?
            {
                Answer::Verdict { is_realizable } if is_realizable == report.is_realizable => None,
                Answer::Verdict { is_realizable } => {
                    let [truth, claim] = [!is_realizable, is_realizable].map(verdict_name);
                    let detail = format!("the game is {truth}, but the solver says {claim}");
                    Some((FindingKind::WrongVerdict, detail))
                }
                Answer::Unfit(reason) => return Err(Error::Limit(reason)),
                Answer::Crash(description) => Some((FindingKind::Crash, description)),
                Answer::Timeout => {
                    Some((FindingKind::Timeout, "the solver does not end in time".into()))
                }
            },
        };
        Ok((report, failure))
    }
}
