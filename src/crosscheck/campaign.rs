//! Tests many random games, and shrinks those that fail.

use super::finding::{Finding, FindingKind, FuzzReport};
use super::judgement::judged;
use super::mix::{self, Features};
use super::report::Crosscheck;
use super::shrink::shrink;
use super::{Depth, OutsideSolver, RandomGames, formula};
use crate::engine::Class;
use crate::error::{Error, Result};
use crate::export::SolverInput;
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

struct Case {
    seed: u64,
    features: Features,
    skipped: Option<String>,
    failure: Option<Finding>,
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

    /// Sets how far each game is crosschecked. Without this, a general game goes to
    /// [`Depth::Algorithms`], and one in 8 to the full depth. A separated game goes to
    /// [`Depth::Strategies`], one in 16 to the algorithms, and one in 256 to the full depth.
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
                report.failures.push((seed, failure.kind));
                let count = counts.entry(failure.kind).or_default();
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
        // A solver that gets a TLSF spec's own formula must get formulas to the end.
        let gets_formula =
            self.solver.as_ref().is_some_and(|solver| solver.input == SolverInput::Formula);
        let formula = spec.0.formula.as_ref().filter(|_| gets_formula);
        let bare = formula.map(|formula| Spec::of_formula(formula, &job.tuning)).transpose()?;
        let spec = bare.as_ref().unwrap_or(spec);
        let failure = self.test(spec, self.depth.unwrap_or_default(), job, job)?.1;
        failure.map(|failure| self.shrunk(failure, job, job)).transpose()
    }

    /// Each game has a watch of its own, so that the campaign's counts games.
    fn job_of(&self, seed: u64, campaign: &Job) -> Job {
        let mut tuning = match self.solver {
            Some(_) => (*campaign.tuning).clone(),
            None => campaign.tuning.shuffled(seed),
        };
        // One hard game must not hold up the campaign. It is reported as skipped.
        tuning.general.max_steps = tuning.crosscheck.steps_per_game;
        campaign.clone().watched_by(Watch::new()).tuned(tuning)
    }

    fn case(&self, seed: u64, campaign: &Job) -> Result<Case> {
        campaign.check()?;
        let styled = (self.games.class == Class::Separated).then(|| self.games.styled(seed));
        let formula = self.games.formula(seed);
        let spec = match (&styled, &formula) {
            (Some((spec, _)), _) => Ok(spec.clone()),
            (_, Some((formula, _))) => Spec::of_formula(formula, &campaign.tuning),
            _ => Ok(self.games.spec(seed)),
        };
        let job = &self.job_of(seed, campaign);
        let tuning = &job.tuning.crosscheck;
        let periods = match styled {
            Some(_) => tuning.separated_per_deep_check,
            None => [1, tuning.games_per_deep_check],
        };
        let [is_wide, is_deep] = periods.map(|period| seed.is_multiple_of(period));
        let depth = self.depth.unwrap_or(match (is_wide, is_deep) {
            (_, true) => Depth::Controllers,
            (true, _) => Depth::Algorithms,
            _ => Depth::Strategies,
        });
        let tested = spec.and_then(|spec| Ok((self.test(&spec, depth, job, campaign)?, spec)));
        campaign.advance(1);
        let ((report, failure), spec) = match tested {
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
        let mut features = match (styled, formula) {
            (Some((_, styles)), _) => mix::of_separated(spec.game(), styles, report.is_realizable)?,
            (_, Some((formula, shape))) => mix::of_ltl(&formula, shape, report.is_realizable),
            _ => mix::of_general(spec.game(), job)?,
        };
        if spec.bare_formula().is_some() {
            features.push((
                "its verdict proved from the formula",
                report.checks.contains(&formula::NAME),
            ));
        }
        if self.solver.is_some() {
            features.push((
                "a controller from the solver, which was checked",
                report.has_checked_controller,
            ));
        }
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

    fn shrunk_case(&self, seed: u64, failure: Finding, campaign: &Job) -> Result<Finding> {
        let job = self.job_of(seed, campaign);
        let mut finding = self.shrunk(failure, &job, campaign)?;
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

    fn shrunk(&self, mut finding: Finding, job: &Job, campaign: &Watch) -> Result<Finding> {
        let kind = finding.kind;
        // A smaller game has other controllers, so the same fault may take other damage to show.
        let mut tuning = (*job.tuning).clone();
        tuning.crosscheck.damaged_copies = CrosscheckTuning::default().damaged_copies;
        let tests = match kind {
            FindingKind::Timeout => tuning.crosscheck.shrink_tests_for_timeout,
            _ => tuning.crosscheck.shrink_tests,
        };
        let job = &job.clone().tuned(tuning);
        shrink(&finding.spec.clone(), tests, |smaller| {
            // One that is too large, or that the solver's format cannot hold, is passed over.
            let tested = self.test(smaller, self.depth.unwrap_or_default(), job, campaign);
            campaign.check()?;
            let failure =
                tested.ok().and_then(|tested| tested.1).filter(|failure| failure.kind == kind);
            Ok(failure.map(|failure| finding = failure).is_some())
        })?;
        Ok(finding)
    }

    fn test(
        &self,
        spec: &Spec,
        depth: Depth,
        job: &Job,
        campaign: &Watch,
    ) -> Result<(Crosscheck, Option<Finding>)> {
        let ours = || match self.solver {
            None => super::run(spec, job, depth),
            Some(_) => super::verdict(spec, job),
        };
        let mut report = catch_unwind(AssertUnwindSafe(ours)).unwrap_or_else(|_| {
            Ok(Crosscheck { difference: Some("sepgrk panics".into()), ..Crosscheck::default() })
        })?;
        let failure = match (report.difference.take(), &self.solver) {
            (Some(difference), _) => Some(Finding::new(FindingKind::Difference, spec, difference)),
            (None, None) => None,
            (None, Some(solver)) => {
                let (answer, output) =
                    solver.ask(spec, &job.clone().watched_by(campaign.clone()))?;
                judged(answer, spec, job, &mut report)?.map(|finding| Finding { output, ..finding })
            }
        };
        Ok((report, failure))
    }
}
