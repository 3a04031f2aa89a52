//! The forms in which a controller is written.

use crate::error::Result;
use crate::prefix::SymbolPrefix;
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
    /// The system's strategy as gr1c writes it, which TuLiP loads: `.json`.
    Json,
}

impl ControllerFormat {
    /// The format that a file's extension names.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self> {
        use ControllerFormat::{Aag, Aig, C, Dot, Hoa, Json, Python, Rust, Verilog};
        let formats = [
            ("aag", Aag),
            ("aig", Aig),
            ("hoa", Hoa),
            ("dot", Dot),
            ("json", Json),
            ("v", Verilog),
            ("c", C),
            ("rs", Rust),
            ("py", Python),
        ];
        crate::input::format_of(path.as_ref(), &formats)
    }

    pub(super) fn is_machine(self) -> bool {
        matches!(self, ControllerFormat::Hoa | ControllerFormat::Dot)
    }
}

/// How a controller is written. The default is as by [`Solution::export`](crate::Solution::export).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The effort of a search for a [small one](crate::Solution::export_small), if that is wanted.
    pub small: Option<u32>,
    /// The prefix of the names in C, and the name of the Verilog module, in place of `controller`.
    pub name: Option<SymbolPrefix>,
    /// Lines for the first comment of source code, such as where the spec is. What could end a
    /// comment is replaced.
    pub origin: Vec<String>,
    /// Whether an integer's Verilog port holds its value, and not the distance from its least value.
    pub typed_ports: bool,
}
