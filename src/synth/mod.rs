//! From a solution to a controller in a verified file.

mod plain;
mod small;

use crate::circuit::Circuit;
use crate::controller::machine::Machine;
use crate::controller::{dot, hoa, source};
use crate::engine::Solution;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::spec::Spec;
use crate::verify::{Verification, verify_by};
use sepgrk_oracle::Player;
use sepgrk_verify::{Check, ControllerFile, Effort, Mode};
use std::path::Path;

/// A file format for controllers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ControllerFormat {
    /// A circuit in ASCII AIGER: `.aag`.
    Aag,
    /// A circuit in binary AIGER: `.aig`.
    Aig,
    /// A Mealy machine as Spot writes it: `.hoa`.
    Hoa,
    /// A Mealy machine for Graphviz: `.dot`.
    Dot,
    /// A circuit in synthesizable Verilog: `.v`.
    Verilog,
    /// A circuit as C source that allocates nothing: `.c`.
    C,
    /// A circuit as Rust source for `no_std`: `.rs`.
    Rust,
    /// A circuit as typed Python source: `.py`.
    Python,
}

impl ControllerFormat {
    /// The format that a file's extension names.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self> {
        use ControllerFormat::{Aag, Aig, C, Dot, Hoa, Python, Rust, Verilog};
        let formats = [
            ("aag", Aag),
            ("aig", Aig),
            ("hoa", Hoa),
            ("dot", Dot),
            ("v", Verilog),
            ("c", C),
            ("rs", Rust),
            ("py", Python),
        ];
        crate::input::format_of(path.as_ref(), &formats)
    }

    fn is_machine(self) -> bool {
        matches!(self, ControllerFormat::Hoa | ControllerFormat::Dot)
    }
}

/// A controller as a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The file's contents.
    pub bytes: Vec<u8>,
    /// How large the controller is.
    pub size: ControllerSize,
    player: Player,
    /// For a format that we do not read, the same machine or circuit in one that we do.
    readable: Option<Vec<u8>>,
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

impl Export {
    /// Reads the file back and verifies it, with bounded effort. DOT is checked as the HOA of the
    /// same machine, and source code as the AIGER of the same circuit. Says which check ran, or
    /// gives `None` if none could finish.
    ///
    /// # Errors
    /// [`Error::Internal`] if the controller loses, and [`Error::Limit`] if the job is stopped.
    pub fn verify(&self, spec: &Spec, options: &Options) -> Result<Option<Check>> {
        let file =
            ControllerFile::parse("<export>", self.readable.as_ref().unwrap_or(&self.bytes))?;
        match verify_by(spec, &file, self.player, (Mode::Auto, Effort::Bounded), &options.job)? {
            Some(Verification { failure: Some(failure), .. }) => {
                Err(Error::Internal(failure.reason))
            }
            verification => Ok(verification.map(|verification| verification.check)),
        }
    }
}

impl Solution {
    /// Writes the winner's strategy, with the moves of [`Solution::controller`].
    ///
    /// # Errors
    /// If the machine or the BDDs are too large, or the job is stopped.
    pub fn export(&self, format: ControllerFormat) -> Result<Export> {
        if let Some(original) = self.of_original_game()? {
            return original.export(format);
        }
        match format.is_machine() {
            true => self.written_machine(Machine::of(self)?, format),
            false => {
                let circuit = plain::circuit(self)?.without_monitors(self.game(), self.winner());
                Ok(self.written_circuit(&circuit, format))
            }
        }
    }

    /// Searches all winning strategies for one with few gates, or as a machine with few states. It
    /// may do anything once the opponent has broken a rule. The search takes up to `effort` times
    /// its usual budget, and the same game and effort always give the same file.
    ///
    /// # Errors
    /// As [`Solution::export`].
    pub fn export_small(&self, format: ControllerFormat, effort: u32) -> Result<Export> {
        if let Some(original) = self.of_original_game()? {
            return original.export_small(format, effort);
        }
        let effort = effort.max(1).into();
        match format.is_machine() {
            true => self.written_machine(small::machine(self, effort)?, format),
            false => Ok(self.written_circuit(&small::circuit(self, effort)?, format)),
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
        Ok(Export { bytes, size, player: self.winner(), readable })
    }

    fn written_circuit(&self, shown: &Circuit, format: ControllerFormat) -> Export {
        let (spec, player) = (self.spec(), self.winner());
        let circuit = shown.with_ports_only(spec.game(), player);
        let (gates, latches) = (circuit.aig.and_gates.len(), circuit.aig.latches.len());
        let program = || source::Program::new(spec.game(), player, shown, &self.job);
        let text = match format {
            ControllerFormat::Verilog => Some(source::verilog(spec.game(), player, &circuit)),
            ControllerFormat::C => Some(source::c(&program())),
            ControllerFormat::Rust => Some(source::rust(&program())),
            ControllerFormat::Python => Some(source::python(&program())),
            _ => None,
        };
        let aiger = circuit.to_aiger(format != ControllerFormat::Aag);
        let (bytes, readable) = match text {
            Some(text) => (text.into_bytes(), Some(aiger)),
            None => (aiger, None),
        };
        Export { bytes, size: ControllerSize::Circuit { gates, latches }, player, readable }
    }
}
