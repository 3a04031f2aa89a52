//! Moves as a person types and reads them.

use super::Spec;
use crate::diagnostic::{did_you_mean, excerpt};
use crate::error::{Error, Result};
use crate::game::{Role, Signal, Values, plain_name, short_name, signal_kind};
use crate::input::{Scanner, Source};
use crate::state::State;
use itertools::Itertools;
use sepgrk_oracle::Player;
use std::ops::Range;

impl Spec {
    /// Reads a move from a range of bytes of `source`: its bits (`010`), or the names that are true
    /// (`in:a b`), or `-` if none is. Gives `None` for a blank line or a `#` comment.
    ///
    /// A spec that declares its variables takes no bits, but `floor=3 door=open alarm`. A Boolean
    /// that is left out is false. Monitors, and auxiliary variables that are left out, stay zero.
    ///
    /// # Errors
    /// With the place of an unknown name, a wrong or missing value, or a wrong number of bits.
    pub fn parse_move(
        &self,
        player: Player,
        source: &Source,
        line: Range<usize>,
    ) -> Result<Option<State>> {
        let words = words(source, line)?;
        let (Some(first), Some(last)) = (words.first(), words.last()) else { return Ok(None) };
        if self.game().is_typed() {
            return self.typed_move(player, source, &join_assignments(words)).map(Some);
        }
        let (names, kind) = (self.variables(player), signal_kind(player));
        let find = |word: &str| {
            let full = names.iter().position(|name| name == word);
            let short = || names.iter().position(|name| short_name(name) == word);
            full.or_else(short).or_else(|| names.iter().position(|name| plain_name(name) == word))
        };
        let joined: String = words.iter().map(|(word, _)| word.as_str()).collect();
        match joined.parse::<State>() {
            Ok(bits) if bits.len() == names.len() => return Ok(Some(bits)),
            Ok(bits) if find(&first.0).is_none() => {
                let message = format!(
                    "the spec has {} {kind}s, but {} bits are given",
                    names.len(),
                    bits.len()
                );
                return Err(source.error_at(first.1.start..last.1.end, message).into());
            }
            _ => {}
        }
        let mut state = State::zeros(names.len());
        for (word, span) in words.iter().filter(|(word, _)| word != "-") {
            let unknown =
                || source.error_at(span.clone(), format!("`{}` is not an {kind}", excerpt(word)));
            state
                .set(find(word).ok_or_else(|| unknown().or_help(did_you_mean(word, names)))?, true);
        }
        Ok(Some(state))
    }

    /// Each word is `name=value`, or the name of a Boolean that is true, or `!name`.
    fn typed_move(&self, player: Player, source: &Source, words: &[Word]) -> Result<State> {
        let (side, kind) = (self.game().side(player), signal_kind(player));
        let signals = side.signals.iter().chain(&side.compiled).collect_vec();
        let names = || signals.iter().filter(|s| s.role != Role::Monitor).map(|s| &s.name);
        let (mut state, mut is_given) =
            (State::zeros(self.game().width(player)), vec![false; signals.len()]);
        for (word, span) in words.iter().filter(|(word, _)| word != "-") {
            let error = |message: String| source.error_at(span.clone(), message);
            let (name, text) = match (word.split_once('='), word.strip_prefix('!')) {
                _ if names().any(|name| name == word) => (word.as_str(), None),
                (Some((name, text)), _) => (name, Some(text)),
                (None, Some(name)) => (name, Some("false")),
                (None, None) => (word.as_str(), None),
            };
            let place = signals.iter().position(|s| s.role != Role::Monitor && s.name == name);
            let Some(place) = place else {
                let unknown = error(format!("`{}` is not an {kind}", excerpt(name)));
                return Err(unknown.or_help(did_you_mean(name, names())).into());
            };
            let signal @ Signal { values, .. } = signals[place];
            let number = match text {
                None if *values == Values::Bool => 1,
                None | Some("") => return Err(needs_value(signal, source, span.clone())),
                Some(text) => values.number(text).ok_or_else(|| {
                    error(format!("`{}` is not a value of `{}`", excerpt(text), excerpt(name)))
                        .with_help(format!("its values are {}", excerpt(&values.to_string())))
                })?,
            };
            if std::mem::replace(&mut is_given[place], true) && signal.number(&state) != number {
                return Err(error(format!("`{}` is given two values", excerpt(name))).into());
            }
            signal.set(&mut state, number);
        }
        let is_missing = |&(signal, is_given): &(&Signal, bool)| {
            let has_default = signal.values == Values::Bool || signal.values.count() == 1;
            !is_given && !has_default && signal.role == Role::Port
        };
        match side.signals.iter().zip(is_given).find(is_missing) {
            Some((signal, _)) => {
                Err(needs_value(signal, source, words[0].1.start..words[words.len() - 1].1.end))
            }
            None => Ok(state),
        }
    }
}

fn needs_value(signal: &Signal, source: &Source, span: Range<usize>) -> Error {
    let (name, values) = (excerpt(&signal.name), &signal.values);
    let (first, all) = (excerpt(&values.text(0)), excerpt(&values.to_string()));
    let help = format!("write it as `{name}={first}`; its values are {all}");
    source.error_at(span, format!("`{name}` needs a value")).with_help(help).into()
}

type Word = (String, Range<usize>);

/// Makes one word of `floor = 3`.
fn join_assignments(words: Vec<Word>) -> Vec<Word> {
    let join = |a: Word, b: Word| match b.0.starts_with('=')
        || (a.0.ends_with('=') && !b.0.contains('='))
    {
        true => Ok((a.0 + &b.0, a.1.start..b.1.end)),
        false => Err((a, b)),
    };
    words.into_iter().coalesce(join).collect()
}

fn words(source: &Source, line: Range<usize>) -> Result<Vec<Word>> {
    let text = source.text();
    let mut scanner = Scanner { source, offset: text.floor_char_boundary(line.start) };
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | '\u{feff}' | '\u{200b}');
    let mut words = Vec::new();
    loop {
        scanner.take_while(|c| c != '\n' && is_gap(c));
        let start = scanner.offset;
        if start >= line.end.min(text.len())
            || scanner.eat("\n")
            || scanner.eat("#")
            || scanner.eat("//")
        {
            return Ok(words);
        }
        let word = scanner
            .quoted(false)?
            .unwrap_or_else(|| scanner.take_while(|c| !is_gap(c) && c != '#').into());
        words.push((word.into_owned(), scanner.since(start)));
    }
}
