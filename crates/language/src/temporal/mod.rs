//! From LTL to a game. `contract` cuts a spec's formulas into statements, `monitors` turns a
//! statement into checks and goals, and `game` decides which of the checks can be rules.

mod assumptions;
mod contract;
mod game;
mod monitors;
mod sections;
mod terms;

pub(super) use game::goals_of;
pub(super) use sections::{Range, Section, Sections};
pub(super) use terms::{TermId, Terms};

use crate::error::Result;
use crate::formula::Ltl;
use crate::game::PLAYERS;
use crate::lower::lower;
use crate::model::Model;
use crate::{EarlyLoss, Reading};
use contract::Contract;

/// Reads a spec that is one formula. `sections` declares its signals in a new model.
pub(super) fn read<'a>(
    new_model: impl Fn() -> Model<'a>,
    sections: impl Fn(&mut Model<'a>) -> Result<Sections<'a>>,
) -> Result<Reading> {
    let build = |may_reduce: bool| -> Result<(Reading, bool)> {
        let mut model = new_model();
        model.is_formula = true;
        let sections = sections(&mut model)?;
        let symbols = may_reduce.then(|| sections.symbols(&model)).flatten();
        let contract = Contract::of(&mut model, sections)?;
        let is_reduced = game::build(&mut model, contract, may_reduce)?;
        let reading = lower(&model)?;
        let names = PLAYERS.map(|player| reading.game.shown_names(player));
        Ok((
            Reading { formula: symbols.map(|symbols| Ltl { names, symbols }), ..reading },
            is_reduced,
        ))
    };
    let (mut reading, is_reduced) = build(true)?;
    if is_reduced {
        reading.reduction = Some(EarlyLoss { original: build(false)?.0.game });
    }
    Ok(reading)
}
