//! Writes labelled graphs as a spec, with each state as a binary number.

use crate::game::{PLAYERS, cube_text};
use crate::state::{State, bits_for};
use itertools::Itertools;
use sepgrk_oracle::{Game, Player, Side};
use std::ops::Range;

/// The code of each state of one side.
pub(crate) struct Encoding {
    pub variables: Vec<String>,
    pub codes: Vec<State>,
}

impl Encoding {
    /// Numbers the states in as few bits as possible.
    pub fn binary(player: Player, states: usize) -> Self {
        let width = bits_for(states);
        let codes = (0..states).map(|state| State::from_number(state, width)).collect();
        Encoding { variables: variable_names(player, width), codes }
    }

    /// The formula that holds in these states, now or `next`.
    pub fn set(&self, states: impl Iterator<Item = usize>, next: bool) -> String {
        let cubes =
            states.map(|state| cube_text(&self.variables, &self.codes[state], next)).join(" | ");
        if cubes.is_empty() { "0".to_owned() } else { format!("({cubes})") }
    }

    pub fn side(&self, side: &Side) -> SideText {
        let rule = |from| {
            format!(
                "({} -> {})",
                self.set([from].into_iter(), false),
                self.set(side.graph.successors(from), true)
            )
        };
        SideText {
            initial: vec![self.set(side.initial.iter().copied(), false)],
            safety: (0..side.graph.vertex_count()).map(rule).collect(),
            goals: side.goals.iter().map(|goal| self.set(goal.iter_ones(), false)).collect(),
        }
    }
}

pub(crate) fn variable_names(player: Player, count: usize) -> Vec<String> {
    let stem = if player == Player::System { "out:y" } else { "in:x" };
    (0..count).map(|index| format!("{stem}{index}")).collect()
}

/// One side's formulas, each an atom or in parentheses.
#[derive(Clone, Default)]
pub(crate) struct SideText {
    pub initial: Vec<String>,
    pub safety: Vec<String>,
    pub goals: Vec<String>,
}

/// The first four sections.
pub(crate) fn rules_text([input, output]: &[SideText; 2]) -> String {
    let section = |rules: &Vec<String>| {
        if rules.is_empty() { "1 ;\n".to_owned() } else { rules.join(" &\n") + " ;\n" }
    };
    [&input.initial, &output.initial, &input.safety, &output.safety].map(section).concat()
}

pub(crate) fn spec_text(
    sides: &[SideText; 2],
    implications: impl Iterator<Item = [Range<usize>; 2]>,
) -> String {
    let implication = |ranges: [Range<usize>; 2]| {
        let [assumptions, guarantees] =
            [0, 1].map(|side| match &sides[side].goals[ranges[side].clone()] {
                [] => "1".to_owned(),
                goals => format!("(GF {})", goals.join(" & GF ")),
            });
        format!("({assumptions} -> {guarantees})")
    };
    let implications = implications.map(implication).join(" &\n");
    format!("{}{}\n", rules_text(sides), if implications.is_empty() { "1" } else { &implications })
}

pub(crate) fn game_text(game: &Game) -> String {
    let sides = PLAYERS.map(|player| {
        let side = game.side(player);
        Encoding::binary(player, side.graph.vertex_count()).side(side)
    });
    spec_text(
        &sides,
        game.implications.iter().map(|i| [i.assumptions.clone(), i.guarantees.clone()]),
    )
}
