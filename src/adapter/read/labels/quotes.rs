//! Finds quoted text in a label, such as Python's `b'OK\r\n'`. Nothing in it parts or ends a line.

use std::ops::Range;

/// The stretches from an opening quote to its closing one. An apostrophe opens none.
pub(in crate::adapter::read) struct Quotes(Vec<Range<usize>>);

impl Quotes {
    pub fn of(text: &str) -> Quotes {
        let bytes = text.as_bytes();
        let (mut spans, mut unclosed, mut word_start, mut at) = (Vec::new(), Vec::new(), 0, 0);
        while let Some(&byte) = bytes.get(at) {
            let prefix = &bytes[word_start..at];
            let opens = matches!(byte, b'\'' | b'"')
                && matches!(prefix, b"" | b"b" | b"u" | b"r")
                && !unclosed.contains(&byte);
            if opens {
                match closing(bytes, at) {
                    Some(end) if is_quotation(text, at..end, !prefix.is_empty()) => {
                        spans.push(at..end + 1);
                        at = end;
                    }
                    Some(_) => {}
                    None => unclosed.push(byte),
                }
            }
            at += if byte == b'\\' { 2 } else { 1 };
            if byte.is_ascii() && !byte.is_ascii_alphanumeric() {
                word_start = at;
            }
        }
        Quotes(spans)
    }

    pub fn hold(&self, offset: usize) -> bool {
        let next = self.0.partition_point(|span| span.end <= offset);
        self.0.get(next).is_some_and(|span| span.start <= offset)
    }

    pub fn spans(&self) -> &[Range<usize>] {
        &self.0
    }
}

fn closing(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    while *bytes.get(at)? != bytes[open] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at)
}

/// In `a/'\nb/'` and in `'/a\n'/b`, each quote is an input or an output by itself.
fn is_quotation(text: &str, span: Range<usize>, has_prefix: bool) -> bool {
    let (inside, after) = (text[span.start + 1..span.end].trim(), &text[span.end + 1..]);
    let is_between_outputs = inside.ends_with('/') && inside.starts_with(['\\', ',', ';']);
    let is_between_inputs = inside.starts_with('/') && inside.ends_with("\\n") && {
        after.trim_start().starts_with('/')
    };
    !after.starts_with(char::is_alphanumeric)
        && (has_prefix || !(is_between_outputs || is_between_inputs))
}
