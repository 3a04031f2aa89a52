//! The two formats of slugs. Each has sections in brackets, and one formula on a line.

mod compiled;
mod infix;
mod prefix;

pub(super) use compiled::with_integers;

use super::flat::{Flat, Section};
use super::model::value::Value;
use super::model::{Model, When};
use super::syntax::cursor::{MAX_NUMBER, out_of_range};
use super::syntax::lexer::is_blank;
use super::syntax::span::Span;
use crate::error::Result;
use crate::game::Values;
use crate::game::builder::Origin;
use crate::input::Source;
use crate::tuning::Tuning;
use sepgrk_oracle::Player::{self, Environment, System};

#[derive(Clone, Copy)]
enum Part {
    Variables(Player),
    Formulas(Section),
}

const fn formulas(
    name: &'static str,
    player: Player,
    when: Option<When>,
    reads: usize,
) -> (&'static str, Part) {
    // Each section may read one thing more than the one before.
    let reads = [[true, reads > 1], [reads > 2, reads > 3]];
    (name, Part::Formulas(Section { name, player, when, reads }))
}

const PARTS: [(&str, Part); 8] = [
    ("[INPUT]", Part::Variables(Environment)),
    ("[OUTPUT]", Part::Variables(System)),
    formulas("[ENV_INIT]", Environment, Some(When::Initially), 1),
    formulas("[SYS_INIT]", System, Some(When::Initially), 2),
    formulas("[ENV_TRANS]", Environment, Some(When::Transition), 3),
    formulas("[SYS_TRANS]", System, Some(When::Transition), 4),
    formulas("[ENV_LIVENESS]", Environment, None, 4),
    formulas("[SYS_LIVENESS]", System, None, 4),
];

/// Sections that only the plug-ins of slugs read, for other kinds of game.
const OF_PLUG_INS: [&str; 8] = [
    "[OBSERVABLE_INPUT]",
    "[UNOBSERVABLE_INPUT]",
    "[CONTROLLABLE_INPUT]",
    "[ABSTRACTION_REGION_BDDS]",
    "[OUTPUT_A]",
    "[OUTPUT_B]",
    "[OUTPUT_F]",
    "[OUTPUT_S]",
];

/// Whether a line opens a section.
pub(super) fn is_header(line: &str) -> bool {
    PARTS.iter().any(|&(name, _)| name == line)
}

/// Whether some variable has a name that only `.slugsin` allows. Any other such file is structured too.
pub(super) fn declares_bits<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let mut is_declaring = false;
    lines.any(|line| {
        is_declaring = if line.starts_with('[') { line.ends_with("PUT]") } else { is_declaring };
        is_declaring && !line.starts_with('#') && line.contains(['@', '\''])
    })
}

/// Reads `.slugsin`, in which a variable is declared before its first use.
pub(super) fn read_plain<'a>(source: &'a Source, tuning: &'a Tuning) -> Result<Model<'a>> {
    let mut flat = Flat::new(Model::new(source, &infix::LEXICON, tuning));
    for (part, line) in lines(&mut flat.model, false)? {
        match part {
            Part::Variables(owner) => drop(flat.declare(one_word(line)?, Values::Bool, owner)?),
            Part::Formulas(section) => add_prefix(&mut flat, section, line)?,
        }
    }
    Ok(flat.model)
}

/// Reads `.structuredslugs`, in which each line is in prefix or infix form.
pub(super) fn read_structured<'a>(
    source: &'a Source,
    widened: Option<&'a str>,
    tuning: &'a Tuning,
) -> Result<Model<'a>> {
    let mut flat = Flat::new(Model::new(source, &infix::LEXICON, tuning));
    flat.model.widened = widened;
    let lines = lines(&mut flat.model, true)?;
    for &(part, line) in &lines {
        if let Part::Variables(owner) = part {
            declare(&mut flat, line, owner)?;
        }
    }
    for (part, line) in lines {
        match part {
            Part::Variables(_) => {}
            Part::Formulas(section) if prefix::is_prefix(&flat, line) => {
                add_prefix(&mut flat, section, line)?
            }
            Part::Formulas(section) => {
                let (tree, root) = infix::parse(line)?;
                flat.add_expression(section, &tree, root)?;
            }
        }
    }
    Ok(flat.model)
}

