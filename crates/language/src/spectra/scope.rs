//! Which definition a name refers to.

use super::clashes::{Clashes, listed_values};
use super::declarations::{Body, Definition, File, Parameter, Statement, name_of};
use crate::error::{Error, Result};
use crate::input::{Source, descend};
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Op, Tree};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// Names of different spaces do not clash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Types,
    Values,
    Calls,
    Regexps,
}

pub(super) struct Scope<'s, 'a> {
    tree: &'s Tree<'a>,
    /// The spec's own come first.
    pub definitions: Vec<&'s (Span<'a>, Definition<'a>)>,
    /// By the file that holds the definition, or under null for what all files see.
    places: FxHashMap<(*const Source, Space, &'a str), usize>,
    /// The values of all enumerations.
    pub constants: IndexSet<&'a str>,
    /// The spec's names that are defined again. The first definition counts.
    pub repeated: Vec<Span<'a>>,
    pub clashes: Clashes<'s, 'a>,
    /// Whether a name that has a definition may still mean a value of an enumeration.
    pub values_compete: bool,
}

impl Definition<'_> {
    pub fn space(&self) -> Space {
        match self {
            Definition::Type(_) => Space::Types,
            Definition::Predicate { .. } | Definition::Pattern(_) => Space::Calls,
            Definition::Regexp(_) => Space::Regexps,
            _ => Space::Values,
        }
    }

    pub fn has_state(&self) -> bool {
        matches!(
            self,
            Definition::Variable { .. } | Definition::Monitor { .. } | Definition::Counter(_)
        )
    }

    /// The types that it mentions.
    fn types(&self) -> Vec<Id> {
        match self {
            Definition::Type(kind)
            | Definition::Variable { kind, .. }
            | Definition::Monitor { kind, .. } => vec![*kind],
            Definition::Counter(counter) => vec![counter.range],
            Definition::Predicate { parameters, .. } => kinds(parameters).collect(),
            Definition::Pattern(pattern) => kinds(&pattern.variables).collect(),
            Definition::Define { .. } | Definition::Regexp(_) => Vec::new(),
        }
    }
}

fn kinds(parameters: &[Parameter]) -> impl Iterator<Item = Id> {
    parameters.iter().map(|&(_, kind)| kind)
}

fn names<'a>(parameters: &[Parameter<'a>]) -> impl Iterator<Item = Span<'a>> {
    parameters.iter().map(|&(name, _)| name)
}

