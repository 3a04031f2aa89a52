//! TLSF, the format of SYNTCOMP: from the text of a file to its signals and its LTL formulas.

mod document;
mod evaluate;
mod functions;
mod grammar;
mod scopes;
mod sets;
mod signals;
mod values;

pub(super) use grammar::LEXICON;

use crate::Reading;
use crate::error::Result;
use crate::input::Source;
use crate::model::Model;
use crate::syntax::tree::Tree;
use crate::temporal::{self, Sections};
use crate::tuning::Tuning;

pub(super) fn read(source: &Source, tuning: &Tuning) -> Result<Reading> {
    temporal::read(|| Model::new(source, &grammar::LEXICON, tuning), sections)
}

fn sections<'a>(model: &mut Model<'a>) -> Result<Sections<'a>> {
    let mut tree = Tree::default();
    let document = document::parse(model.source, &mut tree)?;
    let mut evaluator = values::Evaluator::new(model, &tree, &document)?;
    evaluator.check_names()?;
    let ranges = evaluator.declare_signals()?;
    evaluator.check_constants()?;
    let evaluated = |&(player, section, id)| Ok((player, section, evaluator.term(id)?));
    let formulas = document.formulas.iter().map(evaluated).collect::<Result<_>>()?;
    Ok(Sections { terms: evaluator.terms, is_strict: document.is_strict, ranges, formulas })
}
