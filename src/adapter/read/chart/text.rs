//! A label as the picture shows it: in lines, and without markup. Entities are still to be decoded.

use crate::adapter::read::labels::quotes::Quotes;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Mermaid,
    PlantUml,
}

/// The tags that only style text. Any other, as in `send<T>`, is text.
const STYLE_TAGS: [&str; 20] = [
    "b", "i", "u", "s", "w", "em", "strong", "code", "span", "small", "sub", "sup", "center",
    "font", "color", "size", "back", "plain", "del", "strike",
];

/// No tag or entity is longer. The bound keeps a line of `<<<<` linear.
const LONGEST_MARKUP: usize = 200;

impl Dialect {
    /// Trimmed, and none is empty.
    pub fn lines(self, label: &str) -> Vec<String> {
        // Quotes around a whole label are a habit from DOT.
        let label = label.trim().replace('\u{a0}', " ");
        let inside = label.strip_prefix('"').and_then(|label| label.strip_suffix('"'));
        let label = inside.filter(|inside| !inside.contains('"')).unwrap_or(&label);
        let (mut shown, mut rest, quotes) = (String::new(), label, Quotes::of(label));
        while let Some(first) = rest.chars().next() {
            let near = &rest[..rest.floor_char_boundary(LONGEST_MARKUP)];
            let is_quoted = quotes.hold(label.len() - rest.len());
            match self.markup(near, is_quoted) {
                Some((length, meaning)) => {
                    shown += &meaning;
                    rest = &rest[length..];
                }
                None => {
                    shown.push(first);
                    rest = &rest[first.len_utf8()..];
                }
            }
        }
        let lines = shown.split('\n').map(|line| self.without_emphasis(line).trim().to_owned());
        lines.filter(|line| !line.is_empty()).collect()
    }

    /// The length of the markup that the text starts with, and what it stands for.
    fn markup(self, text: &str, is_quoted: bool) -> Option<(usize, String)> {
        let is_plantuml = self == Dialect::PlantUml;
        match text.as_bytes() {
            [b'\\', b'\\', ..] if is_quoted || !is_plantuml => Some((2, "\\\\".into())),
            [b'\\', ..] if is_quoted => None,
            [b'\\', b'n', ..] => Some((2, "\n".into())),
            [b'\\', b'l' | b'r', ..] if is_plantuml => Some((2, "\n".into())),
            [b'\\', b't', ..] if is_plantuml => Some((2, " ".into())),
            [b'\\', b'\\', ..] => Some((2, "\\".into())),
            [b'%', ..] if is_plantuml => {
                let call =
                    ["%n()", "%newline()"].into_iter().find(|call| text.starts_with(call))?;
                Some((call.len(), "\n".into()))
            }
            [b'~', kept, ..] if is_plantuml && b"*/\"_-<[#~".contains(kept) => {
                Some((2, format!("&#{kept};")))
            }
            [b'&', b'#', ..] => Some((2, "&#".into())),
            [b'#', ..] if !is_plantuml => {
                let name = mermaid_entity(text)?;
                let mark = if name.parse::<u32>().is_ok() { "#" } else { "" };
                Some((name.len() + 2, format!("&{mark}{name};")))
            }
            [b'<', ..] => {
                let tag = text[1..].split_once('>')?.0;
                Some((tag.len() + 2, meaning_of_tag(tag)?))
            }
            _ => None,
        }
    }

    /// Removes pairs of marks such as `**` that stand around whole words.
    fn without_emphasis(self, line: &str) -> String {
        let marks: &[&str] = match self {
            Dialect::Mermaid => &["**", "__", "`"],
            Dialect::PlantUml => &["**", "__", "//", "\"\""],
        };
        let is_in_word = |c: char| c.is_alphanumeric() || c == ':' || c == '\'';
        marks.iter().fold(line.to_owned(), |line, mark| {
            let (mut shown, mut rest) = (String::new(), line.as_str());
            while let Some((before, after)) = rest.split_once(mark) {
                shown += before;
                match after.split_once(mark).filter(|_| !before.ends_with(is_in_word)) {
                    Some((inside, after)) if !inside.is_empty() => {
                        shown += inside;
                        rest = after;
                    }
                    _ => {
                        shown += mark;
                        rest = after;
                    }
                }
            }
            shown + rest
        })
    }
}

/// The name in `#59;` or `#quot;`, if the text starts so.
fn mermaid_entity(text: &str) -> Option<&str> {
    let name = text.strip_prefix('#')?.split_once(';')?.0;
    (!name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric())).then_some(name)
}

fn meaning_of_tag(tag: &str) -> Option<String> {
    if let Some(code) = tag.strip_prefix("U+") {
        return Some(format!("&#{};", u32::from_str_radix(code, 16).ok()?));
    }
    let name = tag.trim_start_matches('/').split([' ', ':', '/']).next()?;
    match name.eq_ignore_ascii_case("br") {
        true => Some("\n".into()),
        false => STYLE_TAGS.contains(&name).then(String::new),
    }
}
