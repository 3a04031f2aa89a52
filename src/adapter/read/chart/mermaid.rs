//! The statements of a Mermaid state diagram.

use super::document::{is_blank, lines};
use super::model::{Chart, Kind};
use super::text::Dialect;
use super::uml::Feature;
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::{Error, Result};
use std::ops::Range;

/// The first words of the lines that only shape the picture.
const LOOKS: [&str; 8] =
    ["direction", "classdef", "class", "style", "click", "scale", "hide", "title"];

struct Parser<'a, 'd> {
    rest: &'a str,
    /// The offset at which the diagram ends.
    end: usize,
    chart: Chart,
    doubts: &'d mut Doubts<'a>,
}

pub(super) fn parse(body: Range<usize>, doubts: &mut Doubts) -> Result<Chart> {
    let (rest, chart) = (&doubts.source.text()[body.clone()], Chart::new(Dialect::Mermaid));
    let mut parser = Parser { rest, end: body.end, chart, doubts };
    loop {
        parser.rest = parser.rest.trim_start_matches(|c| is_blank(c) || c == ';');
        if parser.rest.is_empty() {
            return parser.chart.finish(parser.doubts);
        }
        parser.statement()?;
    }
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self) -> Result<()> {
        let offset = self.offset();
        if self.eat("%%{") {
            return self.through("}%%", offset).map(drop);
        } else if self.eat("%%") || self.eat("#") {
            self.line();
            return Ok(());
        } else if self.eat("}") {
            return self.chart.close(offset, self.doubts);
        } else if self.rest.starts_with("--") && !self.rest.starts_with("-->") {
            return Err(Feature::Regions.refusal("--", offset, self.doubts));
        }
        let name = self.name()?;
        let keyword = name.to_lowercase();
        let is_accessible_text = ["acctitle", "accdescr"].contains(&&*keyword);
        if is_accessible_text && self.eat("{") {
            return self.through("}", offset).map(drop);
        }
        let is_state = self.is_at("-->") || self.is_at(":") || self.is_at_end();
        match &*keyword {
            _ if is_accessible_text || (!is_state && LOOKS.contains(&&*keyword)) => {
                self.line();
                Ok(())
            }
            "state" if !is_state => self.declaration(),
            "note" if !is_state => self.note(offset),
            _ => self.arrow_or_description(name, offset),
        }
    }

    fn arrow_or_description(&mut self, name: &str, offset: usize) -> Result<()> {
        let from = self.node(name, Kind::Start, offset)?;
        if !self.eat("-->") {
            self.chart.declare(from);
            return self.description(from, "`-->`, `:` or the end of the line");
        }
        let name = self.name()?;
        let to = self.node(name, Kind::Final, offset)?;
        let label = self.text_after_colon("`:` and a label, or the end of the line")?;
        self.chart.connect(from, to, label, offset);
        Ok(())
    }

    /// `star` is what `[*]` means at this end of an arrow.
    fn node(&mut self, name: &str, star: Kind, offset: usize) -> Result<usize> {
        if self.eat(":::") {
            self.name()?;
        }
        if name.ends_with("[H]") || name.ends_with("[H*]") {
            return Err(Feature::History.refusal(name, offset, self.doubts));
        }
        Ok(if name == "[*]" {
            self.chart.star(star, offset)
        } else {
            self.chart.state(name, offset)
        })
    }

    fn declaration(&mut self) -> Result<()> {
        let (offset, mut title) = (self.offset(), "");
        if self.eat("\"") {
            title = self.through("\"", offset)?;
            if !(self.eat("as") || self.eat("AS")) {
                return Err(self.expected("`as` and a name"));
            }
        }
        let name = self.name()?;
        let node = self.node(name, Kind::Start, offset)?;
        self.chart.declare(node);
        self.chart.describe(node, (title, offset), true, self.doubts)?;
        for (open, close) in [("<<", ">>"), ("[[", "]]")] {
            if self.eat(open)
                && let Some(feature) =
                    Feature::of_stereotype(&self.through(close, offset)?.trim().to_lowercase())
            {
                return Err(feature.refusal(name, offset, self.doubts));
            }
        }
        if let Some(body) = self.rest.trim_start().strip_prefix('{') {
            self.rest = body;
            self.chart.open(node, offset);
            return Ok(());
        }
        self.description(node, "`{`, `:` or the end of the line")
    }

    fn description(&mut self, node: usize, wanted: &str) -> Result<()> {
        let offset = self.offset();
        let text = self.text_after_colon(wanted)?;
        self.chart.describe(node, (text, offset), true, self.doubts)
    }

    fn note(&mut self, offset: usize) -> Result<()> {
        if self.eat("\"") {
            self.through("\"", offset)?;
            self.line();
        } else if !self.line().split("%%").next().is_some_and(|head| head.contains(':')) {
            let text = self.doubts.source.text();
            let is_end = |line: &str| {
                line.get(..8).is_some_and(|head| head.eq_ignore_ascii_case("end note"))
            };
            let (_, end) = lines(text, self.offset()..self.end)
                .find(|(line, _)| is_end(line))
                .ok_or_else(|| self.unclosed("end note", offset))?;
            self.rest = &text[end + "end note".len()..self.end];
        }
        Ok(())
    }

    /// It ends with its line, at a comment, or at a `;` that another arrow or nothing follows.
    fn text_after_colon(&mut self, wanted: &str) -> Result<&'a str> {
        if !self.eat(":") {
            return if self.is_at_end() { Ok("") } else { Err(self.expected(wanted)) };
        }
        let mut length = 0;
        for part in self.rest.split_inclusive([';', '\n']) {
            let words = part.split("%%").next().unwrap_or_default();
            if length > 0 && words.contains("-->") {
                break;
            }
            length += words.len();
            if words.len() < part.len() || part.ends_with('\n') {
                break;
            }
        }
        let text = self.take(length).trim();
        let before_name = text.trim_end_matches(';').trim_end_matches(char::is_alphanumeric);
        let ends_in_entity = before_name.ends_with(['#', '&']);
        Ok(if ends_in_entity { text } else { text.trim_end_matches(';') })
    }
}

