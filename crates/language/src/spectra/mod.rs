//! Spectra, as its own tools read it.

mod clashes;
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
use crate::error::{Error, Result};
use crate::input::Source;
use crate::tuning::Tuning;
use declarations::File;
use expand::Expansion;
use grammar::{GRAMMAR, LEXICON};
use itertools::Itertools;
use scope::{Scope, Space};

pub(super) fn read(source: &Source, widened: Option<&str>, tuning: &Tuning) -> Result<Reading> {
    let (imported, mut tree, mut files) = (imports::load(source)?, Tree::default(), Vec::new());
    let sources = [source].into_iter().chain(imported.iter().rev());
    let texts: Vec<_> = sources.map(|source| LEXICON.tokens(Span::whole(source))).try_collect()?;
    let callables = Vec::from_iter(texts.iter().flat_map(|tokens| parser::callables(tokens)));
    for tokens in &texts {
        let mut input = input(tokens, &mut tree, &GRAMMAR);
        input.state.callables = &callables;
        files.push(parser::file(&mut input)?);
    }
    let mut scope = Scope::new(&tree, &files)?;
    let model = || {
        let mut model = Model::new(source, &LEXICON, tuning);
        model.widened = widened;
        model
    };
    match game_of(model(), &tree, &files, &scope) {
        // A spec that needs such names to mean their definitions is no Spectra, but is still read.
        Err(Error::Input(error)) if scope.shares_names_with_values() => {
            scope.values_compete = false;
            let Ok(mut reading) = game_of(model(), &tree, &files, &scope) else {
                return Err(Error::Input(error));
            };
            reading.warnings.push(error.with_help(
                "Spectra refuses this, so each name that is both a value and a variable or a \
                 definition is read as the latter",
            ));
            Ok(reading)
        }
        reading => reading,
    }
}

fn game_of<'a>(
    mut model: Model<'a>,
    tree: &Tree<'a>,
    files: &[File<'a>],
    scope: &Scope<'_, 'a>,
) -> Result<Reading> {
    warn_of_ignored(&mut model, files, scope);
    lower(&Expansion::run(model, tree, scope, &files[0])?)
}

fn warn_of_ignored<'a>(model: &mut Model, files: &[File<'a>], scope: &Scope<'_, 'a>) {
    for &name in &scope.repeated {
        model
            .warn(name, format!("{} is defined again: the first definition counts", name.quoted()));
    }
    for &(name, ref definition) in &files[0].definitions {
        if definition.space() == Space::Values && scope.referent(name).is_none() {
            let cause = "is a value of an enumeration already: as in Spectra, the name means that";
            model.warn(name, format!("{} {cause}", name.quoted()));
        }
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