fn add_prefix(flat: &mut Flat, section: Section, line: Span) -> Result<()> {
    let formula = prefix::read(flat, section, line)?;
    let origin = Origin {
        line: flat.model.quoter.line(line),
        text: Some(line.text().into()),
        ..Origin::default()
    };
    flat.add(section, formula, origin);
    Ok(())
}

/// The lines that are neither blank nor comments, each with its section.
fn lines<'a>(model: &mut Model<'a>, skips_preamble: bool) -> Result<Vec<(Part, Span<'a>)>> {
    let source = model.source;
    let (mut part, mut lines, mut preamble) = (None, Vec::new(), None);
    let texts = source.text().lines().map(|line| line.trim_matches(is_blank));
    for text in texts.filter(|text| !text.is_empty() && !text.starts_with('#')) {
        let line = Span::whole(source).of(text);
        if OF_PLUG_INS.contains(&text) {
            return Err(
                line.error(format!("`{text}` is for a plug-in of slugs, and is not supported"))
            );
        } else if text.starts_with('[') {
            let found = PARTS.iter().find(|&&(name, _)| name == text);
            part =
                Some(found.ok_or_else(|| line.unknown("section", PARTS.map(|(name, _)| name)))?.1);
        } else if let Some(part) = part {
            lines.push((part, line));
        } else {
            preamble = preamble.or(Some(line));
        }
    }
    const OUTSIDE: &str = "this stands before the first section";
    match preamble {
        _ if part.is_none() => return Err(source.wrong_format("a slugs spec").into()),
        Some(line) if skips_preamble => model.warn(line, format!("{OUTSIDE}, so slugs ignores it")),
        Some(line) => return Err(line.error(OUTSIDE)),
        None => {}
    }
    Ok(lines)
}

fn one_word(name: Span) -> Result<Span> {
    match name.text().is_empty() || name.text().contains(is_blank) {
        true => Err(name.error(format!("expected one name on the line, found {}", name.quoted()))),
        false => Ok(name),
    }
}

/// `name`, or `name: min...max`.
fn declare(flat: &mut Flat, line: Span, owner: Player) -> Result<()> {
    if let Some(mark) = line.text().matches(['\'', '@']).next() {
        return Err(line.of(mark).error(format!("a name cannot hold `{mark}`")));
    }
    let Some((name, range)) = line.text().split_once(':') else {
        return flat.declare(one_word(line)?, Values::Bool, owner).map(drop);
    };
    let range = line.of(range.trim());
    let malformed =
        || range.error(format!("expected a range such as `0...9`, found {}", range.quoted()));
    let (min, max) = range.text().split_once("...").ok_or_else(malformed)?;
    let [min, max] = [min, max].map(|end| end.trim().parse::<i128>().map_err(|_| malformed()));
    let values = match (min?, max?) {
        (min, max) if min > max => {
            return Err(range.error(format!("the range {} is empty", range.quoted())));
        }
        (min, _) if min < 0 => return Err(range.error("slugs has no negative numbers")),
        (_, max) if max > MAX_NUMBER.into() => return Err(out_of_range(range)),
        (min, max) => Values::Range { min: min as i64, max: max as i64 },
    };
    let name = one_word(line.of(name.trim()))?;
    let Value::Integer(integer) = flat.declare(name, values, owner)? else { return Ok(()) };
    // Lines in prefix form read the bits, by the names that slugs gives them.
    for (place, bit) in
        integer.bits_from(integer.min, &mut flat.model.logic).into_iter().enumerate()
    {
        let range =
            if place == 0 { format!(".{}.{}", integer.min, integer.max) } else { String::new() };
        flat.names.insert(format!("{}@{place}{range}", name.text()), (Value::Bool(bit), owner));
    }
    Ok(())
}
