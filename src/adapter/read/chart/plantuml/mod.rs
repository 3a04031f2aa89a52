//! What each line of a PlantUML state diagram adds to the chart.

mod lines;
mod syntax;

use super::model::{Chart, Kind};
use super::text::Dialect;
use super::uml::Feature;
use crate::adapter::read::doubts::Doubts;
use crate::diagnostic::excerpt;
use crate::error::Result;
use rustc_hash::FxHashSet;
use std::ops::Range;
use syntax::{Declaration, Statement, is_in_name};

const PREPROCESS: &str = "expand it first, with `plantuml -preproc`";

struct Reader<'a, 'd> {
    chart: Chart,
    /// The names of floating notes. An arrow may join one to a state.
    notes: FxHashSet<String>,
    /// The names that the preprocessor would replace.
    macros: FxHashSet<String>,
    doubts: &'d mut Doubts<'a>,
}

pub(super) fn parse(body: Range<usize>, doubts: &mut Doubts) -> Result<Chart> {
    let (source, (notes, macros)) = (doubts.source, Default::default());
    let mut reader = Reader { chart: Chart::new(Dialect::PlantUml), notes, macros, doubts };
    let lines = lines::without_comments(source.text(), body);
    let mut lines = lines.iter().map(|(line, offset)| (&**line, *offset));
    while let Some((line, offset)) = lines.next() {
        if let Some(statement) = syntax::statement(line) {
            reader.draw(statement, offset)?;
        } else if let Some(decoration) = lines::decoration(line) {
            reader.notes.extend(floating_note(line));
            decoration.skip(line, lines.by_ref().map(|(line, _)| line)).map_err(|end| {
                source.error_at(offset..offset + 1, format!("no `{end}` ends this"))
            })?;
        } else {
            reader.other_line(line, offset)?;
        }
    }
    reader.check_paths()?;
    reader.chart.finish(reader.doubts)
}

/// The name in `note "text" as N1` or `note as N1`.
fn floating_note(line: &str) -> Option<String> {
    let rest = line.strip_prefix("note")?;
    let after_text =
        if rest.trim_start().starts_with('"') { rest.rsplit('"').next()? } else { rest };
    after_text.trim_start().strip_prefix("as ")?.split_whitespace().next().map(str::to_owned)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !(is_in_name(c) || c == '$') || c == '.').filter(|word| !word.is_empty())
}

impl Reader<'_, '_> {
    fn draw(&mut self, statement: Statement, offset: usize) -> Result<()> {
        match statement {
            Statement::Arrow { is_hidden: true, .. } => Ok(()),
            Statement::Arrow { from, to, .. }
                if self.notes.contains(from) || self.notes.contains(to) =>
            {
                Ok(())
            }
            Statement::Arrow { from, to, label, .. } => self.arrow([from, to, label], offset),
            Statement::Declaration(declaration) => self.declare(declaration, offset),
            Statement::Description { name, .. } if name.eq_ignore_ascii_case("title") => Ok(()),
            Statement::Description { name, text } => {
                let node = self.node(name, Kind::State, offset)?;
                self.chart.describe(node, (text, offset), false, self.doubts)
            }
        }
    }

    fn arrow(&mut self, parts @ [from, to, label]: [&str; 3], offset: usize) -> Result<()> {
        if let Some(name) =
            parts.into_iter().flat_map(words).find(|word| self.macros.contains(*word))
        {
            let message = format!("this arrow uses the preprocessor's `{}`", excerpt(name));
            return Err(self.doubts.refusal(offset, message, PREPROCESS));
        }
        if label.contains(" ' ") {
            self.doubts.add(offset, "put a comment on a line of its own", || {
                "the text after `'` is part of the label, as in the picture".to_owned()
            });
        }
        let (from, to) =
            (self.node(from, Kind::Start, offset)?, self.node(to, Kind::Final, offset)?);
        self.chart.connect(from, to, label, offset);
        Ok(())
    }

