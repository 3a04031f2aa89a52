//! What `alw` means. Spectra decides that once for a whole clause, from its text with definitions and
//! predicates written out. So a part counts even if a constant switches it off.

use super::Expansion;
use crate::game::builder::Formula;
use crate::input::descend;
use crate::spectra::declarations::{Clause, Definition, Keyword, Parameter, name_of};
use crate::spectra::scope::{Scope, Space};
use crate::syntax::tree::{Id, Op, Tree};
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player::{self, Environment};
use std::rc::Rc;

impl<'a> Expansion<'_, 'a> {
    /// The keyword of a clause whose conjuncts came to these formulas. `alw` means `G` if the clause
    /// has a `next`, or is an assumption on the system.
    pub(super) fn settled_keyword(
        &mut self,
        player: Player,
        clause: Clause<'a>,
        formulas: impl IntoIterator<Item = Formula>,
    ) -> Keyword {
        if clause.keyword != Keyword::Always {
            return clause.keyword;
        }
        let mut bound = self.locals.keys().map(|&name| (name, false)).collect();
        let mut mentions = self.text.mentions(clause.formula, &mut bound);
        // The text alone does not tell which element a computed index picks from a defined array.
        for facts in formulas.into_iter().map(|formula| self.model.logic.facts(formula)) {
            let system = facts.has_past || facts.output_step.is_some();
            mentions = mentions.or(Mentions { next: facts.depth > 0, system });
        }
        let is_transition = mentions.next || (player == Environment && mentions.system);
        if is_transition { Keyword::Transition } else { Keyword::Always }
    }
}

#[derive(Clone, Copy, Default)]
struct Mentions {
    next: bool,
    /// A variable that the system keeps.
    system: bool,
}

impl Mentions {
    const SYSTEM: Mentions = Mentions { next: false, system: true };

    fn or(self, other: Mentions) -> Mentions {
        Mentions { next: self.next || other.next, system: self.system || other.system }
    }

    fn and(self, other: Mentions) -> Mentions {
        Mentions { next: self.next && other.next, system: self.system && other.system }
    }
}

/// The parameters and quantified names in force, and whether each has been mentioned.
type Bound<'a> = FxHashMap<&'a str, bool>;

/// Reads expressions without evaluating them.
pub(super) struct Text<'s, 'a> {
    tree: &'s Tree<'a>,
    scope: &'s Scope<'s, 'a>,
    /// What the body of a definition mentions, and which of its parameters.
    bodies: FxHashMap<Id, (Mentions, Rc<[bool]>)>,
}

impl<'s, 'a> Text<'s, 'a> {
    pub fn new(tree: &'s Tree<'a>, scope: &'s Scope<'s, 'a>) -> Self {
        Text { tree, scope, bodies: FxHashMap::default() }
    }

    fn mentions(&mut self, id: Id, bound: &mut Bound<'a>) -> Mentions {
        let expr = &self.tree[id];
        descend(|| match (expr.op, &expr.operands[..]) {
            (Op::Name | Op::Index, _) => self.selection(id, bound),
            (Op::Next, operands) => Mentions { next: true, ..self.any(operands, bound) },
            // Spectra puts a variable of the system in the place of the whole formula.
            (Op::Previous | Op::Once | Op::Historically | Op::Since | Op::Triggered, _) => {
                Mentions::SYSTEM
            }
            (Op::Big(_), &[_, body]) => {
                let name = name_of(expr.token);
                let hidden = bound.insert(name, false);
                let mentions = self.mentions(body, bound);
                bound.remove(name);
                bound.extend(hidden.map(|hidden| (name, hidden)));
                mentions
            }
            (Op::Call, arguments) => {
                let called = self.scope.find(Space::Calls, expr.token);
                let Some((_, Definition::Predicate { parameters, body })) =
                    called.map(|place| self.scope.definitions[place])
                else {
                    return Mentions::default();
                };
                let (own, is_mentioned) = self.body(*body, parameters);
                let kept = arguments.iter().zip(&*is_mentioned).filter(|(_, is_kept)| **is_kept);
                kept.fold(own, |all, (&argument, _)| all.or(self.mentions(argument, bound)))
            }
            // Whichever element is picked, it mentions what they all do.
            (Op::List, elements) => {
                let each = elements.iter().map(|&element| self.mentions(element, bound));
                each.reduce(Mentions::and).unwrap_or_default()
            }
            (_, operands) => self.any(operands, bound),
        })
    }

    fn any(&mut self, ids: &[Id], bound: &mut Bound<'a>) -> Mentions {
        ids.iter().fold(Mentions::default(), |all, &id| all.or(self.mentions(id, bound)))
    }

    /// A name with its indices.
    fn selection(&mut self, id: Id, bound: &mut Bound<'a>) -> Mentions {
        let (tree, mut indices) = (self.tree, Vec::new());
        let mut name = &tree[id];
        while let (Op::Index, &[array, index]) = (name.op, &name.operands[..]) {
            indices.push(index);
            name = &tree[array];
        }
        let in_indices = self.any(&indices, bound);
        if let Some(is_mentioned) = bound.get_mut(name_of(name.token)) {
            *is_mentioned = true;
            return in_indices;
        }
        let place = self.scope.referent(name.token);
        in_indices.or(match place.map(|place| &self.scope.definitions[place].1) {
            None | Some(Definition::Variable { owner: Environment, .. }) => Mentions::default(),
            Some(&Definition::Define { mut body, .. }) => {
                while let Some(Op::Number(index)) = indices.pop().map(|index| tree[index].op)
                    && tree[body].op == Op::List
                    && let Some(&element) = tree[body].operands.get(index as usize)
                {
                    body = element;
                }
                self.body(body, &[]).0
            }
            Some(_) => Mentions::SYSTEM,
        })
    }

    fn body(&mut self, body: Id, parameters: &[Parameter<'a>]) -> (Mentions, Rc<[bool]>) {
        if let Some(known) = self.bodies.get(&body) {
            return known.clone();
        }
        // This ends a recursion that a guard has kept from being evaluated, and so from being refused.
        self.bodies.insert(body, Default::default());
        let names = parameters.iter().map(|&(name, _)| name_of(name));
        let mut bound = names.clone().map(|name| (name, false)).collect();
        let known = (self.mentions(body, &mut bound), names.map(|name| bound[name]).collect());
        self.bodies.entry(body).insert_entry(known).get().clone()
    }
}
