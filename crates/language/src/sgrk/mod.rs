//! Our own language, with Boolean variables. It is read section by section, straight into a game.

mod hints;
mod layout;
mod lexer;
mod liveness;
mod parser;

use crate::Reading;
use crate::error::{Error, Result};
use crate::game::{Game, PLAYERS, Rule, Term, rule_role};
use crate::input::{Format, MAX_FILE_BYTES, Source};
use lexer::{Lexer, Token};
use parser::{Parser, Scope};
use sepgrk_oracle::Player;
use std::ops::Range;

const LAYOUT: &str = "initial assumption; initial guarantee; safety assumption; safety guarantee; \
                      implications";

/// A separated game if the text is one, and else a general game.
pub(crate) fn read(source: &Source) -> Result<Reading> {
    read_separated(source)
        .or_else(|_| parse_game(source, false, |parser, game| parser.condition(game)))
}

pub(crate) fn read_separated(source: &Source) -> Result<Reading> {
    parse_game(source, true, |parser, game| parser.implications(game))
}

/// A general game whose condition is one `GF` formula.
pub fn parse_weak_buchi(source: &Source) -> Result<Game> {
    Ok(parse_game(source, false, |parser, game| parser.acceptance(game))?.game)
}

/// Implications alone, over names that may be any text. Also gives each name's first place.
pub fn parse_equivalence(source: &Source) -> Result<(Game, [Vec<Range<usize>>; 2])> {
    let mut parser = start(source, true)?;
    let mut game = Game::default();
    parser.implications(&mut game)?;
    let places = finish(parser, &mut game)?;
    Ok((game.untyped(), places))
}

fn parse_game(
    source: &Source,
    separated: bool,
    fifth_section: impl FnOnce(&mut Parser, &mut Game) -> Result<()>,
) -> Result<Reading> {
    let parse = || {
        let mut parser = start(source, false)?;
        let mut game = Game::default();
        for player in PLAYERS {
            game.sides[player as usize].initial =
                section(&mut parser, scope(player, false, separated))?;
        }
        for player in PLAYERS {
            game.sides[player as usize].safety =
                section(&mut parser, scope(player, true, separated))?;
        }
        fifth_section(&mut parser, &mut game)?;
        let loose_joints = parser.loose_joints();
        finish(parser, &mut game)?;
        Ok(Reading { loose_joints, ..game.untyped().into() })
    };
    parse().map_err(|error| with_likely_cause(error, source))
}

fn start(source: &Source, names_are_labels: bool) -> Result<Parser<'_>> {
    // Places are stored in 32 bits. Decoding can make a text up to three times its file's size.
    if source.text().len() > 3 * MAX_FILE_BYTES {
        return Err(source.error("the text is larger than the limit on files").into());
    }
    let parser = Parser::new(source, names_are_labels)?;
    match parser.lexer.token {
        Token::End => Err(parser.error_here("the file is empty").into()),
        _ => Ok(parser),
    }
}

fn scope(player: Player, is_safety: bool, separated: bool) -> Scope {
    let own = PLAYERS.map(|owner| owner == player);
    // In a general game, a rule sees all that was played before its player's move.
    let seen = [true, player == Player::System];
    let (current, next) = match (separated, is_safety) {
        (true, false) => (own, [false; 2]),
        (true, true) => (own, own),
        (false, false) => (seen, [false; 2]),
        (false, true) => ([true; 2], seen),
    };
    Scope { role: rule_role(player, is_safety), current, next, collects_goals: false }
}

fn section(parser: &mut Parser, scope: Scope) -> Result<Vec<Rule>> {
    let formula = parser.formula(scope)?;
    match parser.lexer.token {
        Token::Semicolon => parser.lexer.advance()?,
        Token::Close => return Err(parser.error_here("this `)` closes nothing").into()),
        _ => {
            return Err(parser
                .expected(&format!("an operator, or `;` to end the {}", scope.role))
                .into());
        }
    }
    let conjuncts = Term(&formula.nodes).conjuncts().into_iter();
    Ok(conjuncts.map(|conjunct| parser.rule(&formula, conjunct)).collect())
}

fn finish(mut parser: Parser, game: &mut Game) -> Result<[Vec<Range<usize>>; 2]> {
    let wanted = if parser.lexer.token == Token::Semicolon {
        parser.lexer.advance()?;
        "nothing after the implications"
    } else {
        "`&` or the end of the file"
    };
    if parser.lexer.token != Token::End {
        return Err(parser.expected(wanted).into());
    }

    Ok(PLAYERS.map(|player| {
        let (names, places) = parser.variables[player as usize].drain(..).unzip();
        game.sides[player as usize].variables = names;
        places
    }))
}

/// A wrong format or a missing section shows first as some other fault.
fn with_likely_cause(error: Error, source: &Source) -> Error {
    let Error::Input(diagnostic) = error else { return error };
    match (source.apparent_format(), count_sections(source)) {
        (Some(format), None) if format != Format::Sgrk => source.wrong_format("a .sgrk spec"),
        (_, Some(count)) if count != 5 && count > 0 => {
            let fix =
                if count < 5 { "a section or a `;` is missing" } else { "there is a `;` too many" };
            diagnostic.with_help(format!(
                "{fix}: a spec has five sections ({LAYOUT}), and this has {count}"
            ))
        }
        _ => *diagnostic,
    }
    .into()
}

/// The bytes of each section of a spec that has been read, from its first token to its last.
pub(crate) fn sections(source: &Source) -> Result<Vec<Range<usize>>> {
    let (mut lexer, mut sections, mut open) =
        (Lexer::new(source), Vec::new(), None::<Range<usize>>);
    loop {
        lexer.advance()?;
        match (lexer.token, lexer.span()) {
            (Token::End, _) => return Ok(sections.into_iter().chain(open).collect()),
            (Token::Semicolon, _) => sections.extend(open.take()),
            (_, span) => open = Some(open.map_or(span.start, |open| open.start)..span.end),
        }
    }
}

/// `None` if the text is not made of a spec's tokens.
fn count_sections(source: &Source) -> Option<usize> {
    let mut lexer = Lexer::new(source);
    let mut count = 0;
    let mut last = Token::Semicolon;
    loop {
        lexer.advance().ok()?;
        match lexer.token {
            Token::End => return Some(count + usize::from(last != Token::Semicolon)),
            Token::Semicolon => count += 1,
            _ => {}
        }
        last = lexer.token;
    }
}
