//! From the text of a file to its signals and its LTL statements.

mod contract;
mod document;
mod evaluate;
mod functions;
mod grammar;
mod scopes;
mod sets;
mod signals;
mod terms;
mod values;

pub(super) use contract::{Contract, Statement};
pub(super) use grammar::LEXICON;

use crate::error::Result;
use crate::model::Model;
use crate::syntax::tree::Tree;

/// Declares the signals in the model.
pub(super) fn read<'a>(model: &mut Model<'a>) -> Result<Contract<'a>> {
    let mut tree = Tree::default();
    let document = document::parse(model.source, &mut tree)?;
    let mut evaluator = values::Evaluator::new(model, &tree, &document)?;
    evaluator.check_names()?;
    let ranges = evaluator.declare_signals()?;
    evaluator.check_constants()?;
    evaluator.contract(ranges)
}
