//! Writes an adapter as a machine or as source code.

mod bits;
pub(super) mod c;
pub(super) mod dot;
mod letters;
mod rust;

use crate::prefix::SymbolPrefix;

use super::machine::Adapter;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use letters::Letters;
use std::path::Path;

/// A file format for adapters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AdapterFormat {
    /// DOT in LearnLib's form: `.dot`.
    Dot,
    /// KISS2, if both machines' inputs are bits: `.kiss2` or `.kiss`.
    Kiss2,
    /// HOA, if both machines' inputs are bits: `.hoa`.
    Hoa,
    /// A Rust module without dependencies: `.rs`.
    Rust,
    /// A C99 file without dependencies: `.c`.
    C,
    /// The header of that file, for a faithful adapter: `.h`.
    CHeader,
    /// A Python module without dependencies, for a faithful adapter: `.py`.
    Python,
}

impl AdapterFormat {
    /// The format that a file's extension names.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self> {
        use AdapterFormat::{C, CHeader, Dot, Hoa, Kiss2, Python, Rust};
        let formats = [
            ("dot", Dot),
            ("kiss2", Kiss2),
            ("kiss", Kiss2),
            ("hoa", Hoa),
            ("rs", Rust),
            ("c", C),
            ("h", CHeader),
            ("py", Python),
        ];
        crate::input::format_of(path.as_ref(), &formats)
    }
}

impl Adapter {
    /// The adapter as a file.
    ///
    /// # Errors
    /// If the format cannot hold the labels, or the bursts.
    pub fn export(&self, format: AdapterFormat) -> Result<String> {
        self.export_with_prefix(format, &SymbolPrefix::default())
    }

    /// As [`Adapter::export`], with another prefix for the names in C.
    ///
    /// # Errors
    /// As [`Adapter::export`].
    pub fn export_with_prefix(
        &self,
        format: AdapterFormat,
        prefix: &SymbolPrefix,
    ) -> Result<String> {
        match format {
            AdapterFormat::Dot => dot::text(&Letters::of(self)),
            AdapterFormat::Kiss2 => bits::kiss(self),
            AdapterFormat::Hoa => bits::hoa(self),
            AdapterFormat::Rust => Ok(rust::text(&Letters::of(self))),
            AdapterFormat::C => c::text(&Letters::of(self), prefix),
            AdapterFormat::CHeader | AdapterFormat::Python => {
                let message = "only a faithful adapter is written as Python, or with a C header";
                Err(Diagnostic::new(message).with_help("add `--faithful`").into())
            }
        }
    }
}
