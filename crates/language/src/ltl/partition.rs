//! Which names of a formula are inputs, and which are outputs.

use crate::diagnostic::{Diagnostic, excerpt};
use crate::error::Result;
use crate::game::PLAYERS;
use crate::input::Source;
use crate::model::Model;
use crate::syntax::span::Span;
use indexmap::IndexMap;
use sepgrk_oracle::Player::{self, Environment, System};
use std::path::Path;

/// The inputs and the outputs. A list that is left out holds the formula's other names.
#[derive(Clone, Debug, Default)]
pub struct Partition(pub [Option<Vec<String>>; 2]);

impl Partition {
    /// That of the `.part` file beside a formula's, if there is one.
    pub(super) fn beside(formula: &Source) -> Result<Partition> {
        let (path, mut lists) = (Path::new(formula.name()).with_extension("part"), [None, None]);
        if !path.is_file() {
            return Ok(Partition(lists));
        }
        let source = &Source::read(path)?;
        for line in source.text().lines() {
            let code = line.split('#').next().unwrap_or_default();
            let mut words = code.split([' ', '\t', ',']).filter(|word| !word.is_empty());
            let Some(heading) = words.next() else { continue };
            let player = match heading.trim_end_matches(':') {
                ".inputs" => Environment,
                ".outputs" => System,
                _ => {
                    return Err(Span::whole(source)
                        .of(heading)
                        .unknown("list", [".inputs", ".outputs"]));
                }
            };
            lists[player as usize].get_or_insert_with(Vec::new).extend(words.map(String::from));
        }
        Ok(Partition(lists))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flatten().flatten().map(String::as_str)
    }

    /// Each signal with its owner: the listed ones, and then the others that the formula `uses`.
    pub(super) fn signals(
        &self,
        uses: &IndexMap<String, Span>,
        model: &mut Model,
    ) -> Result<IndexMap<String, Player>> {
        let (mut signals, source) = (IndexMap::new(), model.source);
        let rest = PLAYERS.into_iter().find(|&player| self.0[player as usize].is_none());
        for player in PLAYERS {
            for name in self.0[player as usize].iter().flatten() {
                let complaint = |fault: &str| source.error(format!("`{}` {fault}", excerpt(name)));
                if signals.insert(name.clone(), player) == Some(player.opponent()) {
                    return Err(complaint("is both an input and an output").into());
                } else if uses.contains_key(name) {
                    continue;
                }
                check_name(name, complaint)?;
                if name.starts_with('/') {
                    return Err(
                        complaint("is a pattern, which is not supported: list the names").into()
                    );
                } else if rest.is_some() && model.may_warn() {
                    model.warnings.push(complaint("is listed, but the formula does not use it"));
                }
            }
        }
        for (name, &span) in uses {
            check_name(name, |fault| span.diagnostic(format!("{} {fault}", span.quoted())))?;
            let owner = match (&self.0, rest) {
                _ if signals.contains_key(name) => continue,
                // These are the names that `export` gives.
                ([None, None], _) if name.starts_with("in:") => Environment,
                ([None, None], _) if name.starts_with("out:") => System,
                ([None, None], _) => {
                    let help =
                        "give `--ins` or `--outs`, or put a `.part` file beside the formula's";
                    let message =
                        format!("nothing says whether {} is an input or an output", span.quoted());
                    return Err(span.error_with_help(message, help));
                }
                (_, Some(owner)) => owner,
                (_, None) => return Err(span.unknown("signal", self.names())),
            };
            signals.insert(name.clone(), owner);
        }
        Ok(signals)
    }
}

fn check_name(name: &str, complaint: impl Fn(&str) -> Diagnostic) -> Result<()> {
    match name.trim().is_empty() || name.trim() != name || name.contains(char::is_control) {
        true => Err(complaint("cannot be the name of a wire").into()),
        false => Ok(()),
    }
}
