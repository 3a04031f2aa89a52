//! From a solution to a controller in a verified file.

mod export;
mod format;
mod plain;
mod small;

pub use export::{ControllerSize, Export, ExportCheck};
pub use format::{ControllerFormat, ExportOptions};

use crate::controller::machine::Machine;
use crate::controller::{dot, hoa, source};
use crate::diagnostic::Diagnostic;
use crate::engine::{Outlook, Solution, Wired};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::spec::Spec;
use crate::verify::Cooperation;
use sepgrk_verify::Effort;
use small::Standing;

type Stage<'a> = &'a mut dyn FnMut(Export, Standing) -> Result<()>;

impl Solution {
    /// Writes the winner's strategy, with the moves of [`Solution::controller`].
    ///
    /// # Errors
    /// If the machine or the BDDs are too large, or the job is stopped.
    pub fn export(&self, format: ControllerFormat) -> Result<Export> {
        self.export_with(format, &ExportOptions::default())
    }

    /// Searches all winning strategies for one with few gates, or as a machine with few states. It
    /// is cooperative if one can be, and may do anything once the opponent has broken a rule. The
    /// search takes up to `effort` times its usual budget, and the same game and effort always give
    /// the same file.
    ///
    /// # Errors
    /// As [`Solution::export`], and for a solution that [recovers](Solution::recovering).
    pub fn export_small(&self, format: ControllerFormat, effort: u32) -> Result<Export> {
        self.export_with(format, &ExportOptions { small: Some(effort), ..ExportOptions::default() })
    }

    /// Either of those, with more options.
    ///
    /// # Errors
    /// As [`Solution::export_small`].
    pub fn export_with(&self, format: ControllerFormat, options: &ExportOptions) -> Result<Export> {
        self.staged(format, options, None)
    }

    /// The same. While it searches for a small circuit, `stage` gets each that is smaller than all
    /// before, so that a caller who stops the job has one. Unless that is large, it gets it again after
    /// a brief check.
    ///
    /// # Errors
    /// As [`Solution::export_small`] and [`Export::check`].
    pub fn export_in_stages(
        &self,
        format: ControllerFormat,
        options: &ExportOptions,
        mut stage: impl FnMut(Export, Option<ExportCheck>),
    ) -> Result<Export> {
        self.staged(
            format,
            options,
            Some(&mut |export, standing| {
                stage(export.clone(), None);
                let checked = match standing {
                    Standing::Checked(check, cooperation) => {
                        let is_judged = export.outlook != Outlook::NotJudged;
                        let cooperation =
                            if is_judged { cooperation } else { Cooperation::NotJudged };
                        ExportCheck { check, cooperation, always_recovers: None, refusal: None }
                    }
                    Standing::Unchecked if export.is_quick_to_check(&self.job) => {
                        export.check_with(self.spec(), Effort::Brief, &self.job)?
                    }
                    _ => return Ok(()),
                };
                stage(export, Some(checked));
                Ok(())
            }),
        )
    }

    fn staged(
        &self,
        format: ControllerFormat,
        options: &ExportOptions,
        stage: Option<Stage<'_>>,
    ) -> Result<Export> {
        if format == ControllerFormat::Json {
            return self.written_json(options);
        } else if let Some(original) = self.of_original_game()? {
            return original.staged(format, options, stage);
        }
        let written = |wired: &Wired| self.written_circuit(wired, format, options);
        match (options.small.map(|effort| effort.max(1).into()), format.is_machine()) {
            (Some(_), _) if self.unbroken.is_some() => Err(Diagnostic::new(
                "a small controller ignores broken steps, so it cannot recover from them",
            )
            .into()),
            (Some(effort), true) => self.written_machine(small::machine(self, effort)?, format),
            (Some(effort), false) => {
                let mut listener = stage
                    .map(|stage| move |wired: &Wired, standing| stage(written(wired)?, standing));
                written(&small::circuit(self, effort, listener.as_mut().map(|it| it as _))?)
            }
            (None, true) => self.written_machine(Machine::of(self)?, format),
            (None, false) => written(&plain::circuit(self)?),
        }
    }

