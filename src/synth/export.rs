//! A written controller, and its check.

use super::format::{ControllerFormat, ExportOptions};
use crate::controller::machine::Machine;
use crate::controller::{Controller, hoa, json};
use crate::diagnostic::Diagnostic;
use crate::engine::{Outlook, Solution};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Options;
use crate::spec::{Spec, Trace};
use crate::verify::{Cooperation, Verification, verify_by, verify_cooperative_by};
use sepgrk_oracle::Player;
use sepgrk_verify::{Certificate, Check, ControllerFile, Effort, Mode};
use std::sync::Arc;

/// A controller as a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The file's contents.
    pub bytes: Vec<u8>,
    /// How large the controller is.
    pub size: ControllerSize,
    /// For C, a header. The source holds the same declarations, and so does not include it.
    pub header: Option<Vec<u8>>,
    pub(super) player: Player,
    pub(super) outlook: Outlook,
    /// As in [`Solution`](crate::Solution).
    pub(super) unbroken: Option<Spec>,
    /// For a format that we do not read, the same machine or circuit in one that we do.
    pub(super) readable: Option<Vec<u8>>,
    pub(crate) certificate: Option<Arc<Certificate>>,
}

/// How large a written controller is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControllerSize {
    /// An explicit machine.
    #[non_exhaustive]
    Machine {
        /// The number of states.
        states: usize,
    },
    /// A circuit.
    #[non_exhaustive]
    Circuit {
        /// The number of AND gates.
        gates: usize,
        /// The number of latches.
        latches: usize,
    },
}

/// All that the checker has found out about an [`Export`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExportCheck {
    /// The check that has verified it, or `None` if none could finish.
    pub check: Option<Check>,
    /// It holds only if the checker has confirmed it.
    pub cooperation: Cooperation,
    /// For a controller that recovers, whether it does so from every broken step, if that is known.
    pub always_recovers: Option<bool>,
    /// If it does not, a play whose last step it refuses.
    pub refusal: Option<Trace>,
}

impl Solution {
    /// It lists just the legal inputs, as gr1c does, where another machine may answer all.
    pub(super) fn written_json(&self, options: &ExportOptions) -> Result<Export> {
        let (game, player, job) = (self.game(), Player::System, &self.job);
        if !self.is_realizable() {
            let refusal = Diagnostic::new("gr1c's JSON holds only strategies of the system");
            return Err(refusal.with_help("write the environment's as `.hoa` or `.aag`").into());
        }
        let controller = match options.small {
            None => self.controller()?,
            Some(_) => {
                let small = self.export_with(ControllerFormat::Hoa, options)?.file()?;
                Controller::of_file(self.spec(), &small, player, &Options::within(job))?
            }
        };
        let machine = Machine::of_policy(game, player, &*controller.policy(), job)?;
        let machine = if game.is_moore() { machine.in_moore_timing() } else { machine };
        let (text, states) = json::write(game, &machine, job)?;
        let readable = Some(hoa::write(game, &machine, job)?.into_bytes());
        self.written(text.into_bytes(), ControllerSize::Machine { states }, readable)
    }
}

impl Export {
    /// Reads the file back and verifies it, with bounded effort. DOT and JSON are checked as the HOA
    /// of the same machine, and source code as the AIGER of the same circuit. Says which check ran, or
    /// gives `None` if none could finish.
    ///
    /// # Errors
    /// [`Error::Internal`] if the controller loses, and [`Error::Limit`] if the job is stopped.
    pub fn verify(&self, spec: &Spec, options: &Options) -> Result<Option<Check>> {
        self.verify_with(spec, Effort::Bounded, &options.job)
    }

    fn verify_with(&self, spec: &Spec, effort: Effort, job: &Job) -> Result<Option<Check>> {
        let verification = verify_by(spec, &self.file()?, self.player, (Mode::Auto, effort), job)?;
        Ok(won(verification)?.map(|verification| verification.check))
    }

    /// The same, and also checks its cooperation and its recovery. `spec` is that of its solution.
    ///
    /// # Errors
    /// As [`Export::verify`], and if the checker and the engine differ on cooperation.
    pub fn check(&self, spec: &Spec, options: &Options) -> Result<ExportCheck> {
        self.check_with(spec, Effort::Bounded, &options.job)
    }

    pub(super) fn is_quick_to_check(&self, job: &Job) -> bool {
        let most = job.tuning.small.checked_gates;
        self.certificate.is_some()
            || matches!(self.size, ControllerSize::Circuit { gates, .. } if gates <= most)
    }

    pub(super) fn check_with(&self, spec: &Spec, effort: Effort, job: &Job) -> Result<ExportCheck> {
        let (mut check, mut always_recovers, mut refusal) = (None, None, None);
        if self.unbroken.is_some() {
            let never_refusing = Spec::of(spec.game().without_refusals());
            if let Some(found) =
                verify_by(&never_refusing, &self.file()?, self.player, (Mode::Auto, effort), job)?
            {
                always_recovers = Some(found.failure.is_none());
                check = Some(found.check).filter(|_| found.failure.is_none());
                refusal = found.failure.map(|failure| failure.trace);
            }
        }
        let (judging, cooperation) = self.cooperation(spec, effort, job)?;
        let check = match self.outlook {
            _ if check.is_some() => check,
            Outlook::NotJudged => self.verify_with(spec, effort, job)?,
            _ if self.unbroken.is_some() => self.verify_with(spec, effort, job)?,
            _ => judging,
        };
        Ok(ExportCheck { check, cooperation, always_recovers, refusal })
    }

    /// Also gives the check that has verified the controller on the way, on legal inputs.
    pub(super) fn cooperation(
        &self,
        spec: &Spec,
        effort: Effort,
        job: &Job,
    ) -> Result<(Option<Check>, Cooperation)> {
        if self.outlook == Outlook::NotJudged {
            return Ok((None, Cooperation::NotJudged));
        }
        let spec = self.unbroken.as_ref().unwrap_or(spec);
        let found = won(verify_cooperative_by(spec, &self.file()?, (Mode::Auto, effort), job)?)?;
        let (check, cooperation) =
            found.map_or((None, Cooperation::Undecided), |it| (Some(it.check), it.cooperation));
        match (cooperation, self.outlook) {
            (Cooperation::Broken(Some(failure)), outlook) if outlook.is_cooperative() => {
                Err(Error::Internal(failure.reason))
            }
            (Cooperation::Holds, Outlook::Impossible) => {
                Err(Error::Internal("a cooperative strategy was missed".into()))
            }
            (Cooperation::Undecided, Outlook::Impossible) => Ok((check, Cooperation::Broken(None))),
            (cooperation, _) => Ok((check, cooperation)),
        }
    }

    fn file(&self) -> Result<ControllerFile> {
        let file =
            ControllerFile::parse("<export>", self.readable.as_ref().unwrap_or(&self.bytes))?;
        Ok(file.with_certificate(self.certificate.clone()))
    }
}

fn won(verification: Option<Verification>) -> Result<Option<Verification>> {
    match verification {
        Some(Verification { failure: Some(failure), .. }) => Err(Error::Internal(failure.reason)),
        verification => Ok(verification),
    }
}
