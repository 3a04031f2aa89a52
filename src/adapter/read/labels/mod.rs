//! What the text on an arrow says: its inputs and its outputs. All labels of a file decide together.

pub(super) mod lists;
pub(super) mod mealy;
pub(super) mod quotes;
pub(super) mod slashes;

use html_escape::decode_html_entities;

/// A part of a line, as an input, an output or a name.
pub(super) fn plain(text: &str) -> String {
    decode_html_entities(text.trim()).into_owned()
}
