//! The sections of a file, with their expressions not yet evaluated.

use super::grammar::{GRAMMAR, LEXICON};
use crate::error::Result;
use crate::input::Source;
use crate::syntax::cursor::{Cursor, Input, input};
use crate::syntax::expression::expression;
use crate::syntax::lexer::Kind;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Tree};
use crate::temporal::Section;
use sepgrk_oracle::Player::{self, Environment, System};

#[derive(Default)]
pub(super) struct Document<'a> {
    pub is_strict: bool,
    pub has_moore_semantics: bool,
    pub has_moore_target: bool,
    /// Parameters too.
    pub definitions: Vec<Definition<'a>>,
    pub enumerations: Vec<Enumeration<'a>>,
    pub signals: Vec<Declaration<'a>>,
    pub formulas: Vec<(Player, Section, Id)>,
}

pub(super) struct Definition<'a> {
    pub name: Span<'a>,
    pub parameters: Vec<Span<'a>>,
    pub cases: Vec<Id>,
}

pub(super) struct Enumeration<'a> {
    pub name: Span<'a>,
    pub width: usize,
    /// Each name with its patterns of `0`, `1` and `*`.
    pub values: Vec<(Span<'a>, Vec<&'a str>)>,
}

pub(super) struct Declaration<'a> {
    pub owner: Player,
    pub name: Span<'a>,
    pub form: Form<'a>,
}

pub(super) enum Form<'a> {
    Single,
    Bus(Id),
    Enumerated(Span<'a>),
}

/// One without a [`Section`] declares signals.
const MAIN: [(&str, Player, Option<Section>); 12] = [
    ("INPUTS", Environment, None),
    ("OUTPUTS", System, None),
    ("INITIALLY", Environment, Some(Section::Initial)),
    ("PRESET", System, Some(Section::Initial)),
    ("REQUIRE", Environment, Some(Section::Invariant)),
    ("REQUIREMENTS", Environment, Some(Section::Invariant)),
    ("ASSERT", System, Some(Section::Invariant)),
    ("INVARIANTS", System, Some(Section::Invariant)),
    ("ASSUME", Environment, Some(Section::Temporal)),
    ("ASSUMPTIONS", Environment, Some(Section::Temporal)),
    ("GUARANTEE", System, Some(Section::Temporal)),
    ("GUARANTEES", System, Some(Section::Temporal)),
];

pub(super) fn parse<'a>(source: &'a Source, tree: &mut Tree<'a>) -> Result<Document<'a>> {
    let tokens = LEXICON.tokens(Span::whole(source))?;
    let (input, mut document) = (&mut input(&tokens, tree, &GRAMMAR), Document::default());
    input.expect("INFO")?;
    document.info(input)?;
    if input.eat("GLOBAL") {
        document.global(input)?;
    }
    input.expect("MAIN")?;
    document.main(input)?;
    input.take(Kind::End, "the end of the file")?;
    Ok(document)
}

impl<'a> Document<'a> {
    fn info(&mut self, input: &mut Input<'_, 'a>) -> Result<()> {
        const NEEDED: [&str; 4] = ["TITLE", "DESCRIPTION", "SEMANTICS", "TARGET"];
        let mut seen = Vec::new();
        input.expect("{")?;
        while !input.eat("}") {
            let entry = input.take(Kind::Word, "an entry or `}`")?;
            if seen.contains(&entry.text()) {
                return Err(entry.declared_twice());
            }
            seen.push(entry.text());
            input.expect(":")?;
            match entry.text() {
                "TITLE" | "DESCRIPTION" => _ = input.take(Kind::String, "a text in quotes")?,
                "SEMANTICS" => self.semantics(input)?,
                "TARGET" => self.has_moore_target = is_moore(input.name()?, "target")?,
                "TAGS" => tags(input),
                _ => return Err(entry.unknown("entry", NEEDED.into_iter().chain(["TAGS"]))),
            }
        }
        match NEEDED.into_iter().find(|entry| !seen.contains(entry)) {
            Some(entry) => Err(input.behind().error(format!("INFO has no {entry} entry"))),
            None => Ok(()),
        }
    }

    fn semantics(&mut self, input: &mut Input<'_, 'a>) -> Result<()> {
        let mut words = vec![input.name()?];
        if input.eat(",") {
            words.push(input.name()?);
        }
        if let Some(word) = words.iter().find(|word| word.text() == "Finite") {
            return Err(word.error("the semantics `Finite`, on finite words, is not supported"));
        }
        if let Some(place) = words.iter().position(|word| word.text() == "Strict") {
            self.is_strict = true;
            words.remove(place);
        }
        match words[..] {
            [model] => self.has_moore_semantics = is_moore(model, "semantics")?,
            _ => {
                return Err(input
                    .behind()
                    .error("expected `Mealy` or `Moore`, and perhaps `Strict`"));
            }
        }
        Ok(())
    }

