//! Finds the state diagrams in a text: the whole of it, fenced blocks, or `@startuml` blocks.

use super::text::Dialect;
use std::ops::Range;

pub(super) fn diagrams(text: &str) -> Vec<(Dialect, Range<usize>)> {
    if let Some(body) = mermaid_body(text, 0..text.len()) {
        return vec![(Dialect::Mermaid, body)];
    }
    let mut found = Vec::new();
    let mut lines = lines(text, 0..text.len());
    while let Some((line, start)) = lines.next() {
        let mut block_until = |is_end: &dyn Fn(&str) -> bool| {
            let end = lines.find(|(line, _)| is_end(line)).map_or(text.len(), |(_, end)| end);
            start + line.len()..end
        };
        if line.starts_with("@startuml") {
            found.push((Dialect::PlantUml, block_until(&|line| line.starts_with("@enduml"))));
        } else if let Some((mark, language)) = fence(line) {
            let is_end = |line: &str| line.starts_with(mark);
            if language.starts_with("mermaid") {
                let body = mermaid_body(text, block_until(&is_end));
                found.extend(body.map(|body| (Dialect::Mermaid, body)));
            } else if language.starts_with("plantuml") || language.starts_with("puml") {
                found.push((Dialect::PlantUml, block_until(&is_end)));
            }
        }
    }
    // PlantUML does not say which kind of diagram it draws, but only a state diagram has a start.
    let has_start = |(dialect, range): &(Dialect, Range<usize>)| {
        let body = &text[range.clone()];
        *dialect == Dialect::Mermaid || body.contains("[*]") || body.contains("<<start>>")
    };
    if found.iter().any(has_start) {
        found.retain(has_start);
    }
    found
}

/// Each line without the blanks around it, and its offset.
pub(super) fn lines(text: &str, range: Range<usize>) -> impl Iterator<Item = (&str, usize)> {
    text[range.clone()].split_inclusive('\n').scan(range.start, |offset, line| {
        let start = *offset + line.len() - line.trim_start_matches(is_blank).len();
        *offset += line.len();
        Some((line.trim_matches(is_blank), start))
    })
}

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// The mark that opens a fenced block of Markdown, and the language after it.
fn fence(line: &str) -> Option<(&str, String)> {
    let mark = line.chars().next().filter(|c| "`~:".contains(*c))?;
    let language = line.trim_start_matches(mark);
    let mark = &line[..line.len() - language.len()];
    (mark.len() >= 3).then(|| (mark, language.trim_start_matches([' ', '{', '.']).to_lowercase()))
}

/// What follows the keyword, if only front matter, directives and comments come before it.
fn mermaid_body(text: &str, range: Range<usize>) -> Option<Range<usize>> {
    let mut rest = text[range.clone()].trim_start_matches(is_blank);
    if let Some(front_matter) = rest.strip_prefix("---") {
        let inside = range.end - front_matter.len()..range.end;
        let (line, start) = lines(text, inside).skip(1).find(|(line, _)| *line == "---")?;
        rest = &text[start + line.len()..range.end];
    }
    loop {
        rest = rest.trim_start_matches(is_blank);
        let marks = [("%%{", "}%%"), ("%%", "\n")];
        let Some((_, close)) = marks.iter().find(|(open, _)| rest.starts_with(open)) else { break };
        rest = rest.split_once(close)?.1;
    }
    let end = rest.find(|c: char| !(c.is_alphanumeric() || c == '-')).unwrap_or(rest.len());
    let is_keyword = |keyword: &&str| rest[..end].eq_ignore_ascii_case(keyword);
    let is_state_diagram = ["stateDiagram", "stateDiagram-v2"].iter().any(is_keyword);
    is_state_diagram.then_some(range.end - rest.len() + end..range.end)
}
