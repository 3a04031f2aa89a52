//! A file's text, decoded from whatever an editor saved.

use super::Format;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::ops::Range;
use std::path::Path;

/// The size of the largest file that is read: 256 MiB.
pub const MAX_FILE_BYTES: usize = 256 << 20;

/// A text with the name that errors give for it. Its lines end in `\n`, and it has no byte-order
/// mark.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Decodes UTF-8 or UTF-16. Bytes that are not valid UTF-8 count as Latin-1.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        let mut text = decode(bytes.into());
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Source { name: name.into(), text }
    }

    /// Reads a file, or standard input if the path is `-`.
    ///
    /// # Errors
    /// If the file cannot be read, or is larger than [`MAX_FILE_BYTES`].
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (name, bytes) = read_bytes(path.as_ref())?;
        Ok(Source::new(name, bytes))
    }

    /// The name that errors give.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error that points at a range of bytes of the text.
    pub fn error_at(&self, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
        self.error(message).at(&self.text, span)
    }

    /// An error about the file as a whole.
    #[doc(hidden)]
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).in_file(&self.name)
    }

    /// The place just after the last visible character.
    #[doc(hidden)]
    pub fn end(&self) -> Range<usize> {
        let end = self.text.trim_end().len();
        end..end
    }

    /// The error for a file that is not of the `wanted` format at all.
    #[doc(hidden)]
    pub fn wrong_format(&self, wanted: &str) -> Diagnostic {
        let format = self.apparent_format();
        let message = match format {
            Some(format) => format!("this looks like {}, not {wanted}", format.name()),
            None if self.text.trim().is_empty() => "the file is empty".to_owned(),
            None => format!("this is not {wanted}"),
        };
        self.error_at(0..1, message).or_help(format.and_then(Format::help))
    }

    /// Says what the file is, if it is plainly of a known format.
    #[doc(hidden)]
    pub fn apparent_format(&self) -> Option<Format> {
        Format::of(&self.text)
    }
}

/// The name for messages and the bytes of a file, or of standard input if the path is `-`.
pub fn read_bytes(path: &Path) -> Result<(String, Vec<u8>)> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let limit = MAX_FILE_BYTES as u64;
    let mut bytes = Vec::new();
    let mut read = || -> std::io::Result<u64> {
        if is_stdin {
            return Ok(std::io::stdin().lock().take(limit + 1).read_to_end(&mut bytes)? as u64);
        }
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit {
            return Ok(size);
        }
        bytes.reserve(size as usize + 1);
        Ok(file.take(limit + 1).read_to_end(&mut bytes)? as u64)
    };
    let problem = match read() {
        Ok(size) if size <= limit => return Ok((name, bytes)),
        Ok(_) => format!("the file is larger than the limit of {} MiB", limit >> 20),
        Err(error) => format!("cannot read the file: {error}"),
    };
    Err(Diagnostic::new(problem).in_file(&name).into())
}

fn decode(mut bytes: Vec<u8>) -> String {
    let (encoding, mark_length) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [1..=255, 0, _, 0 | 0x20, ..] | [_, 0x20, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0 | 0x20, _, ..] | [0x20, _, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    bytes.drain(..mark_length);
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(&bytes).0.into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|invalid| {
        let chunks = invalid.as_bytes().utf8_chunks();
        let parts = chunks.flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        parts.collect()
    })
}
