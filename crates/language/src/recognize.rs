//! Tells the language of a text by how it starts.

use super::syntax::lexer::is_blank;
use super::{Language, gr1c, slugs};
use crate::input::after_comments;

/// Ours, unless it is plainly another.
pub(super) fn language_of(text: &str) -> Language {
    let code = after_comments(text);
    let lines = || code.lines().map(|line| line.trim_matches(is_blank));
    match code.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default() {
        _ if starts_as_sgrk(text) => Language::Sgrk,
        "INFO" => Language::Tlsf,
        "module" if lines().any(|line| line.ends_with("endmodule")) => Language::Sgrk,
        "module" | "spec" | "import" => Language::Spectra,
        _ if gr1c::is_header(code) => Language::Gr1c,
        _ if !lines().any(slugs::is_header) => Language::Sgrk,
        _ if slugs::declares_bits(lines()) => Language::Slugs,
        _ => Language::StructuredSlugs,
    }
}

/// No other language starts with a formula.
pub(super) fn starts_as_sgrk(text: &str) -> bool {
    let mut lines = text.lines().map(|line| line.trim_matches(is_blank));
    after_comments(text).starts_with(['"', '“', '(', '!', '0', '1', ';'])
        && !lines.any(slugs::is_header)
}
