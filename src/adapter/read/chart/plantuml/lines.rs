//! The lines of a PlantUML diagram, and those among them that only shape the picture.

use crate::adapter::read::chart::document;
use std::borrow::Cow;
use std::ops::Range;

/// Each with its offset. Comments are gone, and a line that ends in a backslash has the next joined.
pub(super) fn without_comments(text: &str, body: Range<usize>) -> Vec<(Cow<'_, str>, usize)> {
    let (mut found, mut is_in_comment, mut is_continued) =
        (Vec::<(Cow<str>, _)>::new(), false, false);
    for (mut line, mut offset) in document::lines(text, body) {
        if is_in_comment || line.starts_with("/'") {
            let inside = if is_in_comment { line } else { &line[2..] };
            let after = inside.split_once("'/").map(|(_, after)| after.trim_start());
            is_in_comment = after.is_none();
            offset += line.len() - after.unwrap_or_default().len();
            line = after.unwrap_or_default();
        }
        if let Some((code, _)) = line.strip_suffix("'/").and_then(|line| line.rsplit_once("/'")) {
            line = code.trim_end();
        }
        if line.is_empty() || line.starts_with('\'') {
            continue;
        }
        let continued = line.strip_suffix('\\').filter(|line| !line.ends_with('\\'));
        match found.last_mut().filter(|_| is_continued) {
            Some((before, _)) => *before.to_mut() += continued.unwrap_or(line),
            None => found.push((continued.unwrap_or(line).into(), offset)),
        }
        is_continued = continued.is_some();
    }
    // Text that is copied from a web page has no-break spaces.
    for (line, _) in found.iter_mut().filter(|(line, _)| line.contains('\u{a0}')) {
        *line = line.replace('\u{a0}', " ").into();
    }
    found
}

/// How far something reaches that says nothing about the machine.
pub(super) enum Decoration {
    Line,
    /// Up to the line that is this, in any case and with any spaces.
    Until(&'static str),
    Braces,
}

const ONE_LINE: [&str; 15] = [
    "@startuml",
    "@enduml",
    "!theme",
    "!pragma",
    "skin",
    "scale",
    "hide",
    "show",
    "url",
    "mainframe",
    "rotate",
    "minwidth",
    "page",
    "set",
    "allowmixing",
];

/// These take their text from the same line, or else from the lines that follow.
const TEXTS: [(&str, &str); 5] = [
    ("title", "end title"),
    ("caption", "end caption"),
    ("header", "end header"),
    ("footer", "end footer"),
    ("legend", "end legend"),
];

pub(super) fn decoration(line: &str) -> Option<Decoration> {
    let line = line.to_lowercase();
    let is_place = |word: &&str| ["left", "right", "center", "top", "bottom"].contains(word);
    let mut words =
        line.split([' ', '\t', ':', '(']).filter(|word| !word.is_empty()).skip_while(is_place);
    let first = words.next()?;
    if let Some((_, end)) = TEXTS.iter().find(|(keyword, _)| *keyword == first) {
        let is_block = words.all(|word| first == "legend" && is_place(&word));
        return Some(if is_block { Decoration::Until(end) } else { Decoration::Line });
    }
    // A colon in a colour, as in `#pink;line:red`, starts no text.
    let has_text =
        line.contains(" :") || line.contains(": ") || (line.contains(':') && !line.contains('#'));
    Some(match first {
        "note" if has_text || line["note".len()..].trim_start().starts_with('"') => {
            Decoration::Line
        }
        "note" if line.ends_with('{') => Decoration::Until("}"),
        "note" => Decoration::Until("end note"),
        "skinparam" | "skinparamlocked" | "sprite" => Decoration::Braces,
        "to" if line.ends_with("direction") => Decoration::Line,
        _ if line.starts_with("<style")
            && !line.ends_with("</style>")
            && !line.contains("file=") =>
        {
            Decoration::Until("</style>")
        }
        _ if line.starts_with("<style") || ONE_LINE.contains(&first) => Decoration::Line,
        _ => return None,
    })
}

impl Decoration {
    /// Passes over the lines after the `first`. If they never end, gives the end that is missing.
    pub fn skip<'a>(
        self,
        first: &'a str,
        mut rest: impl Iterator<Item = &'a str>,
    ) -> Result<(), &'static str> {
        match self {
            Decoration::Line => Ok(()),
            Decoration::Until(end) => {
                let is_end =
                    |line: &str| line.replace(' ', "").eq_ignore_ascii_case(&end.replace(' ', ""));
                rest.any(is_end).then_some(()).ok_or(end)
            }
            Decoration::Braces => {
                let mut depth = 0;
                let is_closed = std::iter::once(first).chain(rest).any(|line| {
                    depth += line.matches('{').count() as i64 - line.matches('}').count() as i64;
                    depth <= 0
                });
                is_closed.then_some(()).ok_or("}")
            }
        }
    }
}
