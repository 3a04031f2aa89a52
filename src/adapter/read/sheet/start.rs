//! How a table says where its machine starts.

use super::columns::{Role, role};
use super::rows::Row;
use crate::adapter::read::doubts::Doubts;
use crate::adapter::read::steps::Step;
use crate::adapter::table::letters;
use crate::diagnostic::excerpt;
use crate::error::Result;

const HELP: &str = "write `->` before the start state, or add a row `start: NAME`";

/// A state's name without the mark of a start, and whether it had one.
pub(super) fn unmarked(cell: &str) -> (&str, bool) {
    let after_arrow =
        ["-->", "->", "=>", "→", ">"].iter().find_map(|arrow| cell.strip_prefix(arrow));
    let before_remark = || {
        let (name, remark) = cell.strip_suffix(')')?.rsplit_once('(')?;
        (role(remark) == Some(Role::Start)).then_some(name)
    };
    after_arrow.or_else(before_remark).map_or((cell, false), |name| (name.trim(), true))
}

/// Whether a row from this state, with no input, only points at the start.
pub(super) fn is_marker(state: &str) -> bool {
    ["", "[*]", "*", "-"].contains(&state) || role(state) == Some(Role::Start)
}

/// The state in a row such as `start: Idle`, in one cell or in two.
pub(super) fn named_in(row: &Row) -> Option<&str> {
    let mut cells = row.filled();
    let (key, name) = match (cells.next()?, cells.next(), cells.next()) {
        (key, Some(name), None) => (key, name),
        (only, None, _) => only.split_once([':', '='])?,
        _ => return None,
    };
    (role(key) == Some(Role::Start)).then_some(name.trim())
}

/// What a cell in the column `start` names: its row's state if it says yes, or else itself.
pub(super) fn flagged<'a>(cell: &'a str, state: &'a str) -> Option<&'a str> {
    let is_among = |words: &str| words.split(' ').any(|word| word == cell.to_lowercase());
    match () {
        () if cell.is_empty() || is_among("no n false 0 - falsch faux nein non") => None,
        () if is_among("yes y true 1 x * ✓ ✔ -> → start initial wahr vrai ja oui") => {
            Some(state)
        }
        () => Some(cell),
    }
}

/// The state that is marked, or else that of the first step.
pub(super) fn choose<'a>(
    marks: &[(&'a str, usize)],
    steps: &[Step<'a>],
    doubts: &mut Doubts,
) -> Result<&'a str> {
    if let Some(start) = doubts.only_start(marks.iter().copied(), |name| name)? {
        if !steps.iter().any(|step| step.from == start || step.to == start) {
            let message = format!("the start state `{}` is in no transition", excerpt(start));
            return Err(doubts.refusal(marks[0].1, message, HELP));
        }
        return Ok(start);
    }
    let Step { from: first, offset, .. } = steps[0];
    let is_state_zero =
        first.replace(char::is_alphabetic, "").trim_start_matches(['_', ' ']) == "0";
    if !(is_state_zero || letters(first) == "idle" || role(first) == Some(Role::Start)) {
        doubts.add(offset, HELP, || {
            format!("`{}` is taken as the start, since it comes first", excerpt(first))
        });
    }
    Ok(first)
}
