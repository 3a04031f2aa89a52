//! Users' files: reading them, and pointing at places in them.

mod format;
mod scanner;
mod source;

use crate::diagnostic::Diagnostic;
pub use format::{Format, after_comments};
pub use scanner::Scanner;
pub use source::read_bytes;
pub use source::{MAX_FILE_BYTES, Source};

/// How deeply a formula may nest.
pub const MAX_NESTING: usize = 10_000;

/// Runs one level of a recursion whose depth the user's input decides, growing the stack if need be.
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// The format that a file's extension names, in any letter case.
pub fn format_of<T: Copy>(
    path: &std::path::Path,
    formats: &[(&str, T)],
) -> crate::error::Result<T> {
    let extension = path.extension().unwrap_or_default();
    let format = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    format.map(|&(_, format)| format).ok_or_else(|| {
        let known: Vec<_> = formats.iter().map(|(name, _)| format!(".{name}")).collect();
        let error = Diagnostic::new("the file's extension names no format")
            .in_file(&path.display().to_string());
        error.with_help(format!("use one of {}", known.join(" "))).into()
    })
}