impl<'s, 'a> Scope<'s, 'a> {
    /// The first file is the spec. The variables of the others are no part of its game.
    pub fn new(tree: &'s Tree<'a>, files: &'s [File<'a>]) -> Result<Self> {
        let (definitions, places, constants, repeated) = Default::default();
        let clashes = Clashes::new(tree, files);
        let mut scope =
            Scope { tree, definitions, places, constants, repeated, clashes, values_compete: true };
        for (number, file) in files.iter().enumerate() {
            for entry @ (name, definition) in &file.definitions {
                definition.types().into_iter().for_each(|kind| scope.note_constants(kind));
                if number > 0 && matches!(definition, Definition::Variable { .. }) {
                    continue;
                }
                let (place, space) = (scope.definitions.len(), definition.space());
                let first =
                    *scope.places.entry((name.source, space, name_of(*name))).or_insert(place);
                if first != place {
                    if definition.has_state() || scope.definitions[first].1.has_state() {
                        return Err(name.declared_twice());
                    }
                    scope.repeated.extend((number == 0).then_some(*name));
                }
                scope.places.entry((std::ptr::null(), space, name_of(*name))).or_insert(place);
                scope.definitions.push(entry);
            }
        }
        let parameters = files[0].statements.iter().flat_map(|statement| &statement.parameters);
        parameters.for_each(|&(_, kind)| scope.note_constants(kind));
        Ok(scope)
    }

    fn note_constants(&mut self, kind: Id) {
        self.constants.extend(listed_values(self.tree, kind).into_iter().map(name_of));
    }

    pub fn shares_names_with_values(&self) -> bool {
        self.places
            .keys()
            .any(|&(_, space, name)| space == Space::Values && self.constants.contains(name))
    }

    pub fn may_be_value(&self, name: Span<'a>) -> bool {
        self.values_compete && self.constants.contains(name_of(name))
    }

    /// The place of the definition that a name in a formula means, unless it means a value.
    pub fn referent(&self, name: Span<'a>) -> Option<usize> {
        self.find(Space::Values, name).filter(|&place| {
            !(self.may_be_value(name) && self.clashes.means_value(name, self.definitions[place]))
        })
    }

    /// The place of a definition. One in the name's own file hides the others.
    pub fn find(&self, space: Space, name: Span<'a>) -> Option<usize> {
        let mut files = [std::ptr::from_ref(name.source), std::ptr::null()].into_iter();
        files.find_map(|file| self.places.get(&(file, space, name_of(name))).copied())
    }

    pub fn get(&self, space: Space, name: Span<'a>) -> Result<(usize, &'s Definition<'a>)> {
        let place = self.find(space, name).ok_or_else(|| self.unknown(space, name, []))?;
        Ok((place, &self.definitions[place].1))
    }

    pub fn unknown(
        &self,
        space: Space,
        name: Span,
        bound: impl IntoIterator<Item = &'a str>,
    ) -> Error {
        let defined = self.definitions.iter().filter(|(_, definition)| definition.space() == space);
        let mut known = Vec::from_iter(defined.map(|&&(name, _)| name_of(name)).chain(bound));
        let (kind, more) = match space {
            Space::Types => ("type", vec!["boolean", "Int"]),
            Space::Values => ("name", self.constants.iter().copied().collect()),
            Space::Calls => {
                let operators = ["next", "PREV", "ONCE", "HISTORICALLY"].into_iter();
                (
                    "predicate or pattern",
                    operators.filter(|word| word.eq_ignore_ascii_case(name.text())).collect(),
                )
            }
            Space::Regexps => ("regular expression", Vec::new()),
        };
        known.extend(more);
        name.unknown(kind, known)
    }

    /// Finds unknown names, also in the parts that a guard keeps from being evaluated. Gives the places
    /// of the definitions that are named, as do the other checks.
    pub fn check_definition(&self, definition: &Definition<'a>) -> Result<Vec<usize>> {
        match definition {
            Definition::Predicate { parameters, body } => {
                self.check_under(names(parameters), [*body])
            }
            Definition::Pattern(pattern) => {
                let bound = pattern.parameters.iter().copied().chain(names(&pattern.variables));
                self.check_under(bound, pattern.clauses.iter().map(|clause| clause.formula))
            }
            Definition::Define { body, .. } => self.check_under([], [*body]),
            Definition::Monitor { clauses, .. } => {
                self.check_under([], clauses.iter().map(|clause| clause.formula))
            }
            _ => Ok(Vec::new()),
        }
    }

    pub fn check_statement(&self, statement: &Statement<'a>) -> Result<Vec<usize>> {
        let Body::Clause(clause) = statement.body else { return Ok(Vec::new()) };
        self.check_under(names(&statement.parameters), [clause.formula])
    }

    fn check_under(
        &self,
        names: impl IntoIterator<Item = Span<'a>>,
        roots: impl IntoIterator<Item = Id>,
    ) -> Result<Vec<usize>> {
        let (mut bound, mut named) = (IndexSet::new(), Vec::new());
        if let Some(name) = names.into_iter().find(|&name| !bound.insert(name_of(name))) {
            return Err(name.declared_twice());
        }
        roots.into_iter().try_for_each(|root| self.check_names(root, &mut bound, &mut named))?;
        Ok(named)
    }

    pub fn check_names(
        &self,
        id: Id,
        bound: &mut IndexSet<&'a str>,
        named: &mut Vec<usize>,
    ) -> Result<()> {
        let (expr, outer) = (&self.tree[id], bound.len());
        let (name, mut operands) = (name_of(expr.token), &expr.operands[..]);
        match expr.op {
            Op::Name if bound.contains(name) => {}
            Op::Name => match self.referent(expr.token) {
                Some(place) => named.push(place),
                None if self.constants.contains(name) => {}
                None => return Err(self.unknown(Space::Values, expr.token, bound.iter().copied())),
            },
            Op::Call => named.push(self.get(Space::Calls, expr.token)?.0),
            Op::Big(_) => {
                bound.insert(name);
                operands = &operands[1..];
            }
            _ => {}
        }
        descend(|| {
            operands.iter().try_for_each(|&operand| self.check_names(operand, bound, named))
        })?;
        bound.truncate(outer);
        Ok(())
    }
}