    fn global(&mut self, input: &mut Input<'_, 'a>) -> Result<()> {
        const SECTIONS: [&str; 2] = ["PARAMETERS", "DEFINITIONS"];
        input.expect("{")?;
        while !input.eat("}") {
            let name = input.take(Kind::Word, "a section or `}`")?;
            if !SECTIONS.contains(&name.text()) {
                return Err(name.unknown("section", SECTIONS));
            }
            items(input, |input| {
                match input.eat("enum") {
                    true => self.enumerations.push(enumeration(input)?),
                    false => self.definitions.push(definition(input)?),
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn main(&mut self, input: &mut Input<'_, 'a>) -> Result<()> {
        input.expect("{")?;
        while !input.eat("}") {
            let name = input.take(Kind::Word, "a section or `}`")?;
            let Some(&(_, owner, section)) = MAIN.iter().find(|row| row.0 == name.text()) else {
                return Err(name.unknown("section", MAIN.map(|row| row.0)));
            };
            items(input, |input| {
                match section {
                    Some(section) => self.formulas.push((owner, section, expression(input)?)),
                    None => self.signals.push(declaration(input, owner)?),
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

fn is_moore(word: Span, kind: &str) -> Result<bool> {
    match word.text() {
        "Mealy" | "Moore" => Ok(word.text() == "Moore"),
        _ => Err(word.unknown(kind, ["Mealy", "Moore"])),
    }
}

fn tags(input: &mut Input) {
    while matches!(input.kind(), Kind::Word | Kind::String) && input.text(1) != ":" {
        input.advance();
        input.eat(",");
    }
}

/// Items in braces, between semicolons.
fn items<'t, 'a>(
    input: &mut Input<'t, 'a>,
    mut item: impl FnMut(&mut Input<'t, 'a>) -> Result<()>,
) -> Result<()> {
    input.expect("{")?;
    while !input.eat("}") {
        if !input.eat(";") {
            item(input)?;
            if !ends_item(input) {
                return Err(input.expected("`;` or `}`"));
            }
        }
    }
    Ok(())
}

fn ends_item(input: &Input) -> bool {
    [";", "}"].contains(&input.text(0))
}

fn definition<'a>(input: &mut Input<'_, 'a>) -> Result<Definition<'a>> {
    let name = input.name()?;
    let parameters = if input.eat("(") { input.list(")", Cursor::name)? } else { Vec::new() };
    input.expect("=")?;
    let mut cases = vec![expression(input)?];
    while !ends_item(input) {
        if input.text(0) == "=" {
            return Err(input.here().error("a `;` is missing before this definition"));
        }
        cases.push(expression(input)?);
    }
    Ok(Definition { name, parameters, cases })
}

fn enumeration<'a>(input: &mut Input<'_, 'a>) -> Result<Enumeration<'a>> {
    let (name, mut width, mut values) = (input.name()?, None, Vec::new());
    input.expect("=")?;
    while values.is_empty() || !ends_item(input) {
        let (value, mut patterns) = (input.name()?, Vec::new());
        input.expect(":")?;
        while patterns.is_empty() || input.eat(",") {
            let pattern = bit_pattern(input)?;
            let width = *width.get_or_insert(pattern.text().len());
            if pattern.text().len() != width {
                return Err(pattern.error(format!("the first value has {width} bits, unlike this")));
            }
            patterns.push(pattern.text());
        }
        values.push((value, patterns));
    }
    Ok(Enumeration { name, width: width.unwrap_or(0), values })
}

fn bit_pattern<'a>(input: &mut Input<'_, 'a>) -> Result<Span<'a>> {
    let are_bits = |text: &str| !text.is_empty() && text.chars().all(|c| "01*".contains(c));
    if !are_bits(input.text(0)) {
        return Err(input.expected("a pattern of `0`, `1` and `*`"));
    }
    let mut pattern = input.advance();
    while are_bits(input.text(0)) && input.here().bytes().start == pattern.bytes().end {
        pattern = pattern.to(input.advance());
    }
    Ok(pattern)
}

fn declaration<'a>(input: &mut Input<'_, 'a>, owner: Player) -> Result<Declaration<'a>> {
    let first = input.name()?;
    if input.kind() == Kind::Word {
        return Ok(Declaration { owner, name: input.advance(), form: Form::Enumerated(first) });
    }
    let mut form = Form::Single;
    if input.eat("[") {
        form = Form::Bus(expression(input)?);
        input.expect("]")?;
    }
    Ok(Declaration { owner, name: first, form })
}
