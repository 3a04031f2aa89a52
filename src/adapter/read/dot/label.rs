//! A label as Graphviz shows it: without escapes and markup, in lines and fields.

use super::syntax::Text;
use crate::adapter::read::labels::plain;
use crate::adapter::read::labels::quotes::Quotes;
use itertools::Itertools;

/// Stands for a `|` that parts two fields of a record or two cells of a table.
const FIELD: char = '\u{1f}';

/// What `\\` means in quoted text within a label.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Backslashes {
    /// One backslash, as DOT has it.
    Escaped,
    /// Two. AALpy writes Python's escapes as they are, and `b'\\n'` must stay unlike `b'\n'`.
    Verbatim,
}

impl Backslashes {
    pub fn of<'a>(texts: impl IntoIterator<Item = &'a Text<'a>>) -> Backslashes {
        let has_python_escape = |quoted: &str| {
            let escapes = ["\\n", "\\r", "\\t", "\\x", "\\'"];
            quoted.split("\\\\").any(|part| escapes.iter().any(|escape| part.contains(escape)))
        };
        let is_verbatim =
            texts.into_iter().filter(|text| !text.is_html).any(|Text { text, .. }| {
                Quotes::of(text).spans().iter().any(|span| has_python_escape(&text[span.clone()]))
            });
        if is_verbatim { Backslashes::Verbatim } else { Backslashes::Escaped }
    }
}

pub(super) struct Label {
    /// Trimmed, and none is empty.
    lines: Vec<String>,
    pub is_html: bool,
    /// Whether `\r\n` ended a line, though it is more likely to be text.
    pub has_crlf: bool,
}

impl Label {
    /// `names` says what escapes such as `\N` stand for.
    pub fn of_edge(text: &Text, names: &[(char, &str)], backslashes: Backslashes) -> Label {
        Label::decode(text, names, backslashes, false)
    }

    pub fn of_node(
        text: &Text,
        names: &[(char, &str)],
        backslashes: Backslashes,
        has_record_shape: bool,
    ) -> Label {
        let inside = text.text.trim();
        let is_record = has_record_shape
            || (inside.starts_with('{') && inside.ends_with('}') && inside.contains('|'));
        Label::decode(text, names, backslashes, is_record)
    }

    fn decode(
        text: &Text,
        names: &[(char, &str)],
        backslashes: Backslashes,
        is_record: bool,
    ) -> Label {
        let shown = match text.is_html {
            true => without_markup(&text.text, is_record),
            false => without_escapes(&text.text, names, backslashes, is_record),
        };
        let line = |line: &str| {
            let cells =
                line.split(FIELD).map(str::trim).filter(|&cell| is_record || !cell.is_empty());
            cells.collect_vec().join(&FIELD.to_string())
        };
        let lines = shown.split(['\n', '\r']).map(line).filter(|line| !line.is_empty()).collect();
        Label { lines, is_html: text.is_html, has_crlf: shown.contains("\r\n") }
    }

    /// Two cells of a table row are an input and an output. Entities are still to be decoded.
    pub fn lines(&self) -> Vec<String> {
        let line = |line: &String| match line.contains(FIELD) {
            true => line.split(FIELD).filter(|&cell| cell != "/").join(" / "),
            false => line.clone(),
        };
        self.lines.iter().map(line).collect()
    }

    /// The text before and after the first bar.
    pub fn fields(&self) -> Option<(String, String)> {
        let text = self.lines.join(" ");
        let (name, rest) = text.split_once(FIELD).or_else(|| text.split_once('|'))?;
        Some((plain(name), plain(&rest.replace(FIELD, "|"))))
    }

    pub fn text(&self) -> String {
        plain(&self.lines().join(" "))
    }
}

fn without_escapes(
    text: &str,
    names: &[(char, &str)],
    backslashes: Backslashes,
    is_record: bool,
) -> String {
    let (mut shown, mut characters) = (String::with_capacity(text.len()), text.chars());
    let quotes = Quotes::of(text);
    while let Some(character) = characters.next() {
        let is_quoted = quotes.hold(text.len() - characters.as_str().len() - 1);
        match character {
            '\\' => match characters.next() {
                Some(kept @ ('n' | 'r')) if is_quoted => shown.extend(['\\', kept]),
                Some('\\') if is_quoted && backslashes == Backslashes::Verbatim => shown += "\\\\",
                Some('n' | 'l') => shown.push('\n'),
                Some('r') => shown.push('\r'),
                Some('\\') | None => shown.push('\\'),
                // As an entity, it parts no fields.
                Some('|') => shown += "&#124;",
                Some(kept @ ('{' | '}' | '<' | '>' | ' ')) => shown.push(kept),
                Some(other) => match names.iter().find(|(escape, _)| *escape == other) {
                    Some((_, name)) => shown += name,
                    None => shown.extend(['\\', other]),
                },
            },
            '|' if is_quoted => shown += "&#124;",
            _ if is_quoted => shown.push(character),
            '|' if is_record => shown.push(FIELD),
            '{' | '}' if is_record => {}
            '<' if is_record && characters.as_str().contains('>') => {
                characters.find(|&in_port| in_port == '>');
            }
            _ => shown.push(character),
        }
    }
    shown
}

fn without_markup(text: &str, is_record: bool) -> String {
    let (mut shown, mut rest) = (String::new(), text);
    loop {
        let (words, tag) = rest.split_once('<').unwrap_or((rest, ""));
        // Only tags end a line, and a line end in the file is a space.
        let words = words.split('\n').with_position().map(|(position, part)| match position {
            itertools::Position::Only => part,
            itertools::Position::First => part.trim_end(),
            itertools::Position::Middle => part.trim(),
            itertools::Position::Last => part.trim_start(),
        });
        shown += &words.format(" ").to_string();
        let end = if tag.starts_with("!--") { "-->" } else { ">" };
        let Some((tag, after)) = tag.split_once(end) else { break };
        let name = tag.trim().trim_end_matches('/').split_whitespace().next().unwrap_or_default();
        match name.to_ascii_lowercase().as_str() {
            "br" | "/tr" => shown.push('\n'),
            "/td" => shown.push(FIELD),
            _ => {}
        }
        rest = after;
    }
    if is_record && !shown.contains(FIELD) {
        shown = shown.replace(['{', '}'], "").replace('|', &FIELD.to_string());
    }
    shown
}