    /// `star` is what `[*]` means at this end of an arrow.
    fn node(&mut self, name: &str, star: Kind, offset: usize) -> Result<usize> {
        if name == "[*]" {
            return Ok(self.chart.star(star, offset));
        } else if [b"[H]".as_slice(), b"[H*]"]
            .iter()
            .any(|end| name.to_ascii_uppercase().as_bytes().ends_with(end))
        {
            return Err(Feature::History.refusal(name, offset, self.doubts));
        } else if name.starts_with("==") {
            return Err(Feature::ForkOrJoin.refusal(name, offset, self.doubts));
        }
        Ok(self.at_path(name).unwrap_or_else(|| self.chart.state(name, offset)))
    }

    /// The state that `Outer.Inner` names.
    fn at_path(&self, path: &str) -> Option<usize> {
        let (outer, inner) = path.rsplit_once('.')?;
        let (outer, inner) = (self.chart.find(outer.rsplit('.').next()?)?, self.chart.find(inner)?);
        (self.chart.nodes[inner].parent == outer).then_some(inner)
    }

    /// Any other name with a dot is a plain one, unless it would put its state within another.
    fn check_paths(&self) -> Result<()> {
        let is_path = |name: &str| {
            name.rsplit_once('.').is_some_and(|(outer, _)| {
                [outer, outer.rsplit('.').next().unwrap_or(outer)]
                    .iter()
                    .any(|name| self.chart.find(name).is_some())
            })
        };
        let Some(node) = self.chart.nodes.iter().find(|node| is_path(&node.name)) else {
            return Ok(());
        };
        let message = format!(
            "`{}` names a state within another that is not declared yet",
            excerpt(&node.name)
        );
        let help = "declare it in the braces of the outer state first, with a name of its own";
        Err(self.doubts.refusal(node.offset, message, help))
    }

    fn declare(&mut self, declaration: Declaration, offset: usize) -> Result<()> {
        let Declaration { name, title, stereotypes, text, has_body } = declaration;
        let node = self.node(name, Kind::State, offset)?;
        self.chart.declare(node);
        for stereotype in stereotypes.iter().map(|stereotype| stereotype.trim().to_lowercase()) {
            match (&*stereotype, Feature::of_stereotype(&stereotype)) {
                (_, Some(feature)) => return Err(feature.refusal(name, offset, self.doubts)),
                ("start", _) => self.chart.nodes[node].kind = Kind::Start,
                ("end", _) => self.chart.nodes[node].kind = Kind::Final,
                _ => {}
            }
        }
        self.chart.describe(node, (title, offset), true, self.doubts)?;
        self.chart.describe(node, (text, offset), false, self.doubts)?;
        if has_body {
            self.chart.open(node, offset);
        }
        Ok(())
    }

    fn other_line(&mut self, line: &str, offset: usize) -> Result<()> {
        let first = line.split_whitespace().next().unwrap_or_default();
        let is_all = |mark: char| line.len() > 1 && line.chars().all(|c| c == mark);
        let refusal = |fault: &str, help| {
            Err(self.doubts.refusal(offset, format!("`{}` {fault}", excerpt(line)), help))
        };
        if line == "}" || line.replace(' ', "").eq_ignore_ascii_case("endstate") {
            return self.chart.close(offset, self.doubts);
        } else if is_all('-') || is_all('|') {
            return Err(Feature::Regions.refusal(line, offset, self.doubts));
        } else if first == "frame" && line.ends_with('{') {
            self.chart.open(self.chart.scope(), offset);
        } else if first.starts_with("!include") {
            self.doubts.add(offset, PREPROCESS, || "the included file is not read".to_owned());
        } else if first == "!define" || first.starts_with("!$") {
            self.macros.extend(words(line).find(|word| *word != "define").map(str::to_owned));
        } else if first.starts_with('!') {
            return refusal("needs PlantUML's preprocessor", PREPROCESS);
        } else if !(line.contains("..") && words(line).any(|word| self.notes.contains(word))) {
            let help = "a transition is written `Idle --> Open : input / output`";
            return refusal("is not part of a state diagram that describes one machine", help);
        }
        Ok(())
    }
}
