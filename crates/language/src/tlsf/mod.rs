//! TLSF, the format of SYNTCOMP. `text` evaluates a file to LTL statements, `monitors` turns a
//! statement into checks and goals, and `game` decides which of the checks can be rules.

mod assumptions;
mod game;
mod monitors;
mod text;

use super::lower::lower;
use super::model::Model;
use crate::error::Result;
use crate::input::Source;
use crate::tuning::LanguageTuning;
use crate::{EarlyLoss, Reading};

pub(super) fn read(source: &Source, tuning: &LanguageTuning) -> Result<Reading> {
    let build = |may_reduce| -> Result<(Reading, bool)> {
        let mut model = Model::new(source, &text::LEXICON, tuning);
        let contract = text::read(&mut model)?;
        let is_reduced = game::build(&mut model, contract, may_reduce)?;
        Ok((lower(&model)?, is_reduced))
    };
    let (mut reading, is_reduced) = build(true)?;
    if is_reduced {
        reading.reduction = Some(EarlyLoss { original: build(false)?.0.game });
    }
    Ok(reading)
}
