//! Plays of a game.

use super::Spec;
use crate::game::{PLAYERS, TraceStep};

/// A play: finite, or a lasso.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The steps from the start.
    pub steps: Vec<TraceStep>,
    /// The steps from this one on repeat forever.
    pub cycle_start: Option<usize>,
}

impl Trace {
    /// The play as a table for a person, with each move as [`Spec::show`] gives it.
    pub fn table(&self, spec: &Spec) -> String {
        let cell = |step: &TraceStep, player| {
            step.of(player).map_or("(no move)".to_owned(), |state| spec.show(player, state))
        };
        let rows: Vec<_> =
            self.steps.iter().map(|step| PLAYERS.map(|player| cell(step, player))).collect();
        let width = rows.iter().map(|[input, _]| input.len()).max().unwrap_or(0).clamp(5, 200);
        let mut table = format!("step  {:width$}  output\n", "input");
        for (number, [input, output]) in rows.iter().enumerate() {
            if self.cycle_start == Some(number) {
                table += "      -- repeated forever from here --\n";
            }
            table += &format!("{number:>4}  {input:width$}  {output}\n");
        }
        table
    }
}
