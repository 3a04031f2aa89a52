//! A message about a place in a file.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// How many characters of a long line are shown on each side of the marked place.
const CONTEXT: usize = 40;

/// What is wrong with some input, where, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    file: Option<String>,
    place: Option<Box<Place>>,
    rule: Option<Box<str>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    shown: String,
    marked: Range<usize>,
}

impl Diagnostic {
    /// A message that concerns no particular file.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic { message: message.into(), help: None, file: None, place: None, rule: None }
    }

    /// Adds advice on how to mend the fault.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    #[doc(hidden)]
    pub fn or_help(self, help: Option<String>) -> Self {
        Diagnostic { help: self.help.or(help), ..self }
    }

    #[doc(hidden)]
    pub fn in_file(self, file: &str) -> Self {
        Diagnostic { file: Some(file.to_owned()), ..self }
    }

    /// Says in which part of a game that was built in code the fault lies.
    #[doc(hidden)]
    pub fn in_part(self, kind: &str, name: &str) -> Self {
        let message = format!("in the {kind} `{}`: {}", excerpt(name), self.message);
        Diagnostic { message, rule: Some(name.into()), ..self }
    }

    /// Marks a range of bytes of `text`, as far as it lies on one line.
    #[doc(hidden)]
    pub fn at(self, text: &str, span: Range<usize>) -> Self {
        let (before, after) = text.split_at(text.floor_char_boundary(span.start));
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let mut shown = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > CONTEXT => format!("...{}", &before[cut..]),
            _ => before.to_owned(),
        };
        let kept = after.char_indices().nth(2 * CONTEXT).map_or(after, |(cut, _)| &after[..cut]);
        let marked = shown.len()..shown.len() + kept.ceil_char_boundary(span.len());
        shown += kept;
        shown += if kept.len() < after.len() { "..." } else { "" };
        let place = Place { line, column: before.chars().count() + 1, shown, marked };
        Diagnostic { place: Some(Box::new(place)), ..self }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The name of the file.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// In a game that was built in code, the name of the faulty rule, variable or definition.
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_deref()
    }

    /// The line and the column, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }

    /// The whole report with its source line, as a compiler would print it. It holds ANSI colours
    /// if `colored`.
    pub fn render(&self, colored: bool) -> String {
        let mut report = Group::with_title(Level::ERROR.primary_title(&self.message));
        if let Some(file) = &self.file {
            let origin = Origin::path(file);
            report = report.element(match &self.place {
                Some(place) => origin.line(place.line).char_column(place.column),
                None => origin,
            });
        }
        if let Some(place) = &self.place {
            let mark = AnnotationKind::Primary.span(place.marked.clone());
            report = report
                .element(Snippet::source(&place.shown).line_start(place.line).annotation(mark));
        }
        if let Some(help) = &self.help {
            report = report.element(Level::HELP.message(help));
        }
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(8 * CONTEXT).render(&[report]);
        // The shown line may be cut, so the origin stands apart, and the snippet's own is empty.
        let is_empty_origin =
            |line: &&str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
        text.lines().filter(|line| !is_empty_origin(line)).collect::<Vec<_>>().join("\n")
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.position()) {
            (Some(file), Some((line, column))) => write!(f, "{file}:{line}:{column}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Diagnostic {}

/// A user's text, made short and harmless enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 200;
    let mut characters = text.chars();
    let mut short = String::new();
    for character in characters.by_ref().take(LENGTH) {
        if character.is_control() {
            short.extend(character.escape_default());
        } else {
            short.push(character);
        }
    }
    short + characters.next().map_or("", |_| "...")
}

/// Suggests the known name that is nearest to an unknown one, unless it is nothing like it.
pub fn did_you_mean<S: AsRef<str>>(
    unknown: &str,
    known: impl IntoIterator<Item = S>,
) -> Option<String> {
    let unknown = excerpt(unknown);
    let known = known.into_iter().map(|name| excerpt(name.as_ref()));
    let folded = unknown.to_lowercase();
    let distance = |name: &String| strsim::osa_distance(&folded, &name.to_lowercase());
    let is_alike = |name: &String| distance(name) < name.len().max(unknown.len()).max(2);
    let nearest = known
        .filter(is_alike)
        .min_by_key(|name| (distance(name), strsim::osa_distance(&unknown, name)))?;
    Some(format!("did you mean `{nearest}`?"))
}
