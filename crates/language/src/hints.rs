//! Advice for those who write one language with the habits of another, or of C.

use crate::Language;
use crate::error::Error;
use crate::input::Source;

/// Something that languages spell differently.
struct Habit {
    meaning: &'static str,
    spellings: &'static [&'static str],
    /// How Spectra, structured slugs, gr1c and TLSF write it.
    own: [&'static str; 4],
}

const fn habit(
    meaning: &'static str,
    spellings: &'static [&'static str],
    own: [&'static str; 4],
) -> Habit {
    Habit { meaning, spellings, own }
}

const NEXT: [&str; 4] = ["`next(x)`", "`x'`", "`x'`", "`X x`"];

const HABITS: &[Habit] = &[
    habit(
        "\"equals\"",
        &["===", "==", ":="],
        ["`=`", "`=`, or `<->` between Booleans", "`=`, or `<->` between Booleans", ""],
    ),
    habit("\"equals\"", &["="], ["", "", "", "`==`, or `<->` between formulas"]),
    habit("\"differs from\"", &["!==", "~=", "/=", "≠"], ["`!=`"; 4]),
    habit("\"and\"", &["&&", "/\\", "∧", "AND"], ["`&`", "`&`", "`&`", ""]),
    habit("\"and\"", &["and"], ["", "`&`", "`&`", "`&&`"]),
    habit("\"and\"", &["&", "/\\", "∧"], ["", "", "", "`&&`"]),
    habit("\"or\"", &["||", "\\/", "∨", "OR"], ["`|`", "`|`", "`|`", ""]),
    habit("\"or\"", &["or"], ["", "`|`", "`|`", "`||`"]),
    habit("\"or\"", &["|", "\\/", "∨"], ["", "", "", "`||`"]),
    habit("\"not\"", &["~", "¬", "not", "NOT"], ["`!`"; 4]),
    habit("\"implies\"", &["==>", "=>", "→", "⇒"], ["`->`"; 4]),
    habit("\"if and only if\"", &["<==>", "<=>", "↔", "⇔"], ["`<->`"; 4]),
    habit("\"either, but not both\"", &["^", "⊕"], ["`xor`", "", "`!(a <-> b)`", "`!(a <-> b)`"]),
    habit("\"at most\"", &["=<", "≤"], ["`<=`"; 4]),
    habit("\"at least\"", &["≥"], ["`>=`"; 4]),
    habit("the next value of `x`", &["X", "Next", "NEXT", "○"], NEXT),
    habit(
        "the next value of `x`",
        &["next"],
        ["`next(x)`, with the parentheses", "", NEXT[2], NEXT[3]],
    ),
    habit("the next value of `x`", &["'", "′", "’"], [NEXT[0], "", "", NEXT[3]]),
    habit("truth", &["True", "true", "TRUE"], ["`true`", "`TRUE`", "`True`", "`true`"]),
    habit("falsehood", &["False", "false", "FALSE"], ["`false`", "`FALSE`", "`False`", "`false`"]),
    habit("\"again and again\"", &["[]<>", "□◇"], ["`GF`", "", "", "`G F`"]),
    habit(
        "\"again and again\"",
        &["GF"],
        ["", "the formula alone in a `LIVENESS` section", "`[]<>`", "`G F`, with a space"],
    ),
    habit("\"always\"", &["[]", "□"], ["`alw`", "", "", "`G`"]),
    habit("\"always\"", &["G"], ["", "", "`[]`", ""]),
    habit("\"eventually\", or `!=` for \"differs from\"", &["<>", "◇"], ["`F`", "", "", "`F`"]),
    habit(
        "an integer, which needs a range",
        &["Int", "int", "integer", "Integer"],
        ["`Int(0..9)`", "", "", ""],
    ),
    habit("a range", &["..."], ["`0..9`", "", "", ""]),
    habit("a comment", &["#"], ["`//`", "", "", "`//`"]),
    habit("a comment", &["//", "/*"], ["", "`#`", "`#`", ""]),
];

/// The error with advice, if its place is at or just after something that this language spells otherwise.
pub(super) fn for_habits(error: Error, language: Language, source: &Source) -> Error {
    let column = [Language::Spectra, Language::StructuredSlugs, Language::Gr1c, Language::Tlsf]
        .iter()
        .position(|&it| it == language);
    let (Error::Input(diagnostic), Some(column)) = (&error, column) else { return error };
    let place = diagnostic.position().filter(|_| diagnostic.file() == Some(source.name()));
    let is_about_text =
        ["expected", "unknown", "this quote"].iter().any(|it| diagnostic.message().starts_with(it));
    let Some((line, character)) = place.filter(|_| is_about_text) else { return error };
    let start: usize = source.text().split_inclusive('\n').take(line - 1).map(str::len).sum();
    let line = source.text()[start..].lines().next().unwrap_or_default();
    let offset = line.char_indices().nth(character - 1).map_or(line.len(), |(offset, _)| offset);

    let habits = HABITS.iter().filter(|habit| !habit.own[column].is_empty());
    let found =
        habits.flat_map(|habit| habit.spellings.iter().map(move |&spelling| (habit, spelling)));
    let found = found.filter(|(habit, spelling)| habit.own[column].trim_matches('`') != *spelling);
    let found = found.filter_map(|(habit, spelling)| {
        Some((habit, spelling, place_near(line, offset, spelling)?))
    });
    let Some((habit, spelling, place)) =
        found.max_by_key(|&(_, spelling, place)| (place + spelling.len() > offset, spelling.len()))
    else {
        return error;
    };
    let message = match spelling {
        "Int" => "`Int` has no range".to_owned(),
        _ => format!("{} does not write `{spelling}` here", name(language)),
    };
    let help = format!("write {} for {}", habit.own[column], habit.meaning);
    source.error_at(start + place..start + place + spelling.len(), message).with_help(help).into()
}

fn name(language: Language) -> &'static str {
    match language {
        Language::Spectra => "Spectra",
        Language::Gr1c => "gr1c",
        Language::Tlsf => "TLSF",
        _ => "slugs",
    }
}

/// Where a spelling stands in the line, if a reader would stumble over it at `offset`.
fn place_near(line: &str, offset: usize, spelling: &str) -> Option<usize> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let name_ends = offset + line[offset..].find(|c| !is_letter(c)).unwrap_or(line.len() - offset);
    line.match_indices(spelling).map(|(place, _)| place).find(|&place| {
        let end = place + spelling.len();
        let (before, after) = (&line[..place], &line[end..]);
        match spelling {
            // Some languages take it for a part of the name, and a quote for the start of a text.
            "'" => {
                (place == offset || place == name_ends)
                    && before.ends_with(|c| is_letter(c) || c == ']' || c == ')')
            }
            // `..` is read first.
            "..." => (place..=end).contains(&offset),
            _ if !spelling.starts_with(is_letter) => {
                (place..end).contains(&offset)
                    && !before.ends_with(spelling)
                    && !after.starts_with(spelling)
            }
            _ if before.ends_with(is_letter) || after.starts_with(is_letter) => false,
            // An unknown operator passes for a name, and its operand is the surprise.
            _ => {
                place == offset
                    || (end <= offset
                        && line[end..offset].trim().is_empty()
                        && OPERATORS.contains(&spelling))
            }
        }
    })
}

const OPERATORS: [&str; 8] = ["X", "Next", "NEXT", "next", "not", "NOT", "GF", "G"];