    /// Whether its controllers are cooperative, going by the engine. [`Export::check`] has the
    /// checker confirm that. If none can be, this looks briefly for a play that shows it.
    ///
    /// # Errors
    /// As [`Solution::controller`].
    pub fn cooperation(&self) -> Result<Cooperation> {
        match self.outlook()? {
            Outlook::NotJudged => Ok(Cooperation::NotJudged),
            Outlook::TooLarge => Ok(Cooperation::Undecided),
            Outlook::AnyWinner | Outlook::Planned => Ok(Cooperation::Holds),
            Outlook::Impossible => {
                let export = self.export(ControllerFormat::Aig);
                match export
                    .and_then(|export| export.cooperation(self.spec(), Effort::Brief, &self.job))
                {
                    Err(Error::Limit(_)) => self.job.check().map(|()| Cooperation::Broken(None)),
                    found => found.map(|(_, cooperation)| cooperation),
                }
            }
        }
    }

    fn of_original_game(&self) -> Result<Option<Solution>> {
        let Some(reduction) = self.spec().reduction_against(self.winner()) else { return Ok(None) };
        let solution = crate::engine::solve(
            &Spec::of(reduction.original.clone()),
            &Options::within(&self.job),
        )?;
        match solution.winner() == self.winner() {
            true => Ok(Some(solution)),
            false => Err(Error::Internal("two games for one spec have different winners".into())),
        }
    }

    fn written_machine(&self, machine: Machine, format: ControllerFormat) -> Result<Export> {
        let machine = &if self.game().is_moore() { machine.in_moore_timing() } else { machine };
        let size = ControllerSize::Machine { states: machine.state_count() };
        let hoa = hoa::write(self.game(), machine, &self.job)?.into_bytes();
        let (bytes, readable) = match format {
            ControllerFormat::Hoa => (hoa, None),
            _ => (dot::write(self.game(), machine, &self.job)?.into_bytes(), Some(hoa)),
        };
        self.written(bytes, size, readable)
    }

    fn written_circuit(
        &self,
        Wired { circuit: shown, certificate }: &Wired,
        format: ControllerFormat,
        options: &ExportOptions,
    ) -> Result<Export> {
        let (game, player) = (self.game(), self.winner());
        let circuit = shown.with_ports_only(game, player);
        let (gates, latches) = (circuit.aig.and_gates.len(), circuit.aig.latches.len());
        let style = &source::Style::new(game, options.name.as_ref(), &options.origin);
        let program = || source::Program::new(game, player, shown, style, &self.job);
        let (text, header) = match format {
            ControllerFormat::Verilog => {
                (Some(source::verilog(game, player, &circuit, style, options.typed_ports)), None)
            }
            ControllerFormat::C => source::c(&program()).map(Some).into(),
            ControllerFormat::Rust => (Some(source::rust(&program())), None),
            ControllerFormat::Python => (Some(source::python(&program())), None),
            _ => (None, None),
        };
        let aiger = circuit.to_aiger(format != ControllerFormat::Aag);
        let (bytes, readable) = match text {
            Some(text) => (text.into_bytes(), Some(aiger)),
            None => (aiger, None),
        };
        let export = self.written(bytes, ControllerSize::Circuit { gates, latches }, readable)?;
        log::info!("the circuit has {gates} gates");
        Ok(Export {
            header: header.map(String::into_bytes),
            certificate: certificate.clone(),
            ..export
        })
    }

    fn written(
        &self,
        bytes: Vec<u8>,
        size: ControllerSize,
        readable: Option<Vec<u8>>,
    ) -> Result<Export> {
        let (player, outlook, unbroken) = (self.winner(), self.outlook()?, self.unbroken.clone());
        Ok(Export {
            bytes,
            size,
            header: None,
            player,
            outlook,
            unbroken,
            readable,
            certificate: None,
        })
    }
}
