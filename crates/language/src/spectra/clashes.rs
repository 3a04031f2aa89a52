//! Names with two meanings. Spectra takes the first that it finds, and the order in which it looks
//! depends on the kind of declaration that the name stands in.

use super::declarations::{Definition, File, name_of};
use crate::input::Source;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Op, Tree};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Clashes<'s, 'a> {
    /// Where a file's types and variables first list each value of an enumeration.
    values: FxHashMap<(*const Source, &'a str), usize>,
    /// The formulas of definitions, by their starts, with their ends.
    formulas: BTreeMap<(*const Source, usize), (usize, &'s Definition<'a>)>,
}

/// The values that a type lists, if it is written as an enumeration or an array of one.
pub(super) fn listed_values<'a>(tree: &Tree<'a>, kind: Id) -> Vec<Span<'a>> {
    let expr = &tree[kind];
    match expr.op {
        Op::List => expr.operands.iter().map(|&id| tree[id].token).collect(),
        Op::Index => listed_values(tree, expr.operands[0]),
        _ => Vec::new(),
    }
}

fn start(span: Span) -> (*const Source, usize) {
    (span.source, span.bytes().start)
}

impl<'s, 'a> Clashes<'s, 'a> {
    pub fn new(tree: &Tree<'a>, files: &'s [File<'a>]) -> Self {
        let mut clashes = Clashes::default();
        for (_, definition) in files.iter().flat_map(|file| &file.definitions) {
            let mut note = |span: Span| {
                clashes.formulas.insert(start(span), (span.bytes().end, definition));
            };
            match *definition {
                Definition::Type(kind) | Definition::Variable { kind, .. } => {
                    for value in listed_values(tree, kind) {
                        let (file, start) = start(value);
                        clashes.values.entry((file, name_of(value))).or_insert(start);
                    }
                }
                Definition::Define { body, .. } | Definition::Predicate { body, .. } => {
                    note(tree[body].span)
                }
                Definition::Pattern(ref pattern) => {
                    pattern.clauses.iter().for_each(|clause| note(clause.span))
                }
                _ => {}
            }
        }
        clashes
    }

    /// The definition, predicate or pattern that a name stands in.
    fn around(&self, name: Span) -> Option<&'s Definition<'a>> {
        let (&(file, _), &(end, definition)) = self.formulas.range(..=start(name)).next_back()?;
        (std::ptr::eq(file, name.source) && name.bytes().end <= end).then_some(definition)
    }

    /// Whether the name of both a value and a definition means the value here.
    pub fn means_value(&self, name: Span<'a>, (defined, rival): &(Span, Definition)) -> bool {
        let listed = self.values.get(&(name.source, name_of(name)));
        match (self.around(name), listed) {
            (Some(Definition::Pattern(_)), _) => !matches!(rival, Definition::Counter(_)),
            (_, None) => false,
            _ if !std::ptr::eq(defined.source, name.source) => true,
            (Some(Definition::Predicate { .. }), _) => !matches!(rival, Definition::Define { .. }),
            (_, Some(&listed)) => listed < defined.bytes().start,
        }
    }

    /// Whether Spectra would take a parameter or a quantified name for this definition instead.
    pub fn outranks_local(&self, name: Span, (defined, rival): &(Span, Definition)) -> bool {
        std::ptr::eq(defined.source, name.source)
            && match self.around(name) {
                Some(Definition::Predicate { .. }) => matches!(rival, Definition::Define { .. }),
                Some(Definition::Pattern(_)) => matches!(rival, Definition::Counter(_)),
                Some(_) => !matches!(rival, Definition::Variable { .. }),
                None => false,
            }
    }
}
