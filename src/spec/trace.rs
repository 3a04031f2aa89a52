//! Plays of a game.

use super::Spec;
use crate::error::Result;
use crate::game::{PLAYERS, TraceStep};
use crate::state::State;
use crate::typed::Valuation;
use sepgrk_oracle::Player;

const SURROUNDING_STEPS: usize = 8;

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
        self.table_of(|player, state| spec.show(player, state), None)
    }

    /// The same with each move as `show` gives it, and a mark on the step that is `lost`. A long play
    /// that has such a step loses its middle.
    pub(crate) fn table_of(
        &self,
        show: impl Fn(Player, &State) -> String,
        lost: Option<usize>,
    ) -> String {
        let cell = |step: &TraceStep, player| {
            step.of(player).map_or("(no move)".to_owned(), |state| show(player, state))
        };
        let landmarks = [Some(0), lost, self.cycle_start, Some(self.steps.len())];
        let is_left_out = |number: usize| {
            lost.is_some()
                && self.steps.len() > 5 * SURROUNDING_STEPS
                && landmarks.iter().flatten().all(|mark| mark.abs_diff(number) > SURROUNDING_STEPS)
        };
        let rows: Vec<_> =
            self.steps.iter().map(|step| PLAYERS.map(|player| cell(step, player))).collect();
        let width = rows.iter().map(|[input, _]| input.len()).max().unwrap_or(0).clamp(5, 200);
        let mut table = format!("step  {:width$}  output\n", "input");
        for (number, [input, output]) in rows.iter().enumerate() {
            if self.cycle_start == Some(number) {
                table += "      -- repeated forever from here --\n";
            }
            let mark = if lost == Some(number) { "   <- lost here" } else { "" };
            if !is_left_out(number) {
                table += &format!("{number:>4}  {input:width$}  {output}{mark}\n");
            } else if !is_left_out(number - 1) {
                table += " ...\n";
            }
        }
        table
    }
}
