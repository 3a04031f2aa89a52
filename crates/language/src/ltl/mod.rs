//! One LTL formula, as ltlsynt and Strix take it.

mod grammar;
mod partition;
mod tokens;

pub use partition::Partition;
pub(super) use tokens::LEXICON;

use crate::Reading;
use crate::error::Result;
use crate::game::builder::Formula;
use crate::game::{Role, Values};
use crate::input::{Source, descend};
use crate::model::value::Typed;
use crate::model::{Model, Variable};
use crate::syntax::cursor::input;
use crate::syntax::lexer::Kind;
use crate::syntax::span::Span;
use crate::syntax::tree::{Id, Op, Tree};
use crate::temporal::{self, Section, Sections, TermId, Terms};
use crate::tuning::Tuning;
use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use sepgrk_oracle::Player;

pub(super) fn read(source: &Source, partition: &Partition, tuning: &Tuning) -> Result<Reading> {
    let partition = match partition {
        Partition([None, None]) => &Partition::beside(source)?,
        given => given,
    };
    let (tokens, doubts) = tokens::tokens(Span::whole(source), &partition.names().collect())?;
    let mut tree = Tree::default();
    let root = grammar::formula(&mut input(&tokens, &mut tree, &grammar::GRAMMAR))?;
    let mut uses = IndexMap::new();
    for id in tree.ids().filter(|&id| tree[id].op == Op::Name) {
        uses.entry(name_of(tree[id].token)).or_insert(tree[id].token);
    }
    let words = tokens.iter().filter(|token| token.kind == Kind::Word);
    let counts = words.counts_by(|token| token.span.text());
    let doubted = doubts.iter().counts_by(|doubt| doubt.name.text());

    let new_model = || Model::new(source, &tokens::LEXICON, tuning);
    let reading = temporal::read(new_model, |model| {
        for doubt in
            doubts.iter().filter(|doubt| counts[doubt.name.text()] == doubted[doubt.name.text()])
        {
            let (word, name) = (doubt.word.quoted(), doubt.name.quoted());
            let advice = "if it is one name, list it or put it in double quotes";
            model.warn(doubt.word, format!("{word} is read as an operator on {name}; {advice}"));
        }
        let mut bits = FxHashMap::default();
        for (name, owner) in partition.signals(&uses, model)? {
            let span = uses.get(&name).copied().unwrap_or(tree[root].span);
            let variable =
                Variable { name: name.clone(), values: Values::Bool, owner, role: Role::Port };
            bits.insert(name, Typed { value: model.declare(variable, span)?, span }.boolean()?);
        }
        let mut evaluator = Evaluator { model, tree: &tree, bits, terms: Terms::default() };
        let formulas = vec![(Player::System, Section::Temporal, evaluator.term(root)?)];
        Ok(Sections { terms: evaluator.terms, is_strict: false, ranges: Vec::new(), formulas })
    })?;
    Ok(Reading { is_bare_formula: true, ..reading })
}

/// A name without its quotes and escapes.
fn name_of(token: Span) -> String {
    let mut characters = token.text().chars();
    if !token.text().starts_with(['"', '“']) {
        return characters.collect();
    }
    characters.next();
    characters.next_back();
    std::iter::from_fn(|| {
        characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) })
    })
    .collect()
}

struct Evaluator<'e, 'a> {
    model: &'e mut Model<'a>,
    tree: &'e Tree<'a>,
    bits: FxHashMap<String, Formula>,
    terms: Terms<'a>,
}

impl Evaluator<'_, '_> {
    fn term(&mut self, id: Id) -> Result<TermId> {
        let expr = &self.tree[id];
        let (op, span, mut steps, mut operands) = (expr.op, expr.span, Vec::new(), Vec::new());
        for &operand in &expr.operands {
            match self.tree[operand].op {
                Op::Number(step) => steps.push(step),
                _ => operands.push(descend(|| self.term(operand))?),
            }
        }
        let (terms, model) = (&mut self.terms, &mut *self.model);
        match (op, &steps[..]) {
            (Op::Name, _) => Ok(terms.leaf(self.bits[&name_of(expr.token)], span)),
            (Op::Constant(value), _) => Ok(terms.leaf(value.into(), span)),
            (_, []) => terms.apply(model, op, &operands, span),
            (Op::Next, &[steps]) => terms.repeat(model, op, steps, operands[0], span),
            (_, &[first, last]) if first <= last => {
                terms.window(model, op, first..=last, operands[0], span)
            }
            (_, &[first]) => {
                let from_then = terms.apply(model, op, &operands, span)?;
                terms.repeat(model, Op::Next, first, from_then, span)
            }
            _ => Err(span.error("the last step comes before the first")),
        }
    }
}
