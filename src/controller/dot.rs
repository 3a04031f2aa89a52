//! A machine as a Graphviz picture.

use super::machine::{Branch, Conditions, Machine, OTHERS};
use super::plays::UNANSWERED;
use crate::error::Result;
use crate::escape::quoted;
use crate::game::{Game, Signal, Values};
use crate::input::descend;
use crate::job::Job;
use crate::state::{Cube, State};
use indexmap::IndexMap;
use itertools::Itertools;

/// An edge is labelled with the opponent's moves, a slash, and the machine's own move.
pub(crate) fn write(game: &Game, machine: &Machine, job: &Job) -> Result<String> {
    let [own, other] = [machine.player, machine.player.opponent()].map(|p| game.shown_signals(p));
    let mut conditions = Conditions::new(game, machine, job);
    let mut lines = vec![
        "digraph controller {".to_owned(),
        "  rankdir=LR;".to_owned(),
        "  __start0 [label=\"\" shape=\"none\"];".to_owned(),
    ];
    let states = 0..machine.state_count();
    lines.extend(states.clone().map(|state| format!("  s{state} [shape=\"circle\"];")));
    for from in states {
        let is_alone = machine.branches(from).count() == 1;
        for Branch { letters, own: reply, target } in machine.branches(from) {
            let seen = match letters.last() {
                _ if other.iter().all(|signal| signal.values == Values::Bool) => {
                    conditions.of(letters).iter().map(|cube| cube_text(&other, cube)).join(" | ")
                }
                Some(&(OTHERS | UNANSWERED)) => if is_alone { "true" } else { "else" }.to_owned(),
                _ => moves_text(&other, letters.iter().map(|&letter| &machine.letters[letter])),
            };
            let label = quoted(&format!("{seen} / {}", moves_text(&own, [reply])));
            lines.push(format!("  s{from} -> s{target} [label={label}];"));
        }
    }
    conditions.ops.check()?;
    Ok(lines.join("\n") + "\n  __start0 -> s0;\n}\n")
}

fn cube_text(signals: &[Signal], cube: &Cube) -> String {
    let literal = |&(index, value): &(usize, bool)| test_text(&signals[index], &[value.into()]);
    conjunction_text(cube.iter().map(literal).collect())
}

fn conjunction_text(tests: Vec<String>) -> String {
    if tests.is_empty() { "true".to_owned() } else { tests.join(" & ") }
}

/// A set of moves in the signals' own values.
fn moves_text<'a>(signals: &[Signal], moves: impl IntoIterator<Item = &'a State>) -> String {
    let numbers = |state: &State| signals.iter().map(|signal| signal.number(state)).collect_vec();
    let rows = moves.into_iter().map(numbers).sorted().collect_vec();
    let cases = cases(signals, &rows.iter().map(Vec::as_slice).collect_vec());
    cases.into_iter().map(|tests| conjunction_text(tests.into_iter().rev().collect())).join(" | ")
}

/// Covers sorted rows of values with conjunctions, each last test first.
fn cases(signals: &[Signal], rows: &[&[usize]]) -> Vec<Vec<String>> {
    let Some((signal, later)) = signals.split_first() else { return vec![Vec::new()] };
    let mut values_before = IndexMap::<Vec<&[usize]>, Vec<usize>>::new();
    for group in rows.chunk_by(|a, b| a[0] == b[0]) {
        let rests = group.iter().map(|row| &row[1..]).collect();
        values_before.entry(rests).or_default().push(group[0][0]);
    }
    let mut all = Vec::new();
    for (rests, values) in values_before {
        let test = (values.len() != signal.values.count()).then(|| test_text(signal, &values));
        for mut case in descend(|| cases(later, &rests)) {
            case.extend(test.clone());
            all.push(case);
        }
    }
    all
}

/// That a signal has one of these values, by their numbers.
fn test_text(Signal { name, values, .. }: &Signal, numbers: &[usize]) -> String {
    let value = |&number: &usize| values.text(number);
    match (values, numbers) {
        (Values::Bool, [0]) => format!("!{name}"),
        (Values::Bool, _) => name.clone(),
        (_, [number]) => format!("{name} = {}", value(number)),
        _ => format!("{name} in {{{}}}", numbers.iter().map(value).format(", ")),
    }
}
