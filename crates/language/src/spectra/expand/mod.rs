//! Expands a file's declarations into a model.

mod always;
mod evaluate;
mod foresight;
mod monitors;
mod skipped;
mod statements;
mod triggers;
mod types;

use super::declarations::{Definition, File, name_of};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::game::Role;
use crate::game::builder::Formula;
use crate::model::Model;
use crate::model::value::Value;
use crate::syntax::span::Span;
use crate::syntax::tree::Tree;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sepgrk_oracle::Player;
use types::Type;

pub(super) struct Expansion<'s, 'a> {
    model: Model<'a>,
    tree: &'s Tree<'a>,
    scope: &'s Scope<'s, 'a>,
    /// What definitions came to, by their places.
    values: FxHashMap<usize, Value>,
    types: FxHashMap<usize, Type>,
    /// The definitions that are being expanded.
    active: FxHashSet<usize>,
    /// Those that have been, at some time.
    used: FxHashSet<usize>,
    foreseeing: Vec<foresight::Foreseeing<'a>>,
    /// The monitors and counters that have a variable, but no rules yet.
    waiting: Vec<usize>,
    text: always::Text<'s, 'a>,
    skipped: skipped::Skipped,
    /// The definitions of which the author has been told that a local name hides them.
    hidden: FxHashSet<usize>,
    /// The parameters and the quantified names in force.
    locals: IndexMap<&'a str, Value>,
    /// How often each stem has named a variable of ours.
    stems: FxHashMap<String, usize>,
    /// That of the last implication.
    premise: Formula,
}

impl<'s, 'a> Expansion<'s, 'a> {
    pub fn run(
        model: Model<'a>,
        tree: &'s Tree<'a>,
        scope: &'s Scope<'s, 'a>,
        file: &File<'a>,
    ) -> Result<Model<'a>> {
        let (values, types, active, used, foreseeing, waiting, locals, stems) = Default::default();
        let mut this = Expansion {
            model,
            tree,
            scope,
            values,
            types,
            active,
            used,
            foreseeing,
            waiting,
            text: always::Text::new(tree, scope),
            skipped: Default::default(),
            hidden: Default::default(),
            locals,
            stems,
            premise: Formula::TRUE,
        };
        for (place, (name, definition)) in file.definitions.iter().enumerate() {
            if matches!(definition, Definition::Variable { .. }) {
                this.defined(place, *name)?;
            }
        }
        file.statements.iter().try_for_each(|statement| this.statement(statement))?;
        this.define_monitors()?;
        this.settle_foreseeing()?;
        this.keep_skipped_monitors();
        this.check_unused(file);
        Ok(this.model)
    }

    /// What nothing uses is no part of the game, so its errors are only warnings.
    fn check_unused(&mut self, file: &File<'a>) {
        let (variables, rules) = (self.model.variables.len(), self.model.rules.len());
        for (place, (name, definition)) in file.definitions.iter().enumerate() {
            if self.used.contains(&place) || !self.model.may_warn() {
                continue;
            }
            let checked = self.scope.check_definition(definition).and_then(|_| match definition {
                Definition::Type(kind) => self.type_of(*kind).map(drop),
                Definition::Predicate { .. } | Definition::Pattern(_) | Definition::Regexp(_) => {
                    Ok(())
                }
                _ => self.defined(place, *name).and_then(|_| self.define_monitors()),
            });
            if let Err(Error::Input(error)) = checked {
                self.model.warnings.push(
                    error.with_help(format!("nothing uses {}, so it is ignored", name.quoted())),
                );
            }
        }
        self.model.variables.truncate(variables);
        self.model.rules.truncate(rules);
    }

    /// The value of a definition, which is expanded when it is first used.
    fn defined(&mut self, place: usize, used: Span<'a>) -> Result<Value> {
        if let Some(value) = self.values.get(&place) {
            return Ok(value.clone());
        }
        let &(name, ref definition) = self.scope.definitions[place];
        let value = self.within(place, used, IndexMap::new(), |this| {
            let (kind, owner, role) = match *definition {
                Definition::Define { ref sizes, body } => return this.define(sizes, body),
                Definition::Variable { owner, role, kind } => (kind, owner, role),
                Definition::Monitor { kind, .. } => (kind, Player::System, Role::Auxiliary),
                Definition::Counter(ref counter) => {
                    (counter.range, Player::System, Role::Auxiliary)
                }
                _ => return Err(used.mistyped("no value", "one")),
            };
            this.waiting
                .extend((!matches!(definition, Definition::Variable { .. })).then_some(place));
            let kind = this.type_of(kind)?;
            this.declare(name_of(name), &kind, (owner, role), name)
        })?;
        self.values.insert(place, value.clone());
        Ok(value)
    }

    /// Expands the inside of a definition, which sees these names and none of its user's.
    fn within<T>(
        &mut self,
        place: usize,
        used: Span,
        locals: IndexMap<&'a str, Value>,
        expand: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.used.insert(place) {
            self.scope.check_definition(&self.scope.definitions[place].1)?;
        }
        if !self.active.insert(place) {
            return Err(used.error(format!(
                "{} is defined in terms of itself: the recursion does not end",
                used.quoted()
            )));
        }
        let outer = std::mem::replace(&mut self.locals, locals);
        let expanded = crate::input::descend(|| expand(self));
        self.locals = outer;
        self.active.remove(&place);
        expanded
    }

    /// A name for the state of a pattern or a trigger, which no variable of the spec can have.
    fn fresh_name(&mut self, stem: &str, part: &str) -> String {
        let uses = self.stems.entry(format!("{stem}.{part}")).or_default();
        *uses += 1;
        if *uses == 1 { format!("{stem}.{part}") } else { format!("{stem}.{part}.{uses}") }
    }
}
