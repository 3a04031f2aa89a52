//! Finds and reads the files that a spec imports.

use super::grammar::{GRAMMAR, LEXICON};
use super::parser;
use crate::error::Result;
use crate::input::{Source, descend};
use crate::syntax::cursor::input;
use crate::syntax::span::Span;
use crate::syntax::tree::Tree;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

#[derive(Default)]
struct Loader {
    sources: Vec<Source>,
    /// For each file met so far, whether all that it imports is loaded.
    is_done: FxHashMap<PathBuf, bool>,
}

/// Every file that is imported, directly or not. Each comes once, and after those that it imports.
pub(super) fn load(source: &Source) -> Result<Vec<Source>> {
    let mut loader = Loader::default();
    loader.is_done.extend(Path::new(source.name()).canonicalize().map(|path| (path, false)));
    loader.follow(source)?;
    Ok(loader.sources)
}

impl Loader {
    fn follow(&mut self, source: &Source) -> Result<()> {
        let (tokens, mut tree) = (LEXICON.tokens(Span::whole(source))?, Tree::default());
        for quoted in parser::imports(&mut input(&tokens, &mut tree, &GRAMMAR))? {
            let (path, identity) = locate(quoted)?;
            match self.is_done.insert(identity.clone(), false) {
                Some(false) => {
                    return Err(quoted
                        .error(format!("circular import: {} leads back here", quoted.quoted())));
                }
                Some(true) => {}
                None => {
                    let imported = Source::read(path)?;
                    descend(|| self.follow(&imported))?;
                    self.sources.push(imported);
                }
            }
            self.is_done.insert(identity, true);
        }
        Ok(())
    }
}

/// The path as messages give it, and one that no other name of the file has.
fn locate(quoted: Span) -> Result<(PathBuf, PathBuf)> {
    let mut characters = quoted.text().chars();
    characters.next();
    characters.next_back();
    let folder = Path::new(quoted.source.name()).parent().unwrap_or(Path::new(""));
    let path = folder.join(characters.as_str().replace('\\', "/"));
    let failure = |cause: &str| quoted.error(format!("cannot import {}: {cause}", quoted.quoted()));
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("spectra")) {
        return Err(failure("it is not a .spectra file"));
    }
    match path.canonicalize() {
        Ok(identity) if identity.is_file() => Ok((path, identity)),
        Ok(_) => Err(failure("it is not a file")),
        Err(error) => Err(failure(&error.to_string())),
    }
}
