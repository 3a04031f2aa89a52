//! What expressions evaluate to, and the names in scope.

use super::document::Document;
use crate::error::Result;
use crate::game::builder::Formula;
use crate::model::Model;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Tree};
use crate::temporal::{TermId, Terms};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

/// A bus or a set is a place in one of the [`Evaluator`]'s tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value {
    Truth(bool),
    Number(i64),
    Formula(TermId),
    Bus(usize),
    Set(usize),
    /// An enumeration, and one of its values.
    Named(usize, usize),
}

impl Value {
    pub fn kind(self) -> &'static str {
        match self {
            Value::Truth(_) => "a Boolean",
            Value::Number(_) => "a number",
            Value::Formula(_) => "a formula",
            Value::Bus(_) => "a bus",
            Value::Set(_) => "a set",
            Value::Named(..) => "a value of an enumeration",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Global {
    Known(Value),
    /// A function, or a constant that nothing has asked for yet.
    Definition(usize),
    /// A constant that is being evaluated, or a signal that is not yet declared.
    Pending,
}

pub(super) struct Evaluator<'e, 'a> {
    pub model: &'e mut Model<'a>,
    pub tree: &'e Tree<'a>,
    pub document: &'e Document<'a>,
    pub terms: Terms<'a>,
    pub buses: Vec<Vec<Formula>>,
    /// Each is sorted.
    pub sets: IndexSet<Rc<[Value]>, FxBuildHasher>,
    /// The one term that stands for a formula in sets.
    pub representatives: FxHashMap<Formula, TermId>,
    pub globals: IndexMap<&'a str, Global, FxBuildHasher>,
    /// The arguments and bound names of the function that is being evaluated, innermost last.
    pub locals: Vec<(&'a str, Value)>,
    pub depth: usize,
    pub calls: usize,
    /// For each definition, whether its guards were found to overlap.
    pub overlaps: Vec<bool>,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    pub fn new(
        model: &'e mut Model<'a>,
        tree: &'e Tree<'a>,
        document: &'e Document<'a>,
    ) -> Result<Self> {
        let definitions = document.definitions.iter().enumerate();
        let mut names = Vec::from_iter(definitions.map(|(i, d)| (d.name, Global::Definition(i))));
        for (number, enumeration) in document.enumerations.iter().enumerate() {
            let values = enumeration.values.iter().enumerate();
            names.extend(values.map(|(i, v)| (v.0, Global::Known(Value::Named(number, i)))));
        }
        names.extend(document.signals.iter().map(|signal| (signal.name, Global::Pending)));
        let mut globals = IndexMap::default();
        for (name, global) in names {
            if globals.insert(name.text(), global).is_some() {
                return Err(name.declared_twice());
            }
        }
        let (terms, buses, sets, representatives, locals, depth, calls) = Default::default();
        let overlaps = vec![false; document.definitions.len()];
        Ok(Evaluator {
            model,
            tree,
            document,
            terms,
            buses,
            sets,
            representatives,
            globals,
            locals,
            depth,
            calls,
            overlaps,
        })
    }

    pub fn as_number(&self, value: Value, id: Id) -> Result<i64> {
        match value {
            Value::Number(number) => Ok(number),
            other => Err(self.tree[id].span.mistyped(other.kind(), "a number")),
        }
    }

    pub fn as_term(&mut self, value: Value, span: Span<'a>) -> Result<TermId> {
        match value {
            Value::Formula(term) => Ok(term),
            Value::Truth(truth) => Ok(self.terms.leaf(truth.into(), span)),
            other => Err(span.mistyped(other.kind(), "a formula")),
        }
    }

    pub fn as_set(&mut self, value: Value, id: Id) -> Result<Rc<[Value]>> {
        let span = self.tree[id].span;
        let Value::Set(set) = value else { return Err(span.mistyped(value.kind(), "a set")) };
        self.model.spend(self.sets[set].len(), span)?;
        Ok(self.sets[set].clone())
    }

    pub fn as_bus(&self, value: Value, span: Span) -> Result<&[Formula]> {
        match value {
            Value::Bus(bus) => Ok(&self.buses[bus]),
            other => Err(span.mistyped(other.kind(), "a bus")),
        }
    }

    /// The form in which equal values are identical.
    pub fn canonical(&mut self, value: Value) -> Value {
        let Value::Formula(term) = value else { return value };
        match self.terms[term].formula {
            Formula::TRUE => Value::Truth(true),
            Formula::FALSE => Value::Truth(false),
            formula => Value::Formula(*self.representatives.entry(formula).or_insert(term)),
        }
    }

    pub fn set_of(&mut self, elements: impl IntoIterator<Item = Value>) -> Value {
        let mut elements = Vec::from_iter(elements.into_iter().map(|value| self.canonical(value)));
        elements.sort_unstable();
        elements.dedup();
        Value::Set(self.sets.insert_full(elements.into()).0)
    }
}