/// The tokens.
impl<'a> Parser<'a, '_> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn is_at(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start_matches(|c| is_blank(c) && c != '\n');
        self.rest.starts_with(token)
    }

    fn is_at_end(&mut self) -> bool {
        ["\n", ";", "}", "%%", "#"].iter().any(|end| self.is_at(end)) || self.rest.is_empty()
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.is_at(token);
        self.take(if is_next { token.len() } else { 0 });
        is_next
    }

    fn line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').unwrap_or(self.rest.len()))
    }

    /// The text before the `close` of what opened at `offset`.
    fn through(&mut self, close: &str, offset: usize) -> Result<&'a str> {
        let inside;
        (inside, self.rest) =
            self.rest.split_once(close).ok_or_else(|| self.unclosed(close, offset))?;
        Ok(inside)
    }

    fn name(&mut self) -> Result<&'a str> {
        self.is_at("");
        let ends_name = |&(at, c): &(usize, char)| {
            let is_mark = |mark: &&str| self.rest[at..].starts_with(mark);
            is_blank(c)
                || ":;{}\"".contains(c)
                || ["--", "->", "%%", "<<", "[["].iter().any(is_mark)
        };
        match self.rest.char_indices().find(ends_name).map_or(self.rest.len(), |(at, _)| at) {
            0 => Err(self.expected("the name of a state")),
            length => Ok(self.take(length)),
        }
    }

    fn expected(&self, wanted: &str) -> Error {
        let word = self.rest.split(is_blank).next().unwrap_or_default();
        let found = if word.is_empty() {
            "the end of the line".to_owned()
        } else {
            format!("`{}`", excerpt(word))
        };
        let place = self.offset()..self.offset() + word.len();
        self.doubts.source.error_at(place, format!("expected {wanted}, found {found}")).into()
    }

    fn unclosed(&self, close: &str, offset: usize) -> Error {
        self.doubts.source.error_at(offset..offset + 1, format!("no `{close}` ends this")).into()
    }
}
