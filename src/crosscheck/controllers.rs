//! Feeds a game's controllers, whole and damaged, to every mode of the verifier, and its circuits to
//! the oracle.

use super::damage::{damaged, false_claim};
use super::report::{Checked, Crosscheck, ensure};
use super::{Depth, recovery, replay, sameness};
use crate::circuit::Circuit;
use crate::engine::Solution;
use crate::enumeration::Pairs;
use crate::error::{Error, Result};
use crate::game::Plant;
use crate::input::Source;
use crate::job::Job;
use crate::options::Engine;
use crate::synth::ControllerFormat::{Aag, Hoa};
use crate::verify::{Cooperation, Verification, verify_by, verify_cooperative_by};
use itertools::{Itertools, iproduct};
use rustc_hash::FxBuildHasher;
use sepgrk_oracle::general::Outcome;
use sepgrk_verify::{Certificate, ControllerFile, Effort, Mode};
use std::hash::BuildHasher;
use std::sync::Arc;

const MODES: [Mode; 6] =
    [Mode::Explicit, Mode::Mixed, Mode::Symbolic, Mode::Certified, Mode::Sampling, Mode::Auto];

pub(super) fn check(
    pairs: &Pairs,
    solutions: &[(Engine, Solution)],
    depth: Depth,
    job: &Job,
    report: &mut Crosscheck,
) -> Checked {
    let tuning = &job.tuning.crosscheck;
    if depth < Depth::Small {
        return Ok(());
    } else if pairs.game.graph.edge_count() > tuning.moves_for_controllers {
        let most = tuning.moves_for_controllers;
        report.skipped.push(format!("controllers: the game has more than {most} moves"));
        return Ok(());
    }
    let check_small = |name: &str, format, report: &mut Crosscheck| -> Checked {
        if let Some((_, solution)) = solutions.last()
            && let Some(export) = report.attempt(name, solution.export_small(format, 1))?
        {
            // The oracle judges neither a machine nor a circuit that hides a typed spec's monitors.
            let text = String::from_utf8_lossy(&export.bytes);
            Judges::new(pairs, solution, job)?.accept(name, &text, &[Mode::Explicit], report)?;
        }
        Ok(())
    };
    report.checks.push("a small circuit");
    check_small("the small circuit", Aag, report)?;
    if depth < Depth::Controllers {
        return Ok(());
    }
    report.checks.push("controllers");
    check_small("the small machine", Hoa, report)?;
    for ((engine, solution), (kind, format)) in
        iproduct!(solutions, [("circuit", Aag), ("machine", Hoa)])
    {
        let name = format!("the {kind} from {engine}");
        let Some(export) = report.attempt(&name, solution.export(format))? else { continue };
        let text = String::from_utf8_lossy(&export.bytes);
        // A damaged copy keeps the certificate, which must not make a loser pass.
        let judges = Judges {
            certificate: export.certificate.clone(),
            ..Judges::new(pairs, solution, job)?
        };
        let answers = judges.accept(&name, &text, &MODES, report)?;
        if answers.is_empty() {
            continue;
        }
        let is_idle = export.certificate.is_some()
            && answers.iter().all(|(mode, _)| *mode != Some(Mode::Certified));
        ensure(!is_idle, || format!("the certificate of {name} does not hold\n{text}"))?;
        sameness::check(solution, &name, &export.bytes, job, report)?;
        let mut random = fastrand::Rng::with_seed(FxBuildHasher.hash_one(solution.game().size()));
        for _ in 0..tuning.damaged_copies {
            let Some(text) = damaged(&text, &mut random) else { continue };
            let mut answers = judges.answers(&text, &MODES)?;
            if answers.iter().any(|(_, flaw)| flaw.is_some()) {
                answers.extend(judges.when_lied_to(&text, &mut random)?);
            }
            ensure(answers.iter().map(|(_, flaw)| flaw.is_none()).all_equal(), || {
                format!("the checks differ on a damaged {kind}: {}\n{text}", words(&answers))
            })?;
        }
    }
    let Some((_, solution)) = solutions.last() else { return Ok(()) };
    if report.is_ordinary_uncooperative {
        let judges = Judges::new(pairs, solution, job)?.of_cooperation();
        let text = String::from_utf8_lossy(&solution.clone().any_strategy().export(Aag)?.bytes)
            .into_owned();
        let answers = judges.answers(&text, &MODES)?;
        ensure(answers.iter().map(|(_, flaw)| flaw.is_none()).all_equal(), || {
            format!("the checks differ on an ordinary circuit: {}\n{text}", words(&answers))
        })?;
    }
    recovery::check(solution, job, report)
}

/// A mode of the verifier or, if there is none, the oracle; and why it rejects a controller.
type Answer = (Option<Mode>, Option<String>);

