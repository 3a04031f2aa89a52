//! Spectra, as its own tools read it.

mod declarations;
mod derivatives;
mod expand;
mod grammar;
mod imports;
mod parser;
mod regexp;
mod scope;

use super::lower::lower;
use super::model::Model;
use super::syntax::cursor::input;
use super::syntax::span::Span;
use super::syntax::tree::Tree;
use crate::Reading;
use crate::error::Result;
use crate::input::Source;
use crate::tuning::LanguageTuning;
use declarations::File;
use expand::Expansion;
use grammar::{GRAMMAR, LEXICON};
use scope::Scope;

pub(super) fn read(source: &Source, tuning: &LanguageTuning) -> Result<Reading> {
    let (imported, mut tree, mut files) = (imports::load(source)?, Tree::default(), Vec::new());
    for source in [source].into_iter().chain(imported.iter().rev()) {
        let tokens = LEXICON.tokens(Span::whole(source))?;
        files.push(parser::file(&mut input(&tokens, &mut tree, &GRAMMAR))?);
    }
    let scope = Scope::new(&tree, &files)?;

    let mut model = Model::new(source, &LEXICON, tuning);
    warn_of_ignored(&mut model, &files, &scope);
    lower(&Expansion::run(model, &tree, &scope, &files[0])?)
}

fn warn_of_ignored(model: &mut Model, files: &[File], scope: &Scope) {
    for &name in &scope.repeated {
        model.warn(
            name,
            format!(
                "{} is defined again: as in Spectra, the first definition counts",
                name.quoted()
            ),
        );
    }
    if let Some(&(keyword, _)) = files[0].weights.first() {
        model.warn(
            keyword,
            "weights are ignored: the verdict is that of the game without a bound on energy",
        );
    }
    if let Some(&keyword) = files[0].tests.first() {
        model.warn(keyword, "`regtest` is ignored: it is no part of the game");
    }
    for statement in files[1..].iter().filter_map(|file| file.statements.first()) {
        model.warn(
            statement.span,
            "as in Spectra, an imported file's assumptions and guarantees are ignored",
        );
    }
}
