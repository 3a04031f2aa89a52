//! The `.spc` format of gr1c.

mod formulas;

use super::flat::{Flat, Section};
use super::model::{Model, When};
use super::syntax::cursor::{Cursor, Input, input};
use super::syntax::expression::expression;
use super::syntax::lexer::Kind;
use super::syntax::span::Span;
use super::syntax::tree::{Id, Tree};
use crate::error::Result;
use crate::game::Values;
use crate::input::Source;
use crate::tuning::Tuning;
use formulas::{GRAMMAR, LEXICON};
use itertools::Itertools;
use sepgrk_oracle::Player::{self, Environment, System};
use std::ops::Range;

const BOTH: [bool; 2] = [true; 2];
const NEITHER: [bool; 2] = [false; 2];
const INPUTS: [bool; 2] = [true, false];
const OUTPUTS: [bool; 2] = [false, true];

const SECTIONS: [Section; 6] = [
    Section {
        name: "ENVINIT",
        player: Environment,
        when: Some(When::Initially),
        reads: [INPUTS, NEITHER],
    },
    Section {
        name: "SYSINIT",
        player: System,
        when: Some(When::Initially),
        reads: [OUTPUTS, NEITHER],
    },
    Section {
        name: "ENVTRANS",
        player: Environment,
        when: Some(When::Transition),
        reads: [BOTH, INPUTS],
    },
    Section { name: "SYSTRANS", player: System, when: Some(When::Transition), reads: [BOTH, BOTH] },
    Section { name: "ENVGOAL", player: Environment, when: None, reads: [BOTH, NEITHER] },
    Section { name: "SYSGOAL", player: System, when: None, reads: [BOTH, NEITHER] },
];

fn section_names() -> impl Iterator<Item = &'static str> {
    ["ENV", "SYS"].into_iter().chain(SECTIONS.map(|section| section.name))
}

/// Whether a line opens a section.
pub(super) fn is_header(line: &str) -> bool {
    line.split_once(':').is_some_and(|(word, _)| section_names().any(|name| name == word))
}

pub(super) fn read<'a>(
    source: &'a Source,
    widened: Option<&'a str>,
    tuning: &'a Tuning,
) -> Result<Model<'a>> {
    let mut flat = Flat::new(Model::new(source, &LEXICON, tuning));
    flat.model.widened = widened;
    let (tokens, mut tree) = (LEXICON.tokens(Span::whole(source))?, Tree::default());
    let input = &mut input(&tokens, &mut tree, &GRAMMAR);
    if input.text(1) != ":" {
        return Err(source.wrong_format("a gr1c spec").into());
    }
    let mut formulas: [Vec<Id>; 6] = Default::default();
    while input.kind() != Kind::End {
        let name = input.take(Kind::Word, "the name of a section")?;
        input.expect(":")?;
        match (name.text(), SECTIONS.iter().position(|section| section.name == name.text())) {
            ("ENV", _) => variables(input, &mut flat, Environment)?,
            ("SYS", _) => variables(input, &mut flat, System)?,
            (_, None) => return Err(name.unknown("section", section_names())),
            (_, Some(number)) => {
                let (section, formulas) = (SECTIONS[number], &mut formulas[number]);
                if section.when == Some(When::Initially) && !formulas.is_empty() {
                    return Err(name.error(format!("there is a second {} section", section.name)));
                }
                let added = section_body(input, section)?;
                if name.text() == "SYSGOAL" && added.is_empty() && !formulas.is_empty() {
                    flat.model.warn(name, "in gr1c, an empty SYSGOAL drops the goals before it");
                    formulas.clear();
                }
                formulas.extend(added);
            }
        }
    }
    if flat.names.is_empty() {
        return Err(tokens[0].span.error("the spec declares no variable"));
    }
    for (section, roots) in SECTIONS.into_iter().zip(formulas) {
        roots.into_iter().try_for_each(|root| flat.add_expression(section, &tree, root))?;
    }
    Ok(flat.model)
}

/// The formula of the `ENVINIT` section, of which there can be only one.
pub(super) fn initial_assumption(source: &Source) -> Result<Option<Range<usize>>> {
    let tokens = LEXICON.tokens(Span::whole(source))?;
    let starts = tokens.iter().positions(|token| token.span.text() == "ENVINIT");
    let mut bodies = starts
        .filter(|&start| tokens[start + 1].span.text() == ":")
        .map(|start| &tokens[start + 2..]);
    Ok(bodies.find_map(|body| {
        let last = body.iter().take_while(|token| token.span.text() != ";").last()?;
        Some(body[0].span.to(last.span).bytes())
    }))
}

fn variables(input: &mut Input, flat: &mut Flat, owner: Player) -> Result<()> {
    while !input.eat(";") {
        if matches!(input.text(0), "True" | "False") || input.text(1) == ":" {
            return Err(input.expected("a name or `;`"));
        }
        let name = input.take(Kind::Word, "a name or `;`")?;
        let mut values = Values::Bool;
        if input.eat("[") {
            if input.number()? != 0 {
                return Err(input.behind().error("in gr1c, a range starts at 0"));
            }
            input.expect(",")?;
            values = Values::Range { min: 0, max: input.number()? };
            input.expect("]")?;
        }
        flat.declare(name, values, owner)?;
    }
    Ok(())
}

fn section_body(input: &mut Input, section: Section) -> Result<Vec<Id>> {
    let mut roots = Vec::new();
    while !input.eat(";") {
        if !roots.is_empty() && (section.when == Some(When::Initially) || !input.eat("&")) {
            return Err(input.expected(&format!("an operator, or `;` to end {}", section.name)));
        }
        match section.when {
            Some(When::Initially) => {}
            Some(_) => drop(input.expect("[]")?),
            None if input.text(0) == "<>" => {
                return Err(input
                    .here()
                    .error("the reachability goals of `gr1c rg` are not supported"));
            }
            None => drop(input.expect("[]<>")?),
        }
        roots.push(expression(input)?);
    }
    Ok(roots)
}
