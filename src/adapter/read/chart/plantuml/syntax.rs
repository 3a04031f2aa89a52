//! The lines of PlantUML that draw something: arrows, declarations and descriptions.

use winnow::ascii::{Caseless, space0, space1};
use winnow::combinator::{alt, delimited, eof, opt, preceded, repeat, terminated};
use winnow::token::{one_of, rest, take_till, take_until, take_while};
use winnow::{ModalResult, Parser};

pub(super) enum Statement<'a> {
    Arrow { from: &'a str, to: &'a str, label: &'a str, is_hidden: bool },
    Declaration(Declaration<'a>),
    Description { name: &'a str, text: &'a str },
}

pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub title: &'a str,
    pub stereotypes: Vec<&'a str>,
    pub text: &'a str,
    pub has_body: bool,
}

pub(super) fn statement(line: &str) -> Option<Statement<'_>> {
    alt((arrow, declaration.map(Statement::Declaration), description)).parse(line).ok()
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.')
}

fn name<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    take_while(1.., is_in_name).parse_next(input)
}

fn quoted<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    const QUOTES: [char; 3] = ['"', '“', '”'];
    delimited(one_of(QUOTES), take_till(1.., QUOTES), one_of(QUOTES)).parse_next(input)
}

/// A state, `[*]`, a history or a synchronization bar.
fn end<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    let history = (opt(name), alt((Caseless("[H]"), Caseless("[H*]")))).take();
    let bar = (take_while(2.., '='), name, take_while(2.., '=')).take();
    delimited(space0, alt(("[*]", history, bar, name, quoted)), space0).parse_next(input)
}

fn stereotype<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    delimited("<<", take_until(1.., ">>"), (">>", space0)).parse_next(input)
}

fn text_after_colon<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    preceded(space0, alt((preceded(':', rest), eof))).parse_next(input)
}

/// Dashes, with a direction and a style among them, as in `-up[#red,dashed]-`.
fn shaft<'a>(input: &mut &'a str) -> ModalResult<&'a str> {
    let style = || opt(('[', take_till(0.., ']'), ']'));
    let is_direction = |word: &str| {
        ["left", "right", "up", "down"].iter().any(|whole| whole.starts_with(&word.to_lowercase()))
    };
    let direction = take_while(1..=5, |c: char| c.is_ascii_alphabetic()).verify(is_direction);
    let direction =
        opt((direction, style(), alt((take_while(1.., '-'), winnow::combinator::peek(">")))));
    (take_while(0.., '-'), style(), direction, take_while(0.., '-'))
        .take()
        .verify(|shaft: &str| shaft.contains('-'))
        .parse_next(input)
}

fn arrow<'a>(input: &mut &'a str) -> ModalResult<Statement<'a>> {
    let circle = || opt(('o', space1));
    let forward =
        (opt('x'), shaft, '>', circle(), end).map(|(_, shaft, _, _, end)| (shaft, end, false));
    let backward = (circle(), '<', shaft, alt((preceded(('x', space1), end), end)));
    let backward = backward.map(|(_, _, shaft, end)| (shaft, end, true));
    let (left, (shaft, right, is_backward), _, label) =
        (end, alt((forward, backward)), opt(stereotype), text_after_colon).parse_next(input)?;
    let (from, to) = if is_backward { (right, left) } else { (left, right) };
    Ok(Statement::Arrow { from, to, label, is_hidden: shaft.contains("hidden") })
}

fn declaration<'a>(input: &mut &'a str) -> ModalResult<Declaration<'a>> {
    let as_word = || (space1, Caseless("as"), space1);
    let names = alt((
        (name, as_word(), quoted).map(|(name, _, title)| (name, title)),
        (alt((quoted, name)), as_word(), name).map(|(title, _, name)| (name, title)),
        alt((name, quoted)).map(|name| (name, "")),
    ));
    let (name, title) = delimited((Caseless("state"), space1), names, space0).parse_next(input)?;
    let trimming = alt((stereotype.map(Some), terminated(look, space0).value(None)));
    let trimmings: Vec<_> = repeat(0.., trimming).parse_next(input)?;
    let stereotypes = trimmings.into_iter().flatten().collect();
    let (has_body, text) = alt((
        ('{', space0, '}').value((false, "")),
        alt(("{", Caseless("begin"))).value((true, "")),
        text_after_colon.map(|text| (false, text)),
    ))
    .parse_next(input)?;
    Ok(Declaration { name, title, stereotypes, text, has_body })
}

/// A link, a tag, or colours such as `#pink;line:red` and `##[dashed]`.
fn look(input: &mut &str) -> ModalResult<()> {
    let word = || take_till(1.., [' ', '\t', '{', ':']);
    let setting = (':', one_of(|c: char| c.is_alphanumeric() || c == '#'), opt(word()));
    let colours = ('#', word(), repeat::<_, _, (), _, _>(0.., setting));
    alt((("[[", take_until(0.., "]]"), "]]").void(), ('$', name).void(), colours.void()))
        .parse_next(input)
}

fn description<'a>(input: &mut &'a str) -> ModalResult<Statement<'a>> {
    let parts = (alt((name, quoted)), space0, ':', rest);
    parts.map(|(name, _, _, text)| Statement::Description { name, text }).parse_next(input)
}
