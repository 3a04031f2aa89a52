//! Plays of a game.

use super::Spec;
use crate::error::Result;
use crate::game::{PLAYERS, TraceStep};
use crate::typed::Valuation;

/// A play: finite, or a lasso.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The steps from the start.
    pub steps: Vec<TraceStep>,
    /// The steps from this one on repeat forever.
    pub cycle_start: Option<usize>,
}

/// One step of a play, in the spec's own values. Only the last step of a finite play can lack a move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepValues {
    /// The environment's move.
    pub input: Option<Valuation>,
    /// The system's move.
    pub output: Option<Valuation>,
}

impl Trace {
    /// The steps in the spec's own values.
    ///
    /// # Errors
    /// If this is a play of a game with other variables.
    pub fn values(&self, spec: &Spec) -> Result<Vec<StepValues>> {
        let values = |step: &TraceStep| {
            let [input, output] =
                PLAYERS.map(|player| step.of(player).map(|state| spec.valuation(player, state)));
            Ok(StepValues { input: input.transpose()?, output: output.transpose()? })
        };
        self.steps.iter().map(values).collect()
    }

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
