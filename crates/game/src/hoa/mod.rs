//! Mealy machines in the Hanoi Omega-Automata format, as Spot writes them.

mod label;
mod read;

pub use read::{Automaton, HoaEdge, HoaState};

use crate::escape::quoted;
use crate::state::Cube;
use itertools::Itertools;
use std::ops::Range;

/// A conjunction over the propositions numbered from `first`.
pub fn cube_label(cube: &Cube, first: usize) -> String {
    let literal = |&(index, value): &(usize, bool)| {
        format!("{}{}", if value { "" } else { "!" }, first + index)
    };
    if cube.is_empty() { "t".to_owned() } else { cube.iter().map(literal).join("&") }
}

/// A whole file, from each state's labels and targets.
pub fn document<Row: Iterator<Item = (String, usize)>>(
    propositions: &[&String],
    controllable: Range<usize>,
    rows: impl ExactSizeIterator<Item = Row>,
) -> String {
    let mut text = format!(
        "HOA: v1\nStates: {}\nStart: 0\nAP: {}{}\nacc-name: all\nAcceptance: 0 t\n\
         properties: trans-labels explicit-labels state-acc deterministic\n\
         controllable-AP:{}\n--BODY--\n",
        rows.len(),
        propositions.len(),
        propositions.iter().map(|name| format!(" {}", quoted(name))).join(""),
        controllable.map(|number| format!(" {number}")).join(""),
    );
    for (state, row) in rows.enumerate() {
        text += &format!("State: {state}\n");
        text.extend(row.map(|(label, target)| format!("[{label}] {target}\n")));
    }
    text + "--END--\n"
}
