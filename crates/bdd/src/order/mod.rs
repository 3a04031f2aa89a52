//! Finds a variable order from the structure of a spec. The library cannot reorder later.

mod affinity;
mod arrangement;
mod sifted;

pub use sifted::sifted;

use super::{Group, Variable};
use crate::game::Game;
use crate::tuning::OrderTuning;

/// An order in which variables that constrain each other are close, across the two sides.
pub fn variable_order(game: &Game, tuning: &OrderTuning) -> Vec<Variable> {
    arranged(game, |a, b| a + b, tuning)
}

/// The same, where only the strongest link between two variables counts. Variables that form a
/// table, with rules on its rows and on its columns, then go by the shorter of the two, however many
/// rules the longer has.
pub fn order_by_strongest_rules(game: &Game, tuning: &OrderTuning) -> Vec<Variable> {
    arranged(game, f64::max, tuning)
}

fn arranged(game: &Game, merge: fn(f64, f64) -> f64, tuning: &OrderTuning) -> Vec<Variable> {
    let inputs = game.sides[0].variables.len();
    let variable = |number: usize| match number.checked_sub(inputs) {
        None => (Group::Input, number),
        Some(index) => (Group::Output, index),
    };
    let count = inputs + game.sides[1].variables.len();
    if count <= tuning.few_variables {
        return (0..count).map(variable).collect();
    }
    let mut affinities = affinity::affinities(game, merge, tuning);
    let hubs = affinity::detach_hubs(&mut affinities, tuning);
    let rest = arrangement::arrange(&affinities, tuning)
        .into_iter()
        .filter(|number| !hubs.contains(number));
    hubs.iter().copied().chain(rest).map(variable).collect()
}