/// Judges controllers for the winner of a game, in ASCII AIGER or in HOA.
struct Judges<'a> {
    pairs: &'a Pairs,
    solution: &'a Solution,
    /// Those of the plant, if a controller must also be cooperative.
    assumptions: Option<Vec<usize>>,
    certificate: Option<Arc<Certificate>>,
    job: &'a Job,
}

impl<'a> Judges<'a> {
    /// They ask for cooperation if the solution promises it.
    fn new(pairs: &'a Pairs, solution: &'a Solution, job: &'a Job) -> Result<Self> {
        let judges = Judges { pairs, solution, assumptions: None, certificate: None, job };
        Ok(if solution.outlook()?.is_cooperative() { judges.of_cooperation() } else { judges })
    }

    fn of_cooperation(self) -> Self {
        match self.solution.game().plant() {
            Plant::Driven { assumptions, .. } => Judges { assumptions: Some(assumptions), ..self },
            _ => self,
        }
    }

    /// Gives the answers of those that can tell.
    fn accept(
        &self,
        name: &str,
        text: &str,
        modes: &[Mode],
        report: &mut Crosscheck,
    ) -> Checked<Vec<Answer>> {
        let answers = self.answers(text, modes)?;
        let wins = answers.iter().all(|(_, flaw)| flaw.is_none());
        ensure(wins, || format!("{name} fails: {}\n{text}", words(&answers)))?;
        report.skipped.extend(answers.is_empty().then(|| format!("{name}: too large to verify")));
        Ok(answers)
    }

    /// The same for copies of the certificate with a false claim. Each must give up on a loser.
    fn when_lied_to(&self, text: &str, random: &mut fastrand::Rng) -> Result<Vec<Answer>> {
        let (Some(certificate), mut answers) = (&self.certificate, Vec::new()) else {
            return Ok(Vec::new());
        };
        for _ in 0..self.job.tuning.crosscheck.damaged_copies {
            let certificate = Some(Arc::new(false_claim(certificate, random)));
            let judges = Judges { certificate, assumptions: self.assumptions.clone(), ..*self };
            answers.extend(judges.answers(text, &[Mode::Certified])?);
        }
        Ok(answers)
    }

    /// The answers of those that give one.
    fn answers(&self, text: &str, modes: &[Mode]) -> Result<Vec<Answer>> {
        let (spec, player) = (self.solution.spec(), self.solution.winner());
        let unreadable = |error| Error::Internal(format!("cannot read back: {error}\n{text}"));
        let mut answers = Vec::new();
        let file = if text.starts_with("aag") {
            let circuit = Circuit::parse_ascii(&Source::new("", text), 0).map_err(unreadable)?;
            answers.extend(self.answer_of_oracle(&circuit));
            ControllerFile::of_circuit(circuit)
        } else {
            ControllerFile::parse("", text.as_bytes()).map_err(unreadable)?
        };
        let file = file.with_certificate(self.certificate.clone());
        for &mode in modes {
            let found = match self.assumptions {
                Some(_) => verify_cooperative_by(spec, &file, (mode, Effort::Bounded), self.job),
                None => verify_by(spec, &file, player, (mode, Effort::Bounded), self.job),
            };
            match found {
                Ok(Some(Verification { cooperation: Cooperation::Undecided, .. })) => {}
                Ok(Some(Verification { cooperation: Cooperation::Broken(play), .. })) => {
                    answers
                        .push((Some(mode), Some(play.map(|play| play.reason).unwrap_or_default())));
                }
                Ok(Some(found)) => answers.push((Some(mode), found.failure.map(|f| f.reason))),
                Ok(None) | Err(Error::Limit(_)) => self.job.check()?,
                Err(refusal @ Error::Input(_)) => {
                    answers.push((Some(mode), Some(refusal.to_string())));
                }
                Err(error) => return Err(Error::Internal(format!("{mode:?}: {error}\n{text}"))),
            }
        }
        Ok(answers)
    }

    fn answer_of_oracle(&self, circuit: &Circuit) -> Option<Answer> {
        let (player, limit) = (self.solution.winner(), self.job.tuning.crosscheck.max_closed_loop);
        replay::fits(self.solution.spec(), circuit, player).then_some(())?;
        match replay::outcome(self.pairs, circuit, player, self.assumptions.as_deref(), limit) {
            Outcome::Verified => Some((None, None)),
            Outcome::Refuted(flaw) => Some((None, Some(format!("it {flaw}")))),
            Outcome::TooLarge => None,
        }
    }
}

fn words(answers: &[Answer]) -> String {
    let word = |(mode, flaw): &Answer| {
        let judge = mode.map_or("the oracle".to_owned(), |mode| format!("{mode:?}"));
        match flaw {
            None => format!("{judge} verifies it"),
            Some(flaw) => format!("{judge} finds that {flaw}"),
        }
    };
    answers.iter().map(word).join("; ")
}
